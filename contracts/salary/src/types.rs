//! What callers pass and see. Amounts are in the token's smallest unit, and times in Unix seconds.

use soroban_sdk::{Address, String, Vec, contracttype};

/// What a salary is an amount of. Months are those of the UTC calendar, and a year pays a twelfth in each.
#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Period {
    Month,
    Year,
    Seconds(u64),
}

/// For a change, a time that has passed when the call lands means `Now`.
#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum When {
    Now,
    At(u64),
}

/// A change to the person whose id comes first.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Change {
    /// Starts a new person, or one who has ended, with a receiver and an amount a period.
    Hire(String, Address, i128, When),
    Amount(String, i128, When),
    /// Starts unpaid leave.
    Leave(String, When),
    Return(String, When),
    End(String, When),
    /// Withdraws the pending change of this kind and time.
    Cancel(String, Kind, u64),
    /// Sends pay earned from now on to another address.
    Redirect(String, Address),
    /// A one-off amount, with a reference that this person can be given only once.
    Credit(String, i128, String),
}

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Kind {
    Hire = 0,
    Amount = 1,
    Leave = 2,
    Return = 3,
    End = 4,
}

/// A dated change in a person's history. `Hire` and `Amount` have an amount.
#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Step {
    pub at: u64,
    pub kind: Kind,
    pub amount: Option<i128>,
}

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Status {
    Scheduled,
    Working,
    OnLeave,
    Ended,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Team {
    pub id: u64,
    pub employer: Address,
    pub name: String,
    pub token: Address,
    pub period: Period,
    pub manager: Option<Address>,
    pub runway: u64,
    /// Everyone ever hired.
    pub people: u32,
    /// The tokens held, earned or not.
    pub balance: i128,
    /// The salaries of those now working, for one period.
    pub cost: i128,
    pub arrears: i128,
    pub reclaimable: i128,
    /// When it runs or ran dry, counting pending changes. None if it never will.
    pub funded_until: Option<u64>,
}

/// `earned` is `withdrawn + withdrawable + arrears`, and each is a sum over `claims`.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Person {
    pub id: String,
    pub receiver: Address,
    /// The address that the employer last gave. It differs once the receiver has moved.
    pub named: Address,
    pub amount: i128,
    pub status: Status,
    pub earned: i128,
    /// The part of `earned` that came as credits.
    pub credited: i128,
    pub withdrawn: i128,
    pub withdrawable: i128,
    pub arrears: i128,
    /// Past and pending, in order.
    pub steps: Vec<Step>,
    /// Oldest first.
    pub claims: Vec<Claim>,
}

/// The pay that a person earned while the employer named one address.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Claim {
    pub receiver: Address,
    pub named: Address,
    pub earned: i128,
    pub withdrawn: i128,
    pub withdrawable: i128,
    pub arrears: i128,
}

/// How a receiver takes their salaries in one token.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Payout {
    /// What these leave goes to the receiver.
    pub splits: Vec<Split>,
    /// Whether anyone may push pay while the receiver is still earning.
    pub pushable: bool,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Split {
    pub to: Address,
    pub share_bps: u32,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Payee {
    pub id: String,
    pub receiver: Address,
}
