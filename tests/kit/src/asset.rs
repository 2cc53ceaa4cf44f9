//! A real Stellar asset, and classic accounts whose trustlines can fail.

use std::rc::Rc;

use soroban_sdk::{
    Address, Env, TryFromVal,
    testutils::{Address as _, IssuerFlags},
    token::{StellarAssetClient, TokenClient},
    xdr,
};

/// One whole token of a Stellar asset.
pub const TOKEN: i128 = 10_000_000;

pub struct Asset {
    pub address: Address,
    env: Env,
    line: xdr::TrustLineAsset,
}

impl Asset {
    /// Issues an asset whose holders can be frozen.
    pub fn issue(env: &Env) -> Self {
        let contract = env.register_stellar_asset_contract_v2(Address::generate(env));
        contract.issuer().set_flag(IssuerFlags::RevocableFlag);
        let xdr::Asset::CreditAlphanum4(code) = contract.asset() else {
            panic!("the SDK issues four-letter assets");
        };
        Self {
            address: contract.address(),
            env: env.clone(),
            line: xdr::TrustLineAsset::CreditAlphanum4(code),
        }
    }

    pub fn client(&self) -> TokenClient<'_> {
        TokenClient::new(&self.env, &self.address)
    }

    pub fn balance(&self, holder: &Address) -> i128 {
        self.client().balance(holder)
    }

    pub fn mint(&self, to: &Address, amount: i128) {
        self.issuer().mint(to, &amount);
    }

    /// A new contract address that holds `amount`.
    pub fn holder(&self, amount: i128) -> Address {
        let holder = Address::generate(&self.env);
        self.mint(&holder, amount);
        holder
    }

    pub fn freeze(&self, holder: &Address) {
        self.issuer().set_authorized(holder, &false);
    }

    pub fn unfreeze(&self, holder: &Address) {
        self.issuer().set_authorized(holder, &true);
    }

    /// Gives a classic account a trustline, or changes the limit of the one it has.
    pub fn trust(&self, account: &Address, limit: i64) {
        let xdr::ScAddress::Account(account_id) = account.into() else {
            panic!("only a classic account has trustlines");
        };
        let balance = match self.client().try_balance(account) {
            Ok(Ok(balance)) => i64::try_from(balance).unwrap(),
            _ => 0,
        };
        let line = xdr::TrustLineEntry {
            account_id,
            asset: self.line.clone(),
            balance,
            limit,
            flags: xdr::TrustLineFlags::AuthorizedFlag as u32,
            ext: xdr::TrustLineEntryExt::V0,
        };
        put(&self.env, xdr::LedgerEntryData::Trustline(line));
    }

    fn issuer(&self) -> StellarAssetClient<'_> {
        StellarAssetClient::new(&self.env, &self.address).mock_all_auths()
    }
}

/// A new `G...` account with no trustlines.
pub fn classic_account(env: &Env) -> Address {
    let xdr::ScAddress::Contract(xdr::ContractId(unique)) = Address::generate(env).into() else {
        panic!("the SDK generates contract addresses");
    };
    let account_id = xdr::AccountId(xdr::PublicKey::PublicKeyTypeEd25519(unique.0.into()));
    let account = xdr::AccountEntry {
        account_id: account_id.clone(),
        balance: 100_000_000,
        thresholds: xdr::Thresholds([1, 0, 0, 0]),
        ..Default::default()
    };
    put(env, xdr::LedgerEntryData::Account(account));
    Address::try_from_val(env, &xdr::ScAddress::Account(account_id)).unwrap()
}

fn put(env: &Env, data: xdr::LedgerEntryData) {
    let entry = xdr::LedgerEntry {
        data,
        ..Default::default()
    };
    env.host()
        .add_ledger_entry(&Rc::new(entry.to_key()), &Rc::new(entry), None)
        .unwrap();
}
