//! A stream in words, and for programs.

use std::collections::BTreeSet;

use payrill_client::streaming::{Status, Stream};
use serde_json::{Value, json};

use crate::amount::Currency;
use crate::time::rfc3339;
use crate::words::safe;

/// "designer in `june`".
pub fn title(stream: &Stream) -> String {
    let (row, run) = (&stream.payee.receiver_id, &stream.terms.payroll_run_id);
    safe(&format!("{row} in `{run}`"))
}

/// "the run `june`", "the runs `july`, `june`".
pub fn run_names<'a>(runs: impl IntoIterator<Item = &'a str>) -> String {
    let names = BTreeSet::from_iter(runs.into_iter().map(|run| format!("`{}`", safe(run))));
    let noun = if names.len() == 1 { "run" } else { "runs" };
    format!("the {noun} {}", Vec::from_iter(names).join(", "))
}

pub fn status_word(status: Status) -> &'static str {
    match status {
        Status::Scheduled => "scheduled",
        Status::Streaming => "streaming",
        Status::Paused => "paused",
        Status::Cancelled => "cancelled",
        Status::Completed => "completed",
    }
}

/// A stream for programs. Amounts are exact, with at least `places` decimals.
pub fn line_json(stream: &Stream, token: &Currency, places: usize) -> Value {
    let amount = |units| token.exact(units, places);
    json!({
        "id": stream.payee.receiver_id,
        "receiver": stream.payee.receiver,
        "amount": amount(stream.payee.amount),
        "status": status_word(stream.status),
        "deposited": amount(stream.deposited),
        "earned": amount(stream.earned),
        "withdrawn": amount(stream.withdrawn),
        "withdrawable": amount(stream.withdrawable),
        "arrears": amount(stream.arrears),
        "refunded": amount(stream.refunded),
        "refundable": amount(stream.refundable),
        "start": rfc3339(stream.terms.start_time),
        "end": rfc3339(stream.end_time),
        "funded_until": rfc3339(stream.funded_until),
        "stream_id": hex::encode(stream.id),
    })
}
