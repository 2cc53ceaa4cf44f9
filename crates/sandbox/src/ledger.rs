use std::{fmt, path::Path, sync::Arc, time::Duration};

use crate::{Clock, Error, entries::Changes, root, soroban::Engine, store::Store};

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
            store: Arc::new(Store::open(folder.as_ref(), root::account())?),
            engine: Arc::new(Engine::new()?),
        })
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
            writer.close(later, &[], &Changes::new())?;
        }
        Ok(later)
    }
}

impl fmt::Debug for Ledger {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Ledger").finish_non_exhaustive()
    }
}
