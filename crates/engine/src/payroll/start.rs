//! The plan that turns a sheet into a run.

use payrill_client::Address;
use payrill_client::streaming::MAX_BATCH;

use super::allowance::Cover;
use super::changes::Changes;
use super::history::History;
use super::job::{Job, Tally};
use super::payer::Payer;
use super::preview::Preview;
use super::request::Order;
use super::warnings::warnings;
use crate::allowance;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::plan::{Plan, Step, Summary};
use crate::progress::Progress;
use crate::streams::RunName;
use crate::words::count;

pub enum Start {
    /// The ledger has the whole run already, with this many streams.
    Complete(usize),
    Plan(Box<Plan<Tally>>),
}

/// Starts a run, or finishes one that was interrupted.
pub fn start(engine: &Engine, sender: &Address, token: Currency, order: Order) -> Result<Start> {
    let other_currency = engine.check_sheet(&order.sheet, &token)?;
    let name = RunName::new(sender, &order.run);
    // A run stays on the contract where it began, or it would be paid again on the next.
    let contract = name.contract(engine)?;
    let payer = Payer {
        contract,
        token,
        sender: sender.clone(),
    };
    let config = payer.config(engine)?;
    let mut job = Job::new(engine, payer.clone(), order)?;
    let preview = job.despite_rivals(engine, |job| {
        let preview = || Preview::new(engine, &payer, &config, &job.pending);
        (!job.pending.is_empty()).then(preview).transpose()
    })?;
    let Some(preview) = preview else {
        return Ok(Start::Complete(job.created()));
    };

    let history = History::read(engine, &job)?;
    let changes = Changes::between(engine, &history, &job)?;
    let cover = job
        .order
        .choices
        .auto_topup
        .then(|| Cover::new(engine, &job, &history));
    let cover = cover.transpose()?;
    let summary = Summary {
        table: Some(changes.table()),
        facts: preview.facts(engine, &job, changes.in_words(), cover.as_ref()),
        warnings: Vec::from_iter(
            other_currency
                .into_iter()
                .chain(warnings(engine, &job, &history)?),
        ),
        question: Some("Start these streams?".into()),
    };

    let step = Step::batch(job.pending.as_slice().into(), MAX_BATCH, {
        let payer = payer.clone();
        move |payments| payer.create(payments)
    });
    let streams = Plan::new(sender, vec![step], move |engine, authority| {
        if let Err(error) = name.remember(engine, &job.payer.contract) {
            engine.warn(error);
        }
        let sent = job.send(engine, authority, &config.fees, preview.packer);
        sent.during(|| {
            format!(
                "the run stopped at {} of {} (repeating the command is safe: nobody is paid twice)",
                job.created(),
                count(job.rows().max(job.order.sheet.lines.len()), "stream")
            )
        })
    });
    // Approving an unchanged amount renews it for this run.
    let approval = match cover {
        None => Plan::done(sender, ()),
        Some(cover) => {
            allowance::approve(engine, sender, &payer.contract.0, payer.token, cover.amount)?.map(
                |engine, allowance| {
                    engine.tell(Progress::Done(allowance.to_string()));
                    Ok(())
                },
            )
        }
    };
    let plan = approval.then(streams).map(|_, ((), tally)| tally);
    Ok(Start::Plan(Box::new(plan.described(summary))))
}
