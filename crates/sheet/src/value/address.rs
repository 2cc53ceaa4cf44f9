use stellar_strkey::{DecodeError, Strkey};

use crate::cell::Cell;
use crate::text::resembles_address;

const LENGTH: usize = 56;

/// A refusal never repeats the cell: what was pasted in place of an address may be a seed phrase.
pub fn read(cell: Option<&Cell>) -> Result<String, String> {
    let cell = cell.ok_or("the receiver's address is missing")?;
    let text = cell.text().ok_or_else(|| cell.mismatch("an address"))?;
    let cause = match Strkey::from_string(text) {
        Ok(Strkey::PublicKeyEd25519(_) | Strkey::Contract(_)) => return Ok(text.to_owned()),
        Ok(Strkey::MuxedAccountEd25519(_) | Strkey::MuxedContract(_)) => {
            "a stream cannot pay a muxed address, since it cannot carry the id inside it; ask \
             for a plain G… or C… address"
        }
        Ok(_) => "this is not the address of an account (G…) or a contract (C…)",
        Err(error) => return Err(explain(text, &error)),
    };
    Err(cause.into())
}

/// Such as `name*example.com`.
pub fn is_federation_name(text: &str) -> bool {
    let is_domain = |domain: &str| {
        domain.contains('.')
            && domain.ends_with(char::is_alphabetic)
            && !domain.contains([' ', '*'])
    };
    (text.split_once('*')).is_some_and(|(name, domain)| !name.is_empty() && is_domain(domain))
}

fn explain(text: &str, error: &DecodeError) -> String {
    if is_federation_name(text) {
        "a federation name cannot be paid; use the G… address that it stands for".into()
    } else if !resembles_address(text) {
        format!("this is not a Stellar address: {LENGTH} letters and digits that start with G or C")
    } else if Strkey::from_string(&text.to_ascii_uppercase()).is_ok() {
        "the address has small letters; a Stellar address is all capitals".into()
    } else if text.len() != LENGTH && *error != DecodeError::ChecksumMismatch {
        format!(
            "the address has {} characters instead of {LENGTH}",
            text.len()
        )
    } else {
        "the address fails its checksum, so a character in it is mistyped".into()
    }
}
