use payrill_client::{Address, Call, Client, FromVal};

use crate::error::{Error, Result};
use crate::local;
use crate::progress::Progress;
use crate::remedy::{Remark, Remedy};
use crate::site::{Site, Whereabouts};
use crate::stop::Stop;

/// A [`Site`] that is connected to its network.
pub struct Engine {
    pub client: Client,
    pub site: Site,
    /// Once set, long tasks end after the transaction in hand.
    pub stop: Stop,
    on_progress: Box<dyn Fn(Progress) + Send + Sync>,
}

impl Engine {
    pub fn new(
        client: Client,
        site: Site,
        on_progress: impl Fn(Progress) + Send + Sync + 'static,
    ) -> Self {
        Self {
            client,
            site,
            stop: Stop::default(),
            on_progress: Box::new(on_progress),
        }
    }

    pub fn read<T: FromVal>(&self, call: Call<T>) -> Result<T> {
        Ok(self.client.read(call)?)
    }

    /// The ledger's time, which on the local ledger is not this machine's.
    pub fn now(&self) -> Result<u64> {
        Ok(self.client.latest_ledger()?.time)
    }

    /// One of Payrill's contracts, which is on the ledger.
    pub fn contract(&self, name: &str) -> Result<Address> {
        Ok(self.contracts(name)?.remove(0))
    }

    /// That contract, and then any that the deployment used before it.
    pub fn contracts(&self, name: &str) -> Result<Vec<Address>> {
        let ids = self.locate(&self.site.whereabouts(name)?)?;
        match self.deployed(ids[0].clone(), name) {
            // An earlier release may have set the ledger up without it.
            Err(error @ Error::NotFound(_))
                if self.site.is_local() && !self.site.overrides.contains_key(name) =>
            {
                Err(error.with(Remedy::Init))
            }
            found => found.map(|_| ids),
        }
    }

    pub fn has(&self, name: &str) -> Result<bool> {
        match self.site.whereabouts(name) {
            Ok(whereabouts) => Ok(self.client.has_contract(&self.locate(&whereabouts)?[0])?),
            Err(_) => Ok(false),
        }
    }

    fn locate(&self, whereabouts: &Whereabouts) -> Result<Vec<Address>> {
        Ok(whereabouts.settle(|id| self.client.has_contract(id))?)
    }

    /// Refuses a local ledger that lacks the test USDC, even if contracts were deployed to it.
    pub fn require_init(&self) -> Result<()> {
        ensure!(
            !self.site.is_local() || self.client.has_contract(&local::usdc_address()?)?,
            NotFound("the local ledger is not set up"),
            Remedy::Init
        );
        Ok(())
    }

    pub(crate) fn deployed(&self, id: Address, name: &str) -> Result<Address> {
        if self.client.has_contract(&id)? {
            return Ok(id);
        }
        self.require_init()?;
        Err(error!(NotFound(
            "there is no {name} contract at {id} on this network"
        )))
    }

    /// Sends, and warns if an error follows a transaction that was applied. Or a failure to read
    /// the outcome would pass for a failure to send.
    pub(crate) fn owning_up<T>(&self, send: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = self.client.last_applied();
        send().inspect_err(|_| {
            let last = self.client.last_applied();
            if let Some(hash) = last.filter(|hash| Some(hash) != before.as_ref()) {
                self.warn(format!("transaction {hash} was applied before this error"));
            }
        })
    }

    pub(crate) fn tell(&self, progress: Progress) {
        (self.on_progress)(progress);
    }

    pub(crate) fn note(&self, remark: impl Into<Remark>) {
        self.tell(Progress::Note(remark.into()));
    }

    pub(crate) fn warn(&self, remark: impl Into<Remark>) {
        self.tell(Progress::Warning(remark.into()));
    }

    pub(crate) fn advance(&self, done: usize, total: usize) {
        self.tell(Progress::Advanced { done, total });
    }
}
