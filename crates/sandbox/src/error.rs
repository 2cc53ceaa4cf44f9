use std::{io, path::PathBuf};

/// Why the sandbox itself could not do something. A refused transaction is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ledger's folder could not be created.
    #[error("cannot create the folder {path:?}")]
    Folder {
        /// The folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The file is not one of the sandbox's databases. It was left as it is.
    #[error("{path:?} is not a sandbox ledger")]
    NotALedger {
        /// The file.
        path: PathBuf,
    },
    /// The database has a format that this version does not know. It was left as it is.
    #[error("{path:?} has format {found}, which needs a newer version of Payrill")]
    UnknownFormat {
        /// The file.
        path: PathBuf,
        /// Its format version.
        found: i32,
    },
    /// The port could not be opened.
    #[error("cannot listen on 127.0.0.1:{port}")]
    Listen {
        /// The port asked for.
        port: u16,
        /// What the system said.
        source: io::Error,
    },
    /// Another server is already closing this ledger's ledgers by the clock.
    #[error("another server is already running this ledger's time")]
    AlreadyRunning,
    /// The clock would pass the last second that clients can read.
    #[error("the ledger's clock cannot go past February 2106")]
    EndOfTime,
    /// The database could not be read or written.
    #[error("the ledger's database failed: {0}")]
    Database(String),
    /// The host, or the encoding of a value, failed where it should not.
    #[error("the sandbox failed: {0}")]
    Internal(String),
}

#[doc(hidden)]
impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Database(error.to_string())
    }
}

#[doc(hidden)]
impl From<stellar_xdr::Error> for Error {
    fn from(error: stellar_xdr::Error) -> Self {
        Self::Internal(error.to_string())
    }
}

#[doc(hidden)]
impl From<soroban_env_host::HostError> for Error {
    fn from(error: soroban_env_host::HostError) -> Self {
        Self::Internal(format!("{:?}", error.error))
    }
}
