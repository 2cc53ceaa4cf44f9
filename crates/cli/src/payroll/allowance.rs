//! `payrill payroll allowance`.

use anyhow::Result;
use payrill_engine::check_name;
use payrill_engine::payroll::{self};

use super::people;
use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
pub struct AllowanceArgs {
    /// Set it to what these runs still lack; repeatable
    #[arg(long = "run", value_name = "NAME", value_parser = check_name)]
    runs: Vec<String>,
    /// Set it to this amount; 0 stops automatic top-ups
    #[arg(long, value_name = "AMOUNT", conflicts_with = "runs")]
    set: Option<String>,
}

pub fn allowance(session: &Session, args: &AllowanceArgs) -> Result<()> {
    let (engine, sender) = (&session.engine, session.source()?);
    let plan = if args.runs.is_empty() {
        let token = session.token()?;
        let Some(amount) = &args.set else {
            return output::data(token.show(payroll::allowance(engine, &sender, &token)?));
        };
        let amount = token.parse(amount)?;
        payroll::set_allowance(engine, &sender, token, amount)?
    } else {
        let runs = args.runs.iter().map(|name| people::load(session, name));
        payroll::cover_runs(engine, &runs.collect::<Result<Vec<_>>>()?)?
    };
    output::data(session.carry_out(plan)?)
}
