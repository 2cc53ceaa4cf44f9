//! The role that each column lays claim to, by flag, header or contents.

use std::collections::{BTreeMap, BTreeSet};

use super::flags::{label, letter, named};
use super::head::{absent_column, holds_address};
use super::names::{Role, may_name_an_amount, qualifies_an_amount};
use super::topic::Topic;
use crate::cell::{Cell, Row};
use crate::currency;
use crate::error::Error;
use crate::options::Options;
use crate::text::{folded, listed, resembles_address};
use crate::token::Token;
use crate::value::number::is_number;

pub struct Claims<'a> {
    roles: BTreeMap<usize, Role>,
    pub dismissed: BTreeSet<usize>,
    header: &'a Row,
    sample: &'a [Row],
}

impl<'a> Claims<'a> {
    /// A column chosen by a flag has that role alone, and no other column has it. One that is
    /// left out has none, unless it holds memos.
    pub fn gather(header: &'a Row, sample: &'a [Row], options: &Options) -> Result<Self, Error> {
        // A mistyped name would leave the wrong column to be read.
        let flagged = |name: &str, flag| match named(name, header, sample) {
            none if none.is_empty() => Err(absent_column(header.number, name, flag)),
            columns => Ok(columns),
        };
        let mut dismissed = BTreeSet::new();
        for name in &options.ignored_columns {
            dismissed.extend(flagged(name, "ignore")?);
        }
        let mut roles: BTreeMap<_, _> = (header.texts())
            .filter_map(|(column, text)| Some((column, Role::usual(text)?)))
            .filter(|(_, role)| role.chosen(options).is_none())
            .collect();
        for role in Role::WITH_FLAGS {
            if let Some(name) = role.chosen(options) {
                roles.extend(flagged(name, role.noun())?.into_iter().map(|at| (at, role)));
            }
        }
        roles.retain(|column, role| *role == Role::Memo || !dismissed.contains(column));
        let mut claims = Self {
            roles,
            dismissed,
            header,
            sample,
        };
        if header.cells.is_empty() {
            claims.infer_for_list()?;
        } else if options.amount_column.is_none() {
            claims.add_vague_amounts();
        }
        claims.add_currencies();
        Ok(claims)
    }

    pub fn of(&self, role: Role) -> impl Iterator<Item = usize> {
        (self.roles.iter()).filter_map(move |(column, own)| (*own == role).then_some(*column))
    }

    fn is_free(&self, column: usize) -> bool {
        !self.roles.contains_key(&column) && !self.dismissed.contains(&column)
    }

