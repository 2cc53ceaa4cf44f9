//! `payrill stream show`.

use anyhow::Result;
use payrill_client::streaming::Stream;
use serde_json::{Value, json};

use crate::amount::Currency;
use crate::output;
use crate::payroll::{line_json, status_word};
use crate::session::Session;
use crate::time::show_time;

pub fn show(session: &Session, streams: &[Stream], as_json: bool) -> Result<()> {
    let streams = streams
        .iter()
        .map(|stream| Ok((stream, session.token_at(&stream.terms.token)?)));
    let streams = streams.collect::<Result<Vec<_>>>()?;
    if as_json {
        let streams: Vec<_> = streams
            .iter()
            .map(|(stream, token)| stream_json(stream, token))
            .collect();
        return output::json(&json!({ "streams": streams }));
    }
    let pages: Vec<_> = streams
        .iter()
        .map(|(stream, token)| page(stream, token))
        .collect();
    output::data(pages.join("\n\n"))
}

fn stream_json(stream: &Stream, token: &Currency) -> Value {
    let former = stream
        .former_receivers
        .iter()
        .map(|former| json!({ "receiver": former.receiver, "owed": token.plain(former.owed) }));
    let mut line = line_json(stream, token, 0);
    line["run"] = json!(stream.terms.payroll_run_id);
    line["sender"] = json!(stream.sender);
    line["token"] = json!(token.address());
    line["former_receivers"] = former.collect();
    line
}

fn page(stream: &Stream, token: &Currency) -> String {
    let terms = &stream.terms;
    let mut facts = vec![
        ("Stream", hex::encode(stream.id)),
        ("Row", super::title(stream)),
        ("From", stream.sender.to_string()),
        ("To", stream.payee.receiver.to_string()),
        ("Token", token.address().to_string()),
        ("Status", status_word(stream.status).into()),
        (
            "Dates",
            format!(
                "{} to {}",
                show_time(terms.start_time),
                show_time(stream.end_time)
            ),
        ),
    ];
    facts.extend((terms.cliff_time > 0).then(|| ("Cliff", show_time(terms.cliff_time))));
    facts.extend([
        ("Amount", token.show(stream.payee.amount)),
        ("Earned", token.show(stream.earned)),
        ("Received", token.show(stream.withdrawn)),
        ("Available", token.show(stream.withdrawable)),
    ]);
    facts.extend((stream.arrears > 0).then(|| ("Arrears", token.show(stream.arrears))));
    facts.extend((stream.unfunded() > 0).then(|| ("Funded until", show_time(stream.funded_until))));
    for former in &stream.former_receivers {
        facts.push((
            "Still owed",
            format!("{} to {}", token.show(former.owed), former.receiver),
        ));
    }
    output::facts(facts)
}
