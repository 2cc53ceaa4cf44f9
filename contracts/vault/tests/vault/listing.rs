use payrill_testkit::{asset::classic_account, meter::Cost};
use payrill_vault::{CampaignSummary, Error, State};
use soroban_sdk::Address;

use crate::fixture::*;

#[test]
fn campaigns_are_listed_newest_first_in_pages() {
    let w = World::new();
    let page = |after, limit| -> Vec<u64> {
        let page = w.vault.list_campaigns(&after, &limit);
        page.iter().map(|campaign| campaign.id).collect()
    };
    assert!(page(None, 2).is_empty());
    let [first, second, third] = [1, 2, 3].map(|target| w.open(|t| t.target = target));
    assert_eq!(page(None, 2), [third, second]);

    w.open(plain);
    assert_eq!(page(Some(second), 2), [first]);
    assert!(page(Some(first), 2).is_empty());
}

#[test]
fn a_listed_campaign_shows_its_progress() {
    let w = World::new();
    let id = w.open(plain);
    w.backer(id, 40);
    w.at(DEADLINE);
    let expected = CampaignSummary {
        id,
        creator: w.creator.clone(),
        title: w.terms().title,
        token: w.asset.address.clone(),
        target: TARGET,
        deadline: DEADLINE,
        state: State::Failed,
        pledged: 40,
    };
    assert_eq!(w.vault.list_campaigns(&None, &1).first(), Some(expected));
}

#[test]
fn each_contributor_is_listed_once_with_their_refund_status() {
    let w = World::new();
    let id = w.open(plain);
    let page = |after: Option<&Address>, limit| -> Vec<_> {
        let page = w.vault.list_contributions(&id, &after.cloned(), &limit);
        page.iter()
            .map(|c| (c.contributor, c.pledged, c.refunded, c.refundable))
            .collect()
    };
    assert!(page(None, 2).is_empty());
    let [first, second, third] = [10, 20, 30].map(|amount| w.backer(id, amount));
    w.vault.withdraw_pledge(&id, &first, &10);
    w.vault.contribute(&id, &first, &5);
    w.at(DEADLINE);
    w.vault.refund(&id, &second);

    let newest = [(third, 30, 0, 30), (second.clone(), 20, 20, 0)];
    assert_eq!(page(None, 2), newest);
    assert_eq!(page(Some(&second), 2), [(first, 5, 0, 5)]);
    assert_eq!(w.campaign(id).contributors, 3);
    let unknown = Some(w.creator.clone());
    let refused = w.vault.try_list_contributions(&id, &unknown, &1);
    assert_error(refused, Error::NoPledge);
}

#[test]
fn the_largest_page_of_campaigns_fits_in_a_transaction() {
    let mut w = World::new();
    w.creator = classic_account(&w.env);
    for target in 1..=25 {
        w.open(|t| (t.target, t.title) = (target, w.text(&"x".repeat(200))));
    }
    let page = w.vault.list_campaigns(&None, &25);
    assert_eq!(page.len(), 25);
    assert!(Cost::of(&w.env, page).limit_share <= 1.0);
}

#[test]
fn page_sizes_are_bounded() {
    let w = World::new();
    let id = w.open(plain);
    for limit in [0, 26] {
        let refused = w.vault.try_list_campaigns(&None, &limit);
        assert_error(refused, Error::InvalidPageSize);
    }
    for limit in [0, 51] {
        let refused = w.vault.try_list_contributions(&id, &None, &limit);
        assert_error(refused, Error::InvalidPageSize);
    }
    w.vault.list_contributions(&id, &None, &50);
}
