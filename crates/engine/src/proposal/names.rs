//! What the addresses and ids in a call stand for, by the ledger or else by the proposal's word.

use std::collections::{BTreeMap, BTreeSet};

use payrill_client::salary::{Salary, TEAM_NOT_FOUND};
use payrill_client::savings::Factory;
use payrill_client::streaming::{StreamId, Streaming};
use payrill_client::token::Token;
use payrill_client::vault::Vault;
use payrill_client::xdr::{ContractExecutable, LedgerEntryData, ScVal};
use payrill_client::{Address, asset, asset_address, instance_key};

use super::phrases::quote;
use super::stated::{self, Stated, key};
use crate::amount::Currency;
use crate::code::version_of;
use crate::engine::Engine;
use crate::error::Result;
use crate::salary::period_name;
use crate::site::{Site, Whereabouts};
use crate::token::answer;

pub struct Names<'a> {
    site: &'a Site,
    /// With a connection, whatever is not stated yet is looked up and added.
    engine: Option<&'a Engine>,
    stated: Stated,
    tokens: BTreeMap<Address, Currency>,
    /// The teams that the proposal itself opens.
    opened: BTreeMap<String, stated::Team>,
    /// What was taken on the proposal's word alone.
    pub unproved: BTreeSet<String>,
    /// Contracts that are not among this machine's own. Anyone can deploy Payrill's code.
    pub unconfirmed: BTreeMap<Address, Unconfirmed>,
    /// A team that the proposal opens on other terms than the team has.
    pub misopened: Option<u64>,
}

pub struct Unconfirmed {
    pub name: String,
    /// Where this machine has the contract of that name.
    pub own: Option<Address>,
}

impl Unconfirmed {
    /// The end of a sentence that gives the contract its name.
    pub fn although(&self) -> String {
        match &self.own {
            Some(own) => format!("although this machine has it at {own}"),
            None => "although this machine has no address for it".into(),
        }
    }
}

impl<'a> Names<'a> {
    pub fn on_ledger(engine: &'a Engine) -> Self {
        Self {
            engine: Some(engine),
            ..Self::as_stated(&engine.site, Stated::default())
        }
    }

    pub fn as_stated(site: &'a Site, stated: Stated) -> Self {
        Self {
            site,
            engine: None,
            stated,
            tokens: BTreeMap::new(),
            opened: BTreeMap::new(),
            unproved: BTreeSet::new(),
            unconfirmed: BTreeMap::new(),
            misopened: None,
        }
    }

    pub fn into_stated(self) -> Stated {
        self.stated
    }

    /// Which of Payrill's contracts this is, if any.
    pub fn contract(&mut self, address: &Address) -> Result<Option<String>> {
        if let Some(engine) = self.engine
            && matches!(address, Address::Contract(_))
            && !self.stated.contracts.contains_key(address)
            && let Some(name) = code_name(engine, address)?
        {
            self.stated.contracts.insert(address.clone(), name.into());
        }
        let Some(name) = self.stated.contracts.get(address).cloned() else {
            return Ok(None);
        };
        let known = match self.site.whereabouts(&name) {
            Ok(Whereabouts::Known(ids) | Whereabouts::Possible(ids)) => ids,
            Err(_) => Vec::new(),
        };
        if name == "account" {
            self.doubt(format!("{address} is a savings account"));
        } else if !known.contains(address) {
            let (name, own) = (name.clone(), known.first().cloned());
            let contract = Unconfirmed { name, own };
            let (name, although) = (&contract.name, contract.although());
            self.doubt(format!(
                "{address} is Payrill's {name} contract, {although}"
            ));
            self.unconfirmed.insert(address.clone(), contract);
        }
        Ok(Some(name))
    }

    /// Notes that the proposal opens a savings account, which has no code until then.
    pub fn open_account(&mut self, factory: &Address, owner: &Address, index: u32) -> Result<()> {
        if let Some(engine) = self.engine {
            let address = engine.read(Factory(factory.clone()).account_address(owner, index))?;
            self.stated.contracts.insert(address, "account".into());
        }
        Ok(())
    }

    pub fn token(&mut self, address: &Address) -> Result<Currency> {
        if !self.tokens.contains_key(address) {
            let token = self.name_token(address)?;
            self.tokens.insert(address.clone(), token);
        }
        Ok(self.tokens[address].clone())
    }

    fn name_token(&mut self, address: &Address) -> Result<Currency> {
        if let Some(engine) = self.engine {
            self.stated
                .tokens
                .insert(address.clone(), read_token(engine, address)?);
        }
        // No word of the proposal's can give XLM or USDC other decimals.
        for known in Site::known_assets()? {
            if asset_address(&self.site.passphrase, &known)? == *address {
                return self.site.classic_currency(known);
            }
        }
        match self.stated.tokens.get(address).ok_or_else(unnamed)?.clone() {
            stated::Token::Asset(name) => self.site.classic_currency(asset(&name)?),
            stated::Token::Contract { symbol, decimals } => {
                let token = self.site.currency(address, None, &symbol, decimals)?;
                let code = &token.code;
                self.doubt(format!(
                    "the token {address} is `{code}`, with {decimals} decimals"
                ));
                Ok(token)
            }
        }
    }

