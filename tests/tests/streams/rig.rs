//! A streaming contract, an asset, and four people who hold it. The first is the sender.

use std::time::Duration;

use payrill_client::streaming::{Batch, Payee, Stream, StreamId, Streaming, Terms, stream_id};
use payrill_client::token::Token;
use payrill_client::xdr::Asset;
use payrill_client::{Address, Call, Client, FromVal, Options, Signer, ToVal, asset, change_trust};
use payrill_sandbox::{Ledger, PASSPHRASE, Server};
use tempfile::TempDir;

pub const RELEASED: &[u8] = include_bytes!("../../fixtures/releases/0.1.0/streaming.wasm");
pub const CURRENT: &[u8] = payrill_wasm::streaming::WASM;

pub const RUN: &str = "june";
pub const DAY: u64 = 86_400;
pub const PEOPLE: u8 = 4;
pub const SENDER: u8 = 0;
const ISSUER: u8 = 99;

pub fn person(number: u8) -> Signer {
    Signer::from_seed([number; 32])
}

pub fn address(number: u8) -> Address {
    person(number).address()
}

pub fn connect(url: &str) -> Client {
    Client::connect(url, PASSPHRASE, Options::default()).unwrap()
}

/// Fully funded, and earning 1,000 a second under `Rig::terms`.
pub fn payee(receiver: u8, receiver_id: &str) -> Payee {
    Payee {
        receiver: address(receiver),
        receiver_id: receiver_id.into(),
        amount: 1_000_000,
        initial_buffer_amount: 0,
    }
}

pub struct Rig {
    pub client: Client,
    pub contract: Streaming,
    pub asset: Asset,
    pub token: Token,
    pub ledger: Ledger,
    pub server: Server,
    _folder: TempDir,
}

impl Rig {
    pub fn new(code: &[u8]) -> Self {
        let folder = TempDir::new().unwrap();
        let ledger = Ledger::open(folder.path()).unwrap();
        let server = ledger.serve(0).unwrap();
        let (client, issuer) = (connect(server.url()), person(ISSUER));
        client.fund(&issuer.address()).unwrap();
        let asset = asset(&format!("USD:{}", issuer.address())).unwrap();
        let token = client.deploy_asset(&issuer, &asset).unwrap();
        for number in 0..PEOPLE {
            client.fund(&address(number)).unwrap();
            let trust = vec![change_trust(&asset, i64::MAX)];
            client.send_classic(&person(number), trust).unwrap();
        }
        let owner = address(SENDER);
        let args = vec![owner.to_val(), token.to_val(), vec![&token].to_val()];
        let contract = client.deploy(&person(SENDER), code, [0; 32], args).unwrap();
        let rig = Self {
            contract: Streaming(contract),
            token: Token(token),
            client,
            asset,
            ledger,
            server,
            _folder: folder,
        };
        rig.send(ISSUER, rig.token.mint(&owner, 1 << 60));
        rig
    }

    #[track_caller]
    pub fn send<T: FromVal>(&self, signer: u8, call: Call<T>) -> T {
        self.client.send(&person(signer), call).unwrap().value
    }

    pub fn now(&self) -> u64 {
        self.client.latest_ledger().unwrap().time
    }

    pub fn wait(&self, seconds: u64) {
        self.ledger.advance(Duration::from_secs(seconds)).unwrap();
    }

    /// Starts now, and lets either side do anything.
    pub fn terms(&self) -> Terms {
        Terms {
            token: self.token.0.clone(),
            payroll_run_id: RUN.into(),
            sender_id: "employer".into(),
            start_now: true,
            start_time: 0,
            duration: 1_000,
            accrual_frequency: 1,
            cliff_percentage: 0,
            cliff_time: 0,
            pausable: true,
            cancelable_by_sender: true,
            cancelable_by_recipient: true,
            transferable_by_sender: true,
            transferable_by_recipient: true,
            automatic_withdrawal: true,
            auto_topup: true,
        }
    }

    pub fn create(&self, terms: Terms, payees: Vec<Payee>) -> Vec<StreamId> {
        let sender = address(SENDER);
        let id = |payee: &Payee| stream_id(&sender, RUN, &payee.receiver_id).unwrap();
        let ids = payees.iter().map(id).collect();
        let batches = [Batch { terms, payees }];
        self.send(
            SENDER,
            self.contract.create_multiple_streams(&sender, &batches),
        );
        ids
    }

    /// As the contract's own view has it.
    pub fn get(&self, id: &StreamId) -> Stream {
        self.client.read(self.contract.get_stream(id)).unwrap()
    }
}
