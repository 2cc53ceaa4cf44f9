//! What a column that is not read could change, and how one cell shows it.

use super::columns::Columns;
use super::figures::{has_digits, is_nothing};
use super::names::is_listed;
use super::topic::{Figure, Topic};
use crate::cell::Cell;
use crate::currency;
use crate::text::{folded, quoted, resembles_address};
use crate::token::Token;
use crate::value::address::is_federation_name;
use crate::value::date;

/// The words below are as `folded` spells them, and a longer cell is none of them.
const MAX_WORD_BYTES: usize = 64;
const YES: &str = "yes y true 1 x ok ja oui si sim active enabled approved confirmed verified \
    ready due open new pending unpaid notpaid topay pay include included eligible current employed \
    employee contractor freelancer intern permanent temporary probation fulltime parttime aktiv \
    actif activo";
const NO: &str = "no n false 0 nein non nao";
/// In whichever column they stand.
const STOP: &str = "terminated inactive resigned suspended cancelled canceled onhold donotpay \
    dontpay left paused offboarded alreadypaid unpaidleave";
const THIS_NETWORK: &str = "stellar stellarnetwork stellarmainnet stellarpubnet stellarpublic \
    stellarxlm stellarsoroban soroban xlm mainnet pubnet public \
    publicglobalstellarnetworkseptember2015";
const OTHER_NETWORKS: &str = "ethereum polygon solana tron arbitrum optimism avalanche bitcoin \
    bsc bep20 trc20 testnet stellartestnet futurenet";
const SMALL_UNITS: &str = "cents stroops wei";
const TIME_UNITS: &str = "d day days w week weeks mo month months y yr year years";

#[derive(Clone, Copy)]
pub enum Risk {
    Receiver,
    Whether,
    Amount,
    Unit,
    Period,
    Token,
    Network,
    Route,
    Date,
    Terms,
}

impl Risk {
    /// What a cell shows by itself, in a row that pays `receiver`.
    pub fn of(topic: Topic, cell: &Cell, receiver: Option<&str>) -> Option<Self> {
        let word = word(cell);
        let word = word.as_deref();
        let says = |list| word.is_some_and(|word| is_listed(list, word));
        let is_yes = says(YES)
            || matches!(cell, Cell::Number(1.0, _))
            || matches!(cell.text(), Some("✓" | "✔" | "✅"));
        let is_no = says(NO) || is_nothing(cell);
        match topic {
            Topic::Token | Topic::Route => None,
            _ if is_address(cell) => (cell.text() != receiver).then_some(Self::Receiver),
            _ if says(SMALL_UNITS) => Some(Self::Unit),
            _ if says(STOP) => Some(Self::Whether),
            Topic::Consent => (!is_yes).then_some(Self::Whether),
            Topic::Halt => (!is_no).then_some(Self::Whether),
            // "Pay?" and "To pay" may head answers, not figures.
            Topic::Figure(Figure::Whole) => {
                (says(NO) && !has_digits(cell)).then_some(Self::Whether)
            }
            Topic::Network => (!says(THIS_NETWORK)).then_some(Self::Network),
            Topic::Terms => (!is_no).then_some(Self::Terms),
            Topic::Date => has_digits(cell).then_some(Self::Date),
            Topic::Unknown if word == Some("paid") => Some(Self::Whether),
            Topic::Unknown if says(OTHER_NETWORKS) => Some(Self::Network),
            Topic::Unknown if cell.text().is_some_and(is_token) => Some(Self::Token),
            Topic::Unknown if word.is_some_and(is_duration) => Some(Self::Terms),
            Topic::Unknown => is_date(cell).then_some(Self::Date),
            _ => None,
        }
    }

    /// What it means for a column of this topic to differ from row to row.
    pub fn of_differing(topic: Topic) -> Self {
        match topic {
            Topic::Consent => Self::Whether,
            Topic::Token => Self::Token,
            Topic::Route => Self::Route,
            _ => Self::Period,
        }
    }

    pub fn explain(self, cell: Option<&Cell>, column: usize, columns: &Columns) -> String {
        let found = match cell {
            None => "a blank among filled cells".into(),
            Some(Cell::Text(text)) => quoted(text),
            Some(Cell::Number(value, _)) => format!("{value:?}"),
            Some(Cell::Date(date)) => date.date().to_string(),
            Some(_) => "a formula with no saved result".into(),
        };
        let (this, amount) = (columns.argument(column), columns.label(columns.amount));
        let (change, remedy) = match self {
        Self::Receiver => (
            "who is paid, or in what",
            "keep one address in each row".into(),
        ),
        Self::Whether => (
            "whether this row is paid",
            "remove the rows that are not to be paid".into(),
        ),
        Self::Amount => (
            "how much is paid",
            format!(
                "only column {amount} is read, so choose the whole payment with --amount-column"
            ),
        ),
        Self::Unit => (
            "how much is paid",
            "state every amount in whole tokens".into(),
        ),
        Self::Period => (
            "what period this amount is for",
            "state every amount for the same period".into(),
        ),
        Self::Token => (
            "which token this row is paid in",
            "make one sheet for each token".into(),
        ),
        Self::Network => (
            "which network this row is paid on",
            "remove the rows for other networks".into(),
        ),
        Self::Route => (
            "who pays this row, or how",
            "remove the rows that are paid another way".into(),
        ),
        Self::Date => (
            "when this row is paid",
            format!("read it with --start-column {this} or --end-column {this}"),
        ),
        Self::Terms => (
            "when this row is paid",
            "give each row a start and an end, or all of them --duration, --cliff or --frequency"
                .into(),
        ),
    };
        format!(
            "{found} could change {change}; {remedy}, or pass --ignore-column {this} to read past it"
        )
    }
}

/// A short text, folded.
pub fn word(cell: &Cell) -> Option<String> {
    (cell.text().filter(|text| text.len() <= MAX_WORD_BYTES)).map(folded)
}

/// A Stellar address or a federation name.
pub fn is_address(cell: &Cell) -> bool {
    // A transaction's hash is as long as an address, and may start like one.
    let is_hash = |text: &str| text.bytes().all(|byte| byte.is_ascii_hexdigit());
    (cell.text())
        .is_some_and(|text| (resembles_address(text) && !is_hash(text)) || is_federation_name(text))
}

fn is_token(text: &str) -> bool {
    currency::recognise(text).is_some_and(currency::is_token)
        || Token::parse(text).is_some_and(|token| token.is_exact())
}

fn is_duration(word: &str) -> bool {
    let unit = word.trim_start_matches(|c: char| c.is_ascii_digit());
    unit.len() < word.len() && is_listed(TIME_UNITS, unit)
}

/// Bare digits are more often a telephone number than Unix seconds.
fn is_date(cell: &Cell) -> bool {
    let is_written_out =
        |text: &str| text.contains(char::is_numeric) && !text.chars().all(char::is_numeric);
    (matches!(cell, Cell::Date(_)) || cell.text().is_some_and(is_written_out))
        && date::read(cell, true, date::EARLIEST_END).is_ok()
}
