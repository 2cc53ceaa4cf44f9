//! Open-ended salaries. The contract's manual explains each field and call.

use std::collections::{BTreeMap, BTreeSet};

use sha2::{Digest, Sha256};

use crate::rpc::bytes;
use crate::xdr::{LedgerEntryData, LedgerKey};
use crate::{Address, Call, Client, Error, FromVal, Result, ToVal, data_key, symbol};

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[payrill_wasm::salary::WASM];

/// The most changes that one call takes. Somewhat fewer fit a transaction.
pub const MAX_CHANGES: usize = 200;
/// The most payees that one push takes. Somewhat fewer fit a transaction.
pub const MAX_PUSHES: usize = 50;
/// The most bytes in a team's name, a person's id or a credit's reference.
pub const MAX_NAME_BYTES: usize = 64;
/// The largest salary or credit.
pub const MAX_AMOUNT: i128 = 10_i128.pow(30);
pub const MAX_SPLITS: usize = 4;

/// The error code for a team that has not been opened.
pub const TEAM_NOT_FOUND: u32 = 5600;
/// The error code for opening a team again.
pub const TEAM_EXISTS: u32 = 5601;
/// The error code for an id that the team has never had.
pub const PERSON_NOT_FOUND: u32 = 5610;
/// The error code for hiring someone again.
pub const ALREADY_EMPLOYED: u32 = 5611;
/// The error code for a credit whose reference the person has had.
pub const CREDIT_REPEATED: u32 = 5613;
/// The error code for a transfer that the token refused.
pub const TRANSFER_FAILED: u32 = 5623;

const MAX_PAGE: u32 = 100;

unions! {
    #[derive(Copy)]
    pub enum Period { Month, Year, Seconds(seconds: u64) }

    /// For a change, a time that has passed when the call lands means `Now`.
    #[derive(Copy)]
    pub enum When { Now, At(time: u64) }

    pub enum Change {
        Hire(id: String, receiver: Address, amount: i128, when: When),
        Amount(id: String, amount: i128, when: When),
        Leave(id: String, when: When),
        Return(id: String, when: When),
        End(id: String, when: When),
        Cancel(id: String, kind: Kind, at: u64),
        Redirect(id: String, receiver: Address),
        Credit(id: String, amount: i128, reference: String),
    }

    #[derive(Copy)]
    pub enum Status { Scheduled, Working, OnLeave, Ended }
}

enums! {
    pub enum Kind { Hire = 0, Amount = 1, Leave = 2, Return = 3, End = 4 }
}

structs! {
    /// Amounts are in the token's smallest unit, and times in Unix seconds.
    pub struct Team {
        pub id: u64,
        pub employer: Address,
        pub name: String,
        pub token: Address,
        pub period: Period,
        pub manager: Option<Address>,
        pub runway: u64,
        pub people: u32,
        pub balance: i128,
        pub cost: i128,
        pub arrears: i128,
        pub reclaimable: i128,
        pub funded_until: Option<u64>,
    }

    pub struct Person {
        pub id: String,
        pub receiver: Address,
        /// The address that the employer last gave. It differs once the receiver has moved.
        pub named: Address,
        pub amount: i128,
        pub status: Status,
        pub earned: i128,
        pub credited: i128,
        pub withdrawn: i128,
        pub withdrawable: i128,
        pub arrears: i128,
        pub steps: Vec<Step>,
        pub claims: Vec<Claim>,
    }

    #[derive(Copy)]
    pub struct Step {
        pub at: u64,
        pub kind: Kind,
        pub amount: Option<i128>,
    }

    pub struct Claim {
        pub receiver: Address,
        pub named: Address,
        pub earned: i128,
        pub withdrawn: i128,
        pub withdrawable: i128,
        pub arrears: i128,
    }

    #[derive(Default)]
    pub struct Payout {
        pub splits: Vec<Split>,
        pub pushable: bool,
    }

    pub struct Split {
        pub to: Address,
        pub share_bps: u32,
    }

    pub struct Payee {
        pub id: String,
        pub receiver: Address,
    }
}

contract! {
    /// The salary contract.
    pub struct Salary {
        fn version() -> String;
        fn open_team(employer: &Address, name: &str, token: &Address, period: Period, changes: &[Change]) -> u64;
        fn set_manager(team: u64, manager: Option<&Address>);
        fn set_runway(team: u64, runway: u64);
        fn change(caller: &Address, team: u64, changes: &[Change]);

        fn fund(from: &Address, team: u64, amount: i128);
        fn top_up(team: u64, at_most: Option<i128>) -> i128;
        fn reclaim(team: u64, amount: Option<i128>) -> i128;

        fn withdraw(receiver: &Address, team: u64, id: &str, amount: Option<i128>) -> i128;
        fn push(team: u64, payees: &[Payee], as_of: When) -> Vec<i128>;
        fn move_pay(receiver: &Address, team: u64, id: &str, to: &Address);
        fn set_payout(receiver: &Address, token: &Address, payout: &Payout);
        fn get_payout(receiver: &Address, token: &Address) -> Payout;

        fn get_teams(employer: &Address) -> Vec<u64>;
        fn get_team(team: u64) -> Team;
        fn get_shortfall(team: u64, until: u64) -> i128;
        fn get_person(team: u64, id: &str) -> Person;
        fn get_people(team: u64, from: u32, limit: u32) -> Vec<Person>;

        fn bump_team_ttl(team: u64, from: u32, limit: u32);
        fn bump_payouts_ttl(token: &Address, receivers: &[Address]);
        fn bump_contract_ttl();
    }
}

