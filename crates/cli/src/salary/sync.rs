//! `payrill salary sync`.

use std::path::PathBuf;

use anyhow::Result;
use payrill_client::salary::Period;
use payrill_engine::amount::xlm;
use payrill_engine::salary::{self, Roster, Team, TeamName, parse_period};
use payrill_engine::time::parse_time;

use crate::output::{self, count};
use crate::session::Session;
use crate::sheet::SheetArgs;

#[derive(clap::Args)]
pub struct SyncArgs {
    /// A CSV file or a workbook, with an id, a receiver and an amount in each row
    file: PathBuf,
    /// What each amount is for: month, year, week, or a length such as 2w [default: month]
    #[arg(long, value_name = "PERIOD", value_parser = parse_period)]
    per: Option<Period>,
    /// When hires, new amounts and leavers take effect [default: now]
    #[arg(long, value_name = "DATE", value_parser = parse_time)]
    from: Option<u64>,
    /// End those who are not in the sheet, or whose row has an end
    #[arg(long)]
    allow_leavers: bool,
    /// Show what would be sent, and stop
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub fn sync(session: &Session, name: TeamName, args: &SyncArgs) -> Result<()> {
    let engine = &session.engine;
    let token = match (Team::find(engine, &name)?, session.names_a_token()) {
        (Some(team), false) => team.token,
        _ => session.token()?,
    };
    let roster = Roster {
        sheet: args.sheet.read(&args.file, token.decimals)?,
        token,
        period: args.per,
        from: args.from,
        // A dry run sends nothing, and is how one sees who would be ended.
        allow_leavers: args.allow_leavers || args.dry_run,
    };
    let plan = salary::sync(engine, &name, &roster)?;
    if plan.is_empty() {
        let team = output::safe(&name.name);
        return output::data(format_args!(
            "The sheet changes nothing in the team `{team}`. Nothing was sent."
        ));
    }
    if args.dry_run {
        return output::dry_run(&plan.summary);
    }
    let synced = session.carry_out(plan)?;
    output::data(format_args!(
        "Made {} in {}, for {} in network fees.",
        synced.changes,
        count(synced.effort.transactions, "transaction"),
        xlm(synced.effort.network_fee)
    ))?;
    let team = Team::load(engine, &name)?;
    let is_dry = team
        .state
        .funded_until
        .is_some_and(|until| until <= team.now);
    let advice = if is_dry {
        ", and needs `payrill salary fund`"
    } else {
        ""
    };
    output::note(format_args!("note: the team is {}{advice}", team.funding()));
    Ok(())
}
