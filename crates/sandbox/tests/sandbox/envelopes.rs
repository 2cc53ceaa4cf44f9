use serde_json::json;
use stellar_xdr::*;

use crate::support::*;

#[test]
fn a_replayed_transaction_is_refused_and_pays_once() {
    let node = Node::start();
    let (payer, payee) = (node.fund("payer"), node.fund("payee"));
    let envelope = signed(
        &node.transaction(&payer, &[pay(&payee, Asset::Native, XLM)]),
        &[&payer],
    );

    node.send(&envelope).succeeded();
    node.send(&envelope)
        .refused("TxBadSeq")
        .because("does not follow");
    node.send(&bumped(envelope, &payee, 200, &[&payee]))
        .refused("TxBadSeq");
    assert_eq!(node.account(&payee).balance, 10_001 * XLM);
}

#[test]
fn a_sequence_number_may_skip_ahead_only_from_a_stated_minimum() {
    let node = Node::start();
    let user = node.fund("user");
    let current = node.account(&user).seq_num.0;
    let mut tx = node.transaction(&user, &[nothing()]);
    tx.seq_num.0 = current + 2;
    let from = |minimum| {
        with_conditions(tx.clone(), |set| {
            set.min_seq_num = Some(SequenceNumber(minimum))
        })
    };

    node.submit(&tx, &user).refused("TxBadSeq");
    node.submit(&from(current + 1), &user).refused("TxBadSeq");
    node.submit(&from(current), &user).succeeded();
    node.submit(&from(current), &user).refused("TxBadSeq");
}

#[test]
fn a_transaction_needs_an_existing_source_and_an_operation() {
    let node = Node::start();
    let (user, nobody) = (node.fund("user"), Key::named("nobody"));
    node.submit(&node.transaction(&user, &[]), &user)
        .refused("TxMissingOperation");

    let mut tx = node.transaction(&user, &[nothing()]);
    tx.source_account = nobody.id().into();
    node.submit(&tx, &nobody).refused("TxNoAccount");
}

#[test]
fn any_other_operation_is_refused_by_name() {
    let node = Node::start();
    let user = node.fund("user");
    for (name, body) in [
        (
            "ManageData",
            OperationBody::ManageData(ManageDataOp::default()),
        ),
        (
            "AccountMerge",
            OperationBody::AccountMerge(user.id().into()),
        ),
    ] {
        let envelope = signed(&node.transaction(&user, &[nothing(), body]), &[&user]);
        let reply = node.ask("sendTransaction", json!({ "transaction": text(&envelope) }));
        assert_eq!(
            reply["error"]["message"],
            format!("the sandbox does not support the {name} operation")
        );
    }
}

#[test]
fn a_soroban_operation_goes_alone_with_its_resources_and_no_memo() {
    let probe = Probe::deploy();
    let altered = |change: &dyn Fn(&mut Transaction)| {
        let mut tx = probe.call("now", &[]);
        change(&mut tx);
        probe.run(&tx)
    };
    let muxed = MuxedAccount::MuxedEd25519(MuxedAccountMed25519 {
        id: 1,
        ed25519: probe.user.public(),
    });

    altered(&|tx| edit(&mut tx.operations, |all| all.push(all[0].clone())))
        .refused("TxMalformed")
        .because("alone");
    altered(&|tx| tx.ext = TransactionExt::V0)
        .refused("TxMalformed")
        .because("must declare");
    altered(&|tx| edit_operation(tx, 0, |operation| operation.body = nothing()))
        .refused("TxMalformed");
    altered(&|tx| tx.memo = Memo::Id(1))
        .refused("TxSorobanInvalid")
        .because("memo");
    altered(&|tx| tx.source_account = muxed.clone())
        .refused("TxSorobanInvalid")
        .because("muxed");
}

#[test]
fn the_oldest_kind_of_envelope_is_accepted() {
    let node = Node::start();
    let user = node.fund("user");
    let modern = node.transaction(&user, &[nothing()]);
    let signatures = [user.sign(&modern.hash(network_id()).unwrap())]
        .try_into()
        .unwrap();
    let tx = TransactionV0 {
        source_account_ed25519: user.public(),
        fee: modern.fee,
        seq_num: modern.seq_num,
        operations: modern.operations,
        ..Default::default()
    };
    node.send(&TransactionEnvelope::TxV0(TransactionV0Envelope {
        tx,
        signatures,
    }))
    .succeeded();
}

#[test]
fn the_meta_lists_what_each_step_changed() {
    let probe = Probe::deploy();
    let kinds = |changes: &LedgerEntryChanges| {
        changes
            .iter()
            .map(LedgerEntryChange::name)
            .collect::<Vec<_>>()
    };

    let meta = probe.run(&probe.put("a", 4)).succeeded().meta();
    assert_eq!(kinds(&meta.tx_changes_before), ["State", "Updated"]);
    assert_eq!(kinds(&meta.operations[0].changes), ["Created", "Created"]);

    let meta = probe
        .run(&probe.call("remove", &[symbol("a")]))
        .succeeded()
        .meta();
    assert_eq!(
        kinds(&meta.operations[0].changes),
        ["State", "Removed", "State", "Removed"]
    );
    assert!(probe.entry(&probe.key("a")).is_null());
}
