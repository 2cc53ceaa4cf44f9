use std::{fmt, path::Path, sync::Arc, time::Duration};

use crate::{Clock, Error, Server, friendbot, soroban::Engine, store::Store};

/// A ledger kept in a folder. Clones share it, and so do other processes that open that folder.
#[derive(Clone)]
pub struct Ledger {
    pub(crate) store: Arc<Store>,
    pub(crate) engine: Arc<Engine>,
}

impl Ledger {
    /// Opens the ledger in `folder`. A new one is created if there is none, at the present time.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self {
            store: Arc::new(Store::open(folder.as_ref(), friendbot::root_account())?),
            engine: Arc::new(Engine::new()?),
        })
    }

    /// Serves the ledger on a loopback port, from a background thread. Port 0 picks a free one.
    pub fn serve(&self, port: u16) -> Result<Server, Error> {
        Server::start(self.clone(), port)
    }

    /// The newest ledger's number and time.
    pub fn clock(&self) -> Result<Clock, Error> {
        Ok(self.store.read()?.clock())
    }

    /// Moves time on by whole seconds, and the ledger number by one for every five, rounded up.
    pub fn advance(&self, by: Duration) -> Result<Clock, Error> {
        let writer = self.store.write()?;
        let now = writer.snapshot.clock();
        let later = now.after(by)?;
        if later != now {
            writer.close_empty(later)?;
        }
        Ok(later)
    }
}

impl fmt::Debug for Ledger {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Ledger").finish_non_exhaustive()
    }
}
