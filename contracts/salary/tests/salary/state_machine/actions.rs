//! Random actions, done to the contract and to the model alike.

use proptest::prelude::*;
use soroban_sdk::Address;

use super::model::{Model, Worker};
use crate::fixture::*;

const PEOPLE: usize = 3;
const ADDRESSES: usize = 4;

/// Times are seconds from now. A person or a claim is picked by its number, modulo how many there are.
#[derive(Clone, Debug)]
pub enum Action {
    Hire {
        who: usize,
        to: usize,
        amount: i128,
        wait: i64,
    },
    Raise {
        who: usize,
        amount: i128,
        wait: i64,
    },
    Step {
        who: usize,
        kind: Kind,
        wait: i64,
        by_manager: bool,
    },
    Cancel {
        who: usize,
        which: usize,
    },
    Redirect {
        who: usize,
        to: usize,
    },
    Credit {
        who: usize,
        amount: i128,
    },
    Fund(i128),
    FundArrears,
    Reclaim {
        halve: bool,
    },
    Withdraw {
        who: usize,
        claim: usize,
        in_part: bool,
    },
    Push {
        who: usize,
        claim: usize,
    },
    Move {
        who: usize,
        claim: usize,
        to: usize,
    },
    Wait(u64),
}

pub fn action() -> impl Strategy<Value = Action> {
    let (who, to, pick, flag) = (0..PEOPLE, 0..ADDRESSES, 0..8_usize, any::<bool>());
    let amount = prop_oneof![1..40_i128, 1_000..50_000_000_000_i128];
    // Whole weeks make dates coincide, with each other and with the present.
    let span = prop_oneof![
        Just(0),
        1..5_u64,
        (1..5_u64).prop_map(|n| n * 7 * DAY),
        0..40 * DAY
    ];
    let wait = prop_oneof![1 => Just(-9), 6 => span.clone().prop_map(u64::cast_signed)];
    let kind = prop_oneof![Just(Kind::Leave), Just(Kind::Return), Just(Kind::End)];
    prop_oneof![
        4 => (who.clone(), to.clone(), amount.clone(), wait.clone()).prop_map(|(who, to, amount, wait)| Action::Hire { who, to, amount, wait }),
        3 => (who.clone(), amount.clone(), wait.clone()).prop_map(|(who, amount, wait)| Action::Raise { who, amount, wait }),
        5 => (who.clone(), kind, wait, flag).prop_map(|(who, kind, wait, by_manager)| Action::Step { who, kind, wait, by_manager }),
        2 => (who.clone(), pick.clone()).prop_map(|(who, which)| Action::Cancel { who, which }),
        1 => (who.clone(), to.clone()).prop_map(|(who, to)| Action::Redirect { who, to }),
        2 => (who.clone(), amount.clone()).prop_map(|(who, amount)| Action::Credit { who, amount }),
        4 => amount.prop_map(Action::Fund),
        1 => Just(Action::FundArrears),
        1 => flag.prop_map(|halve| Action::Reclaim { halve }),
        3 => (who.clone(), pick.clone(), flag).prop_map(|(who, claim, in_part)| Action::Withdraw { who, claim, in_part }),
        1 => (who.clone(), pick.clone()).prop_map(|(who, claim)| Action::Push { who, claim }),
        1 => (who, pick, to).prop_map(|(who, claim, to)| Action::Move { who, claim, to }),
        7 => span.prop_map(Action::Wait),
    ]
}

pub struct Pair {
    pub w: World,
    pub model: Model,
    pub addresses: [Address; ADDRESSES],
    credits: u32,
}

impl Pair {
    /// A team with one person.
    pub fn new(period: Period) -> Self {
        let w = World::paying(period);
        let addresses = [(); ADDRESSES].map(|()| w.address());
        let mut pair = Self {
            w,
            model: Model::new(period),
            addresses,
            credits: 0,
        };
        pair.hire(0, 0, 10_000_000_007, 0);
        pair
    }