    /// What the sample's payments hold in the columns that have no role.
    fn free_cells(&self) -> impl Iterator<Item = &'a (usize, Cell)> {
        let payments = self.sample.iter().filter(|row| holds_address(row));
        (payments.flat_map(|row| &row.cells))
            .filter(|(column, cell)| self.is_free(*column) && !cell.is_placeholder())
    }

    /// With no header, the one column of addresses is paid the one column of numbers after it.
    fn infer_for_list(&mut self) -> Result<(), Error> {
        for role in [Role::Receiver, Role::Amount] {
            if self.of(role).next().is_some() {
                continue;
            }
            let holds = |cell: &Cell| match role {
                Role::Amount => is_number(cell),
                _ => could_be(role, cell),
            };
            let cells = self.free_cells().filter(|(_, cell)| holds(cell));
            let found: BTreeSet<_> = cells.map(|(column, _)| *column).collect();
            // A number before the address is more often an id.
            let after = self.of(Role::Receiver).next();
            match found.first() {
                Some(&only) if found.len() == 1 && Some(only) > after => {
                    self.roles.insert(only, role)
                }
                _ => return Err(unclear_list(role, found)),
            };
        }
        Ok(())
    }

    /// "Value" and "USDC" head the amounts only if no usual name does.
    fn add_vague_amounts(&mut self) {
        if self
            .of(Role::Amount)
            .any(|column| self.fits(Role::Amount, column))
        {
            return;
        }
        let has_usual_name = self.of(Role::Amount).next().is_some();
        for (column, text) in self.header.texts() {
            let is_better = !has_usual_name || self.fits(Role::Amount, column);
            if self.is_free(column) && may_name_an_amount(text) && is_better {
                self.roles.insert(column, Role::Amount);
            }
        }
    }

    /// Columns such as "Paid in" or "Issuer" that hold nothing but currencies or tokens.
    fn add_currencies(&mut self) {
        let mut held: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (column, cell) in self.free_cells() {
            held.entry(*column)
                .or_default()
                .push(cell.text().unwrap_or_default());
        }
        for (column, texts) in held {
            let name = self.header.text(column).unwrap_or_default();
            let topic = Topic::of(name);
            let names_one = |text: &str| match Token::parse(text) {
                _ if topic == Topic::Token && resembles_address(text) => true,
                Some(token) if token.code.is_none() => {
                    token.contract.is_some() && folded(name).starts_with("contract")
                }
                token => {
                    matches!(topic, Topic::Token | Topic::Unknown)
                        && (token.is_some() || currency::recognise(text).is_some())
                }
            };
            if texts.into_iter().all(names_one) {
                self.roles.insert(column, Role::Currency);
            }
        }
    }

    /// "Recipient" may hold names and "Address" streets, so contents settle a shared claim. Two
    /// columns that both fit, such as "Salary" and "Net pay", are for the user to choose between.
    pub fn choose(&self, role: Role) -> Result<Option<usize>, Error> {
        let claimants: Vec<_> = self.of(role).collect();
        if claimants.len() < 2 {
            return Ok(claimants.first().copied());
        }
        let mut fitting = claimants.clone();
        fitting.retain(|column| self.fits(role, *column));
        match fitting.as_slice() {
            [only] => Ok(Some(*only)),
            [] => Err(self.undecided(role, &claimants)),
            rivals => Err(self.undecided(role, rivals)),
        }
    }

    /// "Net pay (after tax)" is never paid unasked, but beside it neither is "Salary".
    pub fn check_unrivalled(&self, amount: usize) -> Result<(), Error> {
        let is_rival = |column, text| {
            qualifies_an_amount(text)
                && !self.dismissed.contains(&column)
                && self.fits(Role::Amount, column)
        };
        let rivals = (self.header.texts())
            .filter(|&(column, text)| column == amount || is_rival(column, text));
        match Vec::from_iter(rivals.map(|(column, _)| column)).as_slice() {
            [] | [_] => Ok(()),
            rivals => Err(self.undecided(Role::Amount, rivals)),
        }
    }

    fn fits(&self, role: Role, column: usize) -> bool {
        (self.sample.iter().filter_map(|row| row.cell(column))).any(|cell| could_be(role, cell))
    }

    fn undecided(&self, role: Role, rivals: &[usize]) -> Error {
        let labels = rivals.iter().map(|column| label(self.header, *column));
        let labels = match Vec::from_iter(labels) {
            pair if pair.len() == 2 => pair.join(" and "),
            more => listed(more),
        };
        let (row, noun) = (self.header.number, role.noun());
        Error::NoTable(format!(
            "in row {row}, columns {labels} could each be the {noun}: rename all but one, or \
             choose with --{noun}-column"
        ))
    }
}

fn unclear_list(role: Role, candidates: BTreeSet<usize>) -> Error {
    let noun = role.noun();
    let candidates = match listed(candidates.into_iter().map(letter)) {
        none if none.is_empty() => none,
        letters => format!(" (it may be {letters})"),
    };
    Error::NoTable(format!(
        "the list has no header, and which column is the {noun} is unclear{candidates}; see that \
         any value with a comma is in quotes, then add a header or give a letter to --{noun}-column"
    ))
}

fn could_be(role: Role, cell: &Cell) -> bool {
    match (role, cell.text()) {
        (Role::Receiver, text) => text.is_some_and(resembles_address),
        (Role::Amount, Some(text)) => text.contains(char::is_numeric),
        _ => true,
    }
}
