//! Refuses a column that is not read, if it could change who is paid, how much, in what or when.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::Columns;
use super::figures::{Figures, has_digits, is_everything, is_nothing, pays};
use super::risk::{self, Risk};
use super::topic::{Figure, Topic};
use crate::cell::{Cell, Row};
use crate::findings::Findings;
use crate::options::Options;
use crate::period::Period;

const MEMO: &str = "a stream cannot carry a memo, and an exchange may lose a payment without \
    one; ask for an address that needs none";

/// A filled cell that is not read.
#[derive(Clone, Copy)]
struct Found<'a> {
    column: usize,
    topic: Topic,
    cell: &'a Cell,
}

/// A row, a column, and what the cell there could change.
type Sign = (u32, usize, Risk);

#[derive(Default)]
pub struct Unread {
    /// What the amounts are for, going by their header or by a column that says so in every row.
    pub period: Option<Period>,
    topics: BTreeMap<usize, Topic>,
    /// For the columns in which every payment has to say the same, what the first one said.
    expected: BTreeMap<usize, String>,
    refused: BTreeSet<usize>,
    first_paid_row: Option<u32>,
    is_amount_chosen: bool,
    is_receiver_chosen: bool,
}

impl Unread {
    pub fn new(columns: &Columns, options: &Options) -> Self {
        Self {
            period: columns.amount_name.period,
            is_amount_chosen: options.amount_column.is_some(),
            is_receiver_chosen: options.receiver_column.is_some(),
            ..Self::default()
        }
    }

    /// Looks at a payment. Each column is refused once, at the first row that shows why.
    pub fn observe(&mut self, row: &Row, columns: &Columns, findings: &mut Findings) {
        let found = self.found(row, columns);
        let mut signs = Vec::new();
        if !self.is_amount_chosen {
            let others = other_amounts(row, &found, columns).into_iter();
            signs.extend(others.map(|column| (row.number, column, Risk::Amount)));
        }
        // Nothing else matters in a row that is not paid.
        if row.cell(columns.amount).is_some_and(pays) {
            signs.extend(self.signs(row, &found, row.text(columns.receiver)));
            for (column, cell) in &row.cells {
                if columns.memos.contains(column) && !cell.is_placeholder() {
                    findings.refuse(row.number, *column, MEMO);
                }
            }
        }
        for (number, column, risk) in signs {
            if self.refused.insert(column) {
                let cell = row.filled(column).filter(|_| number == row.number);
                findings.refuse(number, column, risk.explain(cell, column, columns));
            }
        }
    }

    /// The cells that no flag has settled and nothing has refused yet.
    fn found<'a>(&mut self, row: &'a Row, columns: &Columns) -> Vec<Found<'a>> {
        let mut found = Vec::new();
        for &(column, ref cell) in &row.cells {
            let is_settled = columns.is_read(column)
                || columns.dismissed.contains(&column)
                || columns.memos.contains(&column);
            if is_settled || cell.is_placeholder() || matches!(cell, Cell::Refused(_)) {
                continue;
            }
            let header = columns.header.text(column).unwrap_or_default();
            let topic = *(self.topics.entry(column)).or_insert_with(|| Topic::of(header));
            if !(topic == Topic::Receiver && self.is_receiver_chosen) {
                found.push(Found {
                    column,
                    topic,
                    cell,
                });
            }
        }
        found
    }

    /// What a paid row's cells show, each by itself and beside the rows above.
    fn signs(&mut self, row: &Row, found: &[Found], receiver: Option<&str>) -> Vec<Sign> {
        let first_row = *self.first_paid_row.get_or_insert(row.number);
        let mut signs = Vec::new();
        for &Found {
            column,
            topic,
            cell,
        } in found
        {
            let said =
                Risk::of(topic, cell, receiver).map_or_else(|| self.said(column, topic, cell), Err);
            let (number, risk) = match (said, self.expected.get(&column)) {
                (Err(risk), _) => (row.number, risk),
                (Ok(Some(said)), Some(first)) if said != *first => {
                    (row.number, Risk::of_differing(topic))
                }
                (Ok(Some(said)), None) if row.number == first_row => {
                    self.expected.insert(column, said);
                    continue;
                }
                // The rows above were blank.
                (Ok(Some(_)), None) => (first_row, Risk::of_differing(topic)),
                (Ok(_), _) => continue,
            };
            signs.push((number, column, risk));
        }
        let blank = (self.expected).extract_if(.., |column, _| row.filled(*column).is_none());
        signs.extend(
            blank.map(|(column, _)| (row.number, column, Risk::of_differing(self.topics[&column]))),
        );
        signs
    }

    /// What a cell says, if every other payment has to say it too.
    fn said(&mut self, column: usize, topic: Topic, cell: &Cell) -> Result<Option<String>, Risk> {
        match topic {
            Topic::Consent => Ok(Some("yes".into())),
            Topic::Token | Topic::Route => Ok(Some(
                risk::word(cell).unwrap_or_else(|| format!("{cell:?}")),
            )),
            Topic::Unknown | Topic::Figure(Figure::Whole | Figure::Rate) => {
                match risk::word(cell).as_deref().and_then(Period::named) {
                    None if !self.expected.contains_key(&column) => Ok(None),
                    Some(own) if !own.is_rate() && *self.period.get_or_insert(own) == own => {
                        Ok(Some(own.to_string()))
                    }
                    _ => Err(Risk::Period),
                }
            }
            _ => Ok(None),
        }
    }
}

/// The columns whose numbers the amount does not account for. Net pay accounts for its parts.
fn other_amounts(row: &Row, found: &[Found], columns: &Columns) -> Vec<usize> {
    let numbers = found.iter().filter(|Found { topic, cell, .. }| {
        matches!(topic, Topic::Figure(_) | Topic::Unknown)
            && has_digits(cell)
            && !risk::is_address(cell)
    });
    let Some(figures) = (numbers.clone().next()).and_then(|_| Figures::of(row, columns.amount))
    else {
        return Vec::new();
    };
    let name = &columns.amount_name;
    let parts = numbers.clone().filter_map(|found| match found.topic {
        Topic::Figure(figure) => Some((figure, found.cell)),
        _ => None,
    });
    let adds_up = figures.add_up(parts);
    let is_other = |Found { topic, cell, .. }: &&Found| match topic {
        Topic::Figure(Figure::Whole) => !figures.is_amount(cell),
        _ if name.is_final() => false,
        Topic::Figure(Figure::Share) => !is_everything(cell),
        Topic::Figure(Figure::Quantity) => name.may_be_a_rate() && !adds_up,
        Topic::Figure(_) => !is_nothing(cell) && !adds_up,
        _ => figures.could_be_money(cell),
    };
    numbers.filter(is_other).map(|found| found.column).collect()
}
