//! What a keeper does for streams in one round.

use std::collections::HashSet;
use std::fmt;

use payrill_client::Call;
use payrill_client::streaming::{NOTHING_DUE, Outcome, Status, Stream, StreamId, Streaming};

use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Authority;
use crate::progress::Progress;
use crate::streams::batch::send_each;
use crate::streams::{Verdict, title};
use crate::ttl;
use crate::words::{count, list};

enum Duty {
    TopUp,
    Pay,
    Extend,
}

/// How many streams a round saw, and what it did with them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tended {
    pub open: usize,
    pub topped_up: usize,
    pub paid: usize,
    pub extended: usize,
    pub skipped: usize,
}

pub struct Duties<'a> {
    pub engine: &'a Engine,
    pub authority: &'a Authority,
    pub contract: &'a Streaming,
    pub tended: &'a mut Tended,
}

impl Duties<'_> {
    /// Top-ups come first, so that the arrears they clear are paid in the same round.
    pub fn tend(&mut self, streams: &[Stream]) -> Result<()> {
        let (contract, me) = (self.contract, self.authority.address());
        let open: Vec<_> = streams
            .iter()
            .filter(|stream| !stream.is_settled())
            .collect();
        self.tended.open += open.len();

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

        let expiring = self.expiring(&open)?;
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
            if self.engine.stop.is_set() {
                break;
            }
            let call = self.contract.push_payout(&stream.id, former);
            let call = call.authorising_only(Vec::new());
            match self.authority.send(self.engine, call) {
                Ok(_) => self.tended.paid += 1,
                Err(error) if error.contract_code() == Some(NOTHING_DUE) => {}
                Err(error) if error.is_about_the_call() => {
                    self.tended.skipped += 1;
                    self.engine.warn(format!(
                        "could not pay {former}, a former receiver of {}: {error}",
                        title(stream)
                    ));
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    /// Extends the contract's own instance and code.
    pub fn renew_contract(&self) -> Result<()> {
        if ttl::runs_low(self.engine, &self.contract.0)? {
            self.authority
                .send(self.engine, self.contract.bump_config_ttl())?;
            let done = "Extended the streaming contract's code and settings.";
            self.engine.tell(Progress::Done(done.into()));
        }
        Ok(())
    }

    fn expiring<'s>(&self, streams: &[&'s Stream]) -> Result<Vec<&'s Stream>> {
        let lifetimes = self
            .contract
            .ledgers_to_live(&self.engine.client, streams)?;
        let low = streams
            .iter()
            .zip(lifetimes)
            .filter(|(_, left)| *left < ttl::LOW);
        Ok(low.map(|(stream, _)| *stream).collect())
    }

    /// Sends a batch call, warns of each stream that it skips, and returns those it changed.
    fn apply<'s>(
        &mut self,
        duty: Duty,
        streams: impl Iterator<Item = &'s Stream>,
        call: impl Fn(&[StreamId]) -> Call<Vec<Outcome>>,
    ) -> Result<HashSet<StreamId>> {
        let (ids, streams): (Vec<_>, Vec<_>) = streams.map(|stream| (stream.id, stream)).unzip();
        let sent = send_each(self.engine, self.authority, &ids, call);
        let (mut done, mut refusals) = (HashSet::new(), Vec::new());
        for (stream, verdict) in streams.into_iter().zip(sent.verdicts) {
            match verdict {
                Verdict::Done => drop(done.insert(stream.id)),
                Verdict::NothingToDo | Verdict::Unconfirmed | Verdict::NotSent => {}
                Verdict::Refused(reason) => refusals.push(format!("{}: {reason}", title(stream))),
            }
        }
        let (verb, tally) = match duty {
            Duty::TopUp => ("top up", &mut self.tended.topped_up),
            Duty::Pay => ("pay", &mut self.tended.paid),
            Duty::Extend => ("extend", &mut self.tended.extended),
        };
        *tally += done.len();
        if !refusals.is_empty() {
            self.tended.skipped += refusals.len();
            let streams = count(refusals.len(), "stream");
            self.engine.warn(format!(
                "could not {verb} {streams}:\n{}",
                list(refusals.iter())
            ));
        }
        sent.interruption.map_or(Ok(done), Err)
    }
}

impl fmt::Display for Tended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            open,
            topped_up,
            paid,
            extended,
            skipped,
        } = self;
        let streams = count(*open, "open stream");
        write!(
            f,
            "{streams}: {topped_up} topped up, {paid} paid, {extended} extended, {skipped} skipped"
        )
    }
}
