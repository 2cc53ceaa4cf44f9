//! One run pays one token, so everything that names a currency has to agree.

use super::amounts::Amounts;
use crate::findings::Findings;
use crate::source::Cell;
use crate::table::{Columns, Entry, Kind};
use crate::text::shortened;
use crate::value::{currency, is_placeholder};

/// More spellings than this cannot all mean one currency.
const MAX_NAMES: usize = 16;

/// The most telling of the names that the sheet uses: `USDC` before `USD` before `$`.
pub fn check(
    entries: &[Entry],
    amounts: &Amounts,
    columns: &Columns,
    findings: &mut Findings,
) -> Option<String> {
    let in_header = columns
        .header_currency()
        .map(|name| (columns.header.number, name.to_owned()));
    let mut seen: Vec<_> = in_header.into_iter().collect();
    for entry in entries {
        let in_amount = match (&entry.amount, entry.kind) {
            (Some(Cell::Text(unit)), Kind::Unit) => currency::in_brackets(unit),
            _ => amounts.currency(entry.row),
        };
        let in_column = columns
            .currency
            .zip(entry.currency.as_ref())
            .and_then(|(column, cell)| {
                let is_read = entry.kind == Kind::Payment && !is_placeholder(cell);
                Some((
                    column,
                    findings.accept(entry.row, column, is_read.then(|| name(cell))?)?,
                ))
            });
        for (column, name) in in_amount
            .map(|name| (columns.amount, name.to_owned()))
            .into_iter()
            .chain(in_column)
        {
            if seen.iter().any(|(_, other)| *other == name) {
                continue;
            }
            let is_full = seen.len() == MAX_NAMES;
            match seen.iter().find(|(_, other)| is_full || !currency::can_agree(&name, other)) {
                Some((row, other)) => findings.refuse(
                    entry.row,
                    column,
                    format!("mixed currencies: {name} here and {other} in row {row}; make one sheet for each currency"),
                ),
                None => seen.push((entry.row, name)),
            }
        }
    }
    let names = seen.into_iter().map(|(_, name)| name);
    names.max_by_key(|name| (!currency::is_sign(name), name.len()))
}

fn name(cell: &Cell) -> Result<String, String> {
    let text = cell.text().ok_or_else(|| cell.mismatch("a currency"))?;
    Ok(currency::recognise(text).map_or_else(|| shortened(&text.to_uppercase()), str::to_owned))
}
