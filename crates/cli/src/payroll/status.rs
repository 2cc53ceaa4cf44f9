//! `payrill payroll status`.

use anyhow::Result;
use payrill_client::streaming::Stream;
use payrill_engine::amount::{Currency, figure, sum};
use payrill_engine::streams::status_word;

use super::people::People;
use crate::output::{self, count};
use crate::session::Session;

#[derive(clap::Args)]
pub struct StatusArgs {
    #[command(flatten)]
    people: People,
    /// Print JSON: what `check --json` prints, with each stream's state added
    #[arg(long)]
    json: bool,
}

struct Column {
    heading: &'static str,
    amount: fn(&Stream) -> i128,
    /// Whether it is shown even when it holds only zeros.
    always: bool,
}

const fn column(heading: &'static str, amount: fn(&Stream) -> i128, always: bool) -> Column {
    Column {
        heading,
        amount,
        always,
    }
}

const COLUMNS: [Column; 7] = [
    column(">Amount", |stream| stream.payee.amount, true),
    column(">Earned", |stream| stream.earned, true),
    column(">Received", |stream| stream.withdrawn, true),
    column(">Available", |stream| stream.withdrawable, true),
    column(">Arrears", |stream| stream.arrears, false),
    column(">Refunded", |stream| stream.refunded, false),
    column(">To refund", |stream| stream.refundable, false),
];

pub fn status(session: &Session, args: &StatusArgs) -> Result<()> {
    let run = args.people.load(session)?;
    if args.json {
        output::json(&run.json()?)?;
    } else {
        output::data(table(&run.streams, &run.token)?)?;
    }
    if run.missing > 0 {
        output::note(format_args!(
            "warning: the run has only {} of its sheet's {}; repeat `payrill payroll run` to finish it",
            run.rows - run.missing,
            count(run.rows, "row")
        ));
    }
    Ok(())
}

fn table(streams: &[Stream], token: &Currency) -> Result<String> {
    let is_used = |column: &&Column| {
        column.always || streams.iter().any(|stream| (column.amount)(stream) != 0)
    };
    let columns: Vec<_> = COLUMNS.iter().filter(is_used).collect();
    let mut header = vec!["Id", "Receiver", "Status"];
    header.extend(columns.iter().map(|column| column.heading));
    let mut rows: Vec<_> = streams
        .iter()
        .map(|stream| {
            let receiver = output::short(&stream.payee.receiver);
            vec![
                stream.payee.receiver_id.clone(),
                receiver,
                status_word(stream.status).into(),
            ]
        })
        .collect();
    rows.push(vec![
        format!("Total {}", token.symbol),
        String::new(),
        String::new(),
    ]);
    for column in columns {
        let mut amounts: Vec<_> = streams.iter().map(column.amount).collect();
        amounts.push(sum(amounts.iter().copied())?);
        // One number of places for the whole column keeps its decimal points in line.
        let places = token.places(amounts.iter().copied()).max(2);
        for (row, amount) in rows.iter_mut().zip(amounts) {
            row.push(figure(amount, token.decimals, places));
        }
    }
    Ok(output::table(&header, rows))
}
