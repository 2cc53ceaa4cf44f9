//! `payrill payroll check`: shows a sheet as `payroll run` would read it.

use std::path::PathBuf;

use anyhow::Result;
use payrill_engine::time;
use payrill_sheet::{Line, Payroll, Token};
use serde::Serialize;

use super::args::SheetArgs;
use crate::output;

/// A longer sheet is for `--json`.
const LINES_SHOWN: usize = 1_000;

#[derive(clap::Args)]
pub struct CheckArgs {
    /// A CSV, TSV, xlsx, xlsb, xls or ods file with a receiver column and an amount column
    file: PathBuf,

    /// The token's decimal places
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u32).range(..=38))]
    decimals: u32,

    /// Print every line as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    sheet: SheetArgs,
}

#[derive(Serialize)]
struct Checked<'a> {
    count: usize,
    total: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    token: Option<String>,
    lines: Vec<CheckedLine<'a>>,
    /// The rows that are paid nothing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unpaid: Vec<u32>,
}

#[derive(Serialize)]
struct CheckedLine<'a> {
    id: &'a str,
    receiver: &'a str,
    amount: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<String>,
}

pub fn check(args: CheckArgs) -> Result<()> {
    let payroll = args.sheet.read(&args.file, args.decimals)?;
    if args.json {
        return output::json(&checked(&payroll));
    }
    output::data(table(&payroll))?;
    if payroll.lines.len() > LINES_SHOWN {
        let rest = output::count(payroll.lines.len() - LINES_SHOWN, "more line");
        output::data(format_args!("and {rest}, which --json lists"))?;
    }
    let token = payroll.token.as_ref().map(Token::to_string);
    let currency = (token.or_else(|| payroll.currency.clone()))
        .map(|name| format!(" {name}"))
        .unwrap_or_default();
    let payments = output::count(payroll.lines.len(), "payment");
    output::data(format_args!(
        "\n{payments}, {}{currency} in total",
        payroll.format(payroll.total)
    ))
}

fn checked(payroll: &Payroll) -> Checked<'_> {
    let lines = payroll.lines.iter().map(|line| CheckedLine {
        id: &line.id,
        receiver: &line.receiver,
        amount: payroll.format(line.amount),
        start: line.start.map(time::rfc3339),
        end: line.end.map(time::rfc3339),
    });
    Checked {
        count: lines.len(),
        total: payroll.format(payroll.total),
        token: payroll.token.as_ref().map(Token::to_string),
        lines: lines.collect(),
        unpaid: payroll.unpaid.iter().map(|person| person.row).collect(),
    }
}

fn table(payroll: &Payroll) -> String {
    let has_dates = payroll
        .lines
        .iter()
        .any(|line| line.start.or(line.end).is_some());
    let header = [">Row", "Id", "Receiver", ">Amount", "Start", "End"];
    let width = if has_dates {
        header.len()
    } else {
        header.len() - 2
    };
    let cells = |line: &Line| {
        let id = if line.id == line.receiver {
            ""
        } else {
            &line.id
        };
        let [start, end] =
            [line.start, line.end].map(|date| date.map(time::show_time).unwrap_or_default());
        [
            line.row.to_string(),
            id.into(),
            line.receiver.clone(),
            payroll.format(line.amount),
            start,
            end,
        ]
    };
    let rows = payroll
        .lines
        .iter()
        .take(LINES_SHOWN)
        .map(|line| cells(line).into_iter().take(width));
    output::table(&header[..width], rows)
}
