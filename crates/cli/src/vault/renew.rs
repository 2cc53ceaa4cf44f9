//! `payrill vault renew`.

use anyhow::Result;
use payrill_engine::amount::xlm;
use payrill_engine::vault::{self, Goal, Renewed};

use crate::output;
use crate::session::Session;

pub fn run(session: &Session, id: Option<u64>) -> Result<()> {
    let (engine, me) = (&session.engine, &session.source()?);
    let plan = match id {
        Some(id) => vault::renew_campaign(engine, &Goal::load(engine, id)?, me)?,
        None => vault::renew_code(engine, me)?,
    };
    let Renewed { what, fee } = session.carry_out(plan)?;
    output::data(format_args!("Renewed {what}, for {}.", xlm(fee)))
}
