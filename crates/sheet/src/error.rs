use std::fmt;

use crate::{MAX_BYTES, MAX_LINES};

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
    /// Everything that is wrong with the table, in row order.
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
    problems
        .iter()
        .try_for_each(|problem| write!(f, "\n  {problem}"))
}
