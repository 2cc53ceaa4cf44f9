//! The client's own declarations of the salary contract, against its WASM.

use std::time::Duration;

use payrill_client::Error;
use payrill_client::salary::{
    ALREADY_EMPLOYED, Change, Kind, Payout, Period, Salary, Split, Status, Step, When, team_id,
};

use crate::{Network, person};

#[test]
fn a_team_is_opened_listed_paid_and_renewed() {
    let net = Network::new();
    let (client, owner, employer, xlm) = (&net.client, &net.owner, net.sender(), &net.xlm.0);
    let wasm = payrill_wasm::salary::WASM;
    let salary = Salary(client.deploy(owner, wasm, [1; 32], Vec::new()).unwrap());
    let (receiver, later) = (person(1), client.latest_ledger().unwrap().time + 86_400);
    let to = receiver.address();
    client.fund(&to).unwrap();
    assert_eq!(salary.team(client, &employer, "staff").unwrap(), None);

    let hire = |n: u32| Change::Hire(n.to_string(), to.clone(), 1_000, When::At(later));
    let hires = Vec::from_iter((0..101).map(hire));
    let open = salary.open_team(&employer, "staff", xlm, Period::Month, &hires);
    let id = client.send(owner, open).unwrap().value;
    assert_eq!(id, team_id(&employer, "staff").unwrap());
    let again = client.prepare(&employer, salary.change(&employer, id, &[hire(0)]));
    let Err(Error::Contract { code, sentence }) = again else {
        panic!("hired twice");
    };
    assert_eq!(code, ALREADY_EMPLOYED);
    assert!(sentence.contains("employed already"), "{sentence}");

    let bonus = [Change::Credit("100".into(), 70, "signing".into())];
    client
        .send(owner, salary.change(&employer, id, &bonus))
        .unwrap();
    client.send(owner, salary.fund(&employer, id, 100)).unwrap();
    let splits = vec![Split {
        to: employer.clone(),
        share_bps: 1_000,
    }];
    let payout = Payout {
        splits,
        pushable: true,
    };
    client
        .send(&receiver, salary.set_payout(&to, xlm, &payout))
        .unwrap();

    let team = salary.team(client, &employer, "staff").unwrap().unwrap();
    assert_eq!(
        salary.teams(client, &employer).unwrap(),
        std::slice::from_ref(&team)
    );
    let people = salary.people(client, &team).unwrap();
    let (last, start) = (
        &people[100],
        Step {
            at: later,
            kind: Kind::Hire,
            amount: Some(1_000),
        },
    );
    assert_eq!(
        (people.len(), last.status, team.reclaimable),
        (101, Status::Scheduled, 30)
    );
    assert_eq!(Vec::from_iter(last.pending(later - 1)), [&start]);

    let payouts = salary.payouts(client, &team, &people).unwrap();
    assert_eq!(payouts, [(to.clone(), payout)].into());
    let payees = Vec::from_iter(people.iter().flat_map(|person| person.payees(&payouts)));
    let pushed = client.send(owner, salary.push(id, &payees, When::Now));
    assert_eq!(pushed.unwrap().value, [70]);

    let keys = [
        salary.team_key(id),
        salary.person_key(id, "100"),
        salary.payout_key(&to, xlm),
    ];
    net.ledger.advance(Duration::from_secs(86_400)).unwrap();
    let before = client.ledgers_to_live(&keys).unwrap();
    for renewal in salary.renewals(client, &team, &people).unwrap() {
        client.send(owner, renewal).unwrap();
    }
    let after = client.ledgers_to_live(&keys).unwrap();
    assert!(
        after
            .iter()
            .zip(&before)
            .all(|(after, before)| after > before)
    );
}
