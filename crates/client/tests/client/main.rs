//! The client against the local ledger. The command's tests put it through a faulty network.

mod calls;
mod connection;
mod salaries;
mod signer;
mod values;

use payrill_client::streaming::{Batch, Payee, Streaming, Terms};
use payrill_client::token::Token;
use payrill_client::xdr::Asset;
use payrill_client::{Address, Client, Options, Signer, ToVal};
use payrill_sandbox::{Ledger, PASSPHRASE, Server};
use tempfile::TempDir;

/// A ledger with the streaming contract, which pays in XLM.
struct Network {
    client: Client,
    ledger: Ledger,
    owner: Signer,
    xlm: Token,
    streaming: Streaming,
    _running: (Server, TempDir),
}

fn person(number: u8) -> Signer {
    Signer::from_seed([number; 32])
}

impl Network {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let ledger = Ledger::open(folder.path()).unwrap();
        let server = ledger.serve(0).unwrap();
        let client = Client::connect(server.url(), PASSPHRASE, Options::default()).unwrap();
        let owner = person(0);
        client.fund(&owner.address()).unwrap();
        let xlm = client.deploy_asset(&owner, &Asset::Native).unwrap();
        let args = vec![owner.address().to_val(), xlm.to_val(), vec![&xlm].to_val()];
        let streaming = client
            .deploy(&owner, payrill_wasm::streaming::WASM, [0; 32], args)
            .unwrap();
        Self {
            client,
            ledger,
            owner,
            xlm: Token(xlm),
            streaming: Streaming(streaming),
            _running: (server, folder),
        }
    }

    fn sender(&self) -> Address {
        self.owner.address()
    }

    /// A stream of 100 stroops for each number.
    fn batch(&self, run: &str, numbers: &[u8]) -> [Batch; 1] {
        let payee = |number: &u8| Payee {
            receiver: person(*number).address(),
            receiver_id: number.to_string(),
            amount: 100,
            initial_buffer_amount: 0,
        };
        let terms = Terms {
            token: self.xlm.0.clone(),
            payroll_run_id: run.into(),
            sender_id: String::new(),
            start_now: true,
            start_time: 0,
            duration: 100,
            accrual_frequency: 1,
            cliff_percentage: 0,
            cliff_time: 0,
            pausable: true,
            cancelable_by_sender: true,
            cancelable_by_recipient: false,
            transferable_by_sender: false,
            transferable_by_recipient: false,
            automatic_withdrawal: false,
            auto_topup: false,
        };
        [Batch {
            terms,
            payees: numbers.iter().map(payee).collect(),
        }]
    }
}