    /// The streams with these ids, in order.
    pub fn streams(&mut self, contract: &Address, ids: &[StreamId]) -> Result<Vec<stated::Stream>> {
        if let Some(engine) = self.engine {
            for stream in Streaming(contract.clone()).streams(&engine.client, ids)? {
                let stated = stated::Stream {
                    sender: stream.sender,
                    run: stream.terms.payroll_run_id,
                    id: stream.payee.receiver_id,
                    token: stream.terms.token,
                };
                self.stated
                    .streams
                    .insert(key(contract, hex::encode(stream.id)), stated);
            }
        }
        let find = |id| {
            self.stated
                .streams
                .get(&key(contract, hex::encode(id)))
                .cloned()
        };
        ids.iter().map(|id| find(id).ok_or_else(unnamed)).collect()
    }

    pub fn stream_token(&mut self, stream: &stated::Stream) -> Result<Currency> {
        let token = self.token(&stream.token)?;
        self.doubt(format!(
            "the run {} pays in {}",
            quote(&stream.run),
            token.symbol
        ));
        Ok(token)
    }

    /// The opening may never be sent, so its terms must be those of any team that has the id.
    pub fn open_team(&mut self, contract: &Address, id: u64, team: stated::Team) -> Result<()> {
        if self
            .find_team(contract, id)?
            .is_some_and(|found| found != team)
        {
            self.misopened = Some(id);
        }
        self.opened.insert(key(contract, id), team);
        Ok(())
    }

    pub fn team(&mut self, contract: &Address, id: u64) -> Result<(stated::Team, Currency)> {
        let team = self.find_team(contract, id)?.ok_or_else(unnamed)?;
        let token = self.token(&team.token)?;
        let (name, employer, period) = (quote(&team.name), &team.employer, &team.period);
        self.doubt(format!(
            "the team {id} is {name} of {employer}, and is paid in {}, by the {period}",
            token.symbol
        ));
        Ok((team, token))
    }

    fn find_team(&mut self, contract: &Address, id: u64) -> Result<Option<stated::Team>> {
        let key = key(contract, id);
        if let Some(team) = self.opened.get(&key).or(self.stated.teams.get(&key)) {
            return Ok(Some(team.clone()));
        }
        let Some(engine) = self.engine else {
            return Ok(None);
        };
        let team = match engine.read(Salary(contract.clone()).get_team(id)) {
            Err(error) if error.contract_code() == Some(TEAM_NOT_FOUND) => return Ok(None),
            team => team?,
        };
        let stated = stated::Team {
            employer: team.employer,
            name: team.name,
            token: team.token,
            period: period_name(team.period),
        };
        self.stated.teams.insert(key, stated.clone());
        Ok(Some(stated))
    }

    /// A campaign's title and token.
    pub fn campaign(&mut self, contract: &Address, id: u64) -> Result<(String, Currency)> {
        let key = key(contract, id);
        if let Some(engine) = self.engine
            && !self.stated.campaigns.contains_key(&key)
        {
            let terms = engine.read(Vault(contract.clone()).get_campaign(id))?.terms;
            let (title, token) = (terms.title, terms.token);
            self.stated
                .campaigns
                .insert(key.clone(), stated::Campaign { title, token });
        }
        let campaign = self
            .stated
            .campaigns
            .get(&key)
            .cloned()
            .ok_or_else(unnamed)?;
        let (title, token) = (campaign.title, self.token(&campaign.token)?);
        self.doubt(format!(
            "campaign {id} is {}, in {}",
            quote(&title),
            token.symbol
        ));
        Ok((title, token))
    }

    fn doubt(&mut self, statement: String) {
        if self.engine.is_none() {
            self.unproved.insert(statement);
        }
    }
}

fn unnamed() -> crate::error::Error {
    error!(NotFound("the proposal does not say what this is"))
}

/// The name of a contract's code, if this or an earlier release built it.
fn code_name(engine: &Engine, address: &Address) -> Result<Option<&'static str>> {
    let entry = engine.client.entry(instance_key(address))?;
    if let Some(LedgerEntryData::ContractData(data)) = entry.map(|entry| entry.data)
        && let ScVal::ContractInstance(instance) = data.val
        && let ContractExecutable::Wasm(running) = instance.executable
    {
        return Ok(stated::kinds().find(|name| version_of(name, &running.0).is_some()));
    }
    Ok(None)
}

fn read_token(engine: &Engine, address: &Address) -> Result<stated::Token> {
    let contract = Token(address.clone());
    if answer(engine.client.classic_asset(&contract))?
        .flatten()
        .is_some()
    {
        return Ok(stated::Token::Asset(engine.read(contract.name())?));
    }
    let Currency { code, decimals, .. } = engine.token_or_units(address)?;
    Ok(stated::Token::Contract {
        symbol: code,
        decimals,
    })
}
