//! Data goes to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::{LazyLock, Mutex, PoisonError};

use anyhow::{Context, Result};
use comfy_table::{CellAlignment, Table, presets};
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use payrill_engine::words::is_like_a_seed_phrase;
pub use payrill_engine::words::{count, list, safe, short};
use payrill_engine::{Column, Error, Progress, Remark, Summary};

use crate::advice::advise;

/// Holds the progress bar, so that a note can be written above it.
static TERMINAL: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Seed phrases among the arguments. One given in the wrong place would be quoted in the error.
static PHRASES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
    let values = arguments.filter_map(|argument| argument.rsplit('=').next().map(String::from));
    values
        .filter(|value| is_like_a_seed_phrase(value))
        .collect()
});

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
    let describe = |cause: &(dyn std::error::Error + 'static)| match cause.downcast_ref::<Error>() {
        Some(error) => error.describe(&advise),
        None => cause.to_string(),
    };
    end_bar();
    note(format_args!(
        "error: {}",
        Vec::from_iter(error.chain().map(describe)).join(": ")
    ));
}

/// Reports an error that does not end the command.
pub fn failure(error: &Error) {
    note(format_args!("error: {}", error.describe(&advise)));
}

/// Fails if there are any errors, and sees that each is reported.
pub fn fail_with(mut errors: Vec<Error>) -> Result<()> {
    let last = errors.pop();
    errors.iter().for_each(failure);
    last.map_or(Ok(()), |last| Err(last.into()))
}

pub fn warn(warning: &Remark) {
    note(format_args!("warning: {}", warning.describe(&advise)));
}

/// Shows what the engine tells on its way. The bar appears only on a terminal.
pub fn progress(progress: Progress) {
    match progress {
        Progress::Note(remark) => note(format_args!("note: {}", remark.describe(&advise))),
        Progress::Warning(warning) => warn(&warning),
        Progress::Done(sentence) => note(sentence),
        Progress::Advanced { done, total } if done >= total => end_bar(),
        Progress::Advanced { done, total } => {
            let mut bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
            let bar = bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{bar:40} {human_pos}/{human_len} {eta}");
                let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                TERMINAL.add(ProgressBar::no_length().with_style(style))
            });
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
    }
}

fn end_bar() {
    BAR.lock().unwrap_or_else(PoisonError::into_inner).take();
}

/// Shows what a plan will do, before it is sent.
pub fn preview(summary: &Summary) {
    const PEOPLE_SHOWN: usize = 20;
    lay_out(summary, PEOPLE_SHOWN).into_iter().for_each(note);
    summary.warnings.iter().for_each(warn);
}

/// Shows a whole summary, as the command's result.
pub fn summary(summary: &Summary) -> Result<()> {
    lay_out(summary, usize::MAX)
        .into_iter()
        .try_for_each(data)?;
    summary.warnings.iter().for_each(warn);
    Ok(())
}

/// The same, for a plan that is not sent.
pub fn dry_run(planned: &Summary) -> Result<()> {
    summary(planned)?;
    note("This was a dry run: nothing was sent.");
    Ok(())
}

fn lay_out(summary: &Summary, most_rows: usize) -> Option<String> {
    let people = summary.table.as_ref().map(|people| {
        let header = Vec::from_iter(people.columns.iter().map(|column| match column {
            Column::Text(heading) => (*heading).to_owned(),
            Column::Figure(heading) => format!(">{heading}"),
        }));
        let shown = table(&header, people.rows.iter().take(most_rows).cloned());
        match people.rows.len().saturating_sub(most_rows) {
            0 => shown,
            more => format!(
                "{shown}\nand {}, which --dry-run lists",
                count(more, "other")
            ),
        }
    });
    let figures = (!summary.facts.is_empty()).then(|| facts(summary.facts.clone()));
    people
        .into_iter()
        .chain(figures)
        .reduce(|above, below| format!("{above}\n\n{below}"))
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

/// Lays out rows under a header. A heading that starts with `>` is aligned right.
pub fn table<Row: IntoIterator<Item = String>>(
    header: &[impl AsRef<str>],
    rows: impl IntoIterator<Item = Row>,
) -> String {
    let header = Vec::from_iter(header.iter().map(AsRef::as_ref));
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
