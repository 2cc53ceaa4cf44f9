//! `sendTransaction` and `getTransaction`.

use serde::Deserialize;
use serde_json::{Value, json};
use stellar_xdr::{Hash, TransactionMeta};

use super::{Answer, Fault, merge, node, read_xdr};
use crate::{
    Error, Ledger,
    codec::{base64, base64_each},
    site::Site,
    store::Record,
    transaction::{self, Submission, Verdict},
};

#[derive(Deserialize)]
pub struct SendParams {
    transaction: String,
}

#[derive(Deserialize)]
pub struct GetParams {
    hash: String,
}

pub fn send(site: &Site, params: SendParams) -> Answer {
    let submission = Submission::new(read_xdr("the transaction", &params.transaction)?)?;
    // An error of the request, because every client shows its message and few show diagnostics.
    if let Some(name) = transaction::unsupported_operation(&submission) {
        return Err(Fault::params(format!(
            "the sandbox does not support the {name} operation"
        )));
    }
    let (ledger, hash) = (&site.ledger, submission.hash.to_string());
    let (verdict, latest) = match &site.queue {
        Some(queue) => queue.offer(ledger, submission)?,
        None => {
            let writer = ledger.store.write()?;
            let latest = writer.snapshot.clock();
            (
                transaction::submit(&ledger.engine, writer, &submission)?,
                latest,
            )
        }
    };
    let verdict = match verdict {
        Verdict::Included(_) | Verdict::Queued => json!({ "status": "PENDING" }),
        Verdict::Duplicate => json!({ "status": "DUPLICATE" }),
        Verdict::TryAgainLater => json!({ "status": "TRY_AGAIN_LATER" }),
        Verdict::Refused(result, diagnostics) => json!({
            "status": "ERROR",
            "errorResultXdr": base64(&result)?,
            "diagnosticEventsXdr": base64_each(&diagnostics)?,
        }),
    };
    let common = json!({
        "hash": hash,
        "latestLedger": latest.sequence,
        "latestLedgerCloseTime": latest.time.to_string(),
    });
    Ok(merge(verdict, common))
}

pub fn get(ledger: &Ledger, params: GetParams) -> Answer {
    let hash: Hash = params
        .hash
        .parse()
        .map_err(|_| Fault::params("the hash must be 64 hexadecimal digits"))?;
    let snapshot = ledger.store.read()?;
    let mut found = match snapshot.transaction(hash.0)? {
        Some(record) => describe(snapshot.close_time(record.ledger)?, record)?,
        None => json!({ "status": "NOT_FOUND" }),
    };
    found["txHash"] = hash.to_string().into();
    Ok(merge(found, node::retention(&snapshot)?))
}

fn describe(close_time: u64, record: Record) -> Result<Value, Error> {
    let events = record
        .meta
        .operations
        .iter()
        .map(|operation| base64_each(&operation.events));
    Ok(json!({
        "status": if record.succeeded() { "SUCCESS" } else { "FAILED" },
        "ledger": record.ledger,
        "createdAt": close_time.to_string(),
        "applicationOrder": record.place,
        "feeBump": record.hash != record.inner_hash,
        "envelopeXdr": base64(&record.envelope)?,
        "resultXdr": base64(&record.result)?,
        "diagnosticEventsXdr": base64_each(&record.meta.diagnostic_events)?,
        "events": {
            "contractEventsXdr": events.collect::<Result<Vec<_>, _>>()?,
            "transactionEventsXdr": base64_each(&record.meta.events)?,
        },
        "resultMetaXdr": base64(&TransactionMeta::V4(record.meta))?,
    }))
}
