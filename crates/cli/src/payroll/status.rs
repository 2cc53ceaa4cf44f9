//! `payrill payroll status`.

use anyhow::Result;
use payrill_client::streaming::{Status, Stream};
use payrill_engine::streams::status_word;

use super::people::People;
use crate::output::{self, count};
use crate::session::Session;
use crate::totals::{self, Column};

#[derive(clap::Args)]
pub struct StatusArgs {
    #[command(flatten)]
    people: People,
    /// Print JSON: what `check --json` prints, with each stream's state added
    #[arg(long)]
    json: bool,
}

const COLUMNS: [Column<Stream>; 7] = [
    Column::always("Amount", |stream| stream.payee.amount),
    Column::always("Earned", |stream| stream.earned),
    Column::always("Received", |stream| stream.withdrawn),
    Column::always("Available", |stream| stream.withdrawable),
    Column::if_used("Arrears", |stream| stream.arrears),
    Column::if_used("Refunded", |stream| stream.refunded),
    Column::if_used("To refund", |stream| stream.refundable),
];

pub fn status(session: &Session, args: &StatusArgs) -> Result<()> {
    let run = args.people.load(session)?;
    if args.json {
        output::json(&run.json()?)?;
    } else {
        output::data(totals::table(&run.streams, names, &COLUMNS, &run.token)?)?;
    }
    let is_cancelled = run
        .streams
        .iter()
        .all(|one| one.status == Status::Cancelled);
    if run.missing > 0 && !is_cancelled {
        output::note(format_args!(
            "warning: the run has only {} of its sheet's {}; repeat `payrill payroll run` to finish it",
            run.rows - run.missing,
            count(run.rows, "row")
        ));
    }
    Ok(())
}

fn names(stream: &Stream) -> [String; 3] {
    let Stream { payee, status, .. } = stream;
    [
        payee.receiver_id.clone(),
        output::short(&payee.receiver),
        status_word(*status).into(),
    ]
}
