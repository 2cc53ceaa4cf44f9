//! Creating a run's streams, each exactly once.
//!
//! A stream's id follows from its sender, run and row id, and the contract
//! refuses an id twice. So the ledger alone says what is left to do, and
//! nothing that happens to this process can pay anyone twice.

use std::collections::HashSet;
use std::thread::sleep;
use std::time::Duration;

use anyhow::{Result, ensure};
use payrill_client::streaming::{ALREADY_EXISTS, Config, Stream, StreamId, Streaming, stream_id};
use payrill_client::{Address, Packer, Prepared, Signer};

use super::allowance;
use super::plan::{Payment, Request, batches};
use super::run::RunArgs;
use super::seal::Seal;
use crate::amount::{Currency, sum};
use crate::output;
use crate::runs::RunName;
use crate::session::Session;

/// How long a server may say that a stream exists without listing it in its run.
const SECONDS_TO_CATCH_UP: u32 = 15;

// The transfers of the deposit and the fees, a `created` event, and a receiver and amount in it.
const EVENT_BYTES_PER_CALL: usize = 2_000;
const EVENT_BYTES_PER_BATCH: usize = 400;
const EVENT_BYTES_PER_ROW: usize = 64;

/// Who pays, in what, and through which contract.
pub struct Payer<'a> {
    pub session: &'a Session,
    pub contract: Streaming,
    pub token: Currency,
    pub sender: Address,
}

impl Payer<'_> {
    pub fn pack(&self, packer: &mut Packer, payments: &[Payment]) -> Result<(usize, Prepared<()>)> {
        let create = |chunk: &[Payment]| {
            let batches = batches(chunk);
            let event_bytes = EVENT_BYTES_PER_CALL
                + EVENT_BYTES_PER_BATCH * batches.len()
                + EVENT_BYTES_PER_ROW * chunk.len();
            self.contract
                .create_multiple_streams(&self.sender, &batches)
                .emitting_at_most(event_bytes)
        };
        Ok(packer.pack(&self.session.client, &self.sender, payments, create)?)
    }

    /// The contract's settings, with this sender's own fees if it has any.
    pub fn config(&self) -> Result<Config> {
        let mut config = self.session.read(self.contract.get_config())?;
        if let Some(fees) = self
            .session
            .read(self.contract.get_tenant_config(&self.sender))?
        {
            config.fees = fees;
        }
        Ok(config)
    }
}

/// A run on its way to the ledger.
pub struct Job<'a> {
    payer: &'a Payer<'a>,
    request: Request<'a>,
    pub name: RunName,
    pub now: u64,
    /// The run's streams when the ledger was last read, from the newest batch on.
    pub existing: Vec<Stream>,
    /// What the ledger lacked then, of which the first `sent` have been created since.
    pub pending: Vec<Payment>,
    pub sent: usize,
}

#[derive(Default)]
pub struct Tally {
    pub streams: usize,
    pub transactions: usize,
    pub network_fee: i64,
}

impl<'a> Job<'a> {
    pub fn new(
        payer: &'a Payer<'a>,
        lines: &'a [payrill_sheet::Line],
        args: &'a RunArgs,
    ) -> Result<Self> {
        let seal = Seal::of(lines);
        let mut job = Self {
            payer,
            request: Request {
                lines,
                flags: &args.terms,
                token: &payer.token,
                contract: &payer.contract.0,
                buffer: args.terms.buffer(&payer.token)?,
                seal,
                shared: args
                    .terms
                    .shared(payer.token.address(), &args.run.name, &seal)?,
                amend: args.amend,
                allow_ended: args.allow_ended,
            },
            name: RunName {
                sender: payer.sender.clone(),
                run: args.run.name.clone(),
            },
            now: payer.session.now()?,
            existing: Vec::new(),
            pending: Vec::new(),
            sent: 0,
        };
        job.replan(&job.unseen_ids()?)?;
        Ok(job)
    }

    /// The run's streams that have appeared since the ledger was last read.
    fn unseen_ids(&self) -> Result<Vec<StreamId>> {
        let known: HashSet<_> = self.existing.iter().map(|stream| stream.id).collect();
        let Payer {
            session,
            contract,
            sender,
            ..
        } = self.payer;
        let mut ids = contract.run_ids(&session.client, sender, &self.name.run)?;
        ids.retain(|id| !known.contains(id));
        Ok(ids)
    }

    fn replan(&mut self, unseen: &[StreamId]) -> Result<()> {
        let Payer {
            session, contract, ..
        } = self.payer;
        let newer = contract.streams(&session.client, unseen)?;
        self.existing.splice(..0, newer);
        self.sent = 0;
        self.pending = self.request.pending(&self.existing, self.now)?;
        Ok(())
    }

    /// Does a step, planning afresh whenever another copy of the command, or a
    /// transaction that an earlier one left in flight, gets to a row first.
    pub fn despite_rivals<T>(&mut self, mut step: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        let mut seconds_waited = 0;
        loop {
            let error = match step(self) {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            let code = error
                .downcast_ref()
                .and_then(payrill_client::Error::contract_code);
            if code != Some(ALREADY_EXISTS) || seconds_waited == SECONDS_TO_CATCH_UP {
                return Err(error);
            }
            let unseen = self.unseen_ids()?;
            if unseen.len() > self.sent {
                output::note(
                    "note: some rows have reached the ledger meanwhile; going on from there",
                );
                self.replan(&unseen)?;
                seconds_waited = 0;
            } else {
                sleep(Duration::from_secs(1));
                seconds_waited += 1;
            }
        }
    }

    pub fn send(&mut self, signer: &Signer, config: &Config, mut packer: Packer) -> Result<Tally> {
        let bar = output::progress(self.request.lines.len());
        let mut tally = Tally::default();
        // The question may have waited for hours, in which another sheet could take the name.
        self.check_for_strangers()?;
        self.despite_rivals(|job| {
            while job.sent < job.pending.len() {
                bar.set_position((job.existing.len() + job.sent) as u64);
                let (rows, prepared) = job.payer.pack(&mut packer, &job.pending[job.sent..])?;
                ensure!(
                    job.payer.config()?.fees == config.fees,
                    "the contract's fees are no longer those that were shown"
                );
                let receipt = job.payer.session.client.submit(signer, prepared)?;
                job.sent += rows;
                tally.streams += rows;
                tally.transactions += 1;
                tally.network_fee += receipt.fee;
                if tally.transactions == 1 {
                    job.check_for_strangers()?;
                }
            }
            Ok(())
        })?;
        Ok(tally)
    }

    /// Plans afresh if the run has gained streams that this process did not send.
    fn check_for_strangers(&mut self) -> Result<()> {
        let id = |payment: &Payment| {
            stream_id(
                &self.name.sender,
                &self.name.run,
                &payment.payee.receiver_id,
            )
        };
        let own = self.pending[..self.sent]
            .iter()
            .map(id)
            .collect::<Result<HashSet<_>, _>>()?;
        let unseen = self.unseen_ids()?;
        if unseen.iter().all(|id| own.contains(id)) {
            return Ok(());
        }
        self.replan(&unseen)
    }

    /// What the run's streams, sent or not, have yet to be funded with.
    pub fn unfunded(&self) -> Result<i128> {
        let new_rows = self.pending.iter();
        let new_rows = new_rows.map(|payment| payment.payee.amount - payment.deposit());
        sum(new_rows.chain([allowance::needed_by(&self.existing)?]))
    }
}
