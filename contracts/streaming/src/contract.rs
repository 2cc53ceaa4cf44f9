//! The interface. Doc comments here become `stellar contract invoke --help` and
//! pay rent, so they are brief; docs/streaming.md lists what each call refuses.

use payrill_common::ttl;
use soroban_sdk::{Address, BytesN, Env, String, Vec, contract, contractimpl, vec};
use stellar_access::ownable;

use crate::{
    batch, create,
    error::Error,
    fees, funding, ids,
    lifecycle::{self, Settle, Switch},
    payout, refund, settings, split,
    state::State,
    storage,
    types::{
        Batch, Config, FeeConfig, Outcome, Payee, Quote, RunPage, Split, Stream, Terms, Topup,
    },
    view,
};

#[contract]
pub struct Streaming;

// Creating and reading.
#[contractimpl]
impl Streaming {
    /// No fees at first; the owner is keeper.
    pub fn __constructor(
        env: &Env,
        owner: Address,
        xlm_token: Address,
        tokens: Vec<Address>,
    ) -> Result<(), Error> {
        settings::initialise(env, owner, xlm_token, tokens)
    }

    pub fn version(env: &Env) -> String {
        String::from_str(env, env!("CARGO_PKG_VERSION"))
    }

    /// Sender: opens and funds a stream, once per run and receiver id.
    pub fn create_stream(
        env: &Env,
        sender: Address,
        terms: Terms,
        payee: Payee,
    ) -> Result<BytesN<32>, Error> {
        sender.require_auth();
        let id = ids::stream(env, &sender, &terms.payroll_run_id, &payee.receiver_id);
        let payees = vec![env, payee];
        create::create(env, &sender, vec![env, Batch { terms, payees }])?;
        Ok(id)
    }

    /// Sender: opens and funds up to 200 streams, all or none.
    pub fn create_multiple_streams(
        env: &Env,
        sender: Address,
        batches: Vec<Batch>,
    ) -> Result<(), Error> {
        sender.require_auth();
        create::create(env, &sender, batches)
    }

    /// What creating `batch` would cost.
    pub fn quote_fees(env: &Env, sender: Address, batch: Batch) -> Result<Quote, Error> {
        create::quote(env, &sender, batch)
    }

    pub fn get_stream_id(
        env: &Env,
        sender: Address,
        payroll_run_id: String,
        receiver_id: String,
    ) -> BytesN<32> {
        ids::stream(env, &sender, &payroll_run_id, &receiver_id)
    }

    pub fn get_stream(env: &Env, stream_id: BytesN<32>) -> Result<Stream, Error> {
        view::stream(env, stream_id)
    }

    /// Up to 100; an unknown one is null.
    pub fn get_streams(
        env: &Env,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Option<Stream>>, Error> {
        view::streams(env, stream_ids)
    }

    /// A page of ids. `next` is the next cursor.
    pub fn get_run(
        env: &Env,
        sender: Address,
        payroll_run_id: String,
        cursor: Option<i128>,
    ) -> Result<RunPage, Error> {
        view::run_page(env, &sender, &payroll_run_id, cursor)
    }

    pub fn get_withdrawable_amount(env: &Env, stream_id: BytesN<32>) -> Result<i128, Error> {
        State::with(env, stream_id, &mut |state| Ok(state.withdrawable()))
    }
}

// Paying and funding.
#[contractimpl]
impl Streaming {
    /// Receiver or keeper: pays out `amount`, by default all that is due.
    pub fn withdraw_stream(
        env: &Env,
        caller: Address,
        stream_id: BytesN<32>,
        amount: Option<i128>,
    ) -> Result<i128, Error> {
        caller.require_auth();
        State::with(env, stream_id, &mut |state| {
            payout::withdraw(state, &caller, amount)
        })
    }

    /// Skips those refused.
    pub fn withdraw_all_streams(
        env: &Env,
        caller: Address,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        caller.require_auth();
        payout::withdraw_each(env, &caller, stream_ids)
    }

    /// Receiver: sends a share of each payout elsewhere.
    pub fn set_split(
        env: &Env,
        receiver: Address,
        token: Address,
        split: Option<Split>,
    ) -> Result<(), Error> {
        receiver.require_auth();
        split::set(env, receiver, token, split)
    }

    pub fn get_split(env: &Env, receiver: Address, token: Address) -> Option<Split> {
        storage::split(env, &receiver, &token)
    }

