//! What is a receiver's to choose: their address, and how they are paid.

use payrill_common::require;
use soroban_sdk::{Address, Env, Map, String};

use crate::{
    error::Error,
    events::{Moved, PayoutSet},
    limits::{MAX_SPLITS, WHOLE_BPS},
    member::Seat,
    storage,
    types::Payout,
};

/// Who is paid for a seat: the address that was named, unless it has moved.
pub fn receiver_of(seat: &Seat, moves: &Map<u32, Address>) -> Address {
    moves.get(seat.number).unwrap_or_else(|| seat.named.clone())
}

pub fn move_pay(
    env: &Env,
    receiver: Address,
    team: u64,
    id: String,
    to: Address,
) -> Result<(), Error> {
    check_receivable(env, &to, &storage::terms(env, team)?.token)?;
    let key = storage::member_key(team, &id);
    let (mut moves, mut holds_any) = (storage::moves(env, key), false);
    for seat in storage::member(env, key)?.seats {
        if receiver_of(&seat, &moves) == receiver {
            moves.set(seat.number, to.clone());
            holds_any = true;
        }
    }
    require(holds_any, Error::NotReceiver)?;
    storage::set_moves(env, key, &moves);
    Moved {
        team,
        receiver,
        to,
        id,
    }
    .publish(env);
    Ok(())
}

pub fn set_payout(
    env: &Env,
    receiver: Address,
    token: Address,
    payout: Payout,
) -> Result<(), Error> {
    require(payout.splits.len() <= MAX_SPLITS, Error::InvalidSplits)?;
    let mut left = WHOLE_BPS;
    for split in payout.splits.iter() {
        require((1..=left).contains(&split.share_bps), Error::InvalidSplits)?;
        check_receivable(env, &split.to, &token)?;
        left -= split.share_bps;
    }
    storage::set_payout(env, &receiver, &token, &payout);
    PayoutSet {
        token,
        receiver,
        payout,
    }
    .publish(env);
    Ok(())
}

/// Refuses the two addresses that could never spend what they were sent.
pub fn check_receivable(env: &Env, address: &Address, token: &Address) -> Result<(), Error> {
    let can_spend = address != token && *address != env.current_contract_address();
    require(can_spend, Error::InvalidReceiver)
}
