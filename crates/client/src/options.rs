use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The least that the network takes for a place in a ledger, in stroops per operation.
pub(crate) const BASE_FEE: u32 = 100;
/// About two ledgers.
const SHORT_WAIT: Duration = Duration::from_secs(10);

/// Told why the client is about to wait or try again.
type Observer = Arc<dyn Fn(&str) + Send + Sync>;

/// How a [`Client`](crate::Client) treats a slow or busy network.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// Sent with every request, such as a provider's API key.
    pub headers: Vec<(String, String)>,
    /// How long to wait for one reply.
    pub timeout: Duration,
    /// How long to keep trying one request or one transaction.
    pub patience: Duration,
    /// The first bid for a place in a ledger, in stroops per operation.
    /// Left at its default of 100, it gives way to the going rate.
    pub inclusion_fee: u32,
    /// Turn this off to open with 100 stroops whatever the going rate.
    pub follow_going_rate: bool,
    /// The highest bid. Resource fees are set by the network and come on top.
    pub max_inclusion_fee: u32,
    /// The oldest ledger that a reply may come from, such as another client's
    /// [`newest_ledger`](crate::Client::newest_ledger).
    pub not_before: u32,
    /// A folder, one for each network, in which a client leaves the next one its newest ledger
    /// and any transaction whose fate it did not learn.
    pub notes: Option<PathBuf>,
    /// Told why the client is about to wait or try again.
    pub on_retry: Observer,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            headers: Vec::new(),
            timeout: Duration::from_secs(30),
            patience: Duration::from_secs(300),
            inclusion_fee: BASE_FEE,
            follow_going_rate: true,
            max_inclusion_fee: 100_000,
            not_before: 0,
            notes: None,
            on_retry: Arc::new(|_| {}),
        }
    }
}

impl Options {
    /// How long to wait for what may never come.
    pub(crate) fn short_wait(&self) -> Duration {
        self.timeout.min(SHORT_WAIT)
    }

    pub(crate) fn tell(&self, news: &str) {
        (self.on_retry)(news);
    }
}
