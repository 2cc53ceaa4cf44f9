use std::time::Duration;

use payrill_client::streaming::{ALREADY_EXISTS, MAX_BATCH, NOTHING_DUE, stream_id};
use payrill_client::token::Obstacle;
use payrill_client::xdr::Asset;
use payrill_client::{Call, Error, Packer, create_account, field, instance_key, payment, symbol};

use crate::{Network, person};

#[test]
fn refusals_are_sentences_from_the_contract_the_token_and_ownership() {
    let network = Network::new();
    let Network {
        client,
        owner,
        streaming,
        xlm,
        ..
    } = &network;
    let create =
        || streaming.create_multiple_streams(&network.sender(), &network.batch("june", &[0]));
    client.send(owner, create()).unwrap();

    let repeated = client.send(owner, create()).unwrap_err();
    assert_eq!(repeated.contract_code(), Some(ALREADY_EXISTS));
    assert_eq!(
        repeated.to_string(),
        "This run already has a stream for that receiver id (contract error 5120)"
    );
    let id = stream_id(&network.sender(), "june", "0").unwrap();
    let early = client.send(
        owner,
        streaming.withdraw_stream(&network.sender(), &id, None),
    );
    assert_eq!(early.unwrap_err().contract_code(), Some(NOTHING_DUE));
    let negative = client.send(owner, xlm.transfer(&network.sender(), &streaming.0, -1));
    assert!(
        negative
            .unwrap_err()
            .to_string()
            .starts_with("The amount is negative")
    );
    let unoffered = client.send(
        owner,
        Call::<()>::new(&streaming.0, "accept_ownership", vec![]),
    );
    assert!(
        unoffered
            .unwrap_err()
            .to_string()
            .starts_with("No change of owner is under way")
    );
}

#[test]
fn nothing_is_signed_for_someone_else_or_beyond_what_was_stated() {
    let network = Network::new();
    let Network {
        client,
        owner,
        streaming,
        xlm,
        ..
    } = &network;
    let create = |allowed| {
        let call =
            streaming.create_multiple_streams(&network.sender(), &network.batch("june", &[1, 2]));
        call.authorising_only(vec![xlm.transfer(&network.sender(), &streaming.0, allowed)])
    };
    assert!(
        matches!(client.send(&person(1), create(200)), Err(Error::NeedsSignature(who)) if who == network.sender())
    );
    assert!(matches!(
        client.send(owner, create(199)),
        Err(Error::Overreach(_))
    ));
    let fee = client.prepare(&network.sender(), create(200)).unwrap().fee;
    let too_costly = client.send(owner, create(200).costing_at_most(fee - 1));
    assert!(matches!(too_costly, Err(Error::TooCostly { .. })));
    client
        .send(owner, create(200).costing_at_most(fee))
        .unwrap();
}

#[test]
fn a_packed_call_is_the_largest_that_the_network_takes() {
    let network = Network::new();
    let Network {
        client,
        owner,
        streaming,
        ..
    } = &network;
    let numbers = Vec::from_iter(0..=250);
    let create = |numbers: &[u8]| {
        streaming.create_multiple_streams(&network.sender(), &network.batch("june", numbers))
    };
    let (count, prepared) = Packer::new(MAX_BATCH)
        .pack(client, &network.sender(), &numbers, create)
        .unwrap();

    assert!(count >= 150, "{count}");
    assert!(matches!(
        client.send(owner, create(&numbers[..=count])),
        Err(Error::TooLarge)
    ));
    let most = prepared.fee;
    assert!(client.submit(owner, prepared).unwrap().fee <= most);
    client.send(owner, create(&numbers[count..])).unwrap();
    assert_eq!(
        streaming
            .run(client, &network.sender(), "june")
            .unwrap()
            .len(),
        numbers.len()
    );
}

