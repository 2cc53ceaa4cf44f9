//! A campaign in words.

use payrill_client::Address;
use payrill_client::vault::{Campaign, State, Terms};

use crate::amount::{Currency, show_percent};
use crate::time::{show_duration, show_time};

/// Labels and their values.
pub type Facts = Vec<(&'static str, String)>;

pub const STATES: [State; 8] = [
    State::Open,
    State::Funded,
    State::Releasing,
    State::Claimed,
    State::Failed,
    State::Cancelled,
    State::Lapsed,
    State::Stopped,
];

pub fn state_word(state: State) -> &'static str {
    match state {
        State::Open => "open",
        State::Funded => "funded",
        State::Releasing => "releasing",
        State::Claimed => "claimed",
        State::Failed => "failed",
        State::Cancelled => "cancelled",
        State::Lapsed => "lapsed",
        State::Stopped => "stopped",
    }
}

/// The state, and what follows from it.
pub fn state_sentence(campaign: &Campaign, now: u64) -> String {
    let left = campaign.terms.deadline.saturating_sub(now);
    let detail = match campaign.state {
        State::Open | State::Funded if left > 0 => format!("{} left", show_duration(left)),
        State::Failed => "the target was missed, so pledges are refundable".into(),
        State::Cancelled if campaign.claimed == 0 => "pledges are refundable".into(),
        State::Cancelled => "the creator gave up, so what is left is refundable".into(),
        State::Lapsed => "a release went unclaimed, so what is left is refundable".into(),
        State::Stopped => "contributors voted, so what is left is refundable".into(),
        State::Claimed => "paid out in full".into(),
        _ => campaign.lapses_at.map_or("ending now".into(), |at| {
            format!("lapses on {} unless claimed", show_time(at))
        }),
    };
    format!("{}: {detail}", state_word(campaign.state))
}

/// Whole percent, rounded down so that 100% means met.
pub fn percent(part: i128, whole: i128) -> i128 {
    match part.checked_mul(100) {
        Some(scaled) => scaled / whole.max(1),
        None => part / (whole / 100).max(1),
    }
}

/// `600.00 of 1,000.00 USDC (60%)`.
pub fn progress(token: &Currency, pledged: i128, target: i128) -> String {
    let (figure, goal) = (token.figure(pledged), token.show(target));
    format!("{figure} of {goal} ({}%)", percent(pledged, target))
}

/// What a contributor agrees to, beyond the target.
pub fn terms(token: &Currency, creator: &Address, terms: &Terms) -> Facts {
    let mut facts = vec![
        ("Deadline", show_time(terms.deadline)),
        ("Token", format!("{} {}", token.symbol, terms.token)),
        ("Creator", creator.to_string()),
    ];
    facts.extend((terms.beneficiary.as_ref()).map(|to| ("Beneficiary", to.to_string())));
    let limits = [
        ("Minimum pledge", terms.min_pledge),
        ("Cap per address", terms.max_per_contributor),
        ("Hard cap", terms.hard_cap),
    ];
    for (label, limit) in limits {
        facts.extend(limit.map(|amount| (label, token.show(amount))));
    }
    if let Some((bonus, until)) = terms.bonus.zip(terms.bonus_until) {
        let (bonus, until) = (token.show(bonus), show_time(until));
        let offer = format!("{bonus} if it fails, for pledges before {until}");
        facts.push(("Bonus", offer));
    }
    for milestone in &terms.milestones {
        let (share, time) = (show_percent(milestone.share_bps), milestone.release_at);
        facts.push(("Milestone", format!("{share} on {}", show_time(time))));
    }
    facts.push(("Claim window", show_duration(terms.claim_window)));
    facts
}
