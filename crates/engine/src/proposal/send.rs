//! Sending what has been signed, from any account that can pay the fees.

use payrill_client::streaming::{Batch, Outcome, Streaming};
use payrill_client::xdr::ScVal;
use payrill_client::{Address, Client, Error as ClientError, FromVal, Prepared, Quorum, Signer};

use super::content::Route;
use super::fees::{Fees, of_envelopes};
use super::people::Role;
use super::progress::Progress;
use super::reading::{Reading, by_token};
use super::signed::Proposal;
use crate::engine::Engine;
use crate::error::{During, Error, Result};
use crate::plan::Summary;
use crate::remedy::{Remark, Remedy};
use crate::salary::teams::Noted;
use crate::streams::RunName;
use crate::time::{show_duration, show_time};
use crate::words::count;

/// A proposal that has been checked against the ledger, and has steps left to send.
pub struct Dispatch<'a> {
    pub summary: Summary,
    engine: &'a Engine,
    proposal: &'a Proposal,
    payer: &'a Signer,
    reading: Reading,
    /// The account's signers today.
    quorum: Quorum,
    progress: Progress,
    fees: Fees,
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Sent {
    pub transactions: usize,
    /// Those that had been sent before, or that someone else sent meanwhile.
    pub earlier: usize,
    /// In stroops.
    pub network_fee: i64,
    /// Steps that were refused, and streams that a batch passed over. Each has had a warning.
    pub passed_over: usize,
}

impl Proposal {
    /// Refuses a proposal that cannot go through. Nothing, if all of it has been sent.
    pub fn dispatch<'a>(
        &'a self,
        engine: &'a Engine,
        payer: &'a Signer,
    ) -> Result<Option<Dispatch<'a>>> {
        self.require_network(&engine.site)?;
        let progress = Progress::read(engine, self)?;
        let pending =
            Vec::from_iter((0..self.transactions()).filter(|step| !progress.is_sent(*step)));
        if pending.is_empty() {
            return Ok(None);
        }
        let (now, expiry) = (engine.client.latest_ledger()?, self.content.expiry_ledger);
        if now.sequence >= expiry {
            let expired = format!(
                "the proposal expired after ledger {expiry}, and the network is at {}",
                now.sequence
            );
            return Err(match self.route() {
                Route::Entries => error!(Refused("{expired}. {}", progress.after_expiry())),
                Route::Envelopes => error!(Refused("{expired}"), Remedy::ProposeAgain),
            });
        }
        let quorum = self.require_weight(engine, &pending)?;
        let description = self.verify(engine)?;
        let mut dispatch = Dispatch {
            summary: Summary {
                facts: description.terms(),
                warnings: description.dangers(),
                question: Some(format!("Send {}?", count(pending.len(), "transaction"))),
                table: None,
            },
            reading: description.reading,
            engine,
            proposal: self,
            payer,
            quorum,
            progress,
            fees: Fees::default(),
        };
        dispatch.require_funds()?;
        let warnings = dispatch.lateness(now.time);
        dispatch.summary.warnings.extend(warnings);
        let fees = match self.route() {
            Route::Entries => {
                dispatch.fees = dispatch.estimate(&pending);
                dispatch.fees.describe()
            }
            Route::Envelopes => of_envelopes(&engine.client, &self.content, &pending),
        };
        let fees = format!("paid by {}: {fees}", payer.address());
        dispatch.summary.facts.push(("Fees", fees));
        Ok(Some(dispatch))
    }

    fn require_weight(&self, engine: &Engine, pending: &[usize]) -> Result<Quorum> {
        let stated = &self.content.signers;
        let mut quorums = engine.client.quorums(self.account())?.into_iter();
        let quorum = quorums
            .find(|quorum| quorum.rule == stated.rule)
            .ok_or_else(|| {
                error!(Refused(
                    "the account no longer has the rule that it was proposed under"
                ))
            })?;
        let lack = self.lack(&quorum, pending.iter().copied());
        let (needed, has) = (quorum.threshold, quorum.threshold - lack);
        let since = if quorum == *stated {
            ""
        } else {
            ", whose signers have changed,"
        };
        ensure!(
            lack == 0,
            Refused(
                "its signatures weigh {has}, and the account{since} needs {needed}, so nothing was sent"
            ),
            Remedy::Sign
        );
        Ok(quorum)
    }
}

