//! Creating a run's streams, each exactly once.
//!
//! A stream's id follows from its sender, run and row id, and the contract
//! refuses an id twice. So the ledger alone says what is left to do, and
//! nothing that happens to this process can pay anyone twice.

use std::collections::HashSet;

use payrill_client::Packer;
use payrill_client::streaming::{ALREADY_EXISTS, FeeConfig, Stream, StreamId, stream_id};

use super::payer::Payer;
use super::payment::Payment;
use super::request::Order;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Authority;

/// A run on its way to the ledger.
pub struct Job {
    pub payer: Payer,
    pub order: Order,
    pub now: u64,
    /// The run's streams when the ledger was last read, from the newest batch on.
    pub existing: Vec<Stream>,
    /// What the ledger lacked then, of which the first `sent` have been created since.
    pub pending: Vec<Payment>,
    pub sent: usize,
}

/// What it took to start a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub streams: usize,
    pub transactions: usize,
    /// In stroops.
    pub network_fee: i64,
    /// The streams that the run has now.
    pub in_all: usize,
}

impl Job {
    pub fn new(engine: &Engine, payer: Payer, order: Order) -> Result<Self> {
        let mut job = Self {
            payer,
            order,
            now: engine.now()?,
            existing: Vec::new(),
            pending: Vec::new(),
            sent: 0,
        };
        job.replan(engine, &job.unseen_ids(engine)?)?;
        Ok(job)
    }

    pub fn created(&self) -> usize {
        self.existing.len() + self.sent
    }

    pub fn rows(&self) -> usize {
        self.existing.len() + self.pending.len()
    }

    /// The run's streams that have appeared since the ledger was last read.
    fn unseen_ids(&self, engine: &Engine) -> Result<Vec<StreamId>> {
        let known: HashSet<_> = self.existing.iter().map(|stream| stream.id).collect();
        let Payer {
            contract, sender, ..
        } = &self.payer;
        let mut ids = contract.run_ids(&engine.client, sender, &self.order.run)?;
        ids.retain(|id| !known.contains(id));
        Ok(ids)
    }

    fn replan(&mut self, engine: &Engine, unseen: &[StreamId]) -> Result<()> {
        let newer = self
            .payer
            .contract
            .existing_streams(&engine.client, unseen)?;
        let existing = [newer, std::mem::take(&mut self.existing)].concat();
        let pending = self.order.pending(&self.payer, &existing, self.now);
        (self.existing, self.sent) = (existing, 0);
        self.pending = pending?;
        Ok(())
    }

    /// Does a step, planning afresh whenever another copy of the program, or a
    /// transaction that an earlier one left in flight, gets to a row first.
    pub fn despite_rivals<T>(
        &mut self,
        engine: &Engine,
        mut step: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        loop {
            match step(self) {
                Err(error) if error.contract_code() == Some(ALREADY_EXISTS) => {
                    if !self.take_in_strangers(engine)? {
                        return Err(error);
                    }
                    engine.note("some rows have reached the ledger meanwhile; going on from there");
                }
                done => return done,
            }
        }
    }

    /// `fees` are the protocol's, as they were shown.
    pub fn send(
        &mut self,
        engine: &Engine,
        authority: &Authority,
        fees: &FeeConfig,
        mut packer: Packer,
    ) -> Result<Tally> {
        let mut tally = Tally::default();
        // The question may have waited for hours, in which another sheet could take the name.
        self.take_in_strangers(engine)?;
        self.despite_rivals(engine, |job| {
            while job.sent < job.pending.len() {
                engine.advance(job.created(), job.rows());
                ensure!(!engine.stop.is_set(), Refused("it was told to stop"));
                let (rows, prepared) =
                    job.payer
                        .pack(engine, &mut packer, &job.pending[job.sent..])?;
                ensure!(
                    job.payer.config(engine)?.fees == *fees,
                    Refused("the contract's fees are no longer those that were shown")
                );
                tally.network_fee += authority.submit(engine, prepared)?.fee;
                job.sent += rows;
                tally.streams += rows;
                tally.transactions += 1;
                if tally.transactions == 1 {
                    job.take_in_strangers(engine)?;
                }
            }
            Ok(())
        })?;
        engine.advance(self.rows(), self.rows());
        tally.in_all = self.created();
        Ok(tally)
    }

    /// Plans afresh if the run has gained streams that this job did not send, and says if it has.
    fn take_in_strangers(&mut self, engine: &Engine) -> Result<bool> {
        let id = |sent: &Payment| {
            stream_id(&self.payer.sender, &self.order.run, &sent.payee.receiver_id)
        };
        let own = self.pending[..self.sent].iter().map(id);
        let own = own.collect::<Result<HashSet<_>, _>>()?;
        let unseen = self.unseen_ids(engine)?;
        let has_strangers = unseen.iter().any(|id| !own.contains(id));
        if has_strangers {
            self.replan(engine, &unseen)?;
        }
        Ok(has_strangers)
    }
}