/// The id that an employer's team of this name has, or would have.
pub fn team_id(employer: &Address, name: &str) -> Result<u64> {
    Ok(short_hash(&bytes(&(employer, name).to_val())?))
}

fn short_hash(bytes: &[u8]) -> u64 {
    let hash = Sha256::digest(bytes);
    u64::from_be_bytes(std::array::from_fn(|index| hash[index]))
}

impl Person {
    /// The steps that have yet to take effect.
    pub fn pending(&self, now: u64) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(move |step| step.at > now)
    }

    /// The claims that are paid to an address.
    pub fn claims_of<'a>(&'a self, receiver: &'a Address) -> impl Iterator<Item = &'a Claim> {
        let claims = self.claims.iter();
        claims.filter(move |claim| claim.receiver == *receiver)
    }

    /// Whom a push would pay, given the payouts that receivers have set.
    pub fn payees(&self, payouts: &BTreeMap<Address, Payout>) -> Vec<Payee> {
        let is_allowed = payouts
            .get(&self.receiver)
            .is_some_and(|payout| payout.pushable);
        let is_private = self.status == Status::Working && !is_allowed;
        let claims = self.claims.iter().rev().skip(is_private.into());
        let due = claims.filter(|claim| claim.withdrawable > 0);
        let receivers = BTreeSet::from_iter(due.map(|claim| claim.receiver.clone()));
        let payee = |receiver| Payee {
            id: self.id.clone(),
            receiver,
        };
        receivers.into_iter().map(payee).collect()
    }

    /// Whether they have ended with nothing owed to anyone.
    pub fn is_settled(&self) -> bool {
        self.status == Status::Ended && self.withdrawn == self.earned
    }
}

impl Salary {
    /// The ledger key of a team's books.
    pub fn team_key(&self, team: u64) -> LedgerKey {
        data_key(&self.0, &(symbol("Books"), team))
    }

    /// The ledger key of a person's entry.
    pub fn person_key(&self, team: u64, id: &str) -> LedgerKey {
        let key = u128::from(team) << u64::BITS | u128::from(short_hash(id.as_bytes()));
        data_key(&self.0, &key)
    }

    /// The ledger key of a receiver's payout, which has an entry only once they set it.
    pub fn payout_key(&self, receiver: &Address, token: &Address) -> LedgerKey {
        data_key(&self.0, &(symbol("Payout"), receiver, token))
    }

    /// An employer's team of this name, if they have one.
    pub fn team(&self, client: &Client, employer: &Address, name: &str) -> Result<Option<Team>> {
        match client.read(self.get_team(team_id(employer, name)?)) {
            Err(Error::Contract { code, .. }) if code == TEAM_NOT_FOUND => Ok(None),
            // An id is short enough that another employer could, at great cost, have taken it.
            team => Ok(Some(team?).filter(|team| team.employer == *employer && team.name == name)),
        }
    }

    /// All of an employer's teams, oldest first.
    pub fn teams(&self, client: &Client, employer: &Address) -> Result<Vec<Team>> {
        let ids = client.read(self.get_teams(employer))?;
        let teams = ids.into_iter().map(|id| client.read(self.get_team(id)));
        teams.collect()
    }

    /// Everyone whom a team had hired when it was read, in that order, leavers included.
    pub fn people(&self, client: &Client, team: &Team) -> Result<Vec<Person>> {
        let (mut people, mut from, mut page_size) = (Vec::new(), 0, MAX_PAGE);
        while from < team.people {
            let limit = page_size.min(team.people - from);
            match client.read(self.get_people(team.id, from, limit)) {
                Ok(page) if page.len() == limit as usize => {
                    people.extend(page);
                    from += limit;
                }
                Ok(_) => return Err(Error::Reply("a page of a team is cut short".into())),
                Err(Error::TooLarge) if limit > 1 => page_size = limit / 2,
                Err(error) => return Err(error),
            }
        }
        Ok(people)
    }

    /// The payouts that these people's receivers, past and present, have set. Most set none.
    pub fn payouts(
        &self,
        client: &Client,
        team: &Team,
        people: &[Person],
    ) -> Result<BTreeMap<Address, Payout>> {
        let claims = people.iter().flat_map(|person| &person.claims);
        let receivers = Vec::from_iter(claims.map(|claim| &claim.receiver));
        let keys = receivers
            .iter()
            .map(|receiver| self.payout_key(receiver, &team.token));
        let entries = client.entries(&Vec::from_iter(keys))?;
        let mut payouts = BTreeMap::new();
        for (receiver, entry) in receivers.into_iter().zip(entries) {
            if let Some(LedgerEntryData::ContractData(stored)) = entry.map(|entry| entry.data) {
                let (payout, _set_at) = <(Payout, u64)>::from_val(&stored.val)?;
                payouts.insert(receiver.clone(), payout);
            }
        }
        Ok(payouts)
    }

    /// The calls that prepay 120 days of rent on a team, all its `people` and their payouts.
    pub fn renewals(&self, client: &Client, team: &Team, people: &[Person]) -> Result<Vec<Call>> {
        let with_payout = Vec::from_iter(self.payouts(client, team, people)?.into_keys());
        // An exact limit keeps someone who is hired meanwhile out of the last page.
        let places = team.people.max(1);
        let pages = (0..places).step_by(MAX_PAGE as usize);
        let pages =
            pages.map(|from| self.bump_team_ttl(team.id, from, MAX_PAGE.min(places - from)));
        let payouts = with_payout.chunks(MAX_PAGE as usize);
        let payouts = payouts.map(|receivers| self.bump_payouts_ttl(&team.token, receivers));
        Ok(pages.chain(payouts).collect())
    }
}
