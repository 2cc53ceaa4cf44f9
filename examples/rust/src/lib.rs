//! A treasury that pays its grants as streams: a contract of your own that calls Payrill.
#![no_std]

use payrill_wasm::streaming::{self, Batch, Payee, Terms};
use soroban_sdk::{
    Address, BytesN, Env, IntoVal, String,
    auth::{ContractContext, InvokerContractAuthEntry, SubContractInvocation},
    contract, contractimpl, contracttype, symbol_short, vec,
};

const GRANT_DURATION: u64 = 100 * 86_400;

#[contracttype]
struct Settings {
    board: Address,
    streaming: Address,
    token: Address,
}

#[contract]
pub struct Grants;

#[contractimpl]
impl Grants {
    pub fn __constructor(env: &Env, board: Address, streaming: Address, token: Address) {
        let settings = Settings {
            board,
            streaming,
            token,
        };
        env.storage().instance().set(&(), &settings);
    }

    /// The board streams `amount` of the treasury to a project over 100 days.
    pub fn award(env: &Env, project: String, receiver: Address, amount: i128) -> BytesN<32> {
        let settings = authorised_settings(env);
        let streams = streaming::Client::new(env, &settings.streaming);
        let treasury = env.current_contract_address();
        let terms = grant_terms(env, &settings.token);
        let payee = Payee {
            receiver,
            receiver_id: project,
            amount,
            initial_buffer_amount: 0,
        };

        let batch = Batch {
            terms: terms.clone(),
            payees: vec![env, payee.clone()],
        };
        let quote = streams.quote_fees(&treasury, &batch);
        // Payrill makes the transfer, not this contract, so it must be allowed
        // just before the call. A fee in XLM would need a second entry.
        let total = quote.deposit + quote.token_fee;
        let transfer = SubContractInvocation {
            context: ContractContext {
                contract: settings.token,
                fn_name: symbol_short!("transfer"),
                args: (&treasury, &settings.streaming, total).into_val(env),
            },
            sub_invocations: vec![env],
        };
        env.authorize_as_current_contract(vec![env, InvokerContractAuthEntry::Contract(transfer)]);
        streams.create_stream(&treasury, &terms, &payee)
    }

    /// The board ends a grant. The project keeps what it has earned.
    pub fn revoke(env: &Env, grant: BytesN<32>) {
        let streams = streaming::Client::new(env, &authorised_settings(env).streaming);
        streams.cancel_stream(&env.current_contract_address(), &grant);
    }
}

fn authorised_settings(env: &Env) -> Settings {
    let settings: Settings = env
        .storage()
        .instance()
        .get(&())
        .expect("set by the constructor");
    settings.board.require_auth();
    settings
}

fn grant_terms(env: &Env, token: &Address) -> Terms {
    Terms {
        token: token.clone(),
        payroll_run_id: String::from_str(env, "grants"),
        sender_id: String::from_str(env, ""),
        start_now: true,
        start_time: 0,
        duration: GRANT_DURATION,
        accrual_frequency: 1,
        cliff_percentage: 0,
        cliff_time: 0,
        pausable: false,
        cancelable_by_sender: true,
        cancelable_by_recipient: false,
        transferable_by_sender: false,
        transferable_by_recipient: true,
        automatic_withdrawal: false,
        auto_topup: false,
    }
}
