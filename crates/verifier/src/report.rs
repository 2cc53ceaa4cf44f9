//! What a panel found.

use stellar_xdr::LedgerKey;

use crate::error::{base64, excerpt};
use crate::{Error, Info};

/// The outcome of a check. The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every node answered, and nothing was wrong.
    Verified,
    /// Nothing was wrong, but something could not be checked.
    Inconclusive,
    /// A check failed.
    Failed,
}

/// What a panel read, and how each of its nodes behaved.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report<T> {
    /// The ledger at which the nodes were compared, if it came to that.
    pub ledger: Option<u32>,
    /// What the nodes without a fault agreed on. Heed [`Report::verdict`] before relying on it.
    pub value: Option<T>,
    /// In the panel's order.
    pub nodes: Vec<NodeReport>,
}

impl<T> Report<T> {
    /// The worst that any node gave cause for.
    pub fn verdict(&self) -> Verdict {
        let at_best = if self.value.is_some() {
            Verdict::Verified
        } else {
            Verdict::Inconclusive
        };
        let faults = self.nodes.iter().filter_map(|node| node.fault.as_ref());
        faults.map(Fault::verdict).fold(at_best, Ord::max)
    }
}

/// How one node behaved.
#[derive(Debug)]
#[non_exhaustive]
pub struct NodeReport {
    /// The query port's URL.
    pub url: String,
    /// `None` if the node served no `/info`, so that its network and its age are unknown.
    pub info: Option<Info>,
    /// Why the node was set aside, if it was.
    pub fault: Option<Fault>,
}

/// Why a node was set aside. Every message is safe to print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It gave no usable answer.
    #[error(transparent)]
    Failed(#[from] Error),
    /// Its passphrase is not the one expected, or not the one that most nodes have.
    #[error("is on another network: \"{}\"", excerpt(.0))]
    OtherNetwork(String),
    /// By its own account, it is not following the network.
    #[error("lags: its state is \"{}\"", excerpt(.0))]
    NotSynced(String),
    /// Its newest ledger closed this many seconds ago.
    #[error("lags: its newest ledger is {0} seconds old")]
    Stale(u64),
    /// It is too far behind to be compared.
    #[error("lags: it serves ledger {ledger}, but ledger {newest} has been reported")]
    Behind {
        /// The newest ledger that it serves.
        ledger: u32,
        /// The newest that its own `/info` names, or else that most nodes are within reach of.
        newest: u32,
    },
    /// It is too far ahead of most nodes to be compared. Either they lag, or it lies.
    #[error("is ahead of most nodes: it serves ledger {ledger}, and they have reached {newest}")]
    Ahead {
        /// The newest ledger that it serves.
        ledger: u32,
        /// The newest that any of them serves.
        newest: u32,
    },
    /// Its answer for this key is not the one that most nodes gave.
    #[error("differs from the other nodes on key {}", base64(.0))]
    Differs(Box<LedgerKey>),
    /// The nodes disagree about this key, and no answer has a majority.
    #[error("differs from another node on key {}, and no majority says which is right", base64(.0))]
    Disputed(Box<LedgerKey>),
}

impl Fault {
    /// A node that says what cannot be true fails the check. One that says too little leaves it open.
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Failed(Error::Inconsistent(_))
            | Self::OtherNetwork(_)
            | Self::Differs(_)
            | Self::Disputed(_) => Verdict::Failed,
            Self::Failed(_)
            | Self::NotSynced(_)
            | Self::Stale(_)
            | Self::Behind { .. }
            | Self::Ahead { .. } => Verdict::Inconclusive,
        }
    }
}
