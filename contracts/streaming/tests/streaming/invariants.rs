//! Random histories, checked after every step against the model and the
//! invariants in docs/streaming.md.

use payrill_testkit::property::seeded;
use proptest::{collection, prelude::*};

use crate::{
    fixture::*,
    model::{Model, PEOPLE, Phase, Plan, SENDER},
};

#[derive(Clone, Debug)]
enum Step {
    Wait(u64),
    Withdraw {
        person: usize,
        percent: i128,
    },
    KeeperPays,
    Push(usize),
    TogglePause,
    Cancel,
    ClaimRefund,
    TopUp {
        percent: i128,
    },
    Trigger,
    SenderRedirects {
        to: usize,
        pays: bool,
    },
    ReceiverMoves(usize),
    Split {
        person: usize,
        to: usize,
        share_bps: u32,
    },
    ToggleFrozen(usize),
}

fn steps() -> impl Strategy<Value = Step> {
    prop_oneof![
        8 => (1..40_u64).prop_map(Step::Wait),
        4 => (0..PEOPLE, 1..150_i128).prop_map(|(person, percent)| Step::Withdraw { person, percent }),
        2 => Just(Step::KeeperPays),
        2 => (0..PEOPLE).prop_map(Step::Push),
        3 => Just(Step::TogglePause),
        1 => Just(Step::Cancel),
        1 => Just(Step::ClaimRefund),
        2 => (1..120_i128).prop_map(|percent| Step::TopUp { percent }),
        2 => Just(Step::Trigger),
        5 => (0..PEOPLE, any::<bool>()).prop_map(|(to, pays)| Step::SenderRedirects { to, pays }),
        3 => (0..PEOPLE).prop_map(Step::ReceiverMoves),
        1 => (0..PEOPLE, 0..PEOPLE, 1..=10_000_u32).prop_map(|(person, to, share_bps)| Step::Split { person, to, share_bps }),
        2 => (0..PEOPLE).prop_map(Step::ToggleFrozen),
    ]
}

prop_compose! {
    fn plans()(
        amount in prop_oneof![1..50_i128, 1..1_000_000_000_000_i128],
        buffer_percent in prop_oneof![Just(0), 1..60_i128],
        starts_in in prop_oneof![Just(0), 1..60_u64],
        duration in 60..400_u64,
        tick in prop_oneof![3 => Just(1), 1 => Just(60)],
        cliff_bps in prop_oneof![Just(0), 0..=10_000_u32],
        cliff_after in prop_oneof![Just(0), 0..60_u64],
        receiver in 0..PEOPLE,
    ) -> Plan {
        Plan { amount, buffer: amount * buffer_percent / 100, starts_in, duration, tick, cliff_bps, cliff_after, receiver }
    }
}

/// The contract and the model, side by side.
struct World {
    p: Payroll,
    people: Vec<Address>,
    frozen: [bool; PEOPLE],
    splits: [Option<(usize, u32)>; PEOPLE],
    received: [i128; PEOPLE],
    streams: Vec<(Id, Model)>,
    earned_before: Vec<i128>,
}

impl World {
    fn new(plans: Vec<Plan>) -> Self {
        let p = Payroll::new();
        p.allow(FUNDS);
        let mut people: Vec<_> = (0..SENDER).map(|_| Address::generate(&p.env)).collect();
        people.push(p.sender.clone());
        let create = |plan: Plan| {
            let id = p.create(|terms, payee| {
                (terms.start_now, terms.start_time) = (false, GENESIS + plan.starts_in);
                (terms.duration, terms.accrual_frequency) = (plan.duration, plan.tick);
                (terms.cliff_percentage, terms.cliff_time) =
                    (plan.cliff_bps, terms.start_time + plan.cliff_after);
                (payee.amount, payee.initial_buffer_amount) = (plan.amount, plan.buffer);
                payee.receiver = people[plan.receiver].clone();
            });
            (id, Model::new(plan))
        };
        let streams: Vec<_> = plans.into_iter().map(create).collect();
        Self {
            frozen: Default::default(),
            splits: Default::default(),
            received: Default::default(),
            earned_before: streams.iter().map(|(_, model)| model.earned).collect(),
            streams,
            people,
            p,
        }
    }

