use payrill_common::ttl::FULL;
use payrill_testkit::ledger::ttl;
use soroban_sdk::{
    Address, IntoVal, Symbol, Val, Vec,
    testutils::{Deployer, Ledger},
    vec,
};

use crate::{calendar::date, fixture::*};

pub fn member_key(w: &World, id: &str) -> u128 {
    let hash = w.env.crypto().sha256(&w.text(id).to_bytes()).to_array();
    u128::from(w.team) << 64 | u128::from(u64::from_be_bytes(*hash.first_chunk().unwrap()))
}

impl World {
    /// Makes every kind of entry, and returns the receiver.
    fn with_everything(&self) -> Address {
        let (first, a) = (self.hire("a", 1_000), self.address());
        self.manage(&[self.leave("a", At(day(700)))]);
        self.move_pay("a", &first, &a);
        self.set_payout(&a, &[], true);
        self.fund(100_000);
        a
    }

    /// Ledgers left on each of them.
    fn lifetimes(&self, a: &Address) -> [u32; 10] {
        let (env, team, member) = (&self.env, self.team, member_key(self, "a"));
        let tag = |name| Symbol::new(env, name);
        let keys: [Val; 10] = [
            (tag("Teams"), &self.employer).into_val(env),
            (tag("Terms"), team).into_val(env),
            (tag("Books"), team).into_val(env),
            (tag("Curve"), team, 0_u32).into_val(env),
            (tag("Curve"), team, 1_u32).into_val(env),
            (tag("Roster"), team, 0_u32).into_val(env),
            (tag("Tally"), team, 0_u32).into_val(env),
            member.into_val(env),
            (tag("Moves"), member).into_val(env),
            (tag("Payout"), a, &self.asset.address).into_val(env),
        ];
        keys.map(|key| ttl(env, &self.salary.address, &key))
    }
}

#[test]
fn a_year_archived_loses_nothing_and_misses_no_date() {
    let w = World::paying(Period::Month);
    w.at(date(2027, 1, 1));
    let (a, b, savings) = (w.hire("a", 5_000), w.hire("b", 3_000), w.address());
    w.set_payout(&a, &[(&savings, 1_000)], false);
    w.change(&[w.raise("a", 6_000, At(date(2027, 7, 1)))]);
    w.manage(&[w.end("b", At(date(2027, 10, 1)))]);
    w.fund(16_000);
    w.at(date(2027, 2, 1));
    w.withdraw("a", &a);

    w.at(date(2028, 6, 1));
    assert_eq!(w.withdraw("b", &b), 6_000);
    assert!(w.env.cost_estimate().resources().disk_read_entries >= 4);
    assert_eq!(w.salary.get_teams(&w.employer), vec![&w.env, w.team]);
    assert_eq!(w.salary.get_people(&w.team, &0, &100).len(), 2);
    w.fund(w.status().arrears);
    assert_eq!((w.withdraw("a", &a), w.withdraw("b", &b)), (91_000, 21_000));
    assert_eq!((w.asset.balance(&savings), w.held()), (9_600, 0));
}

#[test]
fn new_entries_live_120_days_where_the_network_gives_less() {
    let mut w = World::new();
    w.env.ledger().set_min_persistent_entry_ttl(120_960);
    w.employer = w.asset.holder(FUNDS);
    w.open("on testnet", &w.asset.address.clone(), TEN_DAYS);
    assert_eq!(w.lifetimes(&w.with_everything()), [FULL; 10]);
}

#[test]
fn only_a_bump_pays_rent_and_it_renews_everything() {
    let w = World::new();
    let a = w.with_everything();
    w.at(day(100));
    let low = w.lifetimes(&a);
    w.withdraw("a", &a);
    w.fund(1);
    w.change(&[w.raise("a", 5, Now)]);
    assert_eq!(w.lifetimes(&a), low);

    w.env.set_auths(&[]);
    w.salary.bump_team_ttl(&w.team, &0, &100);
    let bump_payouts = |receivers: &[Address]| {
        w.salary
            .try_bump_payouts_ttl(&w.asset.address, &Vec::from_slice(&w.env, receivers))
    };
    assert_eq!(bump_payouts(&[w.address(), a.clone()]), Ok(Ok(())));
    assert_eq!(w.lifetimes(&a), [FULL; 10]);
    assert_error(bump_payouts(&[]), Error::InvalidBatch);
    assert_error(bump_payouts(&std::vec![a; 101]), Error::InvalidBatch);

    w.salary.bump_contract_ttl();
    assert_eq!(
        w.env
            .deployer()
            .get_contract_instance_ttl(&w.salary.address),
        FULL
    );
}
