use std::time::Duration;

/// How much a node may cost its caller.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// For one request, from connecting to the reply's last byte. 10 s by default.
    pub timeout: Duration,
    /// How often to ask again while a node is booting. 5 by default.
    pub boot_retries: u32,
    /// The wait before each of those. 1 s by default.
    pub retry_delay: Duration,
    /// How often to start over when the pinned ledger leaves a node's window. 3 by default.
    pub restarts: u32,
    /// Larger queries are split. 1,000 by default.
    pub keys_per_request: usize,
    /// 64 MiB by default.
    pub reply_bytes: usize,
    /// How deeply an entry's XDR may nest. 500 by default, as in the Soroban host.
    pub xdr_depth: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            boot_retries: 5,
            retry_delay: Duration::from_secs(1),
            restarts: 3,
            keys_per_request: 1_000,
            reply_bytes: 64 << 20,
            xdr_depth: 500,
        }
    }
}
