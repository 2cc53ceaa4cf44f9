//! What a keeper does for streams in one round.

use std::collections::HashSet;
use std::fmt;

use anyhow::Result;
use payrill_client::streaming::{NOTHING_DUE, Outcome, Status, Stream, StreamId, Streaming};
use payrill_client::{Call, Signer};

use super::{Stop, ttl};
use crate::batch::{Verdict, send_each};
use crate::output::{self, count};
use crate::runs::RunName;
use crate::session::Session;
use crate::stream::title;

enum Duty {
    TopUp,
    Pay,
    Extend,
}

pub struct Duties<'a> {
    session: &'a Session,
    signer: &'a Signer,
    contract: &'a Streaming,
    stop: &'a Stop,
    tended: usize,
    topped_up: usize,
    paid: usize,
    extended: usize,
    skipped: usize,
}

impl<'a> Duties<'a> {
    pub fn new(
        session: &'a Session,
        signer: &'a Signer,
        contract: &'a Streaming,
        stop: &'a Stop,
    ) -> Self {
        Self {
            session,
            signer,
            contract,
            stop,
            tended: 0,
            topped_up: 0,
            paid: 0,
            extended: 0,
            skipped: 0,
        }
    }

    /// Top-ups come first, so that the arrears they clear are paid in the same round.
    pub fn tend(&mut self, run: &RunName, streams: &[Stream]) -> Result<()> {
        let (contract, me) = (self.contract, self.signer.address());
        let open: Vec<_> = streams
            .iter()
            .filter(|stream| !stream.is_settled())
            .collect();
        self.tended += open.len();

        let short = open.iter().copied().filter(|stream| {
            stream.terms.auto_topup && stream.status != Status::Cancelled && stream.shortfall() > 0
        });
        let topped_up = self.apply(Duty::TopUp, short, |ids| contract.trigger_all_topups(ids))?;

        let due = open.iter().copied().filter(|stream| {
            stream.withdraw_account.as_ref() == Some(&me)
                && (stream.withdrawable > 0 || topped_up.contains(&stream.id))
        });
        self.apply(Duty::Pay, due, |ids| {
            contract.withdraw_all_streams(&me, ids)
        })?;
        self.pay_former_receivers(&open)?;

        let expiring = self.expiring(run, &open)?;
        self.apply(Duty::Extend, expiring.into_iter(), |ids| {
            contract.bump_all_streams_ttl(ids)
        })?;
        Ok(())
    }

    /// Automatic pay that was earned before a stream changed hands is still automatic.
    fn pay_former_receivers(&mut self, streams: &[&Stream]) -> Result<()> {
        let automatic = streams
            .iter()
            .filter(|stream| stream.terms.automatic_withdrawal);
        let owed = automatic.flat_map(|stream| {
            let formers = stream.former_receivers.iter();
            formers.map(move |former| (stream, &former.receiver))
        });
        for (stream, former) in owed.filter(|(stream, former)| **former != stream.payee.receiver) {
            if self.stop.is_set() {
                break;
            }
            let call = self.contract.push_payout(&stream.id, former);
            let call = call.authorising_only(Vec::new());
            match self.session.client.send(self.signer, call) {
                Ok(_) => self.paid += 1,
                Err(error) if error.contract_code() == Some(NOTHING_DUE) => {}
                Err(error) if error.is_about_the_call() => {
                    self.skipped += 1;
                    output::note(format_args!(
                        "warning: could not pay {former}, a former receiver of {}: {error}",
                        title(stream)
                    ));
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    /// Extends the contract's own instance and code, while any stream here needs them.
    pub fn renew_contract(&self) -> Result<()> {
        if self.tended == 0 || self.stop.is_set() {
            return Ok(());
        }
        if ttl::runs_low(self.session, &self.contract.0)? {
            self.session
                .client
                .send(self.signer, self.contract.bump_config_ttl())?;
            output::note("Extended the streaming contract's code and settings.");
        }
        Ok(())
    }

    fn expiring<'s>(&self, run: &RunName, streams: &[&'s Stream]) -> Result<Vec<&'s Stream>> {
        let mut keys: Vec<_> = streams
            .iter()
            .map(|stream| self.contract.stream_key(&stream.id))
            .collect();
        keys.push(self.contract.run_key(&run.sender, &run.run)?);
        let mut are_low = ttl::are_low(self.session, &keys)?;
        // Extending any stream also extends the entry that lists its run.
        if are_low.pop() == Some(true) && !are_low.is_empty() {
            are_low[0] = true;
        }
        Ok(streams
            .iter()
            .zip(are_low)
            .filter(|(_, is_low)| *is_low)
            .map(|(stream, _)| *stream)
            .collect())
    }

    /// Sends a batch call, warns of each stream that it skips, and returns those it changed.
    fn apply<'s>(
        &mut self,
        duty: Duty,
        streams: impl Iterator<Item = &'s Stream>,
        call: impl Fn(&[StreamId]) -> Call<Vec<Outcome>>,
    ) -> Result<HashSet<StreamId>> {
        let (ids, streams): (Vec<_>, Vec<_>) = streams.map(|stream| (stream.id, stream)).unzip();
        let sent = send_each(self.session, self.signer, &ids, self.stop, call);
        let (mut done, mut refusals) = (HashSet::new(), Vec::new());
        for (stream, verdict) in streams.into_iter().zip(sent.verdicts) {
            match verdict {
                Verdict::Done => drop(done.insert(stream.id)),
                Verdict::NothingToDo | Verdict::Unconfirmed => {}
                Verdict::Refused(reason) => refusals.push(format!("{}: {reason}", title(stream))),
            }
        }
        let (verb, tally) = match duty {
            Duty::TopUp => ("top up", &mut self.topped_up),
            Duty::Pay => ("pay", &mut self.paid),
            Duty::Extend => ("extend", &mut self.extended),
        };
        *tally += done.len();
        if !refusals.is_empty() {
            self.skipped += refusals.len();
            let streams = count(refusals.len(), "stream");
            output::note(format_args!(
                "warning: could not {verb} {streams}:\n{}",
                output::list(refusals.iter())
            ));
        }
        sent.interruption
            .map_or(Ok(done), |error| Err(error.into()))
    }
}

impl fmt::Display for Duties<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            topped_up,
            paid,
            extended,
            skipped,
            ..
        } = self;
        let streams = count(self.tended, "open stream");
        write!(
            f,
            "{streams}: {topped_up} topped up, {paid} paid, {extended} extended, {skipped} skipped"
        )
    }
}
