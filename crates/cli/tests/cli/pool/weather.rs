//! A pool whose nodes, queue and gateway misbehave at random, from a seed.
//!
//! Nothing in it waits for a timer: it moves one step for each request, and its ledgers close with
//! the time standing still. So a command has the same effect here as on a calm network.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use payrill_client::Signer;
use payrill_client::xdr::{
    LedgerEntryData, LedgerKey, LedgerKeyAccount, Transaction, TransactionResultResult,
};
use payrill_sandbox::Server;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::node::{Node, WEEK, database, newest_ledger};
use crate::fixture::Home;
use crate::proxy::{Reply, Request, agent, decode, encode, exchange, rejection, status};

const SEND: &str = "sendTransaction";
/// How much history each node keeps.
const WINDOWS: [u32; 3] = [WEEK, WEEK - 9, WEEK - 40];
/// The ledgers in which a transaction expires.
const LIFETIME: u32 = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    Kill,
    /// The address stops answering until the command gives up.
    Outage,
}

/// How and when a command is to be cut off.
struct Doom {
    cut: Cut,
    /// Whether the count begins once it is told of a success, or already at its first send.
    awaits_success: bool,
    has_begun: bool,
    requests_left: u32,
}

/// A transaction on its way into a ledger.
struct Queued {
    transaction: Transaction,
    params: Value,
    requests_left: u32,
}

pub struct Pool {
    seed: String,
    draws: u64,
    home: PathBuf,
    network: Server,
    tip: Arc<Node>,
    nodes: [Arc<Node>; 3],
    queue: Vec<Queued>,
    /// Empty ledgers still to close, so that a transaction that was dropped can expire.
    idle_ledgers: u32,
    /// What has befallen the present command, and how often.
    mishaps: BTreeMap<&'static str, u32>,
    doom: Option<Doom>,
    pub cut: Option<Cut>,
    /// Whether a transaction was applied and the command was not told.
    pub is_unconfirmed: bool,
    pub log: Vec<String>,
}

impl Pool {
    pub fn new(home: &Home, seed: String) -> Self {
        let tip = Arc::new(Node::copy_of(home.path()));
        Self {
            seed,
            draws: 0,
            home: home.path().into(),
            network: home.ledger().serve(0).unwrap(),
            nodes: [tip.clone(), tip.clone(), tip.clone()],
            tip,
            queue: Vec::new(),
            idle_ledgers: 0,
            mishaps: BTreeMap::new(),
            doom: None,
            cut: None,
            is_unconfirmed: false,
            log: Vec::new(),
        }
    }

    /// Gets ready for a command. Nodes that are behind stay behind.
    pub fn begin(&mut self, may_be_cut: bool) {
        let cut = [Some(Cut::Kill), Some(Cut::Outage), None][self.below(3) as usize];
        let awaits_success = self.below(3) == 0;
        self.doom = cut.filter(|_| may_be_cut).map(|cut| Doom {
            cut,
            awaits_success,
            has_begun: false,
            requests_left: self.below(if awaits_success { 2 } else { 6 }),
        });
        self.mishaps.clear();
        (self.cut, self.is_unconfirmed) = (None, false);
    }

    /// Lets all that is on its way arrive.
    pub fn drain(&mut self) {
        while !self.queue.is_empty() {
            self.step();
        }
    }

    /// The same, and every node catches up.
    pub fn settle(&mut self) {
        self.drain();
        self.idle_ledgers = 0;
        self.step();
        self.nodes.fill(self.tip.clone());
    }

    pub fn answer(&mut self, request: &Request) -> Reply {
        if self.cut.is_none() {
            self.step();
            self.count_down_to_cut(request);
        }
        match self.cut {
            Some(Cut::Kill) => Reply::Silence,
            Some(Cut::Outage) => Reply::Http("410 Gone"),
            None => self.through_gateway(request),
        }
    }

    fn count_down_to_cut(&mut self, request: &Request) {
        let Some(doom) = &mut self.doom else { return };
        doom.has_begun |= !doom.awaits_success && request.method == SEND;
        if !doom.has_begun || doom.requests_left > 0 {
            doom.requests_left -= u32::from(doom.has_begun);
            return;
        }
        self.cut = Some(doom.cut);
        self.log
            .push(format!("{:?} at {}", doom.cut, request.method));
        if self.cut == Some(Cut::Kill) && request.method == SEND {
            self.through_node(request);
        }
        self.idle_ledgers = LIFETIME;
    }

