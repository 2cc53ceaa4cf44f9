//! Pausing, resuming, topping up and cancelling a run, or some people in it.

use anyhow::{Result, bail, ensure};
use payrill_engine::payroll::{self, Cancelled, Managed, Payout, TopUp};
use payrill_engine::streams::Verdict;

use super::people::People;
use crate::output::{self, count};
use crate::payouts;
use crate::session::Session;

#[derive(clap::Args)]
pub struct TopUpArgs {
    #[command(flatten)]
    people: People,
    /// Add at most this much to each stream [default: all that it lacks]
    #[arg(long)]
    amount: Option<String>,
    /// Only clear arrears and refill each buffer
    #[arg(long, conflicts_with = "amount")]
    refill: bool,
}

#[derive(clap::Args)]
pub struct CancelArgs {
    #[command(flatten)]
    people: People,
    /// Move no money now: receivers withdraw, and a second cancel collects your refund
    #[arg(long)]
    no_payout: bool,
}

pub fn set_paused(session: &Session, people: &People, pause: bool) -> Result<()> {
    let managed = session.carry_out(payroll::set_paused(&people.load(session)?, pause))?;
    conclude(if pause { "Paused" } else { "Resumed" }, &managed, "")
}

pub fn top_up(session: &Session, args: &TopUpArgs) -> Result<()> {
    let run = args.people.load(session)?;
    let how = match &args.amount {
        Some(amount) => TopUp::AtMost(run.token.parse(amount)?),
        None if args.refill => TopUp::Refill,
        None => TopUp::Rest,
    };
    let (managed, added) = session.carry_out(payroll::top_up(&session.engine, &run, how)?)?;
    conclude(
        "Topped up",
        &managed,
        &format!(" with {}", run.token.show(added)),
    )
}

pub fn cancel(session: &Session, args: &CancelArgs) -> Result<()> {
    let run = args.people.load(session)?;
    let token = run.token.clone();
    let payout = if args.no_payout {
        Payout::Later
    } else {
        Payout::Now
    };
    let Cancelled { streams, moved } =
        session.carry_out(payroll::cancel(&session.engine, run, payout)?)?;
    let detail = moved.map(|(paid, refunded)| {
        format!(
            ": paid out {}, refunded {}",
            token.show(paid),
            token.show(refunded)
        )
    });
    conclude("Cancelled", &streams, &detail.unwrap_or_default())
}

pub fn push(session: &Session, people: &People) -> Result<()> {
    let plan = payroll::push(&people.load(session)?, &session.source()?);
    payouts::report(session.carry_out(plan)?, "Paid out", "No pay is waiting.")
}

/// Says what was done, and fails if any stream was refused.
fn conclude(verb: &str, managed: &Managed, detail: &str) -> Result<()> {
    let verdicts = &managed.verdicts;
    if let Some(error) = &managed.interruption {
        bail!("{error}{}", account_for(verb, verdicts));
    }
    let number = |of: Verdict| verdicts.iter().filter(|(_, one)| *one == of).count();
    let unchanged = match managed.untouched + number(Verdict::NothingToDo) {
        0 => String::new(),
        number => format!(" {} needed no change.", count(number, "stream")),
    };
    let done = count(number(Verdict::Done), "stream");
    output::data(format_args!("{verb} {done}{detail}.{unchanged}"))?;
    let refusals = Vec::from_iter(verdicts.iter().filter_map(|(id, verdict)| match verdict {
        Verdict::Refused(reason) => Some(format!("{id}: {reason}")),
        _ => None,
    }));
    ensure!(
        refusals.is_empty(),
        "the contract refused {}:\n{}",
        count(refusals.len(), "stream"),
        output::list(refusals.iter())
    );
    Ok(())
}

/// Where each stream stands after an interruption. No id is left out: they are what `--id` needs.
fn account_for(verb: &str, verdicts: &[(String, Verdict)]) -> String {
    const UNSURE: &str = "Perhaps changed (see `payroll status`)";
    const UNCHANGED: &str = "Not changed";
    let heading = |verdict: &Verdict| match verdict {
        Verdict::Done => verb,
        Verdict::Unconfirmed => UNSURE,
        _ => UNCHANGED,
    };
    let line = |wanted: &str| {
        let under = verdicts.iter().filter(|(_, one)| heading(one) == wanted);
        let ids = Vec::from_iter(under.map(|(id, _)| output::safe(id)));
        (!ids.is_empty()).then(|| format!("\n  {wanted}: {}", ids.join(", ")))
    };
    [verb, UNSURE, UNCHANGED]
        .into_iter()
        .filter_map(line)
        .collect()
}
