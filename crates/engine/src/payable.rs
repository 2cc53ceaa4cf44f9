//! Who can pay a token, and who can receive it.

use payrill_client::oracle::BlendPool;
use payrill_client::token::Token;
use payrill_client::xdr::Asset;
use payrill_client::xdr::{AccountEntry, AccountId, ThresholdIndexes};
use payrill_client::{Address, instance_key};

use crate::amount::{Currency, sum, xlm};
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::remedy::Remark;
use crate::token::{answer, issuer};
use crate::words::{count, list, short};

impl Engine {
    /// Refuses a payment that the payer's balance does not cover.
    pub fn require_funds(&self, token: &Currency, payer: &Address, needed: i128) -> Result<()> {
        let balance = self.read(token.contract.balance(payer));
        let balance = balance.during(|| format!("{payer} holds no {}", token.symbol))?;
        ensure!(
            balance >= needed,
            Refused(
                "the balance is too small: this needs {}, and {payer} holds {}",
                token.show(needed),
                token.show(balance)
            )
        );
        Ok(())
    }

    /// The same for XLM, of which an account must keep its reserve.
    pub(crate) fn require_xlm(
        &self,
        payer: &Address,
        amount: i128,
        network_fee: i128,
    ) -> Result<()> {
        // Whoever sends for the account pays the network.
        let needed = sum([
            amount,
            if self.client.sends_as(payer) {
                network_fee
            } else {
                0
            },
        ])?;
        let spendable = match payer {
            _ if needed == 0 => return Ok(()),
            Address::Contract(_) => self.read(
                self.site
                    .classic_currency(Asset::Native)?
                    .contract
                    .balance(payer),
            )?,
            _ => self.client.spendable_xlm(payer)?,
        };
        ensure!(
            spendable >= needed,
            Refused(
                "the XLM balance is too small: with fees this needs {}, and {payer} can spend {}",
                xlm(needed),
                xlm(spendable)
            )
        );
        Ok(())
    }

    /// Who pays what where, for a summary. On the local ledger that goes without saying.
    pub(crate) fn whereabouts(
        &self,
        payer: &Address,
        token: &Currency,
    ) -> Vec<(&'static str, String)> {
        let facts = [
            ("Network", self.site.passphrase.clone()),
            ("Sender", payer.to_string()),
            ("Token", token.address().to_string()),
        ];
        facts
            .into_iter()
            .filter(|_| !self.site.is_local())
            .collect()
    }

    /// Why an address cannot receive an amount, as far as accounts and trustlines show.
    pub fn obstacle(&self, token: &Currency, to: &Address, amount: i128) -> Result<Option<String>> {
        let mut obstacles = self.client.obstacles(&token.contract, &[(to, amount)])?;
        let obstacle = obstacles.pop().flatten();
        Ok(obstacle.map(|why| format!("{to} cannot receive {}, as {why}", token.symbol)))
    }

    /// Refuses a destination that can never spend. A token pays any contract address, even its
    /// own, or one where no contract will ever be.
    pub fn require_spender(&self, token: &Currency, to: &Address) -> Result<()> {
        let dead_end = match to {
            Address::Account(id) => self.dead_end_account(token, id)?,
            contract => self.dead_end_contract(token, contract)?,
        };
        match dead_end {
            Some(what) => Err(error!(Invalid(
                "{to} is {what}, where the money would be lost"
            ))),
            None => Ok(()),
        }
    }

    fn dead_end_account(&self, token: &Currency, id: &AccountId) -> Result<Option<&'static str>> {
        let asset = answer(self.client.classic_asset(&token.contract))?.flatten();
        if asset.and_then(issuer).as_ref() == Some(id) {
            return Ok(Some("the token's issuer"));
        }
        let account = self.client.account(&Address::Account(id.clone()))?;
        let is_locked = account.is_some_and(|account| !can_pay(&account));
        Ok(is_locked.then_some("an account that no keys can sign for"))
    }

    fn dead_end_contract(&self, token: &Currency, to: &Address) -> Result<Option<&'static str>> {
        let (client, deployment) = (&self.client, &self.site.deployment);
        ensure!(
            client.has_contract(to)?,
            Invalid("there is no contract at {to}")
        );
        let recorded = deployment.contracts.keys();
        let mut ours = recorded
            .flat_map(|name| deployment.instances(name))
            .map(|instance| instance.id)
            .chain(self.site.overrides.values().cloned());
        // A vault is a token too.
        let is_a_pool = to == token.address()
            || answer(client.read(Token(to.clone()).decimals()))?.is_some()
            || answer(client.read(BlendPool(to.clone()).get_config()))?.is_some();
        let what = is_a_pool.then_some("a token or a pool");
        Ok(what.or(ours
            .any(|id| id == *to)
            .then_some("one of Payrill's contracts")))
    }

    /// Warnings about a sheet's people, each given as an id, a receiver and an amount.
    pub(crate) fn check_receivers(
        &self,
        token: &Currency,
        people: &[(&str, &Address, i128)],
    ) -> Result<Vec<Remark>> {
        let payments = Vec::from_iter(people.iter().map(|&(_, to, amount)| (to, amount)));
        let obstacles = people
            .iter()
            .zip(self.client.obstacles(&token.contract, &payments)?);
        let blocked = obstacles
            .filter_map(|((id, to, _), why)| Some(format!("{id} ({}): {}", short(to), why?)));
        let blocked = Vec::from_iter(blocked);

        let contracts = people
            .iter()
            .filter(|(_, to, _)| matches!(to, Address::Contract(_)));
        let keys = Vec::from_iter(contracts.clone().map(|(_, to, _)| instance_key(to)));
        let absent = contracts
            .zip(self.client.entries(&keys)?)
            .filter(|(_, entry)| entry.is_none());
        let absent = Vec::from_iter(absent.map(|((id, to, _), _)| format!("{id} ({to})")));

        let (people, symbol) = (count(blocked.len(), "person"), &token.symbol);
        let warnings = [
            (
                format!("{people} cannot yet receive {symbol}. Their pay will wait for them"),
                blocked,
            ),
            (
                "no contract is deployed at these receivers, so pay sent there may be lost".into(),
                absent,
            ),
        ];
        let warnings = warnings.into_iter().filter(|(_, whom)| !whom.is_empty());
        Ok(warnings
            .map(|(text, whom)| format!("{text}:\n{}", list(whom.iter())).into())
            .collect())
    }
}

/// Whether all of its keys together reach the threshold for a payment, or for changing that.
fn can_pay(account: &AccountEntry) -> bool {
    let level = |index: ThresholdIndexes| u32::from(account.thresholds.0[index as usize]);
    let signers = account.signers.iter().map(|signer| signer.weight);
    let weight = signers.fold(level(ThresholdIndexes::MasterWeight), u32::saturating_add);
    weight
        >= level(ThresholdIndexes::Med)
            .min(level(ThresholdIndexes::High))
            .max(1)
}
