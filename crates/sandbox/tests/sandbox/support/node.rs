//! A sandbox in a scratch folder, and a client for it.

use std::time::Duration;

use payrill_sandbox::{Ledger, Server};
use serde_json::{Value, json};
use stellar_xdr::*;
use tempfile::TempDir;

use super::*;

pub struct Node {
    pub server: Server,
    pub ledger: Ledger,
    agent: ureq::Agent,
    pub folder: TempDir,
}

/// What became of a transaction.
pub struct Outcome {
    pub included: bool,
    pub result: TransactionResult,
    /// Of `getTransaction`, or of `sendTransaction` if it was refused.
    pub reply: Value,
}

impl Node {
    pub fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let ledger = Ledger::open(folder.path()).unwrap();
        Self::serve(ledger, folder)
    }

    /// Another server with its own connection to this ledger, as another process would have.
    pub fn sibling(&self) -> Self {
        Self::serve(
            Ledger::open(self.folder.path()).unwrap(),
            TempDir::new().unwrap(),
        )
    }

    pub fn serve(ledger: Ledger, folder: TempDir) -> Self {
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .into();
        Self {
            server: ledger.serve(0).unwrap(),
            ledger,
            agent,
            folder,
        }
    }

    pub fn get(&self, path: &str) -> (u16, String) {
        answer(
            self.agent
                .get(format!("{}{path}", self.server.url()))
                .call(),
        )
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> (u16, String) {
        answer(
            self.agent
                .post(format!("{}{path}", self.server.url()))
                .send(body.as_ref()),
        )
    }

    /// The whole reply, with its `result` or its `error`.
    pub fn ask(&self, method: &str, params: Value) -> Value {
        let request = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
        self.post("/", request.to_string()).1.parse().unwrap()
    }

    pub fn rpc(&self, method: &str, params: Value) -> Value {
        let mut reply = self.ask(method, params);
        assert!(reply["error"].is_null(), "{reply}");
        reply["result"].take()
    }

    pub fn advance(&self, seconds: u64) {
        self.ledger.advance(Duration::from_secs(seconds)).unwrap();
    }

    pub fn sequence(&self) -> u32 {
        self.ledger.clock().unwrap().sequence
    }

    pub fn skip_to(&self, sequence: u32) {
        self.advance(u64::from(sequence - self.sequence()) * 5);
    }

    pub fn fund(&self, name: &str) -> Key {
        let key = Key::named(name);
        let (status, body) = self.get(&format!("/friendbot?addr={}", key.id()));
        assert_eq!(status, 200, "{body}");
        key
    }

    /// As `getLedgerEntries` gives it, or null.
    pub fn entry(&self, key: &LedgerKey) -> Value {
        self.rpc("getLedgerEntries", json!({ "keys": [text(key)] }))["entries"][0].clone()
    }

    pub fn live_until(&self, key: &LedgerKey) -> u32 {
        serde_json::from_value(self.entry(key)["liveUntilLedgerSeq"].clone()).unwrap()
    }

    pub fn account(&self, key: &Key) -> AccountEntry {
        match read(&self.entry(&key.entry_key())["xdr"]) {
            LedgerEntryData::Account(account) => account,
            other => panic!("not an account: {other:?}"),
        }
    }

    pub fn dollars(&self, holder: &Key, issuer: &Key) -> i64 {
        match read(&self.entry(&trustline_key(holder, issuer))["xdr"]) {
            LedgerEntryData::Trustline(line) => line.balance,
            other => panic!("not a trustline: {other:?}"),
        }
    }

    pub fn transaction(&self, source: &Key, bodies: &[OperationBody]) -> Transaction {
        let operations = bodies.iter().cloned().map(|body| Operation {
            source_account: None,
            body,
        });
        Transaction {
            source_account: source.id().into(),
            fee: 100 * u32::try_from(bodies.len()).unwrap(),
            seq_num: SequenceNumber(self.account(source).seq_num.0 + 1),
            operations: operations.collect::<Vec<_>>().try_into().unwrap(),
            ..Default::default()
        }
    }

    pub fn simulate(&self, tx: &Transaction) -> Value {
        self.rpc(
            "simulateTransaction",
            json!({ "transaction": text(&signed(tx, &[])) }),
        )
    }

    /// Fills in the resources, fee and authorisation that simulation gives.
    pub fn assemble(&self, mut tx: Transaction) -> Transaction {
        let simulated = self.simulate(&tx);
        assert!(simulated["error"].is_null(), "{}", simulated["error"]);
        let declared: SorobanTransactionData = read(&simulated["transactionData"]);
        tx.ext = TransactionExt::V1(declared.clone());
        set_resource_fee(&mut tx, declared.resource_fee);
        if let Some(auth) = simulated["results"][0]["auth"].as_array() {
            edit_auth(&mut tx, |entries| {
                *entries = auth.iter().map(read).collect()
            });
        }
        tx
    }

    pub fn prepare(&self, source: &Key, body: OperationBody) -> Transaction {
        self.assemble(self.transaction(source, &[body]))
    }

    pub fn send(&self, envelope: &TransactionEnvelope) -> Outcome {
        let reply = self.rpc("sendTransaction", json!({ "transaction": text(envelope) }));
        if reply["status"] == "ERROR" {
            return Outcome {
                included: false,
                result: read(&reply["errorResultXdr"]),
                reply,
            };
        }
        assert_eq!(reply["status"], "PENDING");
        let reply = self.rpc("getTransaction", json!({ "hash": reply["hash"] }));
        Outcome {
            included: true,
            result: read(&reply["resultXdr"]),
            reply,
        }
    }

    pub fn submit(&self, tx: &Transaction, key: &Key) -> Outcome {
        self.send(&signed(tx, &[key]))
    }

    pub fn classic(&self, source: &Key, body: OperationBody) -> Outcome {
        self.submit(&self.transaction(source, &[body]), source)
    }

    pub fn soroban(&self, source: &Key, body: OperationBody) -> Outcome {
        self.submit(&self.prepare(source, body), source)
    }
}

