//! Which column holds what.

use std::collections::BTreeSet;

use super::claims::Claims;
use super::flags::{label, letter};
use super::head::missing_column;
use super::names::{AmountName, Role};
use crate::cell::Row;
use crate::error::Error;
use crate::options::Options;
use crate::text::{quoted, shortened};

pub struct Columns {
    pub id: Option<usize>,
    pub receiver: usize,
    pub amount: usize,
    pub start: Option<usize>,
    pub end: Option<usize>,
    /// Those that name the currency or the token, or a part of it such as its issuer.
    pub currencies: BTreeSet<usize>,
    pub memos: BTreeSet<usize>,
    /// Those that a flag leaves out.
    pub dismissed: BTreeSet<usize>,
    pub amount_name: AmountName,
    pub header: Row,
}

impl Columns {
    /// Gives each role its column. `sample` holds the first rows beneath the header.
    pub fn assign(header: Row, sample: &[Row], options: &Options) -> Result<Self, Error> {
        let claims = Claims::gather(&header, sample, options)?;
        let missing = |role| missing_column(header.number, role, options);
        let optional = |role| match claims.choose(role)? {
            None if role.chosen(options).is_some() => Err(missing(role)),
            column => Ok(column),
        };
        let required = |role| optional(role)?.ok_or_else(|| missing(role));
        let amount = required(Role::Amount)?;
        if options.amount_column.is_none() {
            claims.check_unrivalled(amount)?;
        }
        Ok(Self {
            id: optional(Role::Id)?,
            receiver: required(Role::Receiver)?,
            amount,
            start: optional(Role::Start)?,
            end: optional(Role::End)?,
            currencies: claims.of(Role::Currency).collect(),
            memos: claims.of(Role::Memo).collect(),
            dismissed: claims.dismissed,
            amount_name: AmountName::parse(header.text(amount).unwrap_or_default()),
            header,
        })
    }

    pub fn is_read(&self, column: usize) -> bool {
        [self.receiver, self.amount].contains(&column)
            || [self.id, self.start, self.end].contains(&Some(column))
            || self.currencies.contains(&column)
    }

    /// The column's letter and header, such as `C (Amount)`.
    pub fn label(&self, column: usize) -> String {
        label(&self.header, column)
    }

    /// The column's header or, failing that, its letter.
    pub fn name(&self, column: usize) -> String {
        (self.header.text(column)).map_or_else(|| format!("column {}", letter(column)), shortened)
    }

    /// What to write after a flag to name the column: its header, if a shell would leave it alone.
    pub fn argument(&self, column: usize) -> String {
        let is_plain =
            |name: &&str| shortened(name) == *name && !name.contains(['"', '$', '`', '\\', '!']);
        (self.header.text(column).filter(is_plain)).map_or_else(|| letter(column), quoted)
    }
}