    fn through_gateway(&mut self, request: &Request) -> Reply {
        let odds = if request.method == SEND { 5 } else { 30 };
        if self.befalls("a full backlog", odds) {
            let message = format!(
                "rpc queue for {} surpassed queue limit of 1 requests",
                request.method
            );
            return Reply::Error(-32098, message);
        }
        // An address that has never answered is taken for a mistake.
        if request.method == "getNetwork" {
            return request.pass();
        }
        if self.befalls("a lost request", odds * 2) {
            return Reply::Http("503 Service Unavailable");
        }
        if request.method == SEND && self.befalls("a late request", odds) {
            let delay = 5 + self.below(20);
            self.enqueue(request, delay);
            return Reply::Http("504 Gateway Timeout");
        }
        let reply = self.through_node(request);
        if self.befalls("a lost reply", odds) {
            return Reply::HangUp;
        }
        if self.befalls("a late reply", odds) {
            return Reply::Error(-32001, "request exceeded processing limit threshold".into());
        }
        if matches!(&reply, Reply::Result(result) if result["status"] == "SUCCESS") {
            self.is_unconfirmed = false;
            if let Some(doom) = &mut self.doom {
                doom.has_begun = true;
            }
        }
        reply
    }

    fn through_node(&mut self, request: &Request) -> Reply {
        let index = self.below(3) as usize;
        if self.below(6) == 0 {
            self.nodes[index] = self.tip.clone();
        }
        let node = self.nodes[index].clone();
        self.log.push(format!(
            "{} at {} of {}",
            request.method, node.ledger, self.tip.ledger
        ));
        if request.method == SEND {
            return self.offer(&node, request);
        }
        let mut reply = node.answer_keeping(WINDOWS[index], request);
        // The node looks for the transaction, takes in new ledgers, and then names its newest.
        if let Reply::Result(result) = &mut reply
            && result["status"] == "NOT_FOUND"
            && node.ledger < self.tip.ledger
            && self.below(2) == 0
        {
            self.nodes[index] = self.tip.clone();
            result["latestLedger"] = self.tip.ledger.into();
        }
        reply
    }

    /// The node judges a transaction by its own ledger.
    fn offer(&mut self, node: &Node, request: &Request) -> Reply {
        let transaction = request.transaction();
        let account_id = transaction.source_account.clone().account_id();
        let key = encode(&LedgerKey::Account(LedgerKeyAccount { account_id }));
        let found = node.ask("getLedgerEntries", json!({ "keys": [key] }));
        let mut waiting = self.queue.iter().map(|queued| &queued.transaction);
        let rival = waiting.find(|other| other.source_account == transaction.source_account);
        let is_duplicate = rival.map(|rival| *rival == transaction);
        let mut reply = match found["entries"].get(0).map(|entry| decode(&entry["xdr"])) {
            Some(LedgerEntryData::Account(account)) => match is_duplicate {
                _ if account.seq_num.0 + 1 != transaction.seq_num.0 => {
                    rejection(TransactionResultResult::TxBadSeq, 0)
                }
                Some(true) => status("DUPLICATE"),
                Some(false) => status("TRY_AGAIN_LATER"),
                None if self.befalls("an eviction", 6) => {
                    self.idle_ledgers = LIFETIME;
                    status("PENDING")
                }
                None => {
                    let delay = self.below(3);
                    self.enqueue(request, delay);
                    status("PENDING")
                }
            },
            _ => rejection(TransactionResultResult::TxNoAccount, 0),
        };
        if let Reply::Result(result) = &mut reply {
            result["latestLedger"] = node.ledger.into();
        }
        reply
    }

    fn enqueue(&mut self, request: &Request, requests_left: u32) {
        self.queue.push(Queued {
            transaction: request.transaction(),
            params: request.params.clone(),
            requests_left,
        });
    }

    /// The network moves on.
    fn step(&mut self) {
        for due in self
            .queue
            .extract_if(.., |queued| queued.requests_left == 0)
        {
            self.is_unconfirmed |=
                exchange(self.network.url(), SEND, due.params)["status"] == "PENDING";
        }
        for queued in &mut self.queue {
            queued.requests_left -= 1;
        }
        if self.queue.is_empty() {
            for _ in 0..self.idle_ledgers.min(LIFETIME / 2) {
                self.idle_ledgers -= 1;
                // A gift to a stranger closes a ledger and leaves the time as it is.
                let stranger = Signer::from_seed(self.draw()).address();
                let url = format!("{}/friendbot?addr={stranger}", self.network.url());
                agent().get(url).call().unwrap();
            }
        }
        if newest_ledger(&database(&self.home)) > self.tip.ledger {
            self.tip = Arc::new(Node::copy_of(&self.home));
        }
    }

    /// One time in `odds`, but no more often than a command is meant to bear.
    fn befalls(&mut self, mishap: &'static str, odds: u32) -> bool {
        let is_drawn = self.below(odds) == 0;
        let count = self.mishaps.entry(mishap).or_default();
        let befalls = is_drawn && *count < 2;
        if befalls {
            *count += 1;
            self.log.push(mishap.into());
        }
        befalls
    }

    fn below(&mut self, bound: u32) -> u32 {
        u32::from_be_bytes(*self.draw().first_chunk().unwrap()) % bound
    }

    fn draw(&mut self) -> [u8; 32] {
        self.draws += 1;
        Sha256::digest(format!("{} {}", self.seed, self.draws)).into()
    }
}
