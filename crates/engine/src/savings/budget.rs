//! What a keeper may spend in one round.

use payrill_client::{Call, FromVal};

use crate::amount::xlm;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Authority;
use crate::remedy::{Remark, Remedy};
use crate::words::count;

/// In stroops.
pub(super) struct Budget {
    whole: i64,
    left: i64,
    /// The fees of the calls that it did not cover.
    put_off: Vec<i64>,
}

impl Budget {
    pub fn new(whole: i64) -> Self {
        Self {
            whole,
            left: whole,
            put_off: Vec::new(),
        }
    }

    /// Sends a call if what is left covers it, and signs for nothing beneath it.
    pub fn send<T: FromVal>(
        &mut self,
        engine: &Engine,
        authority: &Authority,
        call: Call<T>,
    ) -> Result<Option<T>> {
        let prepared = engine
            .client
            .prepare(&authority.address(), call.authorising_only(Vec::new()))?;
        let most = prepared.fee;
        if most > self.left {
            self.put_off.push(most);
            return Ok(None);
        }
        let sent = authority.submit(engine, prepared);
        // A transaction that fails is charged too.
        self.left -= sent.as_ref().map_or(most, |receipt| receipt.fee);
        Ok(Some(sent?.value))
    }

    pub fn warn_if_short(&self, engine: &Engine, noun: &str, remedy: Remedy) {
        if !self.put_off.is_empty() {
            let text = format!(
                "the round's budget of {} did not cover {} of savings, at up to {}",
                xlm(self.whole),
                count(self.put_off.len(), noun),
                xlm(self.put_off.iter().copied().fold(0, i64::saturating_add))
            );
            engine.warn(Remark::new(text, remedy));
        }
    }
}
