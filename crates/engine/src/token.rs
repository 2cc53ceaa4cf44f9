//! What a token is.

use payrill_client::token::Token;
use payrill_client::xdr::{AccountId, Asset};
use payrill_client::{Address, Error as ClientError, asset, asset_address};

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::local;
use crate::site::Site;
use crate::words::{safe, short};

/// An `i128` has 38 digits.
pub(crate) const MAX_DECIMALS: u32 = 38;
const CLASSIC_DECIMALS: u32 = 7;
/// A token chooses its own symbol, which could otherwise fill the screen.
const MAX_SYMBOL_CHARS: usize = 12;

/// Circle's USDC on mainnet and on testnet.
const USDC_ISSUERS: [(&str, &str); 2] = [
    (
        "Public Global Stellar Network ; September 2015",
        "GA5ZSEJYB37JRC5AVCIA5MOP4RHTM335X2KGX3IHOJAPP5RE34K4KZVN",
    ),
    (
        "Test SDF Network ; September 2015",
        "GBBD47IF6LWK7P7MDEVSCWR7DPUWV3NY3DTQEVFL4NAT4AQH3ZLLFLA5",
    ),
];

impl Engine {
    /// A token that the user has chosen, and that must therefore be on the ledger.
    pub fn chosen_token(&self, address: Address) -> Result<Currency> {
        self.token(&self.deployed(address, "token")?)
    }

    pub fn token(&self, address: &Address) -> Result<Currency> {
        let contract = Token(address.clone());
        let unreadable = || format!("cannot read the token {address}");
        let decimals = self.read(contract.decimals()).during(unreadable)?;
        ensure!(
            decimals <= MAX_DECIMALS,
            Refused("the token {address} claims {decimals} decimals")
        );
        let asset = answer(self.client.classic_asset(&contract))?.flatten();
        let code = match &asset {
            Some(Asset::Native) => "XLM".into(),
            _ => self.read(contract.symbol()).during(unreadable)?,
        };
        self.site.currency(address, asset, &code, decimals)
    }

    /// Anyone can name any token, so one that will not describe itself is counted in bare units.
    pub fn token_or_units(&self, address: &Address) -> Result<Currency> {
        match self.token(address) {
            Err(error) if error.client().is_none_or(is_the_contracts_fault) => Ok(Currency {
                contract: Token(address.clone()),
                symbol: "units".into(),
                code: "units".into(),
                decimals: 0,
            }),
            read => read,
        }
    }
}

impl Site {
    pub(crate) fn currency(
        &self,
        address: &Address,
        asset: Option<Asset>,
        code: &str,
        decimals: u32,
    ) -> Result<Currency> {
        let code: String = safe(code).chars().take(MAX_SYMBOL_CHARS).collect();
        Ok(Currency {
            symbol: self.name_of(address, asset, &code)?,
            contract: Token(address.clone()),
            code,
            decimals,
        })
    }

    /// A Stellar asset, which needs no ledger to be described.
    pub(crate) fn classic_currency(&self, asset: Asset) -> Result<Currency> {
        let code = match &asset {
            Asset::Native => "XLM".into(),
            Asset::CreditAlphanum4(credit) => credit.asset_code.to_string(),
            Asset::CreditAlphanum12(credit) => credit.asset_code.to_string(),
        };
        let address = asset_address(&self.passphrase, &asset)?;
        self.currency(&address, Some(asset), &code, CLASSIC_DECIMALS)
    }

    /// XLM, and the USDCs that are known on any network.
    pub(crate) fn known_assets() -> Result<Vec<Asset>> {
        let mut assets = vec![Asset::Native, local::usdc()?];
        for (_, issuer) in USDC_ISSUERS {
            assets.push(asset(&format!("USDC:{issuer}"))?);
        }
        Ok(assets)
    }

    /// Any token can call itself XLM or USDC, so a code stands alone only where it is known to
    /// be true. Any other is followed by its issuer or its contract.
    fn name_of(&self, address: &Address, asset: Option<Asset>, code: &str) -> Result<String> {
        let origin = match asset.map(issuer) {
            Some(None) => return Ok(code.into()),
            Some(Some(issuer)) => Address::Account(issuer),
            None => address.clone(),
        };
        let is_usdc = code == "USDC"
            && (USDC_ISSUERS.contains(&(&self.passphrase, &origin.to_string()))
                || *address == local::usdc_address()?);
        let is_default = self.deployment.token.as_ref() == Some(address) && !poses_as_xlm(code);
        Ok(match is_usdc || is_default {
            true => code.into(),
            false => format!("{code}:{}", short(&origin)),
        })
    }
}

/// XLM has none.
pub(crate) fn issuer(asset: Asset) -> Option<AccountId> {
    match asset {
        Asset::Native => None,
        Asset::CreditAlphanum4(credit) => Some(credit.issuer),
        Asset::CreditAlphanum12(credit) => Some(credit.issuer),
    }
}

pub(crate) fn poses_as_xlm(code: &str) -> bool {
    ["xlm", "native"].contains(&&*code.to_lowercase())
}

/// Whether an error lies with the contract that was called, so that others are worth trying.
pub(crate) fn is_the_contracts_fault(error: &ClientError) -> bool {
    error.is_about_the_call() || matches!(error, ClientError::Reply(_))
}

/// A stranger's contract's answer, if it gives one. Only the network's failure is an error.
pub(crate) fn answer<T>(result: payrill_client::Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if is_the_contracts_fault(&error) => Ok(None),
        other => Ok(Some(other?)),
    }
}
