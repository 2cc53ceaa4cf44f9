//! A proxy in front of a home's ledger that misbehaves as a test tells it to.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::thread;

use payrill_client::xdr::{
    ConfigSettingEntry, FeeBumpTransactionInnerTx, LedgerEntryData, Limits, ReadXdr, Transaction,
    TransactionEnvelope, TransactionResult, TransactionResultExt, TransactionResultResult,
    WriteXdr,
};
use payrill_sandbox::{PASSPHRASE, Server};
use serde_json::{Value, json};

use crate::fixture::Home;

pub enum Reply {
    /// A JSON-RPC result.
    Result(Value),
    /// A JSON-RPC error.
    Error(i64, String),
    /// A status line and any headers, with no body.
    Http(&'static str),
    /// Closes the connection without a word.
    HangUp,
    /// Says nothing until the client gives up.
    Silence,
}

pub struct Request {
    pub method: String,
    /// Which request of this method it is, from 1.
    pub nth: usize,
    pub params: Value,
    pub headers: String,
    upstream: String,
}

impl Request {
    pub fn is(&self, method: &str, nth: usize) -> bool {
        self.method == method && self.nth == nth
    }

    /// The ledger's own answer.
    pub fn forward(&self) -> Value {
        self.ask(&self.method, self.params.clone())
    }

    pub fn pass(&self) -> Reply {
        Reply::Result(self.forward())
    }

    pub fn ask(&self, method: &str, params: Value) -> Value {
        exchange(&self.upstream, method, params)
    }

    /// As [`Self::pass`], on a network where a transaction has room for only four new streams.
    pub fn pass_narrowly(&self) -> Reply {
        Reply::Result(narrow(self.forward()))
    }

    /// Whether it simulates or sends a call to this function.
    pub fn calls(&self, function: &str) -> bool {
        self.params["transaction"].is_string()
            && format!("{:?}", self.transaction()).contains(function)
    }

    pub fn transaction(&self) -> Transaction {
        match decode(&self.params["transaction"]) {
            TransactionEnvelope::Tx(envelope) => envelope.tx,
            TransactionEnvelope::TxFeeBump(bump) => {
                let FeeBumpTransactionInnerTx::Tx(inner) = bump.tx.inner_tx;
                inner.tx
            }
            other => panic!("unexpected envelope {other:?}"),
        }
    }
}

pub fn agent() -> ureq::Agent {
    ureq::Agent::config_builder()
        .proxy(None)
        .build()
        .new_agent()
}

/// A server's result for a request that it must not refuse.
pub fn exchange(url: &str, method: &str, params: Value) -> Value {
    let request = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
    let mut response = agent()
        .post(url)
        .content_type("application/json")
        .send(request.to_string())
        .unwrap();
    let mut reply: Value = serde_json::from_reader(response.body_mut().as_reader()).unwrap();
    assert!(reply["error"].is_null(), "{method}: {reply}");
    reply["result"].take()
}

/// A result from a network where a transaction has room for only four new streams.
pub fn narrow(mut result: Value) -> Value {
    for entry in result
        .get_mut("entries")
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten()
    {
        let mut data: LedgerEntryData = decode(&entry["xdr"]);
        if let LedgerEntryData::ConfigSetting(ConfigSettingEntry::ContractLedgerCostV0(cost)) =
            &mut data
        {
            cost.tx_max_write_ledger_entries = 8;
            entry["xdr"] = encode(&data);
        }
    }
    result
}

pub fn decode<T: ReadXdr>(base64: &Value) -> T {
    T::from_xdr_base64(base64.as_str().unwrap(), Limits::none()).unwrap()
}

pub fn encode(value: &impl WriteXdr) -> Value {
    value.to_xdr_base64(Limits::none()).unwrap().into()
}

/// What `sendTransaction` answers, short of an error.
pub fn status(status: &str) -> Reply {
    Reply::Result(json!({ "status": status }))
}

pub fn rejection(result: TransactionResultResult, fee_charged: i64) -> Reply {
    let ext = TransactionResultExt::V0;
    let result = encode(&TransactionResult {
        fee_charged,
        result,
        ext,
    });
    Reply::Result(json!({ "status": "ERROR", "errorResultXdr": result }))
}

type Counts = Mutex<HashMap<String, usize>>;

pub struct Proxy {
    pub url: String,
    counts: Arc<Counts>,
    _ledger: Server,
}

impl Proxy {
    pub fn start(home: &Home, rule: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let ledger = home.ledger().serve(0).unwrap();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let counts = Arc::<Counts>::default();
        let shared = Arc::new((rule, counts.clone(), ledger.url().to_owned()));
        thread::spawn(move || {
            for socket in listener.incoming().flatten() {
                let shared = shared.clone();
                thread::spawn(move || {
                    let (rule, counts, upstream) = &*shared;
                    if let Some(request) = receive(&socket, counts, upstream) {
                        answer(socket, rule(&request));
                    }
                });
            }
        });
        Self {
            url,
            counts,
            _ledger: ledger,
        }
    }

    /// `payrill` in any home, talking to this proxy.
    pub fn command(&self, home: &Home, words: &str) -> Command {
        let mut command = home.command(words);
        command.args(["--rpc-url", &self.url, "--network-passphrase", PASSPHRASE]);
        command
    }

    pub fn count(&self, method: &str) -> usize {
        self.counts
            .lock()
            .unwrap()
            .get(method)
            .copied()
            .unwrap_or(0)
    }
}

fn receive(socket: &TcpStream, counts: &Counts, upstream: &str) -> Option<Request> {
    let mut reader = BufReader::new(socket);
    let mut headers = String::new();
    while reader.read_line(&mut headers).ok()? > 2 {}
    let headers = headers.to_lowercase();
    let length = headers
        .lines()
        .find_map(|line| line.strip_prefix("content-length: "))?;
    let mut body: Value = serde_json::from_reader(reader.take(length.parse().ok()?)).ok()?;
    let method = body["method"].as_str()?.to_owned();
    let mut counts = counts.lock().unwrap();
    let nth = *counts
        .entry(method.clone())
        .and_modify(|count| *count += 1)
        .or_insert(1);
    let (params, upstream) = (body["params"].take(), upstream.into());
    Some(Request {
        method,
        nth,
        params,
        headers,
        upstream,
    })
}

fn answer(mut socket: TcpStream, reply: Reply) {
    let (status, body) = match reply {
        Reply::Result(result) => (
            "200 OK",
            json!({ "jsonrpc": "2.0", "id": 1, "result": result }).to_string(),
        ),
        Reply::Error(code, message) => {
            let error = json!({ "code": code, "message": message });
            (
                "200 OK",
                json!({ "jsonrpc": "2.0", "id": 1, "error": error }).to_string(),
            )
        }
        Reply::Http(status) => (status, String::new()),
        Reply::HangUp => return,
        Reply::Silence => return drop(socket.read(&mut [0])),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    // The client may have been killed by now.
    let _ = socket.write_all((head + &body).as_bytes());
}
