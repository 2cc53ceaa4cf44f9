//! An account's money, for people and for programs.

use anyhow::Result;
use payrill_client::Address;
use payrill_engine::amount::{figure, show_percent};
use payrill_engine::oracle::kind_name;
use payrill_engine::savings::{self, BLND_DECIMALS, Book, Saver, Statement, show_blnd};
use payrill_engine::{Remark, Remedy};
use payrill_sheet::format_amount;
use serde_json::{Value, json};

use super::context::Context;
use crate::advice::advise;
use crate::output::{self, short};
use crate::session::Session;

pub fn list(session: &Session, json: bool) -> Result<()> {
    let accounts = savings::owned(&session.engine, &session.source()?)?;
    if json {
        let entries = accounts
            .iter()
            .map(|(account, closed)| json!({"account": account.0.to_string(), "closed": closed}));
        return output::json(&Vec::from_iter(entries));
    }
    if accounts.is_empty() {
        return output::data("No savings accounts.");
    }
    let rows = accounts
        .iter()
        .map(|(account, closed)| [account.0.to_string(), state(*closed).into()]);
    output::data(output::table(&["Account", "State"], rows))
}

pub fn account(Context { session, saver, .. }: &Context, json: bool) -> Result<()> {
    let statement = Statement::read(&session.engine, saver, session.named_token()?.as_ref())?;
    let idle_reasons = statement.idle_reasons(&session.engine, saver)?;
    if json {
        return output::json(&to_json(saver, &statement, &idle_reasons));
    }
    let settings = &saver.settings;
    output::data(format_args!(
        "{}\n{}, risk profile {}, owner {}, keeper {}",
        saver.account.0,
        state(settings.closed),
        settings.risk_profile,
        short(&saver.owner),
        settings.keeper.as_ref().map_or("none".into(), short)
    ))?;
    for (book, reasons) in statement.books.iter().zip(&idle_reasons) {
        output::data(table(book))?;
        for reason in reasons {
            output::data(format_args!("Idle because {}.", reason.describe(&advise)))?;
        }
    }
    for reward in &statement.rewards {
        let pool = short(&reward.pool.address);
        output::data(match reward.amount {
            Some(amount) => format!("{} can be claimed from {pool}.", show_blnd(amount)),
            None => format!("No BLND can be claimed from {pool} at present."),
        })?;
    }
    for (token, amount) in &statement.forgotten {
        let text = format!(
            "{} is in a token that you had forgotten",
            token.show(*amount)
        );
        output::warn(&Remark::new(
            text,
            Remedy::Withdraw(token.address().clone()),
        ));
    }
    statement.warnings(saver).iter().for_each(output::warn);
    Ok(())
}

fn state(is_closed: bool) -> &'static str {
    if is_closed { "closed" } else { "open" }
}

fn table(book: &Book) -> String {
    let values = book.positions.iter().filter_map(|position| position.value);
    let places = book
        .token
        .places(values.chain([book.idle, book.principal]))
        .max(2);
    let figure = |amount| figure(amount, book.token.decimals, places);
    let in_pools = book.positions.iter().map(|position| {
        let (pool, kind) = (
            short(&position.pool.address),
            kind_name(&position.pool.kind),
        );
        let ratio = position
            .ratio
            .map(|ratio| format!(", set to {}", show_percent(ratio)));
        let missing = if position.left_out {
            "left out"
        } else {
            "no answer"
        };
        [
            format!("in {pool} ({kind}{})", ratio.unwrap_or_default()),
            position.value.map_or(missing.into(), figure),
        ]
    });
    let outcome = match book.gain() {
        0.. => "earned",
        _ if book
            .positions
            .iter()
            .all(|position| position.value.is_some()) =>
        {
            "lost"
        }
        _ => "lost or not counted",
    };
    let sums = [
        ("idle", book.idle),
        ("total", book.total),
        ("principal", book.principal),
        (outcome, book.gain().saturating_abs()),
    ];
    let rows = in_pools.chain(sums.map(|(label, amount)| [label.into(), figure(amount)]));
    output::table(&["", &format!(">{}", book.token.symbol)], rows)
}

fn to_json(saver: &Saver, statement: &Statement, idle_reasons: &[Vec<Remark>]) -> Value {
    let reasons = statement
        .books
        .iter()
        .zip(idle_reasons)
        .flat_map(|(book, reasons)| {
            reasons.iter().map(|reason| {
                json!({
                    "asset": book.token.address().to_string(),
                    "reason": reason.text,
                    "remedy": reason.remedy.as_ref().and_then(advise),
                })
            })
        });
    let rewards = statement.rewards.iter().map(|reward| {
        json!({
            "pool": reward.pool.address.to_string(),
            "asset": reward.pool.asset.to_string(),
            "blnd": reward.amount.map(|amount| format_amount(amount, BLND_DECIMALS)),
        })
    });
    let forgotten = statement.forgotten.iter().map(|(token, amount)| {
        json!({"asset": token.address().to_string(), "amount": token.plain(*amount)})
    });
    json!({
        "account": saver.account.0.to_string(),
        "owner": saver.owner.to_string(),
        "keeper": saver.settings.keeper.as_ref().map(Address::to_string),
        "risk_profile": saver.settings.risk_profile,
        "closed": saver.settings.closed,
        "assets": Vec::from_iter(statement.books.iter().map(book_to_json)),
        "idle_reasons": Vec::from_iter(reasons),
        "rewards": Vec::from_iter(rewards),
        "forgotten": Vec::from_iter(forgotten),
        "version": saver.version,
    })
}

fn book_to_json(book: &Book) -> Value {
    let plain = |amount| book.token.plain(amount);
    let pools = book.positions.iter().map(|position| {
        json!({
            "address": position.pool.address.to_string(),
            "kind": kind_name(&position.pool.kind),
            "value": position.value.map(plain),
            "left_out": position.left_out,
            "inherited": position.inherited,
            "impaired": position.impaired,
            "ratio_bps": position.ratio,
        })
    });
    json!({
        "asset": book.token.address().to_string(),
        "symbol": book.token.code,
        "idle": plain(book.idle),
        "total": plain(book.total),
        "principal": plain(book.principal),
        "gain": plain(book.gain()),
        "pools": Vec::from_iter(pools),
    })
}
