//! The database. SQLite's locks and log are what let processes share it and be killed.

mod history;
mod snapshot;
mod writer;

use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
    sync::Mutex,
    thread,
    time::{Duration, Instant},
};

pub use history::{Record, StoredEvent};
use rusqlite::{Connection, ErrorCode, OpenFlags};
pub use snapshot::Snapshot;
use stellar_xdr::LedgerEntry;
pub use writer::Writer;

use crate::Error;

const FILE_NAME: &str = "ledger.db";
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"PAYR");
const FORMAT: i32 = 1;
/// How long one process waits for another to finish writing.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Store {
    path: PathBuf,
    /// SQLite folds its log into the database whenever the last connection closes. This one
    /// stays open, so that a request does not pay for that.
    _anchor: Mutex<Connection>,
}

impl Store {
    /// Opens the database in `folder`, or creates one whose first ledger holds `genesis`.
    pub fn open(folder: &Path, genesis: LedgerEntry) -> Result<Self, Error> {
        let path = fs::create_dir_all(folder)
            .and_then(|()| std::path::absolute(folder.join(FILE_NAME)))
            .map_err(|source| Error::Folder {
                path: folder.into(),
                source,
            })?;
        let connection = connect(&path, OpenFlags::SQLITE_OPEN_CREATE)?;
        if is_blank(&connection, &path)? {
            use_write_ahead_log(&connection)?;
            connection.execute_batch("BEGIN IMMEDIATE")?;
            // Another process may have created it since.
            if is_blank(&connection, &path)? {
                connection.execute_batch(include_str!("schema.sql"))?;
                connection.pragma_update(None, "application_id", APPLICATION_ID)?;
                connection.pragma_update(None, "user_version", FORMAT)?;
                writer::write_genesis(&connection, &genesis)?;
            }
            connection.execute_batch("COMMIT")?;
        }
        connection.execute_batch(include_str!("later.sql"))?;
        Ok(Self {
            path,
            _anchor: Mutex::new(connection),
        })
    }

    /// The newest ledger, unaffected by whatever is written while it is read.
    pub fn read(&self) -> Result<Snapshot, Error> {
        self.begin("BEGIN")
    }

    /// The newest ledger, with the sole right to close the next.
    pub fn write(&self) -> Result<Writer, Error> {
        self.begin("BEGIN IMMEDIATE").map(Writer::new)
    }

    /// The sole right to run the ledger's time, for as long as the file is kept.
    pub fn claim_clock(&self) -> Result<File, Error> {
        let failed = |error: std::io::Error| Error::Database(error.to_string());
        let file = File::create(self.path.with_file_name("clock.lock")).map_err(failed)?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(Error::AlreadyRunning),
            Err(TryLockError::Error(error)) => Err(failed(error)),
        }
    }

    fn begin(&self, statement: &str) -> Result<Snapshot, Error> {
        let connection = connect(&self.path, OpenFlags::empty())?;
        connection.execute_batch(statement)?;
        Snapshot::new(connection)
    }
}

fn connect(path: &Path, flags: OpenFlags) -> Result<Connection, Error> {
    let flags = flags | OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(PATIENCE)?;
    Ok(connection)
}

/// Whether the database is still empty. Refuses one that is neither empty nor ours.
fn is_blank(connection: &Connection, path: &Path) -> Result<bool, Error> {
    let identity: rusqlite::Result<(i32, i32, u32)> = connection.query_row(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
         FROM pragma_application_id, pragma_user_version",
        [],
        |row| row.try_into(),
    );
    let path = path.to_owned();
    match identity {
        Ok((0, 0, 0)) => Ok(true),
        Ok((APPLICATION_ID, FORMAT, _)) => Ok(false),
        Ok((APPLICATION_ID, found, _)) => Err(Error::UnknownFormat { path, found }),
        Err(error) if error.sqlite_error_code() != Some(ErrorCode::NotADatabase) => {
            Err(error.into())
        }
        _ => Err(Error::NotALedger { path }),
    }
}

/// SQLite does not wait for another process during this one change, so it is tried again here.
fn use_write_ahead_log(connection: &Connection) -> Result<(), Error> {
    let started = Instant::now();
    loop {
        match connection.pragma_update(None, "journal_mode", "WAL") {
            Err(error)
                if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
                    && started.elapsed() < PATIENCE =>
            {
                thread::sleep(Duration::from_millis(10));
            }
            outcome => return Ok(outcome?),
        }
    }
}
