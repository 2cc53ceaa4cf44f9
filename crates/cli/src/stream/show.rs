//! `payrill stream show`.

use anyhow::Result;
use payrill_client::streaming::Stream;
use payrill_engine::amount::Currency;
use payrill_engine::streams::{Found, status_word, title};
use payrill_engine::time::show_time;
use serde_json::json;

use crate::output;
use crate::session::Session;

pub fn show(session: &Session, streams: &[Found], as_json: bool) -> Result<()> {
    let (mut lines, mut pages) = (Vec::new(), Vec::new());
    for found in streams {
        let token = session.engine.token_or_units(&found.stream.terms.token)?;
        lines.push(found.json(&token));
        pages.push(page(&found.stream, &token));
    }
    match as_json {
        true => output::json(&json!({ "streams": lines })),
        false => output::data(pages.join("\n\n")),
    }
}

fn page(stream: &Stream, token: &Currency) -> String {
    let terms = &stream.terms;
    let mut facts = vec![
        ("Stream", hex::encode(stream.id)),
        ("Row", title(stream)),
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
