use std::time::Duration;

use stellar_xdr::{LedgerKey, Limits, WriteXdr};

const EXCERPT_CHARACTERS: usize = 200;

/// Why a node gave no usable answer. Whatever a node wrote is cut short and safe to print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The URL cannot be a core's.
    #[error("the URL {0}")]
    InvalidUrl(&'static str),
    /// No connection, or a broken one.
    #[error("cannot be reached: {0}")]
    Unreachable(std::io::Error),
    /// The whole reply did not arrive within [`Limits::timeout`](crate::Limits::timeout).
    #[error("timed out after {0:?}")]
    TimedOut(Duration),
    /// The connection closed in the middle of the reply.
    #[error("sent a truncated reply")]
    Truncated,
    /// The reply is above [`Limits::reply_bytes`](crate::Limits::reply_bytes).
    #[error("sent a reply larger than {0} bytes")]
    ReplyTooLarge(usize),
    /// The reply is not the HTTP, JSON or XDR that core sends.
    #[error("sent a malformed reply: {0}")]
    Malformed(String),
    /// The node was still starting after every retry.
    #[error("is still booting")]
    Booting,
    /// The node has no such endpoint, at least on this port.
    #[error("/{0} is not supported by this node")]
    NotSupported(&'static str),
    /// The query named no key.
    #[error("a query needs at least one key")]
    NoKeys,
    /// Only the raw endpoint takes TTL keys.
    #[error("TTL keys are not allowed; ask for the entry itself, and its TTL comes with it")]
    TtlKey,
    /// The node saw a key twice, although repeats are removed before asking.
    #[error("complained of duplicate keys")]
    DuplicateKeys,
    /// The ledger is older than the few that the node keeps, or has not closed yet.
    #[error("does not hold the ledger that was asked for; a node keeps only its last few")]
    LedgerNotFound,
    /// Core could not parse the request, or failed while serving it.
    #[error("raised an exception: {0}")]
    Exception(String),
    /// Any other refusal.
    #[error("answered with HTTP {status}: {body}")]
    Refused {
        /// The HTTP status.
        status: u16,
        /// The start of the reply.
        body: String,
    },
    /// The reply is well formed and cannot be true.
    #[error(transparent)]
    Inconsistent(#[from] Inconsistency),
}

/// How a reply contradicts the question, or itself.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Inconsistency {
    /// The reply is about another ledger.
    #[error("answered for ledger {answered} when asked for ledger {asked}")]
    WrongLedger {
        /// The ledger in the request.
        asked: u32,
        /// The ledger in the reply.
        answered: u32,
    },
    /// There is not one entry for each key.
    #[error("sent the wrong number of entries: {answered} where {asked} were asked for")]
    WrongCount {
        /// The distinct keys in the request.
        asked: usize,
        /// The entries in the reply.
        answered: usize,
    },
    /// What was sent for this key belongs to another.
    #[error("sent another key's entry for key {}", base64(.0))]
    WrongEntry(Box<LedgerKey>),
    /// A raw reply holds an entry with this key that was not asked for, or holds it twice.
    #[error("sent an entry that was not asked for, with key {}", base64(.0))]
    UnaskedEntry(Box<LedgerKey>),
    /// No core has this state.
    #[error("reported the unknown state \"{0}\"")]
    UnknownState(String),
    /// The state, the entry and the TTL of this key do not fit together.
    #[error("reported {claim} for key {}", base64(.key))]
    Impossible {
        /// The key in the request.
        key: Box<LedgerKey>,
        /// What cannot be, such as "a live entry whose TTL has run out".
        claim: &'static str,
    },
}

pub(crate) fn base64(key: &LedgerKey) -> String {
    key.to_xdr_base64(Limits::none()).unwrap_or_default()
}

/// The start of something that a node wrote, in printable ASCII.
pub(crate) fn excerpt(text: &str) -> String {
    let escape = |character: char| match character {
        ' '..='~' => character.to_string(),
        _ => character.escape_default().to_string(),
    };
    text.trim()
        .chars()
        .take(EXCERPT_CHARACTERS)
        .map(escape)
        .collect()
}
