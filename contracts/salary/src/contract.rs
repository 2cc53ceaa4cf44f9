use payrill_common::ttl;
use soroban_sdk::{Address, Env, String, Vec, contract, contractimpl, contractmeta};

use crate::{
    changes,
    error::Error,
    funding::Funding,
    payouts, receivers, rent, storage, teams,
    types::{Change, Payee, Payout, Period, Person, Team, When},
    views,
};

contractmeta!(key = "name", val = "payrill-salary");
contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));

#[contract]
pub struct Salary;

#[contractimpl]
impl Salary {
    /// Opens a team, makes any first changes, and returns its id. The employer signs.
    /// The id follows from the employer and the name, so a repeat is refused.
    pub fn open_team(
        env: &Env,
        employer: Address,
        name: String,
        token: Address,
        period: Period,
        changes: Vec<Change>,
    ) -> Result<u64, Error> {
        employer.require_auth();
        let team = teams::open(env, employer.clone(), name, token, period)?;
        if !changes.is_empty() {
            changes::apply(env, employer, team, changes)?;
        }
        Ok(team)
    }

    /// Names who may set leave and last days, or nobody. The employer signs.
    pub fn set_manager(env: &Env, team: u64, manager: Option<Address>) -> Result<(), Error> {
        let terms = storage::terms(env, team)?;
        terms.employer.require_auth();
        teams::set_manager(env, team, terms, manager);
        Ok(())
    }

    /// Sets how many seconds ahead `top_up` may fund the team; 0 stops it. The employer signs.
    pub fn set_runway(env: &Env, team: u64, runway: u64) -> Result<(), Error> {
        let terms = storage::terms(env, team)?;
        terms.employer.require_auth();
        teams::set_runway(env, team, terms, runway)
    }

    /// Makes up to 200 changes in order, or none if one is refused. The employer signs,
    /// or the manager for leave and last days. No change lowers what is earned.
    pub fn change(
        env: &Env,
        caller: Address,
        team: u64,
        changes: Vec<Change>,
    ) -> Result<(), Error> {
        caller.require_auth();
        changes::apply(env, caller, team, changes)
    }

    /// Adds to the team's balance, which pays arrears first. Anyone may, and `from` signs.
    /// What nobody earns is the employer's to reclaim.
    pub fn fund(env: &Env, from: Address, team: u64, amount: i128) -> Result<(), Error> {
        from.require_auth();
        Funding::of(env, team)?.fund(from, amount)
    }

    /// Funds the arrears and the runway as far as the employer's allowance and balance go,
    /// and returns the amount. Anyone may call.
    pub fn top_up(env: &Env, team: u64, at_most: Option<i128>) -> Result<i128, Error> {
        Funding::of(env, team)?.top_up(at_most)
    }

    /// Pays the employer some of what nobody has earned, by default all, and returns the amount.
    /// The employer signs.
    pub fn reclaim(env: &Env, team: u64, amount: Option<i128>) -> Result<i128, Error> {
        let funding = Funding::of(env, team)?;
        funding.terms.employer.require_auth();
        funding.reclaim(amount)
    }

    /// Pays a receiver some of what is earned and funded, by default all, and returns the amount.
    /// The receiver signs.
    pub fn withdraw(
        env: &Env,
        receiver: Address,
        team: u64,
        id: String,
        amount: Option<i128>,
    ) -> Result<i128, Error> {
        receiver.require_auth();
        payouts::withdraw(env, team, Payee { id, receiver }, amount)
    }

    /// Pays up to 50 receivers who allow it or have stopped earning, and returns the amounts.
    /// Anyone may call. Others are paid 0, as is one who cannot receive, has moved,
    /// or has changed their payout since `as_of`.
    pub fn push(env: &Env, team: u64, payees: Vec<Payee>, as_of: When) -> Result<Vec<i128>, Error> {
        payouts::push(env, team, payees, as_of)
    }

    /// Moves all of a receiver's pay under this id, earned and to come, to another address.
    /// The receiver signs.
    pub fn move_pay(
        env: &Env,
        receiver: Address,
        team: u64,
        id: String,
        to: Address,
    ) -> Result<(), Error> {
        receiver.require_auth();
        receivers::move_pay(env, receiver, team, id, to)
    }

    /// Sets a receiver's splits, and whether anyone may push, for all their salaries in a token.
    /// The receiver signs.
    pub fn set_payout(
        env: &Env,
        receiver: Address,
        token: Address,
        payout: Payout,
    ) -> Result<(), Error> {
        receiver.require_auth();
        receivers::set_payout(env, receiver, token, payout)
    }

    pub fn get_payout(env: &Env, receiver: Address, token: Address) -> Payout {
        storage::payout(env, &receiver, &token).0
    }

    /// The ids of an employer's teams, oldest first.
    pub fn get_teams(env: &Env, employer: Address) -> Vec<u64> {
        storage::teams(env, &employer)
    }

    /// A team's terms, balance, cost and arrears, and when it runs dry.
    pub fn get_team(env: &Env, team: u64) -> Result<Team, Error> {
        views::team(env, team)
    }

    /// The deposit that would fund everyone until a time, counting pending changes.
    pub fn get_shortfall(env: &Env, team: u64, until: u64) -> Result<i128, Error> {
        views::shortfall(env, team, until)
    }

    pub fn get_person(env: &Env, team: u64, id: String) -> Result<Person, Error> {
        views::person(env, team, id)
    }

    /// Up to 100 people in order of first hire, leavers included. `from` counts from 0.
    pub fn get_people(env: &Env, team: u64, from: u32, limit: u32) -> Result<Vec<Person>, Error> {
        views::people(env, team, from, limit)
    }

    /// Prepays 120 days of rent on a team and a page of its people. Anyone may call.
    pub fn bump_team_ttl(env: &Env, team: u64, from: u32, limit: u32) -> Result<(), Error> {
        rent::renew_team(env, team, from, limit)
    }

    /// Prepays 120 days of rent on up to 100 receivers' payouts. Anyone may call.
    pub fn bump_payouts_ttl(
        env: &Env,
        token: Address,
        receivers: Vec<Address>,
    ) -> Result<(), Error> {
        rent::renew_payouts(env, token, receivers)
    }

    /// Prepays 120 days of rent on the contract's code and instance. Anyone may call.
    pub fn bump_contract_ttl(env: &Env) {
        ttl::renew_contract(env);
    }

    /// The release that this code was built from.
    pub fn version(env: &Env) -> String {
        String::from_str(env, env!("CARGO_PKG_VERSION"))
    }
}
