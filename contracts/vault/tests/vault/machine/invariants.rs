use payrill_testkit::ledger::DAY;
use payrill_vault::{Campaign, Contribution, State};

use super::steps::{Action, CAMPAIGNS, Machine};

pub fn check_step(machine: &Machine, before: &[Campaign], after: &[Campaign]) {
    the_vault_holds_what_it_owes(machine, after);
    for (index, (before, after)) in before.iter().zip(after).enumerate() {
        campaigns_never_share_money(after, &machine.net_paid[index]);
        if before != after {
            let pledges = contributions(machine, after.id);
            totals_match_the_pledges(after, &pledges);
            no_unit_is_claimed_and_refunded(before, after);
            an_ending_is_final(before, after);
            giving_up_returns_all_that_is_unclaimed(before, after, &pledges);
        }
    }
}

/// Everyone goes silent, and a stranger pushes the money out.
pub fn all_money_can_leave(machine: &mut Machine) {
    machine.thaw();
    machine.act(0, 0, &Action::Wait(30 * DAY));
    machine.w.env.set_auths(&[]);
    for campaign in 0..CAMPAIGNS {
        machine.act(campaign, 0, &Action::RefundAll);
        machine.act(campaign, 0, &Action::ReturnBonus);
    }
    let campaigns = machine.campaigns();
    the_vault_holds_what_it_owes(machine, &campaigns);
    for (index, campaign) in campaigns.iter().enumerate() {
        assert_eq!(campaign.balance, 0);
        for (person, address) in machine.people.iter().enumerate().skip(1) {
            let pledge = machine.w.contribution(campaign.id, address);
            let net_paid = machine.net_paid[index][person];
            assert_eq!(net_paid, pledge.pledged - pledge.refunded);
            refunds_are_pro_rata(campaign, &pledge);
        }
    }
}

fn contributions(machine: &Machine, id: u64) -> Vec<Contribution> {
    let page = machine.w.vault.list_contributions(&id, &None, &50);
    page.iter().collect()
}

fn is_refundable(state: State) -> bool {
    use State::*;
    matches!(state, Failed | Cancelled | Lapsed | Stopped)
}

fn the_vault_holds_what_it_owes(machine: &Machine, campaigns: &[Campaign]) {
    for asset in &machine.assets {
        let in_token = campaigns.iter().filter(|c| c.terms.token == asset.address);
        let owed: i128 = in_token.map(|campaign| campaign.balance).sum();
        assert_eq!(asset.balance(&machine.w.vault.address), owed);
    }
}

fn campaigns_never_share_money(campaign: &Campaign, net_paid: &[i128]) {
    assert_eq!(campaign.balance, net_paid.iter().sum::<i128>());
}

fn totals_match_the_pledges(campaign: &Campaign, pledges: &[Contribution]) {
    let sum = |part: fn(&Contribution) -> i128| pledges.iter().map(part).sum::<i128>();
    assert_eq!(campaign.contributors as usize, pledges.len());
    assert_eq!(campaign.pledged, sum(|p| p.pledged));
    assert_eq!(campaign.early, sum(|p| p.early));
    assert_eq!(campaign.refunded, sum(|p| p.refunded));
    assert_eq!(
        campaign.stop_votes,
        sum(|p| i128::from(p.voted) * p.pledged)
    );

    let terms = &campaign.terms;
    assert!(campaign.pledged <= terms.hard_cap.unwrap_or(i128::MAX));
    assert!(campaign.early <= terms.target);
    // The pledge that fills a hard cap may be below the minimum.
    let least = terms.min_pledge.filter(|_| terms.hard_cap.is_none());
    let allowed = least.unwrap_or(1)..=terms.max_per_contributor.unwrap_or(i128::MAX);
    for pledge in pledges {
        assert!(pledge.pledged == 0 || allowed.contains(&pledge.pledged));
        assert!(pledge.early <= pledge.pledged);
    }
}

fn no_unit_is_claimed_and_refunded(before: &Campaign, after: &Campaign) {
    assert!(after.balance >= 0);
    assert!(after.claimed + after.refunded <= after.pledged + shared_bonus(after));
    if after.claimed != before.claimed {
        assert!(!is_refundable(before.state) && before.pledged >= before.terms.target);
        assert_eq!(after.claimed - before.claimed, before.claimable);
    }
    assert!(after.refunded == 0 || is_refundable(after.state));
}

fn an_ending_is_final(before: &Campaign, after: &Campaign) {
    assert_eq!(before.terms, after.terms);
    if is_refundable(before.state) || before.state == State::Claimed {
        assert_eq!((before.state, before.pledged), (after.state, after.pledged));
    }
}

fn giving_up_returns_all_that_is_unclaimed(
    before: &Campaign,
    after: &Campaign,
    pledges: &[Contribution],
) {
    if before.state == State::Cancelled || after.state != State::Cancelled {
        return;
    }
    assert_eq!((after.claimed, after.claimable), (before.claimed, 0));
    let left = after.pledged - after.claimed + shared_bonus(after);
    assert_eq!(after.balance - after.bonus_due, left);
    // Each refund is quoted as if it came next, so each of its two parts is rounded down.
    let quoted: i128 = pledges.iter().map(|pledge| pledge.refundable).sum();
    assert!((0..=2 * pledges.len() as i128).contains(&(left - quoted)));
}

fn shared_bonus(campaign: &Campaign) -> i128 {
    let lost =
        is_refundable(campaign.state) && campaign.state != State::Stopped && campaign.claimed == 0;
    i128::from(lost) * campaign.terms.bonus.unwrap_or(0).min(campaign.early)
}

/// Each of a refund's two parts is its exact share, rounded one way or the other.
fn refunds_are_pro_rata(campaign: &Campaign, pledge: &Contribution) {
    let share = |pot: i128, part: i128, whole: i128| {
        let (product, whole) = (pot * part, whole.max(1));
        (product / whole, (product + whole - 1) / whole)
    };
    let left = campaign.pledged - campaign.claimed;
    let principal = share(left, pledge.pledged, campaign.pledged);
    let bonus = share(shared_bonus(campaign), pledge.early, campaign.early);
    let fair = principal.0 + bonus.0..=principal.1 + bonus.1;
    assert!(
        fair.contains(&pledge.refunded),
        "{pledge:?} in {campaign:?}"
    );
}
