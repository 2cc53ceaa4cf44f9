//! JSON-RPC with the nodes behind one address.
//!
//! Any request may reach a node that is behind the one that answered the last. Every reply passes
//! through here, and one from an older ledger than the client has seen is asked for again, as is
//! one lost to a time-out, a rate limit or an outage.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::backoff::Backoff;
use crate::http::{Fault, Http};
use crate::options::Options;
use crate::watermark::Watermark;
use crate::{Error, Result};

/// A server that has never answered is more likely a wrong URL than an outage.
const TRIES_AT_FIRST_CONTACT: u32 = 3;
const TRIES_AFTER_A_SERVER_ERROR: u32 = 5;
/// JSON-RPC's internal error, and stellar-rpc's two for a request that overran.
const SERVER_ERRORS: [i64; 3] = [-32603, -32001, -32003];
const BACKLOG_FULL: i64 = -32098;
/// Nodes are often a moment apart, which is not worth a word.
const QUIET_LAG: Duration = Duration::from_secs(3);

/// A method's result.
pub(crate) trait Answer: DeserializeOwned {
    /// The newest ledger of the node that gave it, if it says.
    fn ledger(&self) -> Option<u32>;

    /// Whether it stays true whatever later ledgers hold.
    fn is_timeless(&self) -> bool {
        false
    }

    /// A failure that the result itself reports.
    fn fault(&self) -> Option<Fault> {
        None
    }
}

#[derive(Deserialize)]
struct Reply<T> {
    result: Option<T>,
    error: Option<ReplyError>,
}

#[derive(Deserialize)]
struct ReplyError {
    code: i64,
    message: String,
}

pub(crate) struct Pool {
    pub(crate) options: Options,
    shared: Arc<Shared>,
}

struct Shared {
    http: Http,
    watermark: Watermark,
    has_answered: AtomicBool,
}

impl Pool {
    pub(crate) fn new(url: &str, options: Options) -> Result<Self> {
        let shared = Arc::new(Shared {
            http: Http::new(url, &options)?,
            watermark: Watermark::new(&options),
            has_answered: AtomicBool::new(false),
        });
        Ok(Self { options, shared })
    }

    pub(crate) fn with_patience(&self, patience: Duration) -> Self {
        let mut options = self.options.clone();
        options.patience = patience;
        options.timeout = options.timeout.min(patience);
        let shared = self.shared.clone();
        Self { options, shared }
    }

    pub(crate) fn newest_ledger(&self) -> u32 {
        self.shared.watermark.seen()
    }

    pub(crate) fn call<T: Answer>(&self, method: &str, params: Value) -> Result<T> {
        self.call_noting_loss(method, params, &mut false)
    }

    /// Sets `lost` if the server may have acted on a try whose reply never came.
    pub(crate) fn call_noting_loss<T: Answer>(
        &self,
        method: &str,
        params: Value,
        lost: &mut bool,
    ) -> Result<T> {
        let mut request = json!({ "jsonrpc": "2.0", "id": 1, "method": method });
        if !params.is_null() {
            request["params"] = params;
        }
        let request = request.to_string();
        let (started, watermark) = (Instant::now(), &self.shared.watermark);
        let mut floor = watermark.floor();
        let (mut outage, mut lag) = (Backoff::millis(100, 10_000), Backoff::millis(10, 250));
        let (mut strikes, mut is_lagging, mut has_told_of_lag) = (0, false, false);
        loop {
            let fault = match self.exchange(&request, floor, is_lagging) {
                Ok(result) => return Ok(result),
                Err(fault) => fault,
            };
            *lost |= matches!(fault, Fault::Lost(_) | Fault::Server(_));
            is_lagging = matches!(fault, Fault::Behind(_));
            if is_lagging && watermark.doubt_the_note(started.elapsed()) {
                floor = watermark.floor();
                continue;
            }
            let (error, most_tries, pause) = self.weigh(fault, floor);
            strikes += u32::from(most_tries.is_some());
            if most_tries.is_some_and(|most| strikes >= most)
                || started.elapsed() + pause >= self.options.patience
            {
                return Err(error);
            }
            if !is_lagging || (!has_told_of_lag && started.elapsed() >= QUIET_LAG) {
                self.options.tell(&format!("{error}; trying again"));
                has_told_of_lag |= is_lagging;
            }
            sleep(pause);
            if is_lagging { &mut lag } else { &mut outage }.wait();
        }
    }

