//! Holds a run against its sheet.

use std::collections::HashSet;

use payrill_client::streaming::records::{Mode, StreamRecord};
use payrill_sheet::Line;

use super::evidence::Evidence;
use crate::time::show_time;
use crate::verify::findings::Findings;
use crate::words::count;

pub fn judge(evidence: &Evidence, findings: &mut Findings) {
    judge_funds(evidence, findings);
    judge_lines(evidence, findings);
    judge_archival(evidence, findings);
    for (mode, state) in [(Mode::Paused, "Paused"), (Mode::Cancelled, "Cancelled")] {
        let streams = evidence
            .run
            .streams
            .iter()
            .filter(|(_, stream)| stream.record.mode == mode);
        let ids: Vec<_> = streams.map(|(id, _)| String::from_utf8_lossy(id)).collect();
        if !ids.is_empty() {
            findings.note(format!(
                "{state} since the run was paid: {}.",
                some_of(&ids)
            ));
        }
    }
}

fn judge_lines(evidence: &Evidence, findings: &mut Findings) {
    let Evidence { sheet, run, .. } = evidence;
    for line in &sheet.lines {
        let differences = match run.streams.get(line.id.as_bytes()) {
            Some(stream) => differences(evidence, line, &stream.record),
            None => vec!["the stream is missing from the ledger".into()],
        };
        for difference in differences {
            findings.fail(format!("{} (row {}): {difference}", line.id, line.row));
        }
    }
    let in_sheet: HashSet<_> = sheet.lines.iter().map(|line| line.id.as_bytes()).collect();
    for (id, stream) in run
        .streams
        .iter()
        .filter(|(id, _)| !in_sheet.contains(id.as_slice()))
    {
        let (
            id,
            StreamRecord {
                amount, receiver, ..
            },
        ) = (String::from_utf8_lossy(id), &stream.record);
        findings.fail(format!(
            "{id}: an extra stream of {} to {receiver} is not in the sheet",
            sheet.format(*amount)
        ));
    }
}

fn differences(evidence: &Evidence, line: &Line, stream: &StreamRecord) -> Vec<String> {
    let terms = evidence.terms(stream);
    let amount = |units| evidence.sheet.format(units);
    let date = |wanted: Option<u64>, found| (show_time(wanted.unwrap_or(found)), show_time(found));
    let compared = [
        (
            "receiver",
            (line.receiver.clone(), stream.receiver.to_string()),
        ),
        ("amount", (amount(line.amount), amount(stream.amount))),
        (
            "token",
            (evidence.token.to_string(), terms.token.to_string()),
        ),
        ("start", date(line.start, terms.start_time)),
        ("end", date(line.end, terms.start_time + terms.duration)),
    ];
    let changed = compared
        .into_iter()
        .filter(|(_, (wanted, found))| wanted != found)
        .map(|(what, (wanted, found))| {
            format!("the {what} is {found} on the ledger, not {wanted}")
        });
    let diverted = (stream.former_receivers.iter())
        .filter(|former| former.receiver.to_string() != line.receiver)
        .map(|former| {
            let owed = amount(former.owed);
            format!(
                "{owed} of it is owed to a former receiver, {}",
                former.receiver
            )
        });
    changed.chain(diverted).collect()
}

fn judge_archival(Evidence { run, .. }: &Evidence, findings: &mut Findings) {
    const REMEDY: &str = "no money is lost, and the next transaction that uses it restores it";
    for (id, stream) in &run.streams {
        if stream.is_archived || run.batches[&stream.record.batch].is_archived {
            findings.fail(format!(
                "{}: the stream is archived; {REMEDY}",
                String::from_utf8_lossy(id)
            ));
        }
    }
    if run.index_is_archived {
        findings.fail(format!("the run's list of streams is archived; {REMEDY}"));
    }
}

fn judge_funds(evidence: &Evidence, findings: &mut Findings) {
    let Evidence { sheet, funds, .. } = evidence;
    let owed = evidence.owed();
    match funds.balance {
        _ if owed == 0 => {}
        None => findings.doubt("the contract's balance cannot be read from this token's storage"),
        Some(held) if held < owed => findings.fail(format!(
            "the contract holds {}, but the run's streams are still owed {}",
            sheet.format(held),
            sheet.format(owed)
        )),
        Some(_) if funds.is_frozen => {
            findings.fail("the token's issuer has frozen the contract's balance")
        }
        Some(_) if !funds.is_stellar_asset => {
            findings.note("The token is not a Stellar asset, so its stored balance means what its own code makes it mean.");
        }
        Some(_) => {}
    }
}

fn some_of(ids: &[impl std::borrow::Borrow<str>]) -> String {
    const SHOWN: usize = 10;
    match ids.split_at_checked(SHOWN) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {}", first.join(", "), count(rest.len(), "other"))
        }
        _ => ids.join(", "),
    }
}
