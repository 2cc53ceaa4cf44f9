//! Which keys speak for an account, and how many of them it takes.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use crate::signer::key_id;
use crate::xdr::{AccountEntry, AccountId, ScVal, SignerKey};
use crate::{Address, Call, Client, Error, FromVal, Result, Signer, ToVal, field, symbol};

/// A smart account numbers its rules from 0, and those that were removed leave gaps.
const RULE_IDS_SEARCHED: u32 = 64;

/// The ed25519 keys of an account, or of one rule of an OpenZeppelin smart account.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Quorum {
    pub members: Vec<Member>,
    /// The weight that a contract call needs.
    pub threshold: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Member {
    pub key: AccountId,
    pub weight: u32,
    /// The contract that checks this key's signatures for a smart account.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verifier: Option<Address>,
}

impl Quorum {
    pub fn has(&self, key: &AccountId) -> bool {
        self.members.iter().any(|member| member.key == *key)
    }

    pub fn weight(&self, is_present: impl Fn(&AccountId) -> bool) -> u32 {
        let present = self.members.iter().filter(|member| is_present(&member.key));
        present.fold(0, |sum, member| sum.saturating_add(member.weight))
    }

    /// Those who are present, but no more than it takes: the network refuses a transaction
    /// with a signature to spare.
    pub fn just_enough(&self, is_present: impl Fn(&AccountId) -> bool) -> Vec<&Member> {
        let mut present = Vec::from_iter(self.members.iter().filter(|one| is_present(&one.key)));
        present.sort_by_key(|member| Reverse(member.weight));
        present.truncate(count_to_reach(self.threshold, &present));
        present
    }

    fn of_account(account: &AccountEntry) -> Self {
        let [master, low, medium, _] = account.thresholds.0.map(u32::from);
        let others = account
            .signers
            .iter()
            .filter_map(|signer| match &signer.key {
                SignerKey::Ed25519(key) => Some((key_id(key.0), signer.weight)),
                _ => None,
            });
        let keys = others.chain([(account.account_id.clone(), master)]);
        let member = |(key, weight)| Member {
            key,
            weight,
            verifier: None,
        };
        Self {
            members: keys.filter(|(_, weight)| *weight > 0).map(member).collect(),
            // A transaction needs the low threshold, and the call in it the medium one.
            threshold: low.max(medium).max(1),
            rule: None,
        }
    }
}

/// How many of the first members have this weight between them, or else all.
fn count_to_reach(threshold: u32, members: &[&Member]) -> usize {
    let mut lacking = threshold.max(1);
    let is_needed = |member: &&&Member| {
        let was_lacking = lacking > 0;
        lacking = lacking.saturating_sub(member.weight);
        was_lacking
    };
    members.iter().take_while(is_needed).count()
}

impl Client {
    /// An account's quorum, or one for each rule by which a smart account's ed25519 keys can
    /// approve any call. There is at least one.
    pub fn quorums(&self, account: &Address) -> Result<Vec<Quorum>> {
        let mut quorums = match account {
            Address::Contract(_) => self.rules(account)?,
            _ => vec![Quorum::of_account(&self.existing_account(account)?)],
        };
        quorums.retain(|quorum| quorum.weight(|_| true) >= quorum.threshold);
        if quorums.is_empty() {
            return Err(Error::Input(format!(
                "{account} has no ed25519 keys that can approve a call between them"
            )));
        }
        Ok(quorums)
    }

    /// Signs for an account (`G…`) with as many of these keys as it takes.
    pub fn joint_signer(&self, account: &Address, keys: &[Signer]) -> Result<Signer> {
        let entry = self.existing_account(account)?;
        let quorum = Quorum::of_account(&entry);
        let held = |key: &AccountId| keys.iter().find(|held| held.account_id() == *key);
        let members = quorum.just_enough(|key| held(key).is_some());
        let light_keys = count_to_reach(entry.thresholds.0[1].into(), &members);
        let keys = members.iter().filter_map(|member| held(&member.key));
        Ok(Signer::joint(entry.account_id, keys, light_keys))
    }

    fn existing_account(&self, address: &Address) -> Result<AccountEntry> {
        let account = self.account(address)?;
        account.ok_or_else(|| Error::NoAccount(address.clone()))
    }

    fn rules(&self, account: &Address) -> Result<Vec<Quorum>> {
        let count = self.ask::<u32>(account, "get_context_rules_count", Vec::new())?;
        let mut unread = count.ok_or_else(|| {
            Error::Input(format!(
                "{account} is not an OpenZeppelin smart account, the only kind of contract that \
                 Payrill can sign for"
            ))
        })?;
        let mut quorums = Vec::new();
        for id in 0..RULE_IDS_SEARCHED {
            if unread == 0 {
                break;
            }
            if let Some(rule) = self.ask(account, "get_context_rule", vec![id.to_val()])? {
                unread -= 1;
                quorums.extend(self.rule(account, id, &rule)?);
            }
        }
        Ok(quorums)
    }

    /// Nothing, for a rule that has expired or is only for some contracts.
    fn rule(&self, account: &Address, id: u32, rule: &ScVal) -> Result<Option<Quorum>> {
        let is_default = field::<ScVal>(rule, "context_type")? == (symbol("Default"),).to_val();
        let valid_until: Option<u32> = field(rule, "valid_until")?;
        if !is_default || valid_until.is_some_and(|last| last <= self.newest_ledger()) {
            return Ok(None);
        }
        let signers: Vec<ScVal> = field(rule, "signers")?;
        let mut thresholds = Vec::new();
        for policy in field::<Vec<Address>>(rule, "policies")? {
            let args = vec![id.to_val(), account.to_val()];
            thresholds.extend(self.ask::<u32>(&policy, "get_threshold", args)?);
        }
        let member = |signer: &ScVal| {
            let (_external, verifier, key): (ScVal, _, _) = FromVal::from_val(signer).ok()?;
            Some(Member {
                key: key_id(key),
                weight: 1,
                verifier: Some(verifier),
            })
        };
        let everyone = u32::try_from(signers.len()).unwrap_or(u32::MAX);
        Ok(Some(Quorum {
            members: signers.iter().filter_map(member).collect(),
            threshold: thresholds.into_iter().max().unwrap_or(everyone).max(1),
            rule: Some(id),
        }))
    }

    /// Nothing, if the contract lacks the function or refuses.
    fn ask<T: FromVal>(
        &self,
        contract: &Address,
        name: &str,
        args: Vec<ScVal>,
    ) -> Result<Option<T>> {
        match self.read(Call::new(contract, name, args)) {
            Err(error) if error.is_about_the_call() => Ok(None),
            answer => answer.map(Some),
        }
    }
}
