//! SEP-41 tokens, and what classic accounts need in order to hold one.

use std::fmt;

use crate::ledger::account_key;
use crate::xdr::{
    AccountEntryExt, AccountEntryExtensionV1Ext, AccountId, Asset, LedgerEntryData, LedgerKey,
    LedgerKeyTrustLine, TrustLineAsset, TrustLineEntry, TrustLineEntryExt, TrustLineFlags,
};
use crate::{Address, Client, Error, Result, asset, asset_address};

const BASE_RESERVE: i128 = 5_000_000;

contract! {
    /// A token contract.
    pub struct Token {
        fn name() -> String;
        fn symbol() -> String;
        fn decimals() -> u32;
        fn balance(holder: &Address) -> i128;
        fn allowance(from: &Address, spender: &Address) -> i128;
        fn approve(from: &Address, spender: &Address, amount: i128, live_until_ledger: u32);
        fn transfer(from: &Address, to: &Address, amount: i128);
        fn mint(to: &Address, amount: i128);
    }
}

/// Why an account cannot receive a payment yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    NoAccount,
    NoTrustline,
    Frozen,
    Full,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoAccount => "the account does not exist",
            Self::NoTrustline => "the account has no trustline",
            Self::Frozen => "the trustline is frozen or not authorised",
            Self::Full => "the trustline's limit is too low",
        })
    }
}

impl Client {
    /// The classic asset behind a token, if it is a Stellar Asset Contract.
    pub fn classic_asset(&self, token: &Token) -> Result<Option<Asset>> {
        match asset(&self.read(token.name())?) {
            Ok(asset) if asset_address(self.passphrase(), &asset)? == token.0 => Ok(Some(asset)),
            _ => Ok(None),
        }
    }

    /// What stands in the way of each payment, as far as accounts and trustlines show.
    pub fn obstacles(
        &self,
        token: &Token,
        payments: &[(&Address, i128)],
    ) -> Result<Vec<Option<Obstacle>>> {
        let mut obstacles = vec![None; payments.len()];
        let Some(asset) = self.classic_asset(token)? else {
            return Ok(obstacles);
        };
        let accounts: Vec<_> = payments
            .iter()
            .enumerate()
            .filter_map(|(index, (to, amount))| match to {
                Address::Account(id) => Some((index, id, *amount)),
                _ => None,
            })
            .collect();
        let keys: Vec<_> = accounts
            .iter()
            .map(|(_, id, _)| holding_key(id, &asset))
            .collect();
        let mut without_holding = Vec::new();
        for (&(index, id, amount), holding) in accounts.iter().zip(self.entries(&keys)?) {
            match holding.map(|entry| entry.data) {
                Some(LedgerEntryData::Trustline(line)) => {
                    obstacles[index] = line_obstacle(&line, amount)
                }
                Some(_) => {}
                None => without_holding.push((index, id)),
            }
        }
        let keys: Vec<_> = without_holding
            .iter()
            .map(|(_, id)| account_key(id))
            .collect();
        for (&(index, _), account) in without_holding.iter().zip(self.entries(&keys)?) {
            obstacles[index] = Some(account.map_or(Obstacle::NoAccount, |_| Obstacle::NoTrustline));
        }
        Ok(obstacles)
    }

    /// The stroops that an account can spend: its XLM less its reserve and open offers.
    pub fn spendable_xlm(&self, address: &Address) -> Result<i128> {
        let account = self
            .account(address)?
            .ok_or_else(|| Error::NoAccount(address.clone()))?;
        let mut reserves = 2 + i128::from(account.num_sub_entries);
        let mut balance = i128::from(account.balance);
        if let AccountEntryExt::V1(v1) = &account.ext {
            balance -= i128::from(v1.liabilities.selling);
            if let AccountEntryExtensionV1Ext::V2(v2) = &v1.ext {
                reserves += i128::from(v2.num_sponsoring) - i128::from(v2.num_sponsored);
            }
        }
        Ok((balance - reserves * BASE_RESERVE).max(0))
    }
}

/// The entry that lets an account hold an asset. XLM and an asset's issuer need only the account.
fn holding_key(account_id: &AccountId, asset: &Asset) -> LedgerKey {
    let asset = match asset.clone() {
        Asset::CreditAlphanum4(credit) if credit.issuer != *account_id => {
            TrustLineAsset::CreditAlphanum4(credit)
        }
        Asset::CreditAlphanum12(credit) if credit.issuer != *account_id => {
            TrustLineAsset::CreditAlphanum12(credit)
        }
        _ => return account_key(account_id),
    };
    let account_id = account_id.clone();
    LedgerKey::Trustline(LedgerKeyTrustLine { account_id, asset })
}

fn line_obstacle(line: &TrustLineEntry, amount: i128) -> Option<Obstacle> {
    let buying = match &line.ext {
        TrustLineEntryExt::V0 => 0,
        TrustLineEntryExt::V1(v1) => v1.liabilities.buying,
    };
    let room = i128::from(line.limit) - i128::from(line.balance) - i128::from(buying);
    if line.flags & TrustLineFlags::AuthorizedFlag as u32 == 0 {
        Some(Obstacle::Frozen)
    } else {
        (amount > room).then_some(Obstacle::Full)
    }
}
