//! Stellar RPC: JSON-RPC 2.0, and the method that each request goes to.

mod entries;
mod event_filter;
mod events;
mod node;
mod simulate;
mod transactions;

use axum::{http::StatusCode, response::Response};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use stellar_xdr::ReadXdr;

use crate::{Error, codec, reply, site::Site};

const MAX_REQUEST_BYTES: usize = 512 << 10;
const MAX_BATCH: usize = 100;

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const INTERNAL_ERROR: i32 = -32603;

type Answer = Result<Value, Fault>;

struct Fault {
    code: i32,
    message: String,
}

impl Fault {
    fn new(code: i32, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
        }
    }

    fn params(message: impl Into<String>) -> Self {
        Self::new(INVALID_PARAMS, message)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::new(INTERNAL_ERROR, error.to_string())
    }
}

#[derive(Deserialize)]
struct Request {
    jsonrpc: String,
    method: String,
    #[serde(default)]
    params: Value,
}

pub fn answer(site: &Site, body: &[u8]) -> Response {
    if body.len() > MAX_REQUEST_BYTES {
        return too_large();
    }
    let body = match serde_json::from_slice(body) {
        Ok(Value::Array(batch)) if (1..=MAX_BATCH).contains(&batch.len()) => batch
            .into_iter()
            .map(|request| answer_one(site, request))
            .collect(),
        Ok(Value::Array(_)) => unidentified(
            INVALID_REQUEST,
            format!("a batch holds 1 to {MAX_BATCH} requests"),
        ),
        Ok(request) => answer_one(site, request),
        Err(error) => unidentified(PARSE_ERROR, format!("the request is not JSON: {error}")),
    };
    reply::json(StatusCode::OK, &body)
}

pub fn too_large() -> Response {
    let message = format!("the request is over the limit of {MAX_REQUEST_BYTES} bytes");
    reply::json(
        StatusCode::PAYLOAD_TOO_LARGE,
        &unidentified(INVALID_REQUEST, message),
    )
}

fn answer_one(site: &Site, request: Value) -> Value {
    let id = request.get("id").cloned().unwrap_or_default();
    let answer = match serde_json::from_value::<Request>(request) {
        Ok(request) if request.jsonrpc == "2.0" => call(site, &request.method, request.params),
        _ => Err(Fault::new(
            INVALID_REQUEST,
            r#"a request needs "jsonrpc": "2.0" and a method"#,
        )),
    };
    envelope(id, answer)
}

fn call(site: &Site, method: &str, params: Value) -> Answer {
    let Site { ledger, url, .. } = site;
    match method {
        "getHealth" => node::health(site),
        "getNetwork" => Ok(node::network(url)),
        "getVersionInfo" => Ok(node::version()),
        "getLatestLedger" => node::latest_ledger(ledger),
        "getFeeStats" => node::fee_stats(ledger),
        "getLedgerEntries" => entries::get(ledger, read(params)?),
        "simulateTransaction" => simulate::simulate(ledger, read(params)?),
        "sendTransaction" => transactions::send(site, read(params)?),
        "getTransaction" => transactions::get(ledger, read(params)?),
        "getEvents" => events::get(ledger, read(params)?),
        _ => Err(Fault::new(
            METHOD_NOT_FOUND,
            format!("the sandbox has no method {method:?}"),
        )),
    }
}

fn read<Params: DeserializeOwned>(params: Value) -> Result<Params, Fault> {
    let format = params.get("xdrFormat").and_then(Value::as_str);
    if !matches!(format, None | Some("" | "base64")) {
        return Err(Fault::params("the sandbox's only xdrFormat is base64"));
    }
    serde_json::from_value(params)
        .map_err(|error| Fault::params(format!("invalid parameters: {error}")))
}

fn read_xdr<T: ReadXdr>(what: &str, base64: &str) -> Result<T, Fault> {
    codec::parse(base64)
        .map_err(|error| Fault::params(format!("{what} is not valid base64 XDR: {error}")))
}

fn unidentified(code: i32, message: String) -> Value {
    envelope(Value::Null, Err(Fault { code, message }))
}

fn envelope(id: Value, answer: Answer) -> Value {
    let mut envelope = json!({ "jsonrpc": "2.0", "id": id });
    match answer {
        Ok(result) => envelope["result"] = result,
        Err(Fault { code, message }) => {
            envelope["error"] = json!({ "code": code, "message": message })
        }
    }
    envelope
}

/// Joins two JSON objects.
fn merge(mut first: Value, second: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut first, second) {
        fields.extend(more);
    }
    first
}
