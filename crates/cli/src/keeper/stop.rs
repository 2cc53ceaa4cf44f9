use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::output;

/// The status with which shells report an interrupt.
const INTERRUPTED: i32 = 130;

/// A request to stop once the transaction in hand is confirmed.
#[derive(Clone)]
pub struct Stop(Arc<(Mutex<bool>, Condvar)>);

impl Stop {
    pub fn never() -> Self {
        Self(Arc::default())
    }

    /// Set by SIGINT, SIGTERM or SIGHUP. A second signal ends the process at once.
    pub fn on_signal() -> Result<Self> {
        let stop = Self::never();
        let Self(shared) = stop.clone();
        let handler = move || {
            let mut is_set = shared.0.lock().unwrap_or_else(PoisonError::into_inner);
            if std::mem::replace(&mut *is_set, true) {
                std::process::exit(INTERRUPTED);
            }
            output::note("Stopping.");
            shared.1.notify_all();
        };
        ctrlc::set_handler(handler).context("cannot listen for signals")?;
        Ok(stop)
    }

    pub fn is_set(&self) -> bool {
        self.wait(Duration::ZERO)
    }

    /// Waits until it is set or the time is up, and says whether it is set.
    pub fn wait(&self, time: Duration) -> bool {
        let (flag, changed) = &*self.0;
        let flag = flag.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = changed.wait_timeout_while(flag, time, |is_set| !*is_set);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    }
}
