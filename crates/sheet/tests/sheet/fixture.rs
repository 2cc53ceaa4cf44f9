//! Sheets are written with `@1`, `@2`… in place of addresses.

use payrill_sheet::{Options, Payroll, format_amount, parse};
use stellar_strkey::ed25519::{PrivateKey, PublicKey};

pub fn address(person: u32) -> String {
    let mut key = [7; 32];
    key[..4].copy_from_slice(&person.to_le_bytes());
    format!("{}", PublicKey(key))
}

pub fn secret() -> String {
    format!("{}", PrivateKey([9; 32]).as_unredacted())
}

pub fn with_addresses(text: &str) -> String {
    (1..=9).fold(text.into(), |text, n| {
        text.replace(&format!("@{n}"), &address(n))
    })
}

/// A file's contents.
pub trait File {
    fn contents(&self) -> Vec<u8>;

    #[track_caller]
    fn read_with(&self, options: &Options) -> Payroll {
        match parse(&self.contents(), options) {
            Ok(payroll) => payroll,
            Err(error) => panic!("{error}\nin {}", String::from_utf8_lossy(&self.contents())),
        }
    }

    #[track_caller]
    fn read(&self) -> Payroll {
        self.read_with(&Options::default())
    }

    #[track_caller]
    fn refusal_with(&self, options: &Options) -> String {
        parse(&self.contents(), options)
            .expect_err("it was accepted")
            .to_string()
    }

    #[track_caller]
    fn refusal(&self) -> String {
        self.refusal_with(&Options::default())
    }
}

impl File for str {
    fn contents(&self) -> Vec<u8> {
        with_addresses(self).into()
    }
}

impl File for [u8] {
    fn contents(&self) -> Vec<u8> {
        self.into()
    }
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

/// A sheet with one row for each amount, from row 2 on.
pub fn paying(amounts: &[&str]) -> String {
    let rows = amounts
        .iter()
        .zip(1..)
        .map(|(amount, n)| format!("E{n};@{n};{amount}\n"));
    format!("id;receiver;amount\n{}", rows.collect::<String>())
}

pub fn amounts(payroll: &Payroll) -> Vec<String> {
    (payroll.lines.iter())
        .map(|line| format_amount(line.amount, payroll.decimals))
        .collect()
}

pub fn ids(payroll: &Payroll) -> Vec<&str> {
    payroll.lines.iter().map(|line| line.id.as_str()).collect()
}

#[track_caller]
pub fn assert_says(text: impl AsRef<str>, phrases: &[&str]) {
    let text = text.as_ref();
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}
