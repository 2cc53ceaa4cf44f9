//! The first bid.

use std::sync::mpsc;

use payrill_client::xdr::TransactionExt;
use serde_json::json;

use super::scenes::*;
use crate::fixture::{Home, success};
use crate::proxy::{Proxy, Reply};

/// What a command bids where contract calls and classic operations go at these rates, if it is told.
fn bids(home: &Home, words: &str, rates: Option<[u64; 2]>) -> Vec<i64> {
    let (sender, bids) = mpsc::channel();
    let proxy = Proxy::start(home, move |request| match (&*request.method, rates) {
        ("getFeeStats", None) => Reply::Error(-32601, "method not found".into()),
        ("getFeeStats", Some([soroban, classic])) => {
            let mut stats = request.forward();
            stats["sorobanInclusionFee"]["p90"] = json!(soroban.to_string());
            stats["inclusionFee"]["p90"] = json!(classic.to_string());
            Reply::Result(stats)
        }
        (SEND, _) => {
            let transaction = request.transaction();
            let resource_fee = match transaction.ext {
                TransactionExt::V0 => 0,
                TransactionExt::V1(data) => data.resource_fee,
            };
            sender
                .send(i64::from(transaction.fee) - resource_fee)
                .unwrap();
            request.pass()
        }
        _ => request.pass(),
    });
    success(proxy.command(home, words).output().unwrap());
    bids.try_iter().collect()
}

#[test]
fn the_first_bid_follows_the_going_rate_within_the_users_limits() {
    let home = Home::ready();
    for (flags, rates, expected) in [
        ("", Some([200, 100]), 400),
        ("", Some([100, 900]), 100),
        ("", Some([0, 0]), 100),
        ("", Some([u64::MAX, 100]), 100_000),
        ("", None, 100),
        ("--max-inclusion-fee 250", Some([200, 100]), 250),
        ("--inclusion-fee 150", Some([200, 100]), 150),
        ("--inclusion-fee 100", Some([200, 100]), 100),
    ] {
        let words = format!("payroll allowance --set 5 --yes {flags}");
        home.ok("payroll allowance --set 0 --yes");
        assert_eq!(bids(&home, &words, rates), [expected], "{flags} {rates:?}");
    }
    let mint = "account create designer --usdc 1";
    assert_eq!(bids(&home, mint, Some([200, 900])), [1_800]);
}
