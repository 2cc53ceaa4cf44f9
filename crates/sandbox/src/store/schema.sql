-- Format 1. Every BLOB but a hash is XDR.

-- The state after the newest ledger. A contract entry's lifetime is its own TTL entry, and an
-- archived entry is one whose TTL has passed.
CREATE TABLE entries (
    key BLOB PRIMARY KEY,
    entry BLOB NOT NULL
) STRICT;

-- What each of the last few ledgers replaced, or NULL where it created the entry.
CREATE TABLE replaced (
    key BLOB NOT NULL,
    ledger INTEGER NOT NULL,
    entry BLOB,
    PRIMARY KEY (key, ledger)
) STRICT;

-- The ledgers that an advance skips have no row.
CREATE TABLE ledgers (
    sequence INTEGER PRIMARY KEY,
    header BLOB NOT NULL
) STRICT;

-- Each ledger's first transaction; later.sql has the rest. inner_hash differs from hash for a fee bump.
CREATE TABLE transactions (
    ledger INTEGER PRIMARY KEY,
    hash BLOB NOT NULL UNIQUE,
    inner_hash BLOB NOT NULL UNIQUE,
    envelope BLOB NOT NULL,
    result BLOB NOT NULL,
    meta BLOB NOT NULL
) STRICT;

CREATE TABLE events (
    ledger INTEGER NOT NULL,
    position INTEGER NOT NULL,
    event BLOB NOT NULL,
    PRIMARY KEY (ledger, position)
) STRICT;
