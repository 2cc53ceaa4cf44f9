//! From a response to what it says.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use stellar_xdr::ReadXdr;

use crate::error::excerpt;
use crate::http::Response;
use crate::{Error, Inconsistency};

/// Core's error bodies are all short, and no short reply is costly to parse twice.
const MAX_ERROR_BYTES: usize = 4096;

/// What every query's reply holds, under the released names and the proposed ones.
#[derive(Deserialize)]
pub struct Envelope<Item> {
    #[serde(rename = "ledgerSeq", alias = "ledger")]
    pub ledger: u32,
    /// The raw endpoint leaves this out when it finds nothing.
    pub entries: Option<Vec<Item>>,
    pub proof: Option<String>,
}

impl<Item> Envelope<Item> {
    pub fn require_ledger(self, asked: Option<u32>) -> Result<Self, Inconsistency> {
        match asked {
            Some(asked) if asked != self.ledger => Err(Inconsistency::WrongLedger {
                asked,
                answered: self.ledger,
            }),
            _ => Ok(self),
        }
    }
}

pub fn json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Error> {
    serde_json::from_slice(body).map_err(|error| Error::Malformed(excerpt(&error.to_string())))
}

pub fn bytes(base64: &str) -> Result<Vec<u8>, Error> {
    BASE64_STANDARD
        .decode(base64)
        .map_err(|_| Error::Malformed("bad base64".into()))
}

pub fn xdr<T: ReadXdr>(base64: &str, depth: u32) -> Result<T, Error> {
    let bytes = bytes(base64)?;
    let limits = stellar_xdr::Limits {
        depth,
        len: bytes.len(),
    };
    T::from_xdr(&bytes, limits).map_err(|error| Error::Malformed(format!("bad XDR: {error}")))
}

/// The body, unless it is a refusal. The query port sends every refusal as 404 and the admin port
/// as 200, so only the text tells them apart.
pub fn accepted(response: Response, endpoint: &'static str) -> Result<Vec<u8>, Error> {
    let Response { status, body } = response;
    let start = String::from_utf8_lossy(&body[..body.len().min(MAX_ERROR_BYTES)]);
    match refusal(start.trim(), status, endpoint) {
        None if status == 200 => Ok(body),
        known => Err(known.unwrap_or_else(|| Error::Refused {
            status,
            body: excerpt(&start),
        })),
    }
}

fn refusal(text: &str, status: u16, endpoint: &'static str) -> Option<Error> {
    #[derive(Deserialize)]
    struct Complaint {
        #[serde(alias = "exception")]
        error: String,
    }
    let complaint = serde_json::from_str(text)
        .ok()
        .map(|Complaint { error }| error);
    let exception = complaint.as_deref().or(text.strip_prefix("exception: "));
    Some(match exception.unwrap_or(text) {
        "Ledger not found" | "LedgerSeq not found" => Error::LedgerNotFound,
        "TTL keys are not allowed" => Error::TtlKey,
        "Duplicate keys" => Error::DuplicateKeys,
        message if message.starts_with("Must specify") => Error::NoKeys,
        message if message.starts_with("Core is booting") => Error::Booting,
        message if exception.is_some() => Error::Exception(excerpt(message)),
        message if message.starts_with("Soroban is not active") => Error::NotSupported(endpoint),
        page if status == 404 && page.starts_with('<') => Error::NotSupported(endpoint),
        _ => return None,
    })
}
