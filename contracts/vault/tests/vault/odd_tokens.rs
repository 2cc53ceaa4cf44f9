use payrill_testkit::odd_token::{Behaviour, OddToken, OddTokenClient};
use payrill_vault::{Error, State, Terms};
use soroban_sdk::{Address, testutils::Address as _, vec};

use crate::fixture::*;

struct Odd {
    w: World,
    token: OddTokenClient<'static>,
    id: u64,
}

impl Odd {
    fn open(change: impl FnOnce(&mut Terms)) -> Self {
        let w = World::new();
        let token = OddToken::deploy(&w.env, 18);
        token.mint(&w.creator, &FUNDS);
        let id = w.open(|terms| {
            terms.token = token.address.clone();
            change(terms);
        });
        Self { w, token, id }
    }

    fn backer(&self, amount: i128) -> Address {
        let backer = Address::generate(&self.w.env);
        self.token.mint(&backer, &amount);
        self.w.vault.contribute(&self.id, &backer, &amount);
        backer
    }
}

#[test]
fn a_pledge_that_does_not_arrive_whole_is_refused() {
    let Odd { w, token, id } = Odd::open(plain);
    for short in [
        Behaviour::TaxesReceiver,
        Behaviour::MovesHalf,
        Behaviour::MovesNothing,
    ] {
        token.behave(&short);
        let refused = w.vault.try_contribute(&id, &w.creator, &100);
        assert_error(refused, Error::WrongAmountMoved);
    }
    assert_eq!(w.campaign(id).contributors, 0);
}

#[test]
fn a_refund_that_moves_in_part_leaves_the_rest_owed() {
    let odd = Odd::open(plain);
    let backer = odd.backer(100);
    let Odd { w, token, id } = odd;
    w.at(DEADLINE);
    token.behave(&Behaviour::MovesHalf);
    assert_eq!(w.vault.refund(&id, &backer), 50);
    assert_eq!(w.vault.refund(&id, &backer), 25);
    token.behave(&Behaviour::Traps);
    assert_eq!(
        w.vault.refund_batch(&id, &w.list(&[&backer])),
        vec![&w.env, 0]
    );

    token.behave(&Behaviour::Honest);
    assert_eq!(w.vault.refund(&id, &backer), 25);
    assert_eq!(w.contribution(id, &backer).refunded, 100);
}

#[test]
fn withdrawals_claims_and_the_bonus_are_booked_by_what_moved() {
    let odd = Odd::open(bonus(100));
    let backer = odd.backer(TARGET + 10);
    let Odd { w, token, id } = odd;
    token.behave(&Behaviour::MovesHalf);
    assert_eq!(w.vault.withdraw_pledge(&id, &backer, &20), 10);
    w.at(DEADLINE);
    assert_eq!(w.vault.claim(&id), 500);
    let campaign = w.campaign(id);
    assert_eq!(campaign.state, State::Releasing);
    assert_eq!((campaign.claimable, campaign.bonus_due), (500, 50));

    token.behave(&Behaviour::Honest);
    assert_eq!(w.vault.claim(&id), 500);
    assert_eq!(token.balance(&w.vault.address), 0);
}

#[test]
fn a_token_that_charges_the_vault_cannot_reach_other_pledges() {
    let odd = Odd::open(plain);
    let (backer, _) = (odd.backer(100), odd.backer(100));
    let Odd { w, token, id } = odd;
    w.at(DEADLINE);
    token.behave(&Behaviour::TaxesSender);
    assert_error(w.vault.try_refund(&id, &backer), Error::WrongAmountMoved);
    assert_eq!(token.balance(&w.vault.address), 200);
}

#[test]
fn a_refund_that_cannot_be_measured_is_undone() {
    let odd = Odd::open(plain);
    let backer = odd.backer(100);
    let Odd { w, token, id } = odd;
    w.at(DEADLINE);
    token.behave(&Behaviour::TrapsAfterMoving);
    let unmeasured = w.vault.try_refund_batch(&id, &w.list(&[&backer]));
    assert_error(unmeasured, Error::WrongAmountMoved);
    token.behave(&Behaviour::Honest);
    assert_eq!(w.vault.refund(&id, &backer), 100);
}

#[test]
fn the_largest_amounts_are_shared_without_overflow() {
    let odd = Odd::open(|terms| {
        bonus(7)(terms);
        milestones(&[(DEADLINE, 3_333), (DEADLINE + 1, 6_667)])(terms);
        terms.hard_cap = Some(i128::MAX);
    });
    let third = (i128::MAX - 7) / 3;
    let (large, small) = (odd.backer(2 * third), odd.backer(third));
    let Odd { w, token, id } = odd;
    let over = w.vault.try_contribute(&id, &w.creator, &1);
    assert_error(over, Error::HardCapExceeded);
    w.at(DEADLINE);
    w.vault.claim(&id);
    w.vault.vote_to_stop(&id, &large);

    let left = w.campaign(id).balance;
    assert_eq!(w.vault.refund(&id, &small), left / 3);
    assert_eq!(w.vault.refund(&id, &large), left - left / 3);
    assert_eq!(token.balance(&w.vault.address), 0);
}
