//! The records decoded from core say what the contract's own `get_stream` says.

use jiff::Timestamp;
use payrill_client::streaming::{Status, Stream, Streaming, stream_id};
use payrill_sheet::parse_amount;
use serde_json::{Value, json};

use super::{FAILED, VERIFIED, VERIFY, expect_json, paid};
use crate::fixture::{Home, address, signer};

const ROWS: [&str; 5] = [
    "analyst,3000",
    "designer,6000.0000001",
    "engineer,90000000",
    "support,0.0000255",
    "keeper,10,YEAR-01-01,YEAR-02-01",
];

fn units(amount: &Value) -> i128 {
    parse_amount(amount.as_str().unwrap(), 7).unwrap()
}

fn assert_same(decoded: &Value, stream: &Stream) {
    let time = |seconds: u64| Timestamp::from_second(seconds as i64).unwrap().to_string();
    let state = match stream.status {
        Status::Paused => "paused",
        Status::Cancelled => "cancelled",
        Status::Scheduled | Status::Streaming | Status::Completed => "running",
    };
    let Stream { payee, terms, .. } = stream;
    assert_eq!(
        Value::from_iter(
            ["id", "receiver", "start", "end", "state"].map(|field| decoded[field].clone())
        ),
        json!([
            payee.receiver_id,
            payee.receiver,
            time(terms.start_time),
            time(terms.start_time + terms.duration),
            state
        ]),
    );
    let earned_and_funded = stream.earned - stream.arrears - stream.withdrawn;
    let unearned = match stream.status {
        Status::Cancelled => stream.refundable,
        _ => (stream.deposited - stream.earned).max(0),
    };
    assert_eq!(
        ["amount", "deposited", "withdrawn", "refunded", "owed"]
            .map(|field| units(&decoded[field])),
        [
            payee.amount,
            stream.deposited,
            stream.withdrawn,
            stream.refunded,
            earned_and_funded + unearned
        ],
    );
}

/// Compares every stream, and returns them.
fn compare(home: &Home, status: i32) -> Vec<Stream> {
    let (_server, client) = home.serve();
    let streaming = Streaming(home.contract("streaming"));
    let mut streams = streaming
        .run(&client, &address("employer"), "march")
        .unwrap();
    streams.sort_by(|a, b| a.payee.receiver_id.cmp(&b.payee.receiver_id));
    let json = expect_json(home, VERIFY, status);
    assert_eq!(
        (&json["count"], streams.len()),
        (&json!(ROWS.len()), ROWS.len())
    );
    streams
        .iter()
        .enumerate()
        .for_each(|(place, stream)| assert_same(&json["streams"][place], stream));
    // This run is all that the contract has, so it holds exactly what is owed.
    assert_eq!(
        [units(&json["owed"]), units(&json["held"])],
        [home.balance(&streaming.0.to_string()); 2]
    );
    streams
}

#[test]
fn the_decoder_agrees_with_the_contract_in_every_state() {
    let home = paid(
        &ROWS,
        "--buffer 2000 --transferable-by sender --automatic-withdrawal",
    );
    let mut seen = compare(&home, VERIFIED);
    let steps = [
        &[
            "sandbox advance 5d",
            "stream withdraw --run march --source analyst",
            "payroll pause --run march --id designer",
        ][..],
        &[
            "sandbox advance 5d",
            "payroll resume --run march --id designer",
            "payroll top-up --run march --id analyst",
        ],
        &[
            "payroll cancel --run march --id analyst",
            "payroll cancel --run march --id keeper --no-payout",
        ],
    ];
    for commands in steps {
        commands
            .iter()
            .for_each(|words| drop(home.ok(&format!("{words} --yes"))));
        seen.extend(compare(&home, VERIFIED));
    }

    let (_server, client) = home.serve();
    let id = stream_id(&address("employer"), "march", "designer").unwrap();
    let streaming = Streaming(home.contract("streaming"));
    let replace =
        streaming.change_recipient_without_payout(&address("employer"), &id, &address("support"));
    client.send(&signer("employer"), replace).unwrap();
    home.advance("30d");
    seen.extend(compare(&home, FAILED));

    for status in [
        Status::Scheduled,
        Status::Streaming,
        Status::Paused,
        Status::Cancelled,
        Status::Completed,
    ] {
        assert!(
            seen.iter().any(|stream| stream.status == status),
            "{status:?}"
        );
    }
    let conditions: [fn(&Stream) -> bool; 5] = [
        |stream| stream.withdrawn > 0,
        |stream| stream.arrears > 0,
        |stream| stream.refunded > 0,
        |stream| stream.refundable > 0,
        |stream| !stream.former_receivers.is_empty(),
    ];
    assert_eq!(
        conditions.map(|condition| seen.iter().any(condition)),
        [true; 5]
    );
}
