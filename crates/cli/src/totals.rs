//! A table of people's pay, with a row of totals.

use anyhow::Result;
use payrill_engine::amount::{Currency, figure, sum};

use crate::output;

pub struct Column<T> {
    heading: &'static str,
    amount: fn(&T) -> i128,
    /// Whether it is shown even when it holds only zeros.
    is_always_shown: bool,
    has_total: bool,
}

impl<T> Column<T> {
    pub const fn always(heading: &'static str, amount: fn(&T) -> i128) -> Self {
        Self {
            heading,
            amount,
            is_always_shown: true,
            has_total: true,
        }
    }

    pub const fn if_used(heading: &'static str, amount: fn(&T) -> i128) -> Self {
        Self {
            is_always_shown: false,
            ..Self::always(heading, amount)
        }
    }

    pub const fn untotalled(heading: &'static str, amount: fn(&T) -> i128) -> Self {
        Self {
            has_total: false,
            ..Self::always(heading, amount)
        }
    }
}

/// `names` gives each person's id, receiver and status.
pub fn table<T>(
    people: &[T],
    names: impl Fn(&T) -> [String; 3],
    columns: &[Column<T>],
    token: &Currency,
) -> Result<String> {
    let mut header = Vec::from(["Id", "Receiver", "Status"].map(String::from));
    let mut rows = Vec::from_iter(people.iter().map(|person| Vec::from(names(person))));
    rows.push(vec![
        format!("Total {}", token.symbol),
        String::new(),
        String::new(),
    ]);
    for column in columns {
        let mut amounts = Vec::from_iter(people.iter().map(column.amount));
        if !column.is_always_shown && amounts.iter().all(|amount| *amount == 0) {
            continue;
        }
        if column.has_total {
            amounts.push(sum(amounts.iter().copied())?);
        }
        // One number of places for the whole column keeps its decimal points in line.
        let places = token.places(amounts.iter().copied()).max(2);
        let mut cells = amounts
            .into_iter()
            .map(|amount| figure(amount, token.decimals, places));
        rows.iter_mut()
            .for_each(|row| row.push(cells.next().unwrap_or_default()));
        header.push(format!(">{}", column.heading));
    }
    Ok(output::table(&header, rows))
}
