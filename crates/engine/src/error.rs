use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::remedy::{Remark, Remedy};
use crate::words::list;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something was not done.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The network failed, or a contract refused.
    Client(payrill_client::Error),
    /// The request is wrong in itself.
    Invalid(String),
    /// The ledger does not have what the request names.
    NotFound(String),
    /// The request is sound, but balances, terms or earlier payments rule it out.
    Refused(String),
    /// Some rows of a sheet cannot be paid.
    Rows {
        headline: String,
        findings: Vec<Finding>,
    },
    File {
        verb: &'static str,
        path: PathBuf,
        cause: io::Error,
    },
    During {
        action: String,
        cause: Box<Self>,
    },
    Remediable {
        cause: Box<Self>,
        remedy: Remedy,
    },
}

/// One fault, and every row that has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub rows: Vec<Row>,
    pub remark: Remark,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Absent for someone who is on the ledger but not in the sheet.
    pub number: Option<u32>,
    pub id: String,
}

impl Error {
    pub fn with(self, remedy: Remedy) -> Self {
        let cause = Box::new(self);
        Self::Remediable { cause, remedy }
    }

    pub fn file(verb: &'static str, path: &Path, cause: impl Into<io::Error>) -> Self {
        let (path, cause) = (path.into(), cause.into());
        Self::File { verb, path, cause }
    }

    /// The error itself, without what was being done and what would help.
    pub fn root(&self) -> &Self {
        match self {
            Self::During { cause, .. } | Self::Remediable { cause, .. } => cause.root(),
            root => root,
        }
    }

    /// The network's or the contract's error, if that is the cause.
    pub fn client(&self) -> Option<&payrill_client::Error> {
        match self.root() {
            Self::Client(error) => Some(error),
            _ => None,
        }
    }

    pub fn contract_code(&self) -> Option<u32> {
        self.client()?.contract_code()
    }

    /// Whether one call is at fault, so that others may still work.
    pub fn is_about_the_call(&self) -> bool {
        self.client()
            .is_some_and(payrill_client::Error::is_about_the_call)
    }

    /// The whole error as text, with each remedy in the words that `advise` has for it.
    pub fn describe(&self, advise: &dyn Fn(&Remedy) -> Option<String>) -> String {
        match self {
            Self::Client(error) => error.to_string(),
            Self::Invalid(text) | Self::NotFound(text) | Self::Refused(text) => text.clone(),
            Self::Rows { headline, findings } => {
                let lines = findings.iter().map(|finding| finding.describe(advise));
                format!("{headline}:\n{}", list(lines))
            }
            Self::File { verb, path, cause } => {
                format!("cannot {verb} {}: {cause}", path.display())
            }
            Self::During { action, cause } => format!("{action}: {}", cause.describe(advise)),
            Self::Remediable { cause, remedy } => {
                Remark::new(cause.describe(advise), remedy.clone()).describe(advise)
            }
        }
    }
}

impl Finding {
    fn describe(&self, advise: &dyn Fn(&Remedy) -> Option<String>) -> String {
        const NAMED: usize = 20;
        let name = |row: &Row| match row.number {
            Some(number) => format!("row {number} ({})", row.id),
            None => row.id.clone(),
        };
        let named = Vec::from_iter(self.rows.iter().take(NAMED).map(name)).join(", ");
        let fault = self.remark.describe(advise);
        match self.rows.len().saturating_sub(NAMED) {
            0 => format!("{named}: {fault}"),
            more => format!("{named} and {more} more: {fault}"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&|_| None))
    }
}

impl std::error::Error for Error {}

impl From<payrill_client::Error> for Error {
    fn from(error: payrill_client::Error) -> Self {
        Self::Client(error)
    }
}

impl From<Error> for Remark {
    fn from(error: Error) -> Self {
        match error {
            Error::Remediable { cause, remedy } => Self::new(cause.to_string(), remedy),
            other => other.to_string().into(),
        }
    }
}

/// Says what was being done when an error came.
pub trait During<T> {
    fn during(self, action: impl FnOnce() -> String) -> Result<T>;
}

impl<T, E: Into<Error>> During<T> for Result<T, E> {
    fn during(self, action: impl FnOnce() -> String) -> Result<T> {
        self.map_err(|cause| Error::During {
            action: action(),
            cause: Box::new(cause.into()),
        })
    }
}
