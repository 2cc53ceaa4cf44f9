//! `payrill payroll status`.

use anyhow::Result;
use payrill_client::streaming::{Status, Stream};
use serde_json::{Value, json};

use super::{Run, RunArg};
use crate::amount::{Currency, figure, sum};
use crate::output::{self, count};
use crate::session::Session;
use crate::time::rfc3339;

#[derive(clap::Args)]
pub struct StatusArgs {
    #[command(flatten)]
    run: RunArg,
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
    let run = Run::load(session, &args.run.name)?;
    if args.json {
        output::json(&run_json(&run)?)?;
    } else {
        output::data(table(&run.streams, &run.token)?)?;
    }
    if run.streams.len() < run.rows {
        output::note(format_args!(
            "warning: the run has only {} of its sheet's {}; repeat `payrill payroll run` to finish it",
            run.streams.len(),
            count(run.rows, "row")
        ));
    }
    Ok(())
}

pub fn table(streams: &[Stream], token: &Currency) -> Result<String> {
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

pub fn status_word(status: Status) -> &'static str {
    match status {
        Status::Scheduled => "scheduled",
        Status::Streaming => "streaming",
        Status::Paused => "paused",
        Status::Cancelled => "cancelled",
        Status::Completed => "completed",
    }
}

fn run_json(run: &Run) -> Result<Value> {
    let amounts = run.streams.iter().map(|stream| stream.payee.amount);
    let places = run.token.places(amounts.clone());
    Ok(json!({
        "count": run.streams.len(),
        "total": run.token.exact(sum(amounts)?, places),
        "run": run.name.run,
        "sender": run.name.sender,
        "token": run.token.address(),
        "missing": run.rows.saturating_sub(run.streams.len()),
        "lines": Vec::from_iter(run.streams.iter().map(|stream| line_json(stream, &run.token, places))),
    }))
}

/// A stream for programs. Amounts are exact, with at least `places` decimals.
pub fn line_json(stream: &Stream, token: &Currency, places: usize) -> Value {
    let amount = |units| token.exact(units, places);
    json!({
        "id": stream.payee.receiver_id,
        "receiver": stream.payee.receiver,
        "amount": amount(stream.payee.amount),
        "status": status_word(stream.status),
        "deposited": amount(stream.deposited),
        "earned": amount(stream.earned),
        "withdrawn": amount(stream.withdrawn),
        "withdrawable": amount(stream.withdrawable),
        "arrears": amount(stream.arrears),
        "refunded": amount(stream.refunded),
        "refundable": amount(stream.refundable),
        "start": rfc3339(stream.terms.start_time),
        "end": rfc3339(stream.end_time),
        "funded_until": rfc3339(stream.funded_until),
        "stream_id": hex::encode(stream.id),
    })
}
