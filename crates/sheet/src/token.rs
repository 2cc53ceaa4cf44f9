use std::fmt;

use stellar_strkey::Strkey;

const NATIVE: &str = "XLM";
const MAX_CODE_LENGTH: usize = 12;

/// What a sheet says of the token that it is to be paid in. At least one field is set, and all
/// are safe to print.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Such as `USDC`, in capitals. `XLM` with no issuer is the native asset.
    pub code: Option<String>,
    /// The issuing account (`G…`).
    pub issuer: Option<String>,
    /// The token's contract (`C…`).
    pub contract: Option<String>,
}

impl Token {
    /// Whether the sheet may mean this token. The native asset is `XLM` with no issuer, and a
    /// token that is no Stellar asset is its symbol with no issuer.
    pub fn admits(&self, code: &str, issuer: Option<&str>, contract: &str) -> bool {
        let is_native = self.code.as_deref() == Some(NATIVE) && !self.is_exact();
        (self.code.as_deref()).is_none_or(|own| own.eq_ignore_ascii_case(code))
            && (self.issuer.as_deref()).is_none_or(|own| Some(own) == issuer)
            && (self.contract.as_deref()).is_none_or(|own| own == contract)
            && !(is_native && issuer.is_some())
    }

    /// Reads a contract, an issuer, `CODE:ISSUER`, `CODE-ISSUER` or `native`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut token = Self::default();
        if ["native", "lumen", "lumens"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(text))
        {
            token.code = Some(NATIVE.into());
            return Some(token);
        }
        let (code, address) = text.split_once([':', '-']).unwrap_or(("", text));
        let (code, address) = (code.trim(), address.trim());
        match Strkey::from_string(address).ok()? {
            Strkey::Contract(_) => token.contract = Some(address.into()),
            Strkey::PublicKeyEd25519(_) => token.issuer = Some(address.into()),
            _ => return None,
        }
        token.code = is_code(code).then(|| code.to_uppercase());
        (code.is_empty() || token.code.is_some()).then_some(token)
    }

    /// Whether it names one token, where a code alone fits any issuer's.
    pub(crate) fn is_exact(&self) -> bool {
        self.issuer.is_some() || self.contract.is_some()
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parts = [&self.code, &self.issuer, &self.contract];
        let parts = parts.into_iter().flatten().map(String::as_str);
        f.write_str(&Vec::from_iter(parts).join(":"))
    }
}

pub fn is_code(text: &str) -> bool {
    (1..=MAX_CODE_LENGTH).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