impl Dispatch<'_> {
    /// Sends each step that is left, in order. It can be stopped and repeated at any moment.
    pub fn send(self) -> Result<Sent> {
        self.engine.owning_up(|| self.send_steps())
    }

    fn send_steps(mut self) -> Result<Sent> {
        let (engine, steps) = (self.engine, &self.proposal.content.steps);
        let mut sent = Sent::default();
        for (index, step) in steps.iter().enumerate() {
            engine.advance(index, steps.len());
            let may_fail =
                self.proposal.route() == Route::Entries && (step.may_fail || !step.needs_approval);
            let outcome = self.send_step(index, &mut sent);
            let place = || format!("step {} of {}", index + 1, steps.len());
            match outcome.during(place) {
                Err(error)
                    if may_fail && (error.client().is_none() || error.is_about_the_call()) =>
                {
                    engine.warn(error);
                    sent.passed_over += 1;
                }
                outcome => outcome.during(|| {
                    "sending stopped (repeating it is safe: no step is sent twice)".into()
                })?,
            }
            for stream in self.progress.passed_over(index) {
                engine.warn(stream.as_str());
                sent.passed_over += 1;
            }
        }
        engine.advance(steps.len(), steps.len());
        Ok(sent)
    }

    fn send_step(&mut self, step: usize, sent: &mut Sent) -> Result<()> {
        if !self.progress.is_sent(step) {
            match self.submit(step) {
                Ok((returned, fee)) => {
                    let passed_over = self.reading.refusals(step, &returned);
                    self.progress.record(self.engine, step, passed_over);
                    self.remember(step);
                    sent.transactions += 1;
                    sent.network_fee += fee;
                    return Ok(());
                }
                Err(error) if self.was_beaten(step, &error) => {
                    self.progress.record(self.engine, step, Vec::new())
                }
                Err(error) => return Err(error),
            }
        }
        sent.earlier += 1;
        Ok(())
    }

    /// Whether another payer, or a transaction that a killed command left in flight, sent it first.
    fn was_beaten(&mut self, step: usize, error: &Error) -> bool {
        let is_repeat = matches!(error.client(), Some(ClientError::AlreadyApplied { .. }));
        if is_repeat && self.proposal.hashes[step].is_none() {
            return true;
        }
        (is_repeat || error.client().is_none() || error.is_about_the_call())
            && self.progress.refresh(self.engine, self.proposal).is_ok()
            && self.progress.is_sent(step)
    }

    /// What the call returned, and its fee.
    fn submit(&self, step: usize) -> Result<(ScVal, i64)> {
        let (client, prepared) = (&self.engine.client, self.simulate(step)?);
        let outcomes = Vec::<Outcome>::from_val(&prepared.value).unwrap_or_default();
        // It would spend its approval and do nothing.
        ensure!(
            outcomes.contains(&Outcome::Done) || !outcomes.contains(&Outcome::TransferFailed),
            Refused(
                "the token refuses the transfer, or its streams no longer need the amount that was signed"
            )
        );
        Ok(match self.proposal.route() {
            Route::Entries => {
                self.fees.admit(step, prepared.fee)?;
                let receipt = client.submit(self.payer, prepared)?;
                (receipt.value, receipt.fee)
            }
            Route::Envelopes => {
                let envelope = self.proposal.envelope(step, &self.quorum)?;
                (prepared.value, client.relay(self.payer, envelope)?.fee)
            }
        })
    }

    /// A refusal is left for the sending, which knows what to make of it.
    fn estimate(&self, pending: &[usize]) -> Fees {
        let simulated = pending.iter().map_while(|&step| match self.simulate(step) {
            Ok(prepared) => Some(Some((step, prepared.fee))),
            Err(error) if error.client().is_none() || error.is_about_the_call() => Some(None),
            Err(_) => None,
        });
        Fees::estimated(pending, &simulated.flatten().collect())
    }

    /// An envelope is simulated too, since one that fails on the ledger cannot be sent again.
    fn simulate(&self, index: usize) -> Result<Prepared<ScVal>> {
        let Proposal {
            content,
            id,
            signatures,
            ..
        } = self.proposal;
        let (client, step) = (&self.engine.client, &content.steps[index]);
        let unsigned = |client: &Client| {
            let prepared = client.prepare(&content.account, step.to_call()?)?;
            ensure!(
                prepared
                    .to_approve()?
                    .is_none_or(|asked| asked == step.call),
                Refused("it now takes more or less than was signed, as when fees have changed"),
                Remedy::ProposeAgain
            );
            Ok(prepared)
        };
        if self.proposal.route() == Route::Envelopes {
            return unsigned(client);
        }
        let entry = || {
            content
                .approval(id, index)
                .entry(&self.quorum, &signatures[index])
        };
        let call = step
            .to_call()?
            .approved_by(Vec::from_iter(step.needs_approval.then(entry)));
        match client.prepare(&self.payer.address(), call) {
            // A contract reports a transfer that was not approved as one that the token refused.
            Err(error) if error.is_about_the_call() && step.needs_approval => {
                unsigned(&client.proposing())?;
                Err(error).during(|| "the account does not accept it as signed".into())
            }
            prepared => Ok(prepared?),
        }
    }

    fn require_funds(&self) -> Result<()> {
        let outflows = self.reading.outflows.iter();
        let transfers =
            outflows.filter(|out| !out.is_allowance && !self.progress.is_sent(out.step));
        by_token(transfers.map(|out| (&out.token, out.amount))).try_for_each(|(token, needed)| {
            self.engine
                .require_funds(token, self.proposal.account(), needed)
        })
    }

    /// What it does to the dates in it that it is sent only now.
    fn lateness(&self, now: u64) -> Vec<Remark> {
        let is_pending = |step| !self.progress.is_sent(step);
        let people = self
            .reading
            .people
            .iter()
            .filter(|person| is_pending(person.step));
        let streams = people
            .clone()
            .filter_map(|person| match (person.role, &person.amount) {
                (Role::Paid { start, .. }, Some((token, _))) if start < now => Some((start, token)),
                _ => None,
            });
        let mut warnings = Vec::new();
        if let Some((start, token)) = streams.min_by_key(|(start, _)| *start) {
            let batches = self
                .reading
                .batches
                .iter()
                .filter(|(step, ..)| is_pending(*step));
            let batches = batches.filter(|(.., batch)| batch.terms.token == *token.address());
            let earned = batches.flat_map(|(.., Batch { terms, payees })| {
                payees
                    .iter()
                    .map(|payee| terms.earned_by(payee.amount, now))
            });
            warnings.push(Remark::from(format!(
                "pay started {} ago, at {}, so {} is earned as soon as this is sent, and no cancel \
                 brings that back",
                show_duration(now - start),
                show_time(start),
                token.show(earned.fold(0, i128::saturating_add))
            )));
        }
        if let late @ 1.. = people
            .filter_map(|person| person.date)
            .filter(|date| *date < now)
            .count()
        {
            warnings.push(Remark::from(format!(
                "the date of {} has passed, and a salary is never backdated: each takes effect now, after any that was dated later",
                count(late, "change")
            )));
        }
        warnings
    }

    /// Notes its runs and teams for this machine's lists and keeper, as their own commands do.
    fn remember(&self, step: usize) {
        let mut calls = self.reading.calls.iter().filter(|call| call.step == step);
        if calls.any(|call| {
            matches!(
                call.function.as_deref(),
                Some("open_team" | "change" | "set_runway")
            )
        }) {
            Noted::Tended.add(self.engine, self.proposal.account());
        }
        let batches = self.reading.batches.iter().filter(|(own, ..)| *own == step);
        for (_, contract, Batch { terms, .. }) in batches {
            let run = RunName::new(self.proposal.account(), &terms.payroll_run_id);
            if let Err(error) = run.remember(self.engine, &Streaming(Address::clone(contract))) {
                self.engine.warn(error);
            }
        }
    }
}
