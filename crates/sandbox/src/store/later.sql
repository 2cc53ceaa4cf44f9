-- An addition to format 1, made when a ledger is opened. A release that does not know it reads and
-- writes the ledger as before, and finds only the first transaction of each ledger by its hash.

-- The transactions after a ledger's first. place counts from 1, and first_event is the position in
-- the ledger that the transaction's events start from.
CREATE TABLE IF NOT EXISTS later_transactions (
    ledger INTEGER NOT NULL,
    place INTEGER NOT NULL,
    first_event INTEGER NOT NULL,
    hash BLOB NOT NULL UNIQUE,
    inner_hash BLOB NOT NULL UNIQUE,
    envelope BLOB NOT NULL,
    result BLOB NOT NULL,
    meta BLOB NOT NULL,
    PRIMARY KEY (ledger, place)
) STRICT;