    fn apply(&mut self, index: usize, step: &Step) {
        let id = self.streams[index].0.clone();
        let receiver = self.model(index).receiver();
        match *step {
            Step::Wait(seconds) => self.wait(seconds),
            Step::Withdraw { person, percent } => {
                let payable = self.model(index).payable_to(person);
                let amount = payable.min(payable * percent / 100);
                let result = named(self.p.contract.try_withdraw_stream(
                    &self.people[person],
                    &id,
                    &Some(amount),
                ));
                assert_eq!(result.unwrap_or(0), self.pay(index, person, amount));
            }
            Step::KeeperPays => {
                let result = self.p.withdraw_as(&self.p.keeper, &id);
                assert_eq!(result.unwrap_or(0), self.settle(index));
            }
            Step::Push(person) => {
                let result = named(self.p.contract.try_push_payout(&id, &self.people[person]));
                if self.model(index).is_earning(person) {
                    assert_eq!(result, Err(Error::NotAllowed));
                } else {
                    let payable = self.model(index).payable_to(person);
                    assert_eq!(result.unwrap_or(0), self.pay(index, person, payable));
                }
            }
            Step::TogglePause => self.toggle_pause(index, &id),
            Step::Cancel => {
                let result = self.p.cancel(&id);
                if self.accepted_unless_ended(index, result) {
                    self.model(index).enter(Phase::Cancelled);
                    self.settle(index);
                    self.refund(index);
                }
            }
            Step::ClaimRefund => {
                let result = named(self.p.contract.try_claim_refund(&id));
                assert_eq!(result.unwrap_or(0), self.refund(index));
            }
            Step::TopUp { percent } => {
                let room = self.model(index).room();
                let amount = room * percent / 100;
                let result = self.p.top_up(&id, amount);
                self.deposit(index, if amount <= room { amount } else { 0 }, result);
            }
            Step::Trigger => {
                let expected = self.model(index).triggered_top_up();
                self.deposit(
                    index,
                    expected,
                    named(self.p.contract.try_trigger_topup(&id, &None)),
                );
            }
            Step::SenderRedirects { to, pays } => self.redirect(index, &id, to, pays),
            Step::ReceiverMoves(to) if receiver == SENDER => self.redirect(index, &id, to, true),
            Step::ReceiverMoves(to) => {
                self.p
                    .contract
                    .change_recipient(&self.people[receiver], &id, &self.people[to]);
                self.model(index).move_receiver(to);
            }
            Step::Split {
                person,
                to,
                share_bps,
            } => {
                let split = Split {
                    to: self.people[to].clone(),
                    share_bps,
                };
                self.p
                    .contract
                    .set_split(&self.people[person], &self.p.usd.address, &Some(split));
                self.splits[person] = Some((to, share_bps));
            }
            Step::ToggleFrozen(person) => self.set_frozen(person, !self.frozen[person]),
        }
        self.check();
    }

    fn model(&mut self, index: usize) -> &mut Model {
        &mut self.streams[index].1
    }

    fn wait(&mut self, seconds: u64) {
        ledger::advance(&self.p.env, seconds);
        for (_, model) in &mut self.streams {
            (0..seconds).for_each(|_| model.pass_a_second());
        }
    }

    fn set_frozen(&mut self, person: usize, frozen: bool) {
        let action = if frozen {
            Asset::freeze
        } else {
            Asset::unfreeze
        };
        action(&self.p.usd, &self.people[person]);
        self.frozen[person] = frozen;
    }

    fn accepted_unless_ended(&mut self, index: usize, result: Result<(), Error>) -> bool {
        assert_eq!(
            result,
            if self.model(index).has_ended() {
                Err(Error::Ended)
            } else {
                Ok(())
            }
        );
        result.is_ok()
    }

    fn toggle_pause(&mut self, index: usize, id: &Id) {
        let result = named(self.p.contract.try_pause_resume_stream(&self.p.sender, id));
        if self.accepted_unless_ended(index, result) {
            let model = self.model(index);
            model.enter(if model.phase == Phase::Paused {
                Phase::Running
            } else {
                Phase::Paused
            });
        }
    }

    fn redirect(&mut self, index: usize, id: &Id, to: usize, pays: bool) {
        if to == self.model(index).receiver() {
            return;
        }
        let change = if pays {
            StreamingClient::try_change_recipient
        } else {
            StreamingClient::try_change_recipient_without_payout
        };
        let result = named(change(
            &self.p.contract,
            &self.p.sender,
            id,
            &self.people[to],
        ));
        if self.accepted_unless_ended(index, result) {
            if pays {
                self.settle(index);
            }
            self.model(index).replace_receiver(to);
        }
    }

