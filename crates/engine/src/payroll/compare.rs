//! How a row and its stream differ.

use payrill_client::streaming::{Payee, Terms};

use super::seal::Seal;
use super::terms::Sides;
use crate::amount::{Currency, show_percent};
use crate::time::{show_duration, show_time};

type Aspect = (&'static str, String);

/// Sentences for each way in which what is asked for now differs from what the ledger has.
pub fn payee_differences(asked: &Payee, held: &Payee, token: &Currency) -> Vec<String> {
    let aspects = |payee: &Payee| -> [Aspect; 3] {
        let buffer = match payee.initial_buffer_amount {
            0 => "the whole amount".into(),
            buffer => token.show(buffer),
        };
        [
            ("the receiver", payee.receiver.to_string()),
            ("the amount", token.show(payee.amount)),
            ("the buffer", buffer),
        ]
    };
    if asked == held {
        Vec::new()
    } else {
        contrast(aspects(asked), aspects(held))
    }
}

pub fn terms_differences(asked: &Terms, held: &Terms) -> Vec<String> {
    if asked == held {
        Vec::new()
    } else {
        contrast(aspects(asked), aspects(held))
    }
}

fn aspects(terms: &Terms) -> [Aspect; 12] {
    let switch = |on| if on { "on" } else { "off" }.to_owned();
    let cliff = if terms.cliff_time == 0 {
        "none".into()
    } else {
        show_time(terms.cliff_time)
    };
    let cancelling = Sides::cancelling(terms).name();
    let transferring = Sides::transferring(terms).name();
    [
        ("the token", terms.token.to_string()),
        (
            "the sender id",
            format!("`{}`", Seal::detach(&terms.sender_id).0),
        ),
        ("the start", show_time(terms.start_time)),
        ("the duration", show_duration(terms.duration)),
        ("the frequency", show_duration(terms.accrual_frequency)),
        (
            "the share released at the start",
            show_percent(terms.cliff_percentage),
        ),
        ("the cliff", cliff),
        ("pausing", switch(terms.pausable)),
        ("cancelling", format!("open to {cancelling}")),
        ("changing the receiver", format!("open to {transferring}")),
        ("automatic withdrawal", switch(terms.automatic_withdrawal)),
        ("automatic top-up", switch(terms.auto_topup)),
    ]
}

fn contrast<const N: usize>(asked: [Aspect; N], held: [Aspect; N]) -> Vec<String> {
    let pairs = asked
        .into_iter()
        .zip(held)
        .filter(|(asked, held)| asked != held);
    pairs
        .map(|((name, asked), (_, held))| {
            format!("{name} is {asked} here, but {held} on the ledger")
        })
        .collect()
}
