//! Sending people the pay that waits for them, for those who cannot ask.

use std::collections::BTreeMap;

use payrill_client::Address;
use payrill_client::streaming::{NOTHING_DUE, Status, Stream};

use super::run::Run;
use crate::error::Result;
use crate::plan::Plan;
use crate::streams::title;
use crate::withdrawal::Withdrawal;

/// Pays former receivers, and those whose stream is paused or over. Anyone may.
pub fn push(run: &Run, caller: &Address) -> Plan<Vec<Result<Option<Withdrawal>>>> {
    let mut plans = Vec::new();
    for stream in &run.streams {
        for (receiver, amount) in waiting(stream) {
            let call = run.contract.push_payout(&stream.id, receiver);
            let plan = Plan::call(caller, call.authorising_only(Vec::new()));
            let plan = plan.map_result(|_, paid| match paid {
                Err(error) if error.contract_code() == Some(NOTHING_DUE) => Ok(0),
                paid => paid,
            });
            let expected = Withdrawal {
                source: title(stream),
                token: run.token.clone(),
                amount,
            };
            plans.push(expected.made_by(plan, receiver.clone()));
        }
    }
    Plan::all(caller, plans)
}

fn waiting(stream: &Stream) -> BTreeMap<&Address, i128> {
    let formers = stream.former_receivers.iter();
    let mut waiting = BTreeMap::from_iter(formers.map(|former| (&former.receiver, former.owed)));
    let has_stopped = stream.has_ended() || stream.status == Status::Paused;
    waiting.insert(
        &stream.payee.receiver,
        if has_stopped { stream.withdrawable } else { 0 },
    );
    waiting.retain(|_, amount| *amount > 0);
    waiting
}
