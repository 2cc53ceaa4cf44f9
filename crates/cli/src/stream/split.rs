//! `payrill stream split` and `automatic`: how a receiver takes their pay.

use anyhow::{Result, ensure};
use payrill_client::Address;
use payrill_client::streaming::Split;
use payrill_engine::amount::{parse_percent, show_percent};
use payrill_engine::pay;

use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
pub struct SplitArgs {
    /// Where a share goes, such as a savings account; a salary takes up to four
    #[arg(long, value_name = "ADDRESS", requires = "share")]
    to: Vec<String>,
    /// How much of each payout, such as 20; one for each --to
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, requires = "to")]
    share: Vec<u32>,
    /// Stop splitting
    #[arg(long, conflicts_with = "to")]
    clear: bool,
}

pub fn split(session: &Session, args: &SplitArgs) -> Result<()> {
    let (engine, token, me) = (&session.engine, session.token()?, session.source()?);
    if args.clear || !args.to.is_empty() {
        ensure!(
            args.to.len() == args.share.len(),
            "give one --share for each --to"
        );
        let splits = args.to.iter().zip(&args.share);
        let splits = splits.map(|(to, &share_bps)| {
            Ok(Split {
                to: session.address(to)?,
                share_bps,
            })
        });
        session.carry_out(pay::set_splits(
            engine,
            &me,
            &token,
            &splits.collect::<Result<Vec<_>>>()?,
        )?)?;
    }
    let choices = pay::choices(engine, &me, &token)?;
    let of_streams = Vec::from_iter(choices.of_streams.map(|split| (split.share_bps, split.to)));
    let of_salaries = choices.of_salaries.map(|payout| {
        Vec::from_iter(
            payout
                .splits
                .into_iter()
                .map(|split| (split.share_bps, split.to)),
        )
    });
    let symbol = &token.symbol;
    match of_salaries.filter(|of_salaries| *of_salaries != of_streams) {
        None => describe(symbol, &of_streams),
        Some(of_salaries) => {
            describe(&format!("{symbol} salary"), &of_salaries)?;
            describe(&format!("{symbol} stream"), &of_streams)
        }
    }
}

fn describe(kind: &str, splits: &[(u32, Address)]) -> Result<()> {
    if splits.is_empty() {
        return output::data(format_args!("{kind} payouts are not split."));
    }
    splits.iter().try_for_each(|(share, to)| {
        output::data(format_args!(
            "{} of each {kind} payout goes to {to}.",
            show_percent(*share)
        ))
    })
}

pub fn automatic(session: &Session, is_on: bool) -> Result<()> {
    let (token, me) = (session.token()?, session.source()?);
    session.carry_out(pay::set_automatic(&session.engine, &me, &token, is_on)?)?;
    output::data(match is_on {
        true => format!("Anyone may send you your {} salaries.", token.symbol),
        false => format!(
            "Your {} salaries wait for you while you earn.",
            token.symbol
        ),
    })
}
