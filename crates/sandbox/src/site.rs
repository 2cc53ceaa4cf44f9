use crate::{Ledger, queue::Queue};

/// What a server answers from.
pub struct Site {
    pub ledger: Ledger,
    pub url: String,
    /// Absent when each transaction closes a ledger of its own.
    pub queue: Option<Queue>,
}
