use payrill_testkit::asset::classic_account;
use payrill_vault::{Error, Refunded};
use soroban_sdk::{Address, Vec, map, testutils::Address as _, vec};

use crate::fixture::*;

#[test]
fn a_failed_campaign_refunds_from_the_second_of_the_deadline() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 300);
    w.vault.contribute(&id, &backer, &20);
    w.backer(id, 100);
    w.at(DEADLINE - 1);
    assert_error(w.vault.try_refund(&id, &backer), Error::NotRefundable);
    let batch = w.vault.try_refund_batch(&id, &w.list(&[&backer]));
    assert_error(batch, Error::NotRefundable);

    w.at(DEADLINE);
    assert_eq!(w.contribution(id, &backer).refundable, 320);
    assert_eq!(w.vault.refund(&id, &backer), 320);

    let amounts = map![&w.env, (backer.clone(), 320)];
    w.assert_events(&[&Refunded { id, amounts }]);
    let after = w.contribution(id, &backer);
    assert_eq!(
        (after.pledged, after.refunded, after.refundable),
        (320, 320, 0)
    );
    let campaign = w.campaign(id);
    assert_eq!((campaign.refunded, campaign.balance), (320, 100));
    assert_eq!(w.asset.balance(&backer), FUNDS);
}

#[test]
fn nobody_is_refunded_twice() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 100);
    w.backer(id, 500);
    w.at(DEADLINE);
    w.vault.refund(&id, &backer);

    assert_error(w.vault.try_refund(&id, &backer), Error::AlreadyRefunded);
    let again = w.vault.refund_batch(&id, &w.list(&[&backer]));
    w.assert_events(&[]);
    assert_eq!((again, w.held()), (vec![&w.env, 0], 500));
}

#[test]
fn there_is_no_refund_without_a_pledge() {
    let w = World::new();
    let (id, other) = (w.open(plain), w.open(|t| t.target = 5));
    let (left, elsewhere) = (w.backer(id, 100), w.backer(other, 100));
    w.vault.withdraw_pledge(&id, &left, &100);
    w.at(DEADLINE);
    assert_error(w.vault.try_refund(&id, &left), Error::NoPledge);
    assert_error(w.vault.try_refund(&id, &elsewhere), Error::NoPledge);
    let batch = w.vault.refund_batch(&id, &w.list(&[&left]));
    w.assert_events(&[]);
    assert_eq!(batch, vec![&w.env, 0]);
}

#[test]
fn a_batch_skips_frozen_and_full_trustlines_and_they_keep_their_claims() {
    let w = World::new();
    let id = w.open(plain);
    let [frozen, full, fine] = [10, 20, 30].map(|amount| {
        let account = classic_account(&w.env);
        w.asset.trust(&account, 100);
        w.asset.mint(&account, amount);
        w.vault.contribute(&id, &account, &amount);
        account
    });
    w.asset.freeze(&frozen);
    w.asset.trust(&full, 19);
    w.at(DEADLINE);
    assert_error(w.vault.try_refund(&id, &frozen), Error::TransferFailed);

    let everyone = w.list(&[&frozen, &full, &fine]);
    assert_eq!(w.vault.refund_batch(&id, &everyone), vec![&w.env, 0, 0, 30]);
    let amounts = map![&w.env, (fine, 30)];
    w.assert_events(&[&Refunded { id, amounts }]);
    let skipped = w.contribution(id, &frozen);
    assert_eq!((skipped.refunded, skipped.refundable), (0, 10));
    assert!(!skipped.fully_refunded);
    assert_error(w.vault.try_refund(&id, &frozen), Error::TransferFailed);

    w.asset.unfreeze(&frozen);
    w.asset.trust(&full, 20);
    assert_eq!(w.vault.refund(&id, &frozen), 10);
    assert_eq!(w.vault.refund_batch(&id, &everyone), vec![&w.env, 0, 20, 0]);
    assert_eq!(w.held(), 0);
}

#[test]
fn a_refund_above_what_a_trustline_holds_leaves_in_parts() {
    const PART: i128 = 1 << 62;
    let w = World::new();
    let id = w.open(plain);
    let account = classic_account(&w.env);
    w.asset.trust(&account, i64::MAX);
    for _ in 0..3 {
        w.asset.mint(&account, PART);
        w.vault.contribute(&id, &account, &PART);
    }
    w.vault.cancel(&id);

    for left in [2 * PART, PART, 0] {
        assert_eq!(w.vault.refund(&id, &account), PART);
        assert_eq!(w.contribution(id, &account).refundable, left);
        w.asset.client().burn(&account, &PART);
    }
    assert_eq!(w.held(), 0);
}

#[test]
fn a_bad_batch_moves_nothing() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 100);
    w.at(DEADLINE);
    let push = |batch: &[&Address]| w.vault.try_refund_batch(&id, &w.list(batch));
    assert_error(push(&[]), Error::InvalidBatch);
    assert_error(push(&[&backer, &backer]), Error::InvalidBatch);
    assert_error(push(&[&backer, &w.creator]), Error::NoPledge);
    assert_eq!(w.held(), 100);
}

#[test]
fn a_batch_takes_forty_eight_contributors_and_no_more() {
    let w = World::new();
    let id = w.open(plain);
    let mut batch = Vec::from_iter(&w.env, (0..48).map(|_| w.backer(id, 1)));
    w.at(DEADLINE);
    w.vault.refund_batch(&id, &batch);
    assert_eq!(w.held(), 0);

    batch.push_back(Address::generate(&w.env));
    assert_error(w.vault.try_refund_batch(&id, &batch), Error::InvalidBatch);
    let bump = w.vault.try_bump_campaign_ttl(&id, &batch);
    assert_error(bump, Error::InvalidBatch);
}
