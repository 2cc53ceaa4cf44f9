use std::collections::HashMap;
use std::fmt;

use crate::limits::{MAX_BYTES, MAX_LINES};

/// How many problems of one kind, and how many kinds, a message spells out.
const EXAMPLES: usize = 5;
const KINDS: usize = 40;

/// Why a sheet was refused. Every message is safe to print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened or read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file, or the workbook once unpacked, is above [`MAX_BYTES`].
    #[error("the file is larger than {} MB, unpacked size included", MAX_BYTES >> 20)]
    TooLarge,
    /// The sheet has more than [`MAX_LINES`] rows.
    #[error("the sheet has more than {},000 rows; split it into several runs", MAX_LINES / 1000)]
    TooManyRows,
    /// No table of payments could be found in the file.
    #[error("{0}")]
    NoTable(String),
    /// Everything that is wrong with the table, in row order. Its message groups like problems.
    #[error(fmt = list)]
    Problems(Vec<Problem>),
}

/// One thing that is wrong with one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The row, counted from 1 as a spreadsheet shows it.
    pub row: u32,
    /// The column's letter and header, such as `C (Amount)`.
    pub column: String,
    /// What is wrong and, where one exists, the flag that settles it.
    pub cause: String,
}

impl Problem {
    /// The column, and the cause without the quotations, figures and names that vary by row.
    fn kind(&self) -> (&str, String) {
        let (before, rest) = self.cause.split_once('"').unwrap_or((&self.cause, ""));
        let after = rest.rsplit('"').next().unwrap_or_default();
        let words = before.split(' ').chain(after.split(' '));
        let plain = words.filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase()));
        (&self.column, plain.collect())
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "row {}, column {}: {}",
            self.row, self.column, self.cause
        )
    }
}

fn list(problems: &[Problem], f: &mut fmt::Formatter) -> fmt::Result {
    if let [only] = problems {
        return write!(f, "{only}");
    }
    write!(f, "{} problems", problems.len())?;
    let mut kinds: Vec<Vec<&Problem>> = Vec::new();
    let mut places = HashMap::new();
    for problem in problems {
        let place = *places.entry(problem.kind()).or_insert(kinds.len());
        kinds.resize_with(kinds.len().max(place + 1), Vec::new);
        kinds[place].push(problem);
    }
    let mut lines = Vec::new();
    for kind in kinds.iter().take(KINDS) {
        let (examples, rest) = kind.split_at(kind.len().min(EXAMPLES));
        lines.extend(
            examples
                .iter()
                .map(|problem| (problem.row, problem.to_string())),
        );
        if let Some(((row, line), last)) = lines.last_mut().zip(rest.last()) {
            let (count, last) = (rest.len(), last.row);
            *line += &format!("\n    and {count} more like it, between rows {row} and {last}");
        }
    }
    lines.sort_by_key(|(row, _)| *row);
    lines
        .iter()
        .try_for_each(|(_, line)| write!(f, "\n  {line}"))?;
    match kinds.iter().skip(KINDS).map(Vec::len).sum() {
        0_usize => Ok(()),
        others => write!(f, "\n  and {others} more of other kinds"),
    }
}
