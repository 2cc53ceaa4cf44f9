//! What a receiver does with a stream. Anyone can open one in any token, so each call is signed
//! for itself alone, whatever else a stranger's token asks for.

use payrill_client::Address;
use payrill_client::streaming::{NOTHING_DUE, Split};

use super::line::title;
use super::runs;
use super::search::Found;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::plan::Plan;
use crate::remedy::Remedy;

/// Pay that has reached its receiver.
#[derive(Clone, Debug)]
pub struct Withdrawal {
    /// What it was paid from, in words.
    pub source: String,
    pub token: Currency,
    pub amount: i128,
}

impl Withdrawal {
    /// One plan for several. Anyone can pay anyone, so one that fails must not hold up the others.
    pub fn all(me: &Address, plans: Vec<Plan<Option<Self>>>) -> Plan<Vec<Result<Option<Self>>>> {
        Plan::all(me, plans)
    }
}

/// Takes an amount, or else all that is due. It yields nothing if nothing was.
pub fn withdraw(
    engine: &Engine,
    me: &Address,
    found: &Found,
    amount: Option<&str>,
) -> Result<Plan<Option<Withdrawal>>> {
    let Found { contract, stream } = found;
    let source = title(stream);
    let receiver = match found.pays(me) {
        true => me.clone(),
        false => stream.payee.receiver.clone(),
    };
    ensure!(
        receiver == *me || stream.withdraw_account.as_ref() == Some(me),
        Refused("{source} pays {receiver}, not {me}"),
        Remedy::NameReceiver
    );
    let token = engine.token_or_units(&stream.terms.token)?;
    let asked = amount.map(|text| token.parse(text)).transpose()?;
    let due = asked.unwrap_or(stream.withdrawable);
    let call = contract.withdraw_stream(me, &stream.id, asked);
    let plan = Plan::call(me, call.authorising_only(Vec::new()));
    Ok(plan.map_result(move |engine, paid| match paid {
        Ok(amount) => Ok(Some(Withdrawal {
            source,
            token,
            amount,
        })),
        Err(error) if error.contract_code() == Some(NOTHING_DUE) && asked.is_none() => Ok(None),
        Err(error) => {
            let obstacle = error
                .is_about_the_call()
                .then(|| engine.obstacle(&token, &receiver, due));
            let error = match obstacle {
                Some(Ok(Some(why))) => error!(Refused("{why}. The pay waits until it can")),
                _ => error,
            };
            Err(error).during(|| format!("cannot withdraw from {source}"))
        }
    }))
}

/// How a person's payouts in a token are split.
pub fn split(engine: &Engine, me: &Address, token: &Currency) -> Result<Option<Split>> {
    engine.read(runs::contracts(engine)?[0].get_split(me, token.address()))
}

/// Sets or clears that, on every streaming contract of the deployment.
pub fn set_split(
    engine: &Engine,
    me: &Address,
    token: &Currency,
    split: Option<&Split>,
) -> Result<Plan<()>> {
    let mut plan = Plan::done(me, ());
    if let Some(Split { to, share_bps }) = split {
        ensure!(*share_bps > 0, Invalid("a share must be above zero"));
        engine.require_spender(token, to)?;
        if let Some(why) = engine.obstacle(token, to, 1)? {
            let warning = format!("{why}. You get the whole of each payout until it can.");
            plan.summary.warnings.push(warning.into());
        }
    }
    for contract in runs::contracts(engine)? {
        let call = contract.set_split(me, token.address(), split);
        plan = plan.then(Plan::call(me, call)).map(|_, ((), set)| set);
    }
    Ok(plan)
}

/// Names a new receiver, for whichever side the terms allow.
pub fn transfer(engine: &Engine, me: &Address, found: &Found, to: &Address) -> Result<Plan<()>> {
    let Found { contract, stream } = found;
    let token = engine.token_or_units(&stream.terms.token)?;
    engine.require_spender(&token, to)?;
    let call = contract.change_recipient(me, &stream.id, to);
    let mut plan = Plan::call(me, call.authorising_only(Vec::new())).tried(engine)?;
    let obstacle = engine.obstacle(&token, to, 1)?;
    plan.summary.warnings.extend(obstacle.map(Into::into));
    Ok(plan.asking(format!("Pay {} to {to} from now on?", title(stream))))
}

pub fn cancel(engine: &Engine, me: &Address, found: &Found) -> Result<Plan<()>> {
    let Found { contract, stream } = found;
    let call = contract.cancel_stream(me, &stream.id);
    let plan = Plan::call(me, call.authorising_only(Vec::new())).tried(engine)?;
    Ok(plan.asking(format!("Cancel {} for good?", title(stream))))
}
