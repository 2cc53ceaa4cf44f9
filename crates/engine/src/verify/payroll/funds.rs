//! What the streaming contract holds of a token, read from the token's own storage.

use payrill_client::xdr::{ContractExecutable, ScVal};
use payrill_client::{Address, FromVal, ToVal, data_key, field, instance_key, symbol};
use payrill_verifier::{Entry, Halted, View};

use crate::verify::contract;

const ASSET_DECIMALS: u32 = 7;

pub struct Funds {
    /// Whether the token is a Stellar asset, whose storage the protocol lays down. Any other keeps
    /// its books as it likes, and is read as the two common token libraries keep them.
    pub is_stellar_asset: bool,
    pub decimals: Option<u32>,
    pub balance: Option<i128>,
    pub is_frozen: bool,
}

impl Funds {
    /// `None` if there is no such token.
    pub fn read(
        view: &mut View,
        token: &Address,
        holder: &Address,
    ) -> Result<Option<Self>, Halted> {
        let balance_key = data_key(token, &(symbol("Balance"), holder));
        let [instance, balance] = contract::read(view, [instance_key(token), balance_key])?;
        let balance = contract::value(&balance);
        Ok(
            contract::instance(&instance).map(|found| match found.executable {
                ContractExecutable::StellarAsset => Self::of_asset(balance),
                _ => Self::of_contract(&instance, balance),
            }),
        )
    }

    fn of_asset(balance: Option<&ScVal>) -> Self {
        Self {
            is_stellar_asset: true,
            decimals: Some(ASSET_DECIMALS),
            balance: balance.map_or(Some(0), |balance| field(balance, "amount").ok()),
            is_frozen: balance
                .is_some_and(|balance| matches!(field(balance, "authorized"), Ok(false))),
        }
    }

    fn of_contract(instance: &Entry, balance: Option<&ScVal>) -> Self {
        // soroban-token-sdk's metadata, then OpenZeppelin's.
        let places = [
            (symbol("METADATA"), "decimal"),
            ((symbol("Meta"),).to_val(), "decimals"),
        ];
        Self {
            is_stellar_asset: false,
            decimals: places
                .iter()
                .find_map(|(key, name)| field(contract::setting(instance, key)?, name).ok()),
            balance: balance.and_then(|balance| i128::from_val(balance).ok()),
            is_frozen: false,
        }
    }
}
