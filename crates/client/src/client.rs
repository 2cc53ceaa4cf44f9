use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};

use crate::backoff::Backoff;
use crate::bids::Bids;
use crate::flight::Legacy;
use crate::http::ask_friendbot;
use crate::limits::Limits;
use crate::notes::Note;
use crate::options::Options;
use crate::pool::Pool;
use crate::{Address, Error, Result};

/// A connection to one network's RPC server.
pub struct Client {
    pub(crate) pool: Pool,
    pub(crate) bids: Arc<Bids>,
    memory: Arc<Mutex<Memory>>,
    limits: OnceLock<Limits>,
    passphrase: String,
    friendbot: Option<String>,
    is_proposing: bool,
}

#[derive(Default)]
pub(crate) struct Memory {
    /// What interrupted clients left, by the purpose of their transactions.
    pub legacies: Vec<(String, Legacy, Option<Note>)>,
    pub last_applied: Option<String>,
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
        let pool = Pool::new(url, options)?;
        let network = pool.network()?;
        if network.passphrase != passphrase {
            return Err(Error::WrongNetwork {
                expected: passphrase.into(),
                found: network.passphrase,
            });
        }
        let client = Self {
            pool,
            bids: Arc::default(),
            memory: Arc::default(),
            limits: OnceLock::new(),
            passphrase: network.passphrase,
            friendbot: network.friendbot_url,
            is_proposing: false,
        };
        client.follow_interrupted();
        Ok(client)
    }

    /// The same connection, giving up on a request after `patience` if that is sooner.
    /// It is for an answer that the caller can do without. What either sees, both have seen.
    pub fn with_patience(&self, patience: Duration) -> Self {
        Self {
            pool: self
                .pool
                .with_patience(patience.min(self.options().patience)),
            bids: self.bids.clone(),
            memory: self.memory.clone(),
            limits: self.limits.clone(),
            passphrase: self.passphrase.clone(),
            friendbot: self.friendbot.clone(),
            is_proposing: self.is_proposing,
        }
    }

    /// The same connection, which prepares calls for an [`Approval`](crate::Approval) and not
    /// for sending. A batch then leaves room for what may change until it is sent.
    pub fn proposing(&self) -> Self {
        Self {
            is_proposing: true,
            ..self.with_patience(Duration::MAX)
        }
    }

    pub fn is_proposing(&self) -> bool {
        self.is_proposing
    }

    /// Whether an account's calls are prepared as its own transactions, whose fees it pays.
    pub fn sends_as(&self, account: &Address) -> bool {
        !self.is_proposing && !matches!(account, Address::Contract(_))
    }

    pub fn passphrase(&self) -> &str {
        &self.passphrase
    }

    /// The SHA-256 of the passphrase.
    pub fn network_id(&self) -> [u8; 32] {
        Sha256::digest(&self.passphrase).into()
    }

    /// The newest ledger that any reply has named. No later answer is from an older one.
    pub fn newest_ledger(&self) -> u32 {
        self.pool.newest_ledger()
    }

    /// The hash of the last transaction that this client saw applied.
    pub fn last_applied(&self) -> Option<String> {
        self.memory().last_applied.clone()
    }

    /// The most ledgers for which an entry, such as an allowance, can be made to live.
    pub fn max_ttl(&self) -> Result<u32> {
        Ok(self.limits()?.max_ttl)
    }

    /// Has a test network's friendbot create the account, unless it exists.
    pub fn fund(&self, account: &Address) -> Result<()> {
        if self.account(account)?.is_some() {
            return Ok(());
        }
        let friendbot = self.friendbot.as_deref();
        let friendbot = friendbot.ok_or(Error::Input("this network has no friendbot".into()))?;
        let asked = ask_friendbot(friendbot, account, self.options().timeout);
        // The friendbot may be ahead of every node. It also calls it an error when the account
        // exists, which may be so although the node that was asked had not seen it.
        let wait = match asked {
            Ok(()) => self.options().patience,
            Err(_) => self.options().short_wait(),
        };
        let (started, mut backoff) = (Instant::now(), Backoff::millis(10, 1_000));
        while self.account(account)?.is_none() {
            if started.elapsed() >= wait {
                return asked.and(Err(Error::NoAccount(account.clone())));
            }
            backoff.wait();
        }
        Ok(())
    }

    pub(crate) fn options(&self) -> &Options {
        &self.pool.options
    }

    pub(crate) fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn limits(&self) -> Result<Limits> {
        if let Some(limits) = self.limits.get() {
            return Ok(*limits);
        }
        let settings = self.entries(&Limits::keys())?.into_iter().flatten();
        let limits = Limits::new(settings.map(|entry| entry.data));
        Ok(*self.limits.get_or_init(|| limits))
    }
}
