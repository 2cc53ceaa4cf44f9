//! Campaigns for programs: amounts as decimal strings, and times in RFC 3339.

use payrill_client::vault::{Contribution, Milestone};
use payrill_sheet::format_amount;
use serde_json::{Value, json};

use super::describe::state_word;
use super::goal::Goal;
use super::history::{Happening, History};
use super::list::{Listed, Listing};
use crate::time::rfc3339;

pub fn listing_json(listing: &Listing) -> Value {
    let campaign = |listed: &Listed| {
        let Listed {
            vault,
            campaign,
            token,
        } = listed;
        json!({
            "id": campaign.id,
            "vault": vault.0,
            "title": campaign.title,
            "state": state_word(campaign.state),
            "creator": campaign.creator,
            "token": campaign.token,
            "symbol": token.symbol,
            "target": token.plain(campaign.target),
            "pledged": token.plain(campaign.pledged),
            "deadline": rfc3339(campaign.deadline),
        })
    };
    json!({ "campaigns": Vec::from_iter(listing.campaigns.iter().map(campaign)) })
}

pub fn history_json(goal: &Goal, history: &History) -> Value {
    let token = &goal.token;
    let event = |one: &Happening| {
        let amount = one.amount.map(|amount| token.plain(amount));
        json!({ "ledger": one.ledger, "event": one.event, "party": one.party, "amount": amount })
    };
    json!({
        "token": token.address(),
        "symbol": token.symbol,
        "events": Vec::from_iter(history.happenings.iter().map(event)),
    })
}

pub fn campaign_json(goal: &Goal, contributions: &[Contribution]) -> Value {
    let (campaign, token) = (&goal.campaign, &goal.token);
    let (terms, plain) = (&campaign.terms, |amount| token.plain(amount));
    let milestone = |one: &Milestone| {
        let percent = format_amount(one.share_bps.into(), 2);
        json!({ "release_at": rfc3339(one.release_at), "percent": percent })
    };
    let contribution = |one: &Contribution| {
        json!({
            "contributor": one.contributor,
            "pledged": plain(one.pledged),
            "early": plain(one.early),
            "voted": one.voted,
            "refunded": plain(one.refunded),
            "refundable": plain(one.refundable),
            "fully_refunded": one.fully_refunded,
        })
    };
    json!({
        "id": campaign.id,
        "vault": goal.vault.0,
        "title": terms.title,
        "description": terms.description,
        "state": state_word(campaign.state),
        "creator": campaign.creator,
        "beneficiary": terms.beneficiary,
        "token": terms.token,
        "symbol": token.symbol,
        "target": plain(terms.target),
        "deadline": rfc3339(terms.deadline),
        "claim_window_seconds": terms.claim_window,
        "min_pledge": terms.min_pledge.map(plain),
        "max_per_contributor": terms.max_per_contributor.map(plain),
        "hard_cap": terms.hard_cap.map(plain),
        "milestones": terms.milestones.iter().map(milestone).collect::<Vec<_>>(),
        "bonus": terms.bonus.map(plain),
        "bonus_until": terms.bonus_until.map(rfc3339),
        "pledged": plain(campaign.pledged),
        "early": plain(campaign.early),
        "stop_votes": plain(campaign.stop_votes),
        "claimed": plain(campaign.claimed),
        "claimable": plain(campaign.claimable),
        "lapses_at": campaign.lapses_at.map(rfc3339),
        "refunded": plain(campaign.refunded),
        "bonus_due": plain(campaign.bonus_due),
        "balance": plain(campaign.balance),
        "contributors": campaign.contributors,
        "contributions": contributions.iter().map(contribution).collect::<Vec<_>>(),
    })
}
