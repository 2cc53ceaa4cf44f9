//! `payrill payroll list`.

use anyhow::Result;
use payrill_engine::payroll::{self, Listed};
use payrill_engine::streams::status_word;
use payrill_engine::time::show_time;
use serde_json::json;

use crate::output;
use crate::session::Session;

pub fn list(session: &Session, as_json: bool) -> Result<()> {
    let mut runs = payroll::list(&session.engine, &session.source()?)?;
    if let Some(token) = session.named_token()? {
        runs.retain(|run| *run.token.address() == token);
    }
    if as_json {
        return output::json(&json!({ "runs": Vec::from_iter(runs.iter().map(Listed::json)) }));
    }
    if runs.is_empty() {
        return output::data("No runs were found.");
    }
    let header = [
        "Run", "Status", ">People", ">Total", ">Earned", "Start", "End",
    ];
    output::data(output::table(&header, runs.iter().map(row)))
}

fn row(run: &Listed) -> [String; 7] {
    let people = match run.missing {
        0 => run.streams.to_string(),
        missing => format!("{} of {}", run.streams, run.streams + missing),
    };
    [
        run.run.clone(),
        status_word(run.status).into(),
        people,
        run.token.show(run.total),
        run.token.figure(run.earned),
        show_time(run.start),
        show_time(run.end),
    ]
}