    /// Sender: adds funds, up to what the stream can owe.
    pub fn topup_stream(
        env: &Env,
        caller: Address,
        stream_id: BytesN<32>,
        amount: i128,
    ) -> Result<i128, Error> {
        caller.require_auth();
        State::with(env, stream_id, &mut |state| {
            funding::top_up(state, &caller, amount)
        })
    }

    /// Skips those refused.
    pub fn topup_all_streams(
        env: &Env,
        caller: Address,
        topups: Vec<Topup>,
    ) -> Result<Vec<Outcome>, Error> {
        caller.require_auth();
        funding::top_up_each(env, &caller, topups)
    }

    /// Anyone: pulls arrears and buffer from the sender's allowance.
    pub fn trigger_topup(
        env: &Env,
        stream_id: BytesN<32>,
        amount: Option<i128>,
    ) -> Result<i128, Error> {
        State::with(env, stream_id, &mut |state| funding::trigger(state, amount))
    }

    /// Skips those refused.
    pub fn trigger_all_topups(
        env: &Env,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        batch::each(env, stream_ids, &mut |state| {
            funding::trigger(state, None).map(batch::done)
        })
    }

    /// Anyone: pays one who is replaced, or whose stream is paused or over.
    pub fn push_payout(env: &Env, stream_id: BytesN<32>, receiver: Address) -> Result<i128, Error> {
        State::with(env, stream_id, &mut |state| payout::push(state, &receiver))
    }

    /// Anyone: sends the sender a waiting refund.
    pub fn claim_refund(env: &Env, stream_id: BytesN<32>) -> Result<i128, Error> {
        State::with(env, stream_id, &mut refund::claim)
    }
}

// Pausing, cancelling and changing the receiver.
#[contractimpl]
impl Streaming {
    /// Sender, if pausable. Safe to retry.
    pub fn pause_stream(env: &Env, caller: Address, stream_id: BytesN<32>) -> Result<(), Error> {
        switch_one(env, caller, stream_id, Switch::Pause)
    }

    /// Sender. The end moves by the pause. Safe to retry.
    pub fn resume_stream(env: &Env, caller: Address, stream_id: BytesN<32>) -> Result<(), Error> {
        switch_one(env, caller, stream_id, Switch::Resume)
    }

    /// Sender: toggles the pause.
    pub fn pause_resume_stream(
        env: &Env,
        caller: Address,
        stream_id: BytesN<32>,
    ) -> Result<(), Error> {
        switch_one(env, caller, stream_id, Switch::Toggle)
    }

    /// Skips those refused.
    pub fn pause_all_streams(
        env: &Env,
        caller: Address,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        switch_each(env, caller, stream_ids, Switch::Pause)
    }

    /// Skips those refused.
    pub fn resume_all_streams(
        env: &Env,
        caller: Address,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        switch_each(env, caller, stream_ids, Switch::Resume)
    }

    /// Skips those refused.
    pub fn pause_resume_all_streams(
        env: &Env,
        caller: Address,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        switch_each(env, caller, stream_ids, Switch::Toggle)
    }

    /// Either side, if allowed: pays what is earned, refunds the rest.
    pub fn cancel_stream(env: &Env, caller: Address, stream_id: BytesN<32>) -> Result<(), Error> {
        caller.require_auth();
        State::with(env, stream_id, &mut |state| {
            lifecycle::cancel(state, &caller, Settle::Now)
        })
        .map(drop)
    }

    /// Skips those refused.
    pub fn cancel_all_streams(
        env: &Env,
        caller: Address,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        cancel_each(env, caller, stream_ids, Settle::Now)
    }

    /// Leaves each side to collect.
    pub fn cancel_without_payout(
        env: &Env,
        caller: Address,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        cancel_each(env, caller, stream_ids, Settle::Later)
    }

    /// Either side, if allowed. The sender cannot redirect earned pay.
    pub fn change_recipient(
        env: &Env,
        caller: Address,
        stream_id: BytesN<32>,
        new_receiver: Address,
    ) -> Result<(), Error> {
        caller.require_auth();
        State::with(env, stream_id, &mut |state| {
            lifecycle::change_recipient(state, &caller, &new_receiver, Settle::Now)
        })
    }

    /// Leaves the old receiver to collect.
    pub fn change_recipient_without_payout(
        env: &Env,
        caller: Address,
        stream_id: BytesN<32>,
        new_receiver: Address,
    ) -> Result<(), Error> {
        caller.require_auth();
        State::with(env, stream_id, &mut |state| {
            lifecycle::change_recipient(state, &caller, &new_receiver, Settle::Later)
        })
    }
}

// Rent.
#[contractimpl]
impl Streaming {
    /// Anyone: pays 120 days' rent for a stream and its receivers' splits.
    pub fn bump_stream_ttl(env: &Env, stream_id: BytesN<32>) -> Result<(), Error> {
        State::with(env, stream_id, &mut renew).map(drop)
    }

