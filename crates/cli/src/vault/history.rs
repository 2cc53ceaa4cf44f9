//! `payrill vault history`.

use anyhow::Result;
use payrill_engine::vault::{self, Goal};

use crate::output;
use crate::session::Session;

pub fn run(session: &Session, goal: &Goal, as_json: bool) -> Result<()> {
    let history = vault::history(&session.engine, goal)?;
    if !history.is_whole {
        output::note("The server no longer has this campaign's earlier events.");
    }
    if as_json {
        return output::json(&vault::history_json(goal, &history));
    }
    let token = &goal.token;
    let rows = history.happenings.into_iter().map(|one| {
        [
            one.ledger.to_string(),
            one.event.replace('_', " "),
            one.amount.map(|sum| token.show(sum)).unwrap_or_default(),
            one.party.map(|who| who.to_string()).unwrap_or_default(),
        ]
    });
    let header = [">Ledger", "Event", ">Amount", "Party"];
    output::data(output::table(&header, rows))
}
