//! `payrill proposal send`.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use payrill_engine::Authority;
use payrill_engine::amount::xlm;
use payrill_engine::local::EMPLOYER;
use payrill_engine::proposal::Proposal;

use crate::output::{self, count};
use crate::session::{Globals, Session};

pub fn send(file: &Path, globals: &Globals) -> Result<()> {
    let proposal = Proposal::read(file)?;
    let session = Session::open(globals)?;
    let Authority::Key(payer) = session.authority_or(EMPLOYER)? else {
        bail!("a contract cannot pay fees: name an account (G…) with --source");
    };
    let Some(dispatch) = proposal.dispatch(&session.engine, &payer)? else {
        return output::data("All of this proposal has been sent before. Nothing was sent.");
    };
    output::preview(&dispatch.summary);
    if let Some(question) = &dispatch.summary.question {
        session.confirm(question)?;
    }
    let sent = dispatch.send()?;
    let earlier = match sent.earlier {
        0 => String::new(),
        earlier => format!(" {earlier} had been sent before."),
    };
    output::data(format_args!(
        "Sent {}, for {} in network fees.{earlier}",
        count(sent.transactions, "transaction"),
        xlm(sent.network_fee)
    ))?;
    ensure!(
        sent.passed_over == 0,
        "it passed over {} of its steps and streams, which the warnings name",
        sent.passed_over
    );
    Ok(())
}