    /// Skips those refused.
    pub fn bump_all_streams_ttl(
        env: &Env,
        stream_ids: Vec<BytesN<32>>,
    ) -> Result<Vec<Outcome>, Error> {
        batch::each(env, stream_ids, &mut renew)
    }

    /// Anyone: pays the contract's rent for 120 days.
    pub fn bump_config_ttl(env: &Env) {
        ttl::renew_contract(env);
    }
}

// Settings. None reaches a stream that exists.
#[contractimpl]
impl Streaming {
    pub fn get_config(env: &Env) -> Config {
        storage::config(env)
    }

    /// Owner. Refuses over 5%, 100 XLM a stream or 1 XLM a tick.
    pub fn set_fee_config(env: &Env, fees: FeeConfig) -> Result<(), Error> {
        settings::change(env, |config| config.fees = fees)
    }

    /// Owner. 1 to 20 tick lengths, in seconds.
    pub fn set_frequencies(env: &Env, frequencies: Vec<u64>) -> Result<(), Error> {
        settings::change(env, |config| config.frequencies = frequencies)
    }

    /// Owner.
    pub fn update_config(env: &Env, fees: FeeConfig, frequencies: Vec<u64>) -> Result<(), Error> {
        settings::change(env, |config| {
            config.fees = fees;
            config.frequencies = frequencies;
        })
    }

    /// Owner. Up to 50 in all.
    pub fn whitelist_tokens(env: &Env, tokens: Vec<Address>) -> Result<(), Error> {
        settings::change(env, |config| settings::whitelist(config, &tokens))
    }

    /// Owner. Existing streams go on.
    pub fn remove_whitelisted_token(env: &Env, token: Address) -> Result<(), Error> {
        settings::change(env, |config| settings::delist(config, &token))
    }

    /// Owner: stops or allows new streams.
    pub fn set_stopped(env: &Env, stopped: bool) -> Result<(), Error> {
        settings::change(env, |config| config.stopped = stopped)
    }

    pub fn get_tenant_config(env: &Env, sender: Address) -> Option<FeeConfig> {
        storage::tenant(env, &sender)
    }

    /// Owner: gives a sender its own fees.
    pub fn set_tenant_config(env: &Env, sender: Address, fees: FeeConfig) -> Result<(), Error> {
        settings::set_tenant(env, sender, Some(fees))
    }

    /// Owner.
    pub fn remove_tenant_config(env: &Env, sender: Address) -> Result<(), Error> {
        settings::set_tenant(env, sender, None)
    }

    /// Anyone: sends waiting fees.
    pub fn claim_fees(env: &Env, recipient: Address, token: Address) -> Result<i128, Error> {
        fees::claim(env, recipient, token)
    }

    pub fn get_owner(env: &Env) -> Option<Address> {
        ownable::get_owner(env)
    }

    /// Owner: offers it. Ledger 0 retracts.
    pub fn transfer_ownership(env: &Env, new_owner: Address, live_until_ledger: u32) {
        ownable::transfer_ownership(env, &new_owner, live_until_ledger);
    }

    /// New owner.
    pub fn accept_ownership(env: &Env) {
        ownable::accept_ownership(env);
    }
}

fn switch_one(env: &Env, caller: Address, id: BytesN<32>, switch: Switch) -> Result<(), Error> {
    caller.require_auth();
    State::with(env, id, &mut |state| {
        lifecycle::switch(state, &caller, switch)
    })
    .map(drop)
}

fn switch_each(
    env: &Env,
    caller: Address,
    ids: Vec<BytesN<32>>,
    switch: Switch,
) -> Result<Vec<Outcome>, Error> {
    caller.require_auth();
    batch::each(env, ids, &mut |state| {
        lifecycle::switch(state, &caller, switch)
    })
}

fn cancel_each(
    env: &Env,
    caller: Address,
    ids: Vec<BytesN<32>>,
    settle: Settle,
) -> Result<Vec<Outcome>, Error> {
    caller.require_auth();
    batch::each(env, ids, &mut |state| {
        lifecycle::cancel(state, &caller, settle)
    })
}

fn renew(state: &mut State) -> Result<Outcome, Error> {
    state.renew();
    Ok(Outcome::Done)
}
