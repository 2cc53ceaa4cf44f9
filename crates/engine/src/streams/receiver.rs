//! What a receiver does with a stream. Anyone can open one in any token, so each call is signed
//! for itself alone, whatever else a stranger's token asks for.

use payrill_client::Address;
use payrill_client::streaming::{NOTHING_DUE, Split};

use super::forfeit;
use super::line::title;
use super::runs;
use super::search::Found;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::{Remark, Remedy};
use crate::time::show_duration;
use crate::withdrawal::Withdrawal;

pub fn withdraw(
    engine: &Engine,
    me: &Address,
    found: &Found,
    amount: Option<&str>,
) -> Result<Plan<Option<Withdrawal>>> {
    let Found { contract, stream } = found;
    if amount.is_none() && stream.is_settled() {
        return Ok(Plan::done(me, None));
    }
    let source = title(stream);
    let receiver = if found.pays(me) {
        me
    } else {
        &stream.payee.receiver
    };
    ensure!(
        receiver == me || stream.withdraw_account.as_ref() == Some(me),
        Refused("{source} pays {receiver}, not {me}"),
        Remedy::NameReceiver
    );
    let token = engine.token_or_units(&stream.terms.token)?;
    let asked = amount.map(|text| token.parse(text)).transpose()?;
    // An amount that is asked for must be paid, where "all" may well be nothing.
    let call = contract.withdraw_stream(me, &stream.id, asked);
    let plan =
        Plan::call(me, call.authorising_only(Vec::new())).map_result(move |_, paid| match paid {
            Err(error) if error.contract_code() == Some(NOTHING_DUE) && asked.is_none() => Ok(0),
            paid => paid,
        });
    let amount = asked.unwrap_or(stream.withdrawable);
    Ok(Withdrawal {
        source,
        token,
        amount,
    }
    .made_by(plan, receiver.clone()))
}

/// On the newest contract that has one.
pub fn split(engine: &Engine, me: &Address, token: &Currency) -> Result<Option<Split>> {
    let contracts = runs::contracts(engine)?.into_iter();
    let mut splits = contracts.map(|contract| engine.read(contract.get_split(me, token.address())));
    splits.find_map(Result::transpose).transpose()
}

/// Sets or clears that on every streaming contract of the deployment, where it is not so already.
pub fn set_split(
    engine: &Engine,
    me: &Address,
    token: &Currency,
    split: Option<&Split>,
) -> Result<Plan<()>> {
    let mut plan = Plan::done(me, ());
    for contract in runs::contracts(engine)? {
        if engine
            .read(contract.get_split(me, token.address()))?
            .as_ref()
            != split
        {
            plan = plan.and(Plan::call(
                me,
                contract.set_split(me, token.address(), split),
            ));
        }
    }
    Ok(plan)
}

/// What naming another receiver would cost someone.
pub fn on_transfer(
    engine: &Engine,
    me: &Address,
    found: &Found,
    token: &Currency,
) -> Result<Vec<Remark>> {
    let Found { contract, stream } = found;
    let mut warnings = Vec::new();
    let forfeit = stream.forfeit_at(engine.now()?);
    if stream.sender == *me && forfeit.amount > 0 {
        let (amount, time) = (token.show(forfeit.amount), show_duration(forfeit.seconds));
        warnings.push(format!("the new receiver also gets {amount} for the {time} since the last pay, which the old one forfeits").into());
    }
    let has_earlier_pay = stream
        .former_receivers
        .iter()
        .any(|former| former.receiver == *me);
    let fault = if stream.payee.receiver != *me {
        None
    } else if stream.sender == *me && stream.withdrawable > 0 {
        Some("may give the new receiver what the stream has earned for you")
    } else {
        has_earlier_pay.then_some("leaves what you earned before you were replaced at this address")
    };
    if let Some(fault) = fault
        && engine.read(contract.version())? == "0.1.0"
    {
        warnings.push(format!("a 0.1.0 contract {fault}, so withdraw first").into());
    }
    Ok(warnings)
}

/// Ends a stream, for whichever side the terms allow.
pub fn cancel(engine: &Engine, me: &Address, found: &Found) -> Result<Plan<()>> {
    let Found { contract, stream } = found;
    let call = contract.cancel_stream(me, &stream.id);
    let mut plan = Plan::call(me, call.authorising_only(Vec::new())).tried(engine)?;
    let token = engine.token_or_units(&stream.terms.token)?;
    plan.summary
        .warnings
        .extend(forfeit::if_cancelled([stream], &token, engine.now()?)?);
    Ok(plan.asking(format!("Cancel {} for good?", title(stream))))
}
