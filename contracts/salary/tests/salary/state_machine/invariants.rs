//! The invariants of docs/salary.md, under the same numbers.

use super::{actions::Pair, model::Model};
use crate::fixture::*;

/// What the contract shows after an action.
pub struct Seen {
    pub team: Team,
    people: Vec<Person>,
    now: u64,
}

impl Seen {
    pub fn of(Pair { w, model, .. }: &Pair) -> Self {
        let people = w.salary.get_people(&w.team, &0, &100).iter().collect();
        Self {
            team: w.status(),
            people,
            now: model.now,
        }
    }

    pub fn check(&self, pair: &Pair, before: &Self) {
        self.money_is_conserved(pair);
        self.pay_is_exact(pair);
        self.everyone_is_funded_to_one_moment(&pair.model);
        self.what_can_be_taken_is_there(&pair.model);
        self.nothing_earned_or_funded_falls(before);
    }

    fn sum(&self, field: fn(&Person) -> i128) -> i128 {
        self.people.iter().map(field).sum()
    }

    /// 1.
    fn money_is_conserved(
        &self,
        Pair {
            w,
            model,
            addresses,
            ..
        }: &Pair,
    ) {
        let (kept, withdrawn) = (
            model.deposited - model.reclaimed,
            self.sum(|person| person.withdrawn),
        );
        assert_eq!([self.team.balance, w.held()], [kept - withdrawn; 2]);
        assert_eq!(
            addresses.iter().map(|to| w.asset.balance(to)).sum::<i128>(),
            withdrawn
        );
    }

    /// 2 and 6.
    fn pay_is_exact(
        &self,
        Pair {
            model, addresses, ..
        }: &Pair,
    ) {
        assert_eq!(self.people.len(), model.workers.len());
        for (who, (person, worker)) in self.people.iter().zip(&model.workers).enumerate() {
            let (earned, funded) = (model.earned(who), model.funded(who));
            assert_eq!((person.status, person.amount), worker.status(self.now));
            assert_eq!(Vec::from_iter(person.steps.iter()), worker.steps);
            assert_eq!((person.earned, person.arrears), (earned, earned - funded));
            assert_eq!(person.withdrawn + person.withdrawable, funded);

            let shares = model
                .shares(who, earned)
                .into_iter()
                .zip(model.shares(who, funded));
            let claims = worker
                .stretches
                .iter()
                .zip(shares)
                .map(|(stretch, (earned, funded))| Claim {
                    receiver: addresses[stretch.receiver].clone(),
                    named: addresses[stretch.named].clone(),
                    earned,
                    withdrawn: stretch.withdrawn,
                    withdrawable: funded - stretch.withdrawn,
                    arrears: earned - funded,
                });
            assert_eq!(Vec::from_iter(person.claims.iter()), Vec::from_iter(claims));
        }
        let cost = self.sum(|person| person.amount * i128::from(person.status == Status::Working));
        assert_eq!((self.team.cost, self.team.arrears), (cost, model.arrears()));
    }

    /// 3.
    fn everyone_is_funded_to_one_moment(&self, model: &Model) {
        match self.team.funded_until {
            Some(time) => assert!(model.reaches(time) && !model.reaches(time + 1)),
            None => assert!(model.reaches(self.now + 36_600 * DAY)),
        }
    }

    /// 4.
    fn what_can_be_taken_is_there(&self, model: &Model) {
        assert_eq!(self.team.reclaimable, model.reclaimable());
        assert!(
            self.sum(|person| person.withdrawable) + self.team.reclaimable <= self.team.balance
        );
        assert!(self.team.reclaimable == 0 || self.sum(|person| person.arrears) == 0);
    }

    /// 5.
    fn nothing_earned_or_funded_falls(&self, before: &Self) {
        for (person, was) in self.people.iter().zip(&before.people) {
            for (claim, was) in person.claims.iter().zip(was.claims.iter()) {
                assert!(claim.earned >= was.earned);
                assert!(claim.earned - claim.arrears >= was.earned - was.arrears);
            }
        }
    }

    /// Whether the team is dry while a change is still to come.
    pub fn is_dry_with_changes_pending(&self) -> bool {
        let mut steps = self.people.iter().flat_map(|person| person.steps.iter());
        self.team.arrears > 0 && steps.any(|step| step.at > self.now)
    }
}
