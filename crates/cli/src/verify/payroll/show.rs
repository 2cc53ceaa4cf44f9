//! A run as the nodes have it.

use payrill_client::streaming::records::{Mode, StreamRecord};
use payrill_engine::time;
use payrill_engine::verify::payroll::{Evidence, Stored};
use serde_json::{Value, json};

use crate::output;
use crate::verify::outcome::Outcome;

pub fn show(evidence: &Evidence, outcome: &mut Outcome) {
    let Evidence {
        sheet,
        token,
        funds,
        run,
    } = evidence;
    let [total, owed, unfunded] =
        [evidence.total(), evidence.owed(), evidence.unfunded()].map(|units| sheet.format(units));
    let held = funds.balance.map(|units| sheet.format(units));
    let text = output::facts([
        ("Token", token.to_string()),
        (
            "Sheet",
            format!(
                "{}, {} in total",
                output::count(sheet.lines.len(), "line"),
                sheet.format(sheet.total)
            ),
        ),
        (
            "Ledger",
            format!(
                "{}, {total} in total",
                output::count(run.streams.len(), "stream")
            ),
        ),
        ("Not yet funded", unfunded.clone()),
        ("Still owed", owed.clone()),
        (
            "Contract holds",
            held.as_ref()
                .map_or("unknown".into(), |held| format!("{held}, for all its runs")),
        ),
    ]);
    let mut fields = json!({
        "token": token,
        "count": run.streams.len(),
        "total": total,
        "unfunded": unfunded,
        "owed": owed,
        "held": held,
    });
    fields["streams"] = run
        .streams
        .iter()
        .map(|(id, stream)| stream_json(evidence, id, stream))
        .collect();
    outcome.show(text, fields);
}

fn stream_json(
    evidence: &Evidence,
    id: &[u8],
    Stored {
        record,
        is_archived,
    }: &Stored<StreamRecord>,
) -> Value {
    let (terms, amount) = (evidence.terms(record), |units| evidence.sheet.format(units));
    json!({
        "id": output::safe(&String::from_utf8_lossy(id)),
        "receiver": record.receiver,
        "amount": amount(record.amount),
        "start": time::rfc3339(terms.start_time),
        "end": time::rfc3339(terms.start_time + terms.duration),
        "state": match record.mode {
            Mode::Running => "running",
            Mode::Paused => "paused",
            Mode::Cancelled => "cancelled",
        },
        "archived": is_archived,
        "deposited": amount(record.deposited),
        "withdrawn": amount(record.withdrawn),
        "refunded": amount(record.refunded),
        "owed": amount(record.held()),
    })
}