fn answer(response: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> (u16, String) {
    let mut response = response.unwrap();
    (
        response.status().as_u16(),
        response.body_mut().read_to_string().unwrap(),
    )
}

impl Outcome {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(
            self.reply["status"],
            "SUCCESS",
            "{:?}: {}",
            self.result,
            self.diagnostics()
        );
        self
    }

    /// It never reached a ledger, and `code` is part of its result.
    #[track_caller]
    pub fn refused(self, code: &str) -> Self {
        assert!(!self.included, "it was included: {:?}", self.result);
        self.has(code)
    }

    /// It is in a ledger, and `code` is part of its result.
    #[track_caller]
    pub fn failed(self, code: &str) -> Self {
        assert_eq!(
            self.reply["status"],
            "FAILED",
            "{:?}: {}",
            self.result,
            self.diagnostics()
        );
        self.has(code)
    }

    #[track_caller]
    fn has(self, code: &str) -> Self {
        let result = format!("{:?}", self.result.result);
        let mut words = result.split(|letter: char| !letter.is_alphanumeric());
        assert!(
            words.any(|word| word == code),
            "{result} is not {code}: {}",
            self.diagnostics()
        );
        self
    }

    #[track_caller]
    pub fn because(self, reason: &str) -> Self {
        assert!(
            self.diagnostics().contains(reason),
            "{}",
            self.diagnostics()
        );
        self
    }

    fn diagnostics(&self) -> String {
        let events = self.reply["diagnosticEventsXdr"].as_array().unwrap().iter();
        format!("{:?}", events.map(read).collect::<Vec<DiagnosticEvent>>())
    }

    pub fn meta(&self) -> TransactionMetaV4 {
        match read(&self.reply["resultMetaXdr"]) {
            TransactionMeta::V4(meta) => meta,
            other => panic!("an old meta: {other:?}"),
        }
    }

    pub fn returned(&self) -> ScVal {
        self.meta().soroban_meta.unwrap().return_value.unwrap()
    }

    pub fn resource_fees(&self) -> SorobanTransactionMetaExtV1 {
        match self.meta().soroban_meta.unwrap().ext {
            SorobanTransactionMetaExt::V1(fees) => fees,
            SorobanTransactionMetaExt::V0 => panic!("the meta has no fees"),
        }
    }
}
