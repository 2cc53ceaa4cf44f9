//! Rows that would pay somebody twice.

use std::collections::HashMap;

use super::draft::Draft;
use crate::findings::Findings;
use crate::table::Columns;
use crate::text::quoted;

const PAIRS_NOTED: usize = 10;

/// Refuses a repeated id. One address under two ids may be a salary and a bonus, so it is noted.
pub fn check(
    drafts: &[Draft],
    id_column: Option<usize>,
    columns: &Columns,
    findings: &mut Findings,
) {
    let mut by_id = HashMap::with_capacity(drafts.len());
    let mut by_receiver = HashMap::with_capacity(drafts.len());
    let mut shared = Vec::new();
    for draft in drafts {
        let Some(id) = &draft.id else { continue };
        let first: &Draft = by_id.entry(id).or_insert(draft);
        if first.row != draft.row {
            let cause = explain(first, draft, id_column.map(|_| id.as_str()));
            findings.refuse(draft.row, id_column.unwrap_or(columns.receiver), cause);
        }
        let first_row = *by_receiver.entry(&draft.receiver).or_insert(draft.row);
        if first_row != draft.row {
            shared.push((first_row, draft.row));
        }
    }
    for (first, second) in shared.iter().take(PAIRS_NOTED) {
        findings.note(format!(
            "Rows {first} and {second} pay the same address under different ids."
        ));
    }
    if shared.len() > PAIRS_NOTED {
        let more = shared.len() - PAIRS_NOTED;
        findings.note(format!("Further rows that repeat an address: {more}."));
    }
}

fn explain(first: &Draft, second: &Draft, id: Option<&str>) -> String {
    let rows = format!("rows {} and {}", first.row, second.row);
    let terms = |draft: &Draft| (draft.amount, draft.dates.start, draft.dates.end);
    if first.receiver == second.receiver && terms(first) == terms(second) {
        return format!("{rows} are the same payment, repeated");
    }
    match id {
        Some(id) => format!(
            "{rows} have the same id, {}; each payment needs its own",
            quoted(id)
        ),
        None => format!(
            "{rows} pay the same receiver; if both are meant, add an id column to tell them apart"
        ),
    }
}
