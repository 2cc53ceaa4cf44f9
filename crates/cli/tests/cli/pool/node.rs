//! A node that has stopped at some ledger: a copy of the real ledger, with a server of its own.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use payrill_sandbox::{Ledger, Server};
use rusqlite::Connection;
use serde_json::{Value, json};

use crate::proxy::{Reply, Request, exchange};

/// The sandbox's own window of history, in ledgers.
pub const WEEK: u32 = 120_960;

pub struct Node {
    pub ledger: u32,
    folder: PathBuf,
    server: OnceLock<Server>,
}

pub fn database(home: &Path) -> Connection {
    Connection::open(home.join("sandbox/ledger.db")).unwrap()
}

pub fn newest_ledger(database: &Connection) -> u32 {
    let query = "SELECT max(sequence) FROM ledgers";
    database.query_row(query, [], |row| row.get(0)).unwrap()
}

impl Node {
    /// Stays at the ledger that this home has now.
    pub fn copy_of(home: &Path) -> Self {
        let folder = tempfile::tempdir_in(home).unwrap().keep();
        let (database, copy) = (database(home), folder.join("ledger.db"));
        database.execute("VACUUM INTO ?", [copy.to_str()]).unwrap();
        Self {
            ledger: newest_ledger(&database),
            folder,
            server: OnceLock::new(),
        }
    }

    pub fn answer(&self, request: &Request) -> Reply {
        self.answer_keeping(WEEK, request)
    }

    /// Answers as a node that keeps only this many ledgers of history.
    pub fn answer_keeping(&self, window: u32, request: &Request) -> Reply {
        let oldest = self.ledger.saturating_sub(window) + 1;
        if let Some(start) = scan_start(request)
            && !(oldest..=self.ledger).contains(&start)
        {
            let range = format!("{oldest} - {}", self.ledger);
            return Reply::Error(
                -32600,
                format!("startLedger must be within the ledger range: {range}"),
            );
        }
        let mut result = self.ask(&request.method, request.params.clone());
        if result["ledger"]
            .as_u64()
            .is_some_and(|ledger| ledger < oldest.into())
        {
            result =
                json!({ "status": "NOT_FOUND", "latestLedger": self.ledger, "oldestLedger": 0 });
        }
        if let Some(field) = result.get_mut("oldestLedger") {
            *field = oldest.into();
        }
        Reply::Result(result)
    }

    pub fn ask(&self, method: &str, params: Value) -> Value {
        let serve = || Ledger::open(&self.folder).unwrap().serve(0).unwrap();
        exchange(self.server.get_or_init(serve).url(), method, params)
    }
}

/// The ledger at which a request for events starts.
pub fn scan_start(request: &Request) -> Option<u32> {
    let start = match request.params["pagination"]["cursor"].as_str() {
        Some(cursor) => cursor[..19].parse::<u64>().unwrap() >> 32,
        None => request.params["startLedger"].as_u64()?,
    };
    start.try_into().ok()
}