#[test]
fn events_are_followed_across_the_servers_empty_pages() {
    let network = Network::new();
    let Network {
        client,
        owner,
        streaming,
        ..
    } = &network;
    let mut ledgers = Vec::new();
    for run in ["may", "june"] {
        let call = streaming.create_multiple_streams(&network.sender(), &network.batch(run, &[1]));
        ledgers.push(client.send(owner, call).unwrap().ledger);
        network
            .ledger
            .advance(Duration::from_secs(2 * 86_400))
            .unwrap();
    }
    let runs = |since| -> Vec<String> {
        let events = client
            .events(&streaming.0, &[symbol("created")], since)
            .unwrap();
        events
            .iter()
            .map(|event| field(&event.data, "payroll_run_id").unwrap())
            .collect()
    };
    assert_eq!(runs(0), ["may", "june"]);
    assert_eq!(runs(ledgers[1]), ["june"]);
    assert!(runs(u32::MAX).is_empty());
}

#[test]
fn entries_come_in_order_however_many_keys_repeat_or_miss() {
    let Network {
        client,
        streaming,
        _running,
        ..
    } = Network::new();
    let mut keys = Vec::from_iter((0..=250).map(|number| streaming.stream_key(&[number; 32])));
    keys[7] = instance_key(&streaming.0);
    keys[240] = instance_key(&streaming.0);
    let entries = client.entries(&keys).unwrap();
    let found = entries
        .iter()
        .enumerate()
        .filter_map(|(index, entry)| entry.as_ref().map(|_| index));
    assert_eq!(Vec::from_iter(found), [7, 240]);
}

#[test]
fn classic_operations_succeed_or_say_why_not() {
    let Network {
        client,
        owner,
        xlm,
        _running,
        ..
    } = Network::new();
    let newcomer = person(1).address();
    let pay = || vec![payment(&newcomer, &Asset::Native, 5).unwrap()];
    assert_eq!(
        client.obstacles(&xlm, &[(&newcomer, 1)]).unwrap(),
        [Some(Obstacle::NoAccount)]
    );
    let refusal = client.send_classic(&owner, pay()).unwrap_err().to_string();
    assert!(
        refusal.contains("the receiving account does not exist"),
        "{refusal}"
    );
    assert!(matches!(
        client.send_classic(&person(1), pay()),
        Err(Error::NoAccount(_))
    ));

    client
        .send_classic(
            &owner,
            [vec![create_account(&newcomer, 10_000_000).unwrap()], pay()].concat(),
        )
        .unwrap();
    assert_eq!(client.spendable_xlm(&newcomer).unwrap(), 5);
    let refusal = client
        .send_classic(&person(1), pay())
        .unwrap_err()
        .to_string();
    assert!(refusal.contains("too little XLM for the fee"), "{refusal}");
}

#[test]
fn a_scan_says_which_ledgers_it_covered() {
    let network = Network::new();
    let (client, contract) = (&network.client, &network.streaming.0);
    let covered = |since| client.scan_events(contract, &[], since).unwrap().ledgers;
    let first = network.ledger.clock().unwrap().sequence;
    assert_eq!(covered(0), 1..=first);
    assert!(covered(first + 1).is_empty());

    let later = network.ledger.advance(Duration::from_secs(8 * 86_400));
    let last = later.unwrap().sequence;
    assert_eq!(covered(first), last - 120_959..=last);
    assert_eq!(covered(last), last..=last);
    assert_eq!(client.newest_ledger(), last);
}

#[test]
fn the_tokens_sent_to_an_address_are_listed_once_each() {
    let network = Network::new();
    let (client, holder) = (&network.client, &network.streaming.0);
    assert_eq!(client.tokens_sent_to(holder).unwrap(), []);
    for amount in [1, 2] {
        let transfer = network.xlm.transfer(&network.sender(), holder, amount);
        client.send(&network.owner, transfer).unwrap();
    }
    assert_eq!(
        client.tokens_sent_to(holder).unwrap(),
        std::slice::from_ref(&network.xlm.0)
    );
}

#[test]
fn a_client_takes_no_answer_from_before_the_ledger_it_was_given() {
    let network = Network::new();
    let newest = network.client.newest_ledger();
    let mut options = payrill_client::Options::default();
    options.not_before = newest + 1;
    let (url, passphrase) = (network._running.0.url(), network.client.passphrase());
    let client = payrill_client::Client::connect(url, passphrase, options).unwrap();
    let hasty = client.with_patience(Duration::from_secs(2));
    assert!(hasty.latest_ledger().is_err());

    network.ledger.advance(Duration::from_secs(5)).unwrap();
    assert_eq!(client.latest_ledger().unwrap().sequence, newest + 1);
}
