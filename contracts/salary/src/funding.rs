//! The employer's side of the balance: deposits, top-ups and reclaims.

use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, Env, token::TokenClient};

use crate::{
    books::{Books, Terms},
    error::Error,
    events::{Funded, Reclaimed},
    storage,
    wages::Wages,
};

/// A team's funds, for the length of one call.
pub struct Funding<'a> {
    env: &'a Env,
    team: u64,
    now: u64,
    pub terms: Terms,
    books: Books,
    wages: Wages,
}

impl<'a> Funding<'a> {
    pub fn of(env: &'a Env, team: u64) -> Result<Self, Error> {
        let terms = storage::terms(env, team)?;
        Ok(Self {
            env,
            team,
            now: env.ledger().timestamp(),
            books: storage::books(env, team),
            wages: storage::wages(env, team, terms.period),
            terms,
        })
    }

    pub fn fund(self, from: Address, amount: i128) -> Result<(), Error> {
        require(amount > 0, Error::InvalidAmount)?;
        self.holding().collect(&from, amount)?;
        self.book_deposit(from, amount);
        Ok(())
    }

    /// Anyone may call this, so the team alone decides the most that it pulls.
    /// It takes what there is: the shortfall grows between simulation and ledger.
    pub fn top_up(self, at_most: Option<i128>) -> Result<i128, Error> {
        let (employer, runway) = (self.terms.employer.clone(), self.terms.runway);
        require(runway > 0, Error::NoRunway)?;
        let at_most = at_most.unwrap_or(i128::MAX);
        require(at_most > 0, Error::InvalidAmount)?;
        let token = TokenClient::new(self.env, &self.terms.token);
        let allowance = token.try_allowance(&employer, &self.env.current_contract_address());
        let (Ok(Ok(allowance)), Ok(Ok(held))) = (allowance, token.try_balance(&employer)) else {
            return Err(Error::TransferFailed);
        };

        let shortfall = self.books.shortfall(&self.wages, self.now + runway);
        let amount = shortfall.min(at_most).min(allowance).min(held).max(0);
        self.holding().collect_allowed(&employer, amount)?;
        self.book_deposit(employer, amount);
        Ok(amount)
    }

    pub fn reclaim(mut self, asked: Option<i128>) -> Result<i128, Error> {
        self.books = self.books.with_dust_freed(&self.wages, self.now);
        let unearned = self.books.unearned(&self.wages, self.now);
        let wanted = portion(unearned, asked, Error::ExceedsUnearned)?;
        let amount = self.holding().try_send(&self.terms.employer, wanted)?;
        require(amount > 0 || wanted == 0, Error::TransferFailed)?;
        self.books.spend(amount);
        self.books.funds -= self.terms.period.exact(amount);
        let (env, team) = (self.env, self.team);
        self.save();
        Reclaimed { team, amount }.publish(env);
        Ok(amount)
    }

    fn book_deposit(mut self, from: Address, amount: i128) {
        self.books.balance += amount;
        self.books.funds += self.terms.period.exact(amount);
        let (env, team) = (self.env, self.team);
        self.save();
        Funded { team, from, amount }.publish(env);
    }

    fn save(mut self) {
        self.books.refresh(&self.wages, self.now);
        storage::set_books(self.env, self.team, self.books);
    }

    fn holding(&self) -> Holding<'a> {
        Holding::of(self.env, &self.terms.token)
    }
}

/// The part of what is `available` that was asked for. By default that is all,
/// even if all is nothing, since someone else's call may have got there first.
pub fn portion(available: i128, asked: Option<i128>, too_much: Error) -> Result<i128, Error> {
    let Some(amount) = asked else {
        return Ok(available);
    };
    require(amount > 0, Error::InvalidAmount)?;
    require(amount <= available, too_much)?;
    Ok(amount)
}