    fn deposit(&mut self, index: usize, amount: i128, result: Result<i128, Error>) {
        let amount = if self.frozen[SENDER] { 0 } else { amount };
        assert_eq!(result.unwrap_or(0), amount);
        self.model(index).deposit(amount);
    }

    fn settle(&mut self, index: usize) -> i128 {
        let receiver = self.model(index).receiver();
        let payable = self.model(index).payable_to(receiver);
        self.pay(index, receiver, payable)
    }

    fn pay(&mut self, index: usize, person: usize, amount: i128) -> i128 {
        let (to, share) = match self.splits[person] {
            Some((to, bps)) if !self.frozen[to] => (to, amount * i128::from(bps) / 10_000),
            _ => (person, 0),
        };
        if self.frozen[person] && share < amount {
            return 0;
        }
        self.received[to] += share;
        self.received[person] += amount - share;
        self.model(index).pay(person, amount);
        amount
    }

    fn refund(&mut self, index: usize) -> i128 {
        let possible = !self.frozen[SENDER] && self.model(index).phase == Phase::Cancelled;
        if possible {
            self.model(index).refund()
        } else {
            0
        }
    }

    fn check(&mut self) {
        let (mut owed, mut spent) = (0, 0);
        for ((id, model), earned_before) in self.streams.iter().zip(&mut self.earned_before) {
            let s = self.p.get(id);
            assert_eq!(
                (
                    s.earned,
                    s.deposited,
                    s.withdrawn,
                    s.refunded,
                    s.arrears,
                    s.withdrawable
                ),
                (
                    model.earned,
                    model.deposited,
                    model.paid,
                    model.refunded,
                    model.arrears(),
                    model.payable_to(model.receiver())
                ),
            );
            assert_eq!(
                s.deposited,
                s.withdrawn + s.refunded + model.held(),
                "deposits = paid + refunded + held"
            );
            assert!(
                (*earned_before..=s.payee.amount).contains(&s.earned),
                "earned never falls, nor passes the amount"
            );
            if s.status == Status::Paused {
                assert_eq!(s.earned, *earned_before, "a paused stream earns nothing");
            }
            *earned_before = s.earned;
            owed += model.held();
            spent += s.deposited - s.refunded;
        }
        let balance = |holder| self.p.usd.balance(holder);
        assert_eq!(
            balance(&self.p.contract.address),
            owed,
            "the contract holds what it owes"
        );
        let mut balances: Vec<_> = self.people.iter().map(balance).collect();
        balances[SENDER] -= FUNDS - spent;
        assert_eq!(
            balances, self.received,
            "pay reaches only whoever earned it"
        );
    }

    fn push_all(&mut self, index: usize) {
        (0..PEOPLE).for_each(|person| self.apply(index, &Step::Push(person)));
        let s = self.p.get(&self.streams[index].0);
        assert_eq!(
            s.withdrawn,
            s.earned - s.arrears,
            "a stream that stands still pays out with no signature"
        );
    }

    /// Lets every stream finish and pushes all pay, which must empty the contract.
    fn wind_up(&mut self) {
        (0..PEOPLE).for_each(|person| self.set_frozen(person, false));
        for index in 0..self.streams.len() {
            if self.model(index).phase == Phase::Paused {
                self.push_all(index);
                self.apply(index, &Step::TogglePause);
            }
            self.apply(index, &Step::Wait(500));
            self.apply(index, &Step::TopUp { percent: 100 });
            self.apply(index, &Step::ClaimRefund);
            self.push_all(index);
            let s = self.p.get(&self.streams[index].0);
            let due = if s.status == Status::Completed {
                s.payee.amount
            } else {
                s.earned
            };
            assert_eq!(
                s.withdrawn, due,
                "a finished stream has paid to the last unit"
            );
        }
        assert_eq!(
            self.p.usd.balance(&self.p.contract.address),
            0,
            "all money can leave"
        );
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_history_matches_the_model_and_keeps_the_invariants(
        plans in collection::vec(plans(), 2),
        history in collection::vec((0..2_usize, steps()), 1..50),
    ) {
        let mut world = World::new(plans);
        for (index, step) in &history {
            world.apply(*index, step);
        }
        world.wind_up();
    }
}
