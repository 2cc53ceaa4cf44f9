//! Refusals by contracts and by the network, as sentences.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::xdr::{
    InvokeHostFunctionResult, Limited, Limits, OperationResult, OperationResultTr, ReadXdr,
    ScSpecEntry, TransactionResult, TransactionResultResult,
};
use crate::{Error, oracle, salary, savings, streaming, vault};

/// The errors of the Stellar Asset Contract, and of OpenZeppelin's tokens and ownership.
const FOREIGN: &[(u32, &str)] = &[
    (2, "The token does not support this operation"),
    (4, "The token does not permit this"),
    (5, "The token could not authenticate the caller"),
    (6, "The account does not exist"),
    (8, "The amount is negative"),
    (9, "The allowance is too small or has a bad expiry"),
    (
        10,
        "The balance is too small, or the receiving trustline is full",
    ),
    (
        11,
        "The token's issuer has frozen or not authorised the balance",
    ),
    (12, "The amount is too large for the token"),
    (13, "The account has no trustline for the token"),
    (14, "The account has too little XLM for its reserve"),
    (15, "The account has too many trustlines and other entries"),
    (100, "The balance is too small"),
    (101, "The allowance is too small"),
    (2100, "The contract has no owner"),
    (2101, "A change of owner is under way"),
    (2102, "The contract already has an owner"),
    (2200, "No change of owner is under way"),
    (
        2201,
        "The offer of ownership ends in the past or too far ahead",
    ),
    (2202, "Ownership was offered to another address"),
    (2203, "The offer of ownership has expired"),
];

/// Each error's doc comment, from the spec inside the shipped contracts.
static SENTENCES: LazyLock<BTreeMap<u32, String>> = LazyLock::new(|| {
    let shipped = [
        streaming::CODE,
        salary::CODE,
        vault::CODE,
        oracle::CODE,
        savings::CODE,
    ]
    .concat();
    let foreign = FOREIGN.iter().map(|&(code, text)| (code, text.to_owned()));
    shipped
        .into_iter()
        .flat_map(documented_errors)
        .chain(foreign)
        .collect()
});

fn documented_errors(wasm: &[u8]) -> Vec<(u32, String)> {
    let mut errors = Vec::new();
    for payload in wasmparser::Parser::new(0)
        .parse_all(wasm)
        .map_while(Result::ok)
    {
        let wasmparser::Payload::CustomSection(section) = payload else {
            continue;
        };
        if section.name() != "contractspecv0" {
            continue;
        }
        let mut spec = Limited::new(section.data(), Limits::none());
        for entry in ScSpecEntry::read_xdr_iter(&mut spec).map_while(Result::ok) {
            if let ScSpecEntry::UdtErrorEnumV0(error) = entry {
                errors.extend(error.cases.iter().map(|case| {
                    let text = if case.doc.is_empty() {
                        case.name.to_vec()
                    } else {
                        case.doc.to_vec()
                    };
                    let text = String::from_utf8_lossy(&text).replace('\n', " ");
                    (case.value, text.trim_end_matches('.').to_owned())
                }));
            }
        }
    }
    errors
}

/// Reads the host's report, which opens with a line like `HostError: Error(Contract, #13)`.
/// A server reports its own troubles, such as a full queue or a locked database, in the same field.
pub(crate) fn simulation_error(report: &str) -> Error {
    let headline = report.lines().next().unwrap_or_default();
    let kind = report
        .split_once("Error(")
        .and_then(|(_, rest)| rest.split_once(')'));
    let kind = kind.map_or("", |(kind, _)| kind);
    if let Some(code) = kind
        .strip_prefix("Contract, #")
        .and_then(|code| code.parse().ok())
    {
        let sentence = SENTENCES
            .get(&code)
            .map_or("A contract refused the call", String::as_str);
        return Error::Contract {
            code,
            sentence: sentence.into(),
        };
    }
    match kind {
        "Budget, ExceededLimit" => Error::TooLarge,
        "Storage, MissingValue" => {
            Error::Simulation("a contract or entry that it needs does not exist".into())
        }
        _ if kind == "Storage, InternalError" || !kind.contains(", ") => {
            Error::NotSimulated(headline.trim().into())
        }
        _ => Error::Simulation(headline.trim().into()),
    }
}

fn operation_results(result: &TransactionResult) -> &[OperationResult] {
    match &result.result {
        TransactionResultResult::TxFailed(operations) => operations,
        _ => &[],
    }
}

/// Whether a call may have failed only because the ledger changed after its simulation.
pub(crate) fn may_be_stale(result: &TransactionResult) -> bool {
    matches!(
        operation_results(result),
        [OperationResult::OpInner(OperationResultTr::InvokeHostFunction(outcome))]
            if *outcome != InvokeHostFunctionResult::Malformed
    )
}

pub(crate) fn describe(result: &TransactionResult) -> String {
    let mut operations = operation_results(result).iter().map(operation_code);
    let code = operations
        .find(|code| *code != "Success")
        .unwrap_or(result.result.name());
    let meaning = match code {
        "TxInsufficientBalance" => "the account has too little XLM for the fee",
        "TxBadAuth" | "OpBadAuth" => "this key alone cannot sign for the account",
        "TxNoAccount" | "OpNoAccount" => "the account does not exist",
        "TxSorobanInvalid" => "its resources or their fee are outside the network's limits",
        "TxFrozenKeyAccessed" => "it touches an entry that the network has frozen",
        "Trapped" => "the contract failed",
        "ResourceLimitExceeded" => "it needed more resources than were simulated",
        "InsufficientRefundableFee" => "its rent was higher than was simulated",
        "EntryArchived" => "an entry that it needs is archived",
        "Underfunded" => "the balance is too small",
        "LowReserve" => "the account has too little XLM for its reserve",
        "NoDestination" => "the receiving account does not exist",
        "NoTrust" | "SrcNoTrust" => "the account has no trustline for the asset",
        "LineFull" => "the receiving trustline is full",
        "AlreadyExist" => "the account already exists",
        _ => return code.into(),
    };
    format!("{meaning} ({code})")
}

fn operation_code(result: &OperationResult) -> &'static str {
    match result {
        OperationResult::OpInner(OperationResultTr::InvokeHostFunction(inner)) => inner.name(),
        OperationResult::OpInner(OperationResultTr::RestoreFootprint(inner)) => inner.name(),
        OperationResult::OpInner(OperationResultTr::CreateAccount(inner)) => inner.name(),
        OperationResult::OpInner(OperationResultTr::ChangeTrust(inner)) => inner.name(),
        OperationResult::OpInner(OperationResultTr::Payment(inner)) => inner.name(),
        other => other.name(),
    }
}
