//! A campaign in words.

use payrill_client::Address;
use payrill_client::vault::{State, Terms};
use payrill_engine::amount::{Currency, show_percent};
use payrill_engine::time::{show_duration, show_time};

pub type Facts = Vec<(&'static str, String)>;

pub const STATES: [&str; 8] = [
    "open",
    "funded",
    "releasing",
    "claimed",
    "failed",
    "cancelled",
    "lapsed",
    "stopped",
];

pub fn state(state: State) -> &'static str {
    STATES[state as usize]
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
