//! `payrill stream show`.

use anyhow::Result;
use payrill_client::streaming::Stream;
use payrill_engine::amount::Currency;
use payrill_engine::pay::Source;
use payrill_engine::salary::{self, Salaried, describe_step};
use payrill_engine::streams::{status_word, title};
use payrill_engine::time::show_time;
use serde_json::json;

use crate::output;
use crate::session::Session;

pub fn show(session: &Session, sources: &[Source], as_json: bool) -> Result<()> {
    let (mut streams, mut salaries, mut pages) = (Vec::new(), Vec::new(), Vec::new());
    for source in sources {
        match source {
            Source::Stream(found) => {
                let token = session.engine.token_or_units(&found.stream.terms.token)?;
                streams.push(found.json(&token));
                pages.push(stream_page(&found.stream, &token));
            }
            Source::Salary(salaried) => {
                salaries.push(salaried.json());
                pages.push(salary_page(salaried));
            }
        }
    }
    match as_json {
        true => output::json(&json!({ "streams": streams, "salaries": salaries })),
        false => output::data(pages.join("\n\n")),
    }
}

fn salary_page(salaried: &Salaried) -> String {
    let Salaried { team, person } = salaried;
    let token = &team.token;
    let mut facts = vec![
        ("Salary", salaried.title()),
        ("From", team.state.employer.to_string()),
        ("To", person.receiver.to_string()),
        ("Token", token.address().to_string()),
        (
            "Status",
            salary::status_word(person.status).replace('_', " "),
        ),
        ("Amount", team.rate(person.amount)),
    ];
    facts.extend(
        person
            .pending(team.now)
            .map(|step| ("Pending", describe_step(step, token))),
    );
    facts.extend([
        ("Earned", token.show(person.earned)),
        ("Received", token.show(person.withdrawn)),
        ("Available", token.show(person.withdrawable)),
    ]);
    facts.extend((person.arrears > 0).then(|| ("Arrears", token.show(person.arrears))));
    facts.push(("The team is", team.funding()));
    let formers = salary::owed_to_former_receivers(person);
    facts.extend(formers.map(|(to, owed)| ("Still owed", format!("{} to {to}", token.show(owed)))));
    output::facts(facts)
}

fn stream_page(stream: &Stream, token: &Currency) -> String {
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