    pub fn act(&mut self, action: &Action) {
        let (w, now, hired) = (&self.w, self.model.now, self.model.workers.len());
        let known = |who: usize| (who % hired, (who % hired).to_string());
        match *action {
            Action::Hire {
                who,
                to,
                amount,
                wait,
            } => self.hire(who.min(hired), to, amount, wait),
            Action::Raise { who, amount, wait } => {
                let ((who, id), at) = (known(who), now.saturating_add_signed(wait));
                w.change(&[w.raise(&id, amount, At(at))]);
                self.model.add_step(who, Kind::Amount, Some(amount), at);
            }
            Action::Step {
                who,
                kind,
                wait,
                by_manager,
            } => {
                let ((who, id), at) = (known(who), now.saturating_add_signed(wait));
                let change = match kind {
                    Kind::Leave => w.leave(&id, At(at)),
                    Kind::Return => w.back(&id, At(at)),
                    _ => w.end(&id, At(at)),
                };
                let caller = if by_manager { &w.manager } else { &w.employer };
                w.try_change(caller, &[change]).unwrap();
                self.model.add_step(who, kind, None, at);
            }
            Action::Cancel { who, which } => {
                let (who, id) = known(who);
                let steps = &mut self.model.workers[who].steps;
                let Some(&Step { at, kind, .. }) = steps.iter().rev().cycle().nth(which % 3) else {
                    return;
                };
                if at <= now {
                    return w.assert_refused(w.cancel(&id, kind, at), Error::NothingPending);
                }
                w.change(&[w.cancel(&id, kind, at)]);
                steps.retain(|step| (step.at, step.kind) != (at, kind));
            }
            Action::Redirect { who, to } => {
                let (who, id) = known(who);
                w.change(&[w.redirect(&id, &self.addresses[to])]);
                self.model.name(who, to);
            }
            Action::Credit { who, amount } => {
                let (who, id) = known(who);
                self.credits += 1;
                w.change(&[w.credit(&id, amount, &self.credits.to_string())]);
                self.model.add_bonus(who, amount);
            }
            Action::Fund(amount) => {
                w.fund(amount);
                self.model.deposited += amount;
            }
            Action::FundArrears => self.act(&Action::Fund(self.model.arrears().max(1))),
            Action::Reclaim { halve } => {
                let all = self.model.reclaimable();
                let asked = (halve && all > 1).then_some(all / 2);
                assert_eq!(w.salary.reclaim(&w.team, &asked), asked.unwrap_or(all));
                self.model.reclaim(asked.unwrap_or(all));
            }
            Action::Withdraw {
                who,
                claim,
                in_part,
            } => {
                let (who, id) = known(who);
                let receiver = self.receiver(who, claim);
                let most = if in_part { 500_000_000 } else { i128::MAX };
                let expected = self.model.pay(who, receiver, most, |_| true);
                let asked = (expected == most).then_some(most);
                assert_eq!(
                    w.try_withdraw(&id, &self.addresses[receiver], asked),
                    Ok(expected)
                );
            }
            Action::Push { who, claim } => {
                let (who, id) = known(who);
                let (receiver, worker) = (self.receiver(who, claim), &self.model.workers[who]);
                let (present, is_working) = (
                    worker.stretches.len() - 1,
                    worker.status(now).0 == Status::Working,
                );
                let expected = self.model.pay(who, receiver, i128::MAX, |index| {
                    index < present || !is_working
                });
                assert_eq!(w.push(&[(&id, &self.addresses[receiver])]), [expected]);
            }
            Action::Move { who, claim, to } => {
                let (who, id) = known(who);
                let from = self.receiver(who, claim);
                w.move_pay(&id, &self.addresses[from], &self.addresses[to]);
                let stretches = self.model.workers[who].stretches.iter_mut();
                stretches
                    .filter(|stretch| stretch.receiver == from)
                    .for_each(|stretch| stretch.receiver = to);
            }
            Action::Wait(seconds) => {
                self.model.now += seconds;
                w.at(self.model.now);
            }
        }
    }

    fn hire(&mut self, who: usize, to: usize, amount: i128, wait: i64) {
        let (w, now) = (&self.w, self.model.now);
        let at = now.saturating_add_signed(wait);
        let change = w.start(&who.to_string(), &self.addresses[to], amount, At(at));
        if who == self.model.workers.len() {
            self.model.workers.push(Worker::default());
        }
        if self.model.workers[who].status(now).0 != Status::Ended {
            return w.assert_refused(change, Error::AlreadyEmployed);
        }
        w.change(&[change]);
        self.model.workers[who].steps.retain(|step| step.at <= now);
        self.model.name(who, to);
        self.model.add_step(who, Kind::Hire, Some(amount), at);
    }

    fn receiver(&self, who: usize, claim: usize) -> usize {
        let stretches = &self.model.workers[who].stretches;
        stretches[claim % stretches.len()].receiver
    }
}
