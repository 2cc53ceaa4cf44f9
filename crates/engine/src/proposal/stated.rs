//! What a proposal says of the ledger, so that its calls can be read without one.
//!
//! The signed calls hold only addresses and ids. Some of what they stand for can be proved from
//! those alone, and the rest is checked against the ledger before anything is sent.

use std::collections::BTreeMap;
use std::fmt::Display;

use payrill_client::salary::team_id;
use payrill_client::streaming::stream_id;
use payrill_client::{Address, asset, asset_address};
use serde::{Deserialize, Serialize};

use crate::code::CONTRACTS;
use crate::error::Result;
use crate::token::MAX_DECIMALS;

/// In bytes, and above what any contract takes. A name is repeated wherever it is meant.
pub const LONGEST_NAME: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Stated {
    /// Which of Payrill's contracts runs at an address.
    pub contracts: BTreeMap<Address, String>,
    pub tokens: BTreeMap<Address, Token>,
    /// These three are listed by [`key`].
    pub streams: BTreeMap<String, Stream>,
    pub teams: BTreeMap<String, Team>,
    pub campaigns: BTreeMap<String, Campaign>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub enum Token {
    /// `CODE:ISSUER` or `native`, which its address proves.
    Asset(String),
    Contract {
        symbol: String,
        decimals: u32,
    },
}

/// Its id proves all but the token.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Stream {
    pub sender: Address,
    pub run: String,
    pub id: String,
    pub token: Address,
}

/// Its id must fit the employer and the name, but at 64 bits is too short to prove them.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Team {
    pub employer: Address,
    pub name: String,
    pub token: Address,
    /// Such as `month` or `14d`.
    pub period: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Campaign {
    pub title: String,
    pub token: Address,
}

/// The contracts whose calls Payrill can put into words.
pub fn kinds() -> impl Iterator<Item = &'static str> {
    CONTRACTS.into_iter().chain(["account"])
}

pub fn key(contract: &Address, id: impl Display) -> String {
    format!("{contract}/{id}")
}

impl Stated {
    /// Refuses whatever can be shown false without a ledger.
    pub fn check(&self, passphrase: &str) -> Result<()> {
        let of_streams = self.streams.values().flat_map(|one| [&one.run, &one.id]);
        let of_teams = self.teams.values().flat_map(|one| [&one.name, &one.period]);
        let titles = self.campaigns.values().map(|one| &one.title);
        let mut names = of_streams.chain(of_teams).chain(titles);
        ensure!(
            names.all(|name| name.len() <= LONGEST_NAME),
            Invalid("it states a name of more than {LONGEST_NAME} bytes")
        );
        for (address, kind) in &self.contracts {
            ensure!(
                matches!(address, Address::Contract(_)) && kinds().any(|known| known == kind),
                Invalid("it takes {address} for a contract that this payrill does not know")
            );
        }
        for (address, token) in &self.tokens {
            let is_sound = match token {
                Token::Asset(name) => asset_address(passphrase, &asset(name)?)? == *address,
                Token::Contract { decimals, .. } => *decimals <= MAX_DECIMALS,
            };
            ensure!(is_sound, Invalid("it misstates the token {address}"));
        }
        let is_of = |key: &str, id: String| key.rsplit('/').next() == Some(&id);
        for (
            key,
            Stream {
                sender, run, id, ..
            },
        ) in &self.streams
        {
            let id = hex::encode(stream_id(sender, run, id)?);
            ensure!(is_of(key, id), Invalid("it misstates the stream {key}"));
        }
        for (key, Team { employer, name, .. }) in &self.teams {
            let id = team_id(employer, name)?.to_string();
            ensure!(is_of(key, id), Invalid("it misstates the team {key}"));
        }
        Ok(())
    }

    /// Refuses whatever the ledger does not bear out.
    pub fn check_against(&self, ledger: &Self) -> Result<()> {
        compare("contract", &self.contracts, &ledger.contracts)?;
        compare("token", &self.tokens, &ledger.tokens)?;
        compare("stream", &self.streams, &ledger.streams)?;
        compare("team", &self.teams, &ledger.teams)?;
        compare("campaign", &self.campaigns, &ledger.campaigns)
    }
}

fn compare<K: Ord + Display, V: PartialEq>(
    noun: &str,
    stated: &BTreeMap<K, V>,
    ledger: &BTreeMap<K, V>,
) -> Result<()> {
    for (key, value) in stated {
        ensure!(
            ledger.get(key) == Some(value),
            Refused("the ledger does not bear out what its signers were told of the {noun} {key}")
        );
    }
    Ok(())
}
