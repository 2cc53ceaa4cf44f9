//! Pay on its way out.
//!
//! A payment of nothing is made, booked and announced like any other. By the
//! time its transaction is applied a deposit or a date may have made it more,
//! and a transaction can touch only what its simulation touched.

use ethnum::I256;
use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, Env, String, Vec, token::TokenClient};

use crate::{
    books::{Books, Terms},
    error::Error,
    events::{Paid, SplitPaid},
    funding::portion,
    limits::{MAX_PUSHES, WHOLE_BPS},
    member::Member,
    receivers::receiver_of,
    storage,
    types::{Payee, Split, Status, When},
};

pub fn withdraw(env: &Env, team: u64, payee: Payee, asked: Option<i128>) -> Result<i128, Error> {
    let mut round = Round::open(env, team)?;
    let (_, dues) = round.dues(&payee.id, &payee.receiver)?;
    require(!dues.is_empty(), Error::NotReceiver)?;
    let amount = portion(
        dues.iter().map(|(_, due)| due).sum(),
        asked,
        Error::ExceedsDue,
    )?;
    let (payout, _) = storage::payout(env, &payee.receiver, &round.terms.token);
    let paid = round.pay(payee, &payout.splits, &dues, amount)?;
    require(paid > 0 || amount == 0, Error::TransferFailed)?;
    round.close();
    Ok(paid)
}

pub fn push(env: &Env, team: u64, payees: Vec<Payee>, as_of: When) -> Result<Vec<i128>, Error> {
    require(
        (1..=MAX_PUSHES).contains(&payees.len()),
        Error::InvalidBatch,
    )?;
    let mut round = Round::open(env, team)?;
    let mut paid = Vec::new(env);
    for payee in payees {
        paid.push_back(round.push(payee, as_of)?);
    }
    round.close();
    Ok(paid)
}

/// The number of each seat that a receiver holds, oldest first, and what it can be paid.
type Dues = Vec<(u32, i128)>;

/// The payments of one call, which share one write of the books.
struct Round<'a> {
    env: &'a Env,
    team: u64,
    now: u64,
    terms: Terms,
    books: Books,
}

impl<'a> Round<'a> {
    fn open(env: &'a Env, team: u64) -> Result<Self, Error> {
        Ok(Self {
            env,
            team,
            now: env.ledger().timestamp(),
            terms: storage::terms(env, team)?,
            books: storage::books(env, team),
        })
    }

    fn dues(&self, id: &String, receiver: &Address) -> Result<(Member, Dues), Error> {
        let (env, key) = (self.env, storage::member_key(self.team, id));
        let (member, moves) = (storage::member(env, key)?, storage::moves(env, key));
        let funded = member.funded(self.terms.period, &self.books, self.now);
        let mut dues = Vec::new(env);
        for (index, seat) in (0..).zip(member.seats.iter()) {
            if receiver_of(&seat, &moves) == *receiver {
                let withdrawn = storage::withdrawn(env, self.team, seat.number);
                dues.push_back((seat.number, member.share(index, funded) - withdrawn));
            }
        }
        Ok((member, dues))
    }

    fn push(&mut self, payee: Payee, as_of: When) -> Result<i128, Error> {
        let (member, dues) = self.dues(&payee.id, &payee.receiver)?;
        let (payout, set_at) = storage::payout(self.env, &payee.receiver, &self.terms.token);
        // A split that the simulation did not see would fail everyone's payment.
        if dues.is_empty() || matches!(as_of, When::At(time) if time < set_at) {
            return Ok(0);
        }
        let is_working = member.history.standing(self.now).status == Status::Working;
        let private =
            (is_working && !payout.pushable).then(|| member.seats.last_unchecked().number);
        let pushable = dues.iter().filter(|&(seat, _)| Some(seat) != private);
        let amount = pushable.map(|(_, due)| due).sum();
        self.pay(payee, &payout.splits, &dues, amount)
    }

    /// Sends what the token will move of `amount`, and books it to the oldest seats first.
    fn pay(
        &mut self,
        payee: Payee,
        splits: &Vec<Split>,
        dues: &Dues,
        amount: i128,
    ) -> Result<i128, Error> {
        let (env, team, Payee { id, receiver }) = (self.env, self.team, payee);
        let amount = self.deliver(&receiver, splits, amount)?;
        self.books.spend(amount);
        let mut left = amount;
        for (seat, due) in dues.iter() {
            let part = due.min(left);
            storage::set_withdrawn(env, team, seat, storage::withdrawn(env, team, seat) + part);
            left -= part;
        }
        Paid {
            team,
            receiver,
            id,
            amount,
        }
        .publish(env);
        Ok(amount)
    }

    /// Returns how much left. A share that its address cannot take goes to the receiver.
    fn deliver(&self, receiver: &Address, splits: &Vec<Split>, whole: i128) -> Result<i128, Error> {
        let holding = Holding::of(self.env, &self.terms.token);
        let shared = splits.iter().map(|split| split.share_bps).sum();
        let own = whole - bps_floor(whole, shared);
        let mut sent = holding.try_send(receiver, own)?;
        // A share that nobody takes stays due and is split afresh, until one address has it all.
        // So the receiver must show that they can receive, or else every split must.
        let is_safe = if shared < WHOLE_BPS {
            sent == own
        } else {
            self.can_receive(receiver) || splits.iter().all(|split| self.can_receive(&split.to))
        };
        if !is_safe {
            return Ok(sent);
        }
        let mut served = 0;
        for Split { to, share_bps } in splits.iter() {
            let share = bps_floor(whole, served + share_bps) - bps_floor(whole, served);
            let amount = holding.try_send(&to, share)?;
            (sent, served) = (sent + amount, served + share_bps);
            let (team, receiver) = (self.team, receiver.clone());
            SplitPaid {
                team,
                receiver,
                to,
                amount,
            }
            .publish(self.env);
        }
        Ok(sent + holding.try_pay(receiver, whole - sent)?)
    }

    fn can_receive(&self, to: &Address) -> bool {
        let token = TokenClient::new(self.env, &self.terms.token);
        token
            .try_transfer(&self.env.current_contract_address(), to, &0)
            .is_ok()
    }

    fn close(self) {
        storage::set_books(self.env, self.team, self.books);
    }
}

fn bps_floor(amount: i128, bps: u32) -> i128 {
    (I256::from(amount) * I256::from(bps) / I256::from(WHOLE_BPS)).as_i128()
}
