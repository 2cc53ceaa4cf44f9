use std::sync::atomic::AtomicU32;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::http::Http;
use crate::limits::Limits;
use crate::{Address, Error, Result};

/// Told why the client is about to wait or try again.
type Observer = Arc<dyn Fn(&str) + Send + Sync>;

/// How a [`Client`] treats a slow or busy network.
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
    pub inclusion_fee: u32,
    /// The highest bid. Resource fees are set by the network and come on top.
    pub max_inclusion_fee: u32,
    /// Told why the client is about to wait or try again.
    pub on_retry: Observer,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            headers: Vec::new(),
            timeout: Duration::from_secs(30),
            patience: Duration::from_secs(300),
            inclusion_fee: 100,
            max_inclusion_fee: 100_000,
            on_retry: Arc::new(|_| {}),
        }
    }
}

/// A connection to one network's RPC server.
pub struct Client {
    pub(crate) http: Http,
    pub(crate) options: Options,
    /// The current inclusion bid. One that had to be raised stays raised.
    pub(crate) bid: AtomicU32,
    pub(crate) limits: OnceLock<Limits>,
    passphrase: String,
    friendbot: Option<String>,
}

impl Client {
    /// Connects, and checks that the server is on the network with this passphrase.
    pub fn connect(url: &str, passphrase: &str, options: Options) -> Result<Self> {
        if options.inclusion_fee > options.max_inclusion_fee {
            return Err(Error::Input(format!(
                "the inclusion fee of {} stroops is above its cap of {}",
                options.inclusion_fee, options.max_inclusion_fee
            )));
        }
        let http = Http::new(url, &options)?;
        let network = http.network()?;
        if network.passphrase != passphrase {
            return Err(Error::WrongNetwork {
                expected: passphrase.into(),
                found: network.passphrase,
            });
        }
        Ok(Self {
            http,
            bid: AtomicU32::new(options.inclusion_fee),
            options,
            limits: OnceLock::new(),
            passphrase: network.passphrase,
            friendbot: network.friendbot_url,
        })
    }

    pub fn passphrase(&self) -> &str {
        &self.passphrase
    }

    /// The SHA-256 of the passphrase.
    pub fn network_id(&self) -> [u8; 32] {
        Sha256::digest(&self.passphrase).into()
    }

    /// Has a test network's friendbot create the account, unless it exists.
    pub fn fund(&self, account: &Address) -> Result<()> {
        if self.account(account)?.is_some() {
            return Ok(());
        }
        let friendbot = self.friendbot.as_deref();
        let friendbot = friendbot.ok_or(Error::Input("this network has no friendbot".into()))?;
        let asked = self.http.ask_friendbot(friendbot, account);
        // Someone else may have funded it first, which the friendbot calls an error.
        match self.account(account)? {
            Some(_) => Ok(()),
            None => asked,
        }
    }
}
