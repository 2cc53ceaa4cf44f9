//! Free lumens, paid by the root account in ordinary transactions.

use axum::{http::StatusCode, response::Response};
use ed25519_dalek::Signer;
use serde_json::json;
use stellar_xdr::{
    AccountId, Asset, CreateAccountOp, DecoratedSignature, Operation, OperationBody, PaymentOp,
    SequenceNumber, SignatureHint, Transaction, TransactionEnvelope, TransactionV1Envelope,
};

use crate::{
    Error, Ledger, codec,
    entries::Entries,
    network::{self, BASE_FEE, XLM},
    reply, root,
    store::Snapshot,
    transaction::{self, Submission, Verdict},
};

const GIFT: i64 = 10_000 * XLM;

/// `addr` may be in the URL's query or in a form.
pub fn answer(ledger: &Ledger, query: &str, body: &[u8]) -> Response {
    let mut fields = form_urlencoded::parse(query.as_bytes()).chain(form_urlencoded::parse(body));
    let address = fields.find(|(name, _)| name == "addr");
    let Some(id) = address.and_then(|(_, address)| address.parse().ok()) else {
        return problem(
            StatusCode::BAD_REQUEST,
            "addr must be an account's address, which starts with G",
        );
    };
    fund(ledger, id)
        .unwrap_or_else(|error| problem(StatusCode::INTERNAL_SERVER_ERROR, &error.to_string()))
}

fn fund(ledger: &Ledger, id: AccountId) -> Result<Response, Error> {
    let writer = ledger.store.write()?;
    let gift = match writer.snapshot.account(&id)? {
        None => OperationBody::CreateAccount(CreateAccountOp {
            destination: id,
            starting_balance: GIFT,
        }),
        Some(account) if account.balance < GIFT => OperationBody::Payment(PaymentOp {
            destination: id.into(),
            asset: Asset::Native,
            amount: GIFT,
        }),
        // stellar-cli looks for these words.
        Some(_) => {
            return Ok(problem(
                StatusCode::BAD_REQUEST,
                "account already funded to starting balance",
            ));
        }
    };
    let submission = Submission::new(from_root(&writer.snapshot, gift)?)?;
    match transaction::submit(&ledger.engine, writer, &submission)? {
        Verdict::Included(record) if record.succeeded() => {
            let body = json!({
                "successful": true,
                "hash": record.hash.to_string(),
                "ledger": record.ledger,
                "envelope_xdr": codec::base64(&record.envelope)?,
                "result_xdr": codec::base64(&record.result)?,
            });
            Ok(reply::json(StatusCode::OK, &body))
        }
        _ => Err(Error::Internal("the root account can no longer pay".into())),
    }
}

fn from_root(snapshot: &Snapshot, body: OperationBody) -> Result<TransactionEnvelope, Error> {
    let sequence = snapshot
        .account(&root::id())?
        .map_or(0, |root| root.seq_num.0);
    let tx = Transaction {
        source_account: root::id().into(),
        fee: BASE_FEE,
        seq_num: SequenceNumber(sequence.saturating_add(1)),
        operations: [Operation {
            source_account: None,
            body,
        }]
        .try_into()?,
        ..Default::default()
    };
    let key = root::key();
    let signature = DecoratedSignature {
        hint: SignatureHint(transaction::hint(key.verifying_key().as_bytes())),
        signature: key.sign(&tx.hash(network::id())?).to_vec().try_into()?,
    };
    Ok(TransactionEnvelope::Tx(TransactionV1Envelope {
        tx,
        signatures: [signature].try_into()?,
    }))
}

fn problem(status: StatusCode, detail: &str) -> Response {
    let body =
        json!({ "title": status.canonical_reason(), "status": status.as_u16(), "detail": detail });
    reply::json(status, &body)
}
