//! Turning a plan into a proposal.

use payrill_client::Address;

use super::content::{Content, Resources, Route, Step};
use super::names::Names;
use super::reading::Reading;
use super::signed::Proposal;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::random::random;
use crate::time::{SECONDS_PER_LEDGER, show_duration};
use crate::words::count;

/// In seconds. Nothing could be signed and sent in less.
const SHORTEST_LIFE: u64 = 60;

/// The whole plan, unsigned and valid for `lifetime` seconds, unless it has nothing to send.
pub fn propose<T: 'static>(
    engine: &Engine,
    plan: &Plan<T>,
    route: Route,
    lifetime: u64,
) -> Result<Option<Proposal>> {
    let (client, account) = (&engine.client, &plan.account);
    let longest = u64::from(client.max_ttl()?.saturating_sub(1)) * SECONDS_PER_LEDGER;
    ensure!(
        (SHORTEST_LIFE..=longest).contains(&lifetime),
        Invalid(
            "a proposal lasts from a minute to {}",
            show_duration(longest)
        )
    );
    let signers = client.quorums(account)?.remove(0);
    let first_sequence = (route == Route::Envelopes).then(|| next_sequence(engine, account));
    let first_sequence = first_sequence.transpose()?;

    let mut drafts = plan.drafts(engine)?;
    if let Some(waiting) = drafts.iter().position(|draft| draft.simulated.is_none())
        && route == Route::Envelopes
    {
        engine.warn(format!(
            "{} cannot be made as envelopes until these are sent: propose the rest then",
            count(drafts.split_off(waiting).len(), "later transaction")
        ));
    }
    let mut steps = Vec::new();
    for draft in &drafts {
        let simulated = draft
            .simulated
            .as_ref()
            .filter(|_| route == Route::Envelopes);
        let resources = simulated.map(|prepared| client.padded_resources(prepared));
        steps.push(Step {
            call: draft.call.clone(),
            needs_approval: draft.needs_approval,
            may_fail: draft.may_fail,
            resources: resources.transpose()?.map(Resources),
        });
    }
    if steps.is_empty() {
        return Ok(None);
    }

    let mut names = Names::on_ledger(engine);
    let reading = Reading::of(account, &steps, &mut names)?;
    for (step, draft) in drafts.iter().enumerate() {
        let refusals = draft.simulated.iter();
        let refusals = refusals.flat_map(|prepared| reading.refusals(step, &prepared.value));
        refusals.for_each(|refusal| engine.warn(refusal));
    }
    let stated = names.into_stated();
    let made = client.latest_ledger()?;
    let ledgers = lifetime.div_ceil(SECONDS_PER_LEDGER) as u32;
    Ok(Some(Proposal::checked(Content {
        network_passphrase: engine.site.passphrase.clone(),
        account: account.clone(),
        made_in_ledger: made.sequence,
        made_at: made.time,
        expiry_ledger: made.sequence.saturating_add(ledgers),
        salt: hex::encode(random()),
        first_sequence,
        signers,
        stated,
        steps,
    })?))
}

fn next_sequence(engine: &Engine, account: &Address) -> Result<i64> {
    ensure!(
        matches!(account, Address::Account(_)),
        Invalid("a contract account cannot sign envelopes")
    );
    let entry = engine.client.account(account)?;
    Ok(entry.map_or(0, |entry| entry.seq_num.0).saturating_add(1))
}
