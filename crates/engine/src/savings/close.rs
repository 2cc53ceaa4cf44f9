//! Closing an account, with nothing left behind unsaid.

use std::collections::BTreeMap;

use payrill_client::Address;
use payrill_client::savings::Payout;

use super::arrivals::{self, Arrival};
use super::book::Book;
use super::consent::{Consent, Loss};
use super::saver::{self, Saver, rehearse};
use super::{receiver, rewards, unguarded};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::plan::Plan;
use crate::progress::Progress;
use crate::remedy::{Remark, Remedy};
use crate::words::short;

/// Takes out everything and closes the account. `named` is a token to look for, in case it came
/// long ago by plain transfer. Yields what was paid.
pub fn close(
    engine: &Engine,
    saver: &Saver,
    to: &Address,
    named: Option<&Address>,
    consent: &Consent,
) -> Result<Plan<Vec<(Currency, i128)>>> {
    let books = Book::all(engine, saver)?;
    for book in &books {
        // Even with nothing else to send, there may be rewards.
        match book.total {
            0 => engine.require_spender(&book.token, to)?,
            _ => receiver::check(engine, saver, &book.token, to)?,
        }
    }
    let tokens = Vec::from_iter(books.into_iter().map(|book| book.token));
    let mut warnings = rewards::undeliverable(engine, saver, None, to)?;
    let booked = Vec::from_iter(tokens.iter().map(Currency::address));
    let (mut due, mut sweeps) = (Vec::new(), Vec::new());
    for arrival in arrivals::find(engine, saver, &booked, named)? {
        match why_it_stays(engine, saver, &arrival, to)? {
            Some(warning) => warnings.push(warning),
            None => {
                sweeps.push(sweep(saver, &arrival, to));
                due.push((arrival.token, arrival.amount));
            }
        }
    }

    let paid = rehearse(engine, saver.account.close_account(to))?;
    due.splice(..0, in_tokens(&tokens, &paid));
    let question = format!(
        "Close {} for good and send {} to {to}?",
        short(saver.address()),
        sums(&due)
    );
    let mut closing = closing(engine, saver, &tokens, to, question, consent)?;
    closing.summary.warnings.extend(warnings);

    // Closing comes first, so that nothing leaves if it is refused.
    let plan = closing.then(Plan::all(&saver.owner, sweeps));
    Ok(plan.map(move |engine, (paid, swept)| {
        let mut paid = in_tokens(&tokens, &paid);
        let mut failures = Vec::new();
        for outcome in swept? {
            match outcome {
                Ok(sent) => paid.push(sent),
                Err(error) => failures.push(error),
            }
        }
        if let Some(last) = failures.pop() {
            engine.tell(Progress::Done(format!("Closed the account and sent {}.", sums(&paid))));
            failures.into_iter().for_each(|error| engine.warn(error));
            return Err(last);
        }
        engine.note("a token that came by plain transfer over a week ago may have gone unseen; it can still be withdrawn");
        engine.note("end any split that pays into it; what still arrives can be withdrawn, but earns nothing");
        Ok(paid)
    }))
}

/// "5.00 USDC and 1.00 XLM", or "nothing".
pub fn sums(amounts: &[(Currency, i128)]) -> String {
    match amounts {
        [] => "nothing".into(),
        _ => {
            Vec::from_iter(amounts.iter().map(|(token, amount)| token.show(*amount))).join(" and ")
        }
    }
}

fn closing(
    engine: &Engine,
    saver: &Saver,
    tokens: &[Currency],
    to: &Address,
    question: String,
    consent: &Consent,
) -> Result<Plan<BTreeMap<Address, i128>>> {
    let account = &saver.account;
    if !saver.is_guarded() {
        let plan = saver::plan(&saver.owner, account.close_account(to)).asking(question);
        let saver = saver.clone();
        return unguarded::guard(engine, plan, consent, move |engine| {
            let loss =
                |book: &Book| Loss::up_to(&book.token, unguarded::fall_in_taking(book, i128::MAX));
            Ok(Book::all(engine, &saver)?.iter().map(loss).collect())
        });
    }
    let any_loss = tokens
        .iter()
        .map(|token| (token.address().clone(), i128::MAX));
    let payouts = rehearse(engine, account.close_within(to, &any_loss.collect()))?;
    let lost = |token: &Currency| payouts.get(token.address()).map_or(0, |payout| payout.lost);
    let losses = Vec::from_iter(tokens.iter().map(|token| Loss::exactly(token, lost(token))));
    let bounds = losses
        .iter()
        .map(|loss| (loss.token.address().clone(), loss.bound()));
    let plan = saver::plan(&saver.owner, account.close_within(to, &bounds.collect()));
    let paid = |(asset, payout): (Address, Payout)| (asset, payout.paid);
    let plan = plan.map(move |_, payouts| Ok(payouts.into_iter().map(paid).collect()));
    consent.given_for(plan.asking(question), &losses)
}

fn why_it_stays(
    engine: &Engine,
    saver: &Saver,
    arrival: &Arrival,
    to: &Address,
) -> Result<Option<Remark>> {
    let token = &arrival.token;
    let why = match arrival {
        Arrival {
            is_forgotten: true, ..
        } => "you had it forgotten".into(),
        Arrival {
            is_plain: false, ..
        } => "its contract is not known here".into(),
        _ => {
            let withdrawal = saver.account.withdraw(token.address(), i128::MAX, 0, to);
            let tried =
                receiver::check(engine, saver, token, to).and_then(|()| engine.read(withdrawal));
            match tried {
                Ok(_) => return Ok(None),
                Err(error)
                    if error
                        .client()
                        .is_some_and(|cause| !cause.is_about_the_call()) =>
                {
                    return Err(error);
                }
                Err(error) => error.to_string(),
            }
        }
    };
    let text = format!("{} stays in the account: {why}", token.show(arrival.amount));
    Ok(Some(Remark::new(
        text,
        Remedy::Withdraw(token.address().clone()),
    )))
}

/// Sends all of a token that the account keeps no book on, which closing would leave.
fn sweep(saver: &Saver, arrival: &Arrival, to: &Address) -> Plan<(Currency, i128)> {
    let token = arrival.token.clone();
    let call = saver.account.withdraw(token.address(), i128::MAX, 0, to);
    saver::plan(&saver.owner, call).map_result(|_, paid| {
        let paid = paid.during(|| format!("the {} is still in the account", token.symbol));
        let paid = paid.map_err(|error| error.with(Remedy::Withdraw(token.address().clone())))?;
        Ok((token, paid))
    })
}

fn in_tokens(tokens: &[Currency], paid: &BTreeMap<Address, i128>) -> Vec<(Currency, i128)> {
    let amounts = tokens
        .iter()
        .filter_map(|token| Some((token.clone(), *paid.get(token.address())?)));
    amounts.filter(|(_, amount)| *amount > 0).collect()
}
