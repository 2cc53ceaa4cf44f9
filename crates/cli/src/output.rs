//! Data goes to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use comfy_table::{CellAlignment, Table, presets};
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use payrill_client::Address;

/// Holds the progress bar, so that a note can be written above it.
static TERMINAL: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Seed phrases among the arguments. One given in the wrong place would be quoted in the error.
static PHRASES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
    let values = arguments.filter_map(|argument| argument.rsplit('=').next().map(String::from));
    values
        .filter(|value| is_like_a_seed_phrase(value))
        .collect()
});

/// A mistyped phrase is as secret as a valid one, so only its shape counts.
pub fn is_like_a_seed_phrase(text: &str) -> bool {
    text.split_whitespace().count() >= 12
        && text.chars().all(|c| c.is_alphabetic() || c.is_whitespace())
}

/// Prints a result. A reader that stops early, as `head` does, is no error.
pub fn data(text: impl Display) -> Result<()> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write the output"),
    }
}

pub fn json(value: &impl serde::Serialize) -> Result<()> {
    data(serde_json::to_string_pretty(value)?)
}

/// Prints progress or a warning, with secrets and control characters made harmless.
pub fn note(text: impl Display) {
    let hide = |text: String, phrase: &String| text.replace(phrase, "[seed phrase]");
    let text = PHRASES.iter().fold(text.to_string(), hide);
    let lines: Vec<_> = text.split('\n').map(safe).collect();
    // There is nowhere to report that standard error is closed.
    let _ = TERMINAL.suspend(|| writeln!(io::stderr(), "{}", lines.join("\n")));
}

pub fn report(error: &anyhow::Error) {
    note(format_args!("error: {error:#}"));
}

/// Shows help or a usage error. The latter quotes arguments, which may be secrets.
pub fn usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() {
        let _ = error.print();
        return ExitCode::SUCCESS;
    }
    note(error.to_string().trim_end());
    ExitCode::from(2)
}

/// Someone else's text, fit for a terminal.
pub fn safe(text: &str) -> String {
    payrill_sheet::printable(text)
}

/// An address's two ends, for a table.
pub fn short(address: &Address) -> String {
    let text = address.to_string();
    format!("{}…{}", &text[..4], &text[text.len() - 4..])
}

/// "1 stream", "1,200 streams".
pub fn count(number: usize, noun: &str) -> String {
    let grouped = crate::amount::group_thousands(&number.to_string());
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "person") => format!("{grouped} people"),
        _ => format!("{grouped} {noun}s"),
    }
}

/// Lines of an indented list, cut short if it is long.
pub fn list(items: impl ExactSizeIterator<Item = impl Display>) -> String {
    const SHOWN: usize = 50;
    let hidden = items.len().saturating_sub(SHOWN);
    let mut lines: Vec<_> = items
        .take(SHOWN)
        .map(|item| safe(&format!("  {item}")))
        .collect();
    if hidden > 0 {
        lines.push(format!("  and {hidden} more"));
    }
    lines.join("\n")
}

/// Lays out rows under a header. A heading that starts with `>` is aligned right.
pub fn table<Row: IntoIterator<Item = String>>(
    header: &[&str],
    rows: impl IntoIterator<Item = Row>,
) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    if header.iter().any(|heading| !heading.is_empty()) {
        table.set_header(header.iter().map(|heading| heading.trim_start_matches('>')));
    }
    for row in rows {
        table.add_row(row.into_iter().map(|cell| safe(&cell)));
    }
    for (column, heading) in table.column_iter_mut().zip(header) {
        column.set_padding((0, 2));
        if heading.starts_with('>') {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// Labels and their values, in two columns.
pub fn facts<'a>(facts: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let rows = facts
        .into_iter()
        .map(|(label, value)| [label.to_owned(), value]);
    table(&["", ""], rows)
}

/// A bar that shows only on a terminal, and goes when it is dropped.
pub fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {human_pos}/{human_len} {eta}");
    let bar = ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    TERMINAL.add(bar)
}