    /// A fault's error, any limit to the tries it deserves, and the pause the server asked for.
    fn weigh(&self, fault: Fault, seen: u32) -> (Error, Option<u32>, Duration) {
        let Shared {
            http, has_answered, ..
        } = &*self.shared;
        let (error, most_tries) = match fault {
            Fault::RateLimited(pause) => return (http.unreachable("rate limited"), None, pause),
            Fault::Lost(cause) => {
                let is_first_contact = !has_answered.load(Ordering::Relaxed);
                let most_tries = is_first_contact.then_some(TRIES_AT_FIRST_CONTACT);
                (http.unreachable(cause), most_tries)
            }
            Fault::Behind(ledger) => (Error::Behind { ledger, seen }, None),
            Fault::Busy(error) => (error, None),
            Fault::Server(error) => (error, Some(TRIES_AFTER_A_SERVER_ERROR)),
            Fault::Final(error) => (error, Some(1)),
        };
        (error, most_tries, Duration::ZERO)
    }

    fn exchange<T: Answer>(&self, request: &str, floor: u32, hang_up: bool) -> Result<T, Fault> {
        let body = self
            .shared
            .http
            .post(request, self.options.timeout, hang_up)?;
        let reply = match serde_json::from_slice::<Reply<T>>(&body) {
            Ok(reply) => reply,
            Err(error) if error.is_data() => {
                return Err(Fault::Server(Error::Reply(error.to_string())));
            }
            Err(_) => return Err(Fault::Lost("the reply is not JSON".into())),
        };
        self.shared.has_answered.store(true, Ordering::Relaxed);
        match (reply.result, reply.error) {
            (_, Some(error)) => {
                self.admit(named_range(&error.message).map(|kept| *kept.end()), floor)?;
                Err(error.into())
            }
            (Some(result), None) => {
                self.admit(
                    result.ledger(),
                    if result.is_timeless() { 0 } else { floor },
                )?;
                result.fault().map_or(Ok(result), Err)
            }
            (None, None) => Err(Fault::Server(Error::Reply("it holds no result".into()))),
        }
    }

    fn admit(&self, ledger: Option<u32>, floor: u32) -> Result<(), Fault> {
        // Go writes a ledger that it does not know as 0.
        let Some(ledger @ 1..) = ledger else {
            return Ok(());
        };
        self.shared.watermark.raise(ledger);
        if ledger < floor {
            return Err(Fault::Behind(ledger));
        }
        Ok(())
    }
}

impl From<ReplyError> for Fault {
    fn from(ReplyError { code, message }: ReplyError) -> Self {
        // A node that is far behind answers getHealth with this, and names no ledger.
        let is_unhealthy = message.contains("since last known ledger closed");
        let error = Error::Rpc { code, message };
        match code {
            429 | -32005 => Self::RateLimited(Duration::ZERO),
            _ if code == BACKLOG_FULL || is_unhealthy => Self::Busy(error),
            _ if SERVER_ERRORS.contains(&code) => Self::Server(error),
            _ => Self::Final(error),
        }
    }
}

/// The ledgers that a node keeps, from "startLedger must be within the ledger range: 5 - 9".
pub(crate) fn named_range(message: &str) -> Option<RangeInclusive<u32>> {
    let (oldest, latest) = message.split_once("ledger range: ")?.1.split_once(" - ")?;
    Some(oldest.parse().ok()?..=latest.trim().parse().ok()?)
}
