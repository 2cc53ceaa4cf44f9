use stellar_xdr::*;

use crate::support::*;

#[test]
fn only_the_sources_signature_of_this_transaction_on_this_network_is_accepted() {
    let node = Node::start();
    let (payer, stranger) = (node.fund("payer"), node.fund("stranger"));
    let tx = node.transaction(&payer, &[pay(&stranger, Asset::Native, XLM)]);
    let hash = tx.hash(network_id()).unwrap();
    let before = (node.account(&payer), node.sequence());

    let forged = decorate(&payer.public().0, stranger.sign(&hash).signature.to_vec());
    let other_network = payer.sign(&tx.hash(sha256("another network")).unwrap());
    let other_transaction = payer.sign(
        &node
            .transaction(&payer, &[nothing()])
            .hash(network_id())
            .unwrap(),
    );
    let truncated = decorate(&payer.public().0, vec![1; 63]);
    for signature in [
        stranger.sign(&hash),
        forged,
        other_network,
        other_transaction,
        truncated,
    ] {
        node.send(&with_signatures(&tx, vec![signature]))
            .refused("TxBadAuth");
    }
    node.send(&signed(&tx, &[])).refused("TxBadAuth");
    node.send(&signed(&tx, &[&payer, &stranger]))
        .refused("TxBadAuthExtra");
    node.send(&signed(&tx, &[&payer, &payer]))
        .refused("TxBadAuthExtra");

    assert_eq!((node.account(&payer), node.sequence()), before);
    node.submit(&tx, &payer).succeeded();
}

#[test]
fn an_operation_for_another_account_needs_that_accounts_signature() {
    let node = Node::start();
    let (source, owner) = (node.fund("source"), node.fund("owner"));
    let mut tx = node.transaction(&source, &[pay(&source, Asset::Native, XLM)]);
    edit_operation(&mut tx, 0, |operation| {
        operation.source_account = Some(owner.id().into())
    });

    node.submit(&tx, &source).refused("OpBadAuth");
    node.send(&signed(&tx, &[&source, &owner])).succeeded();
    assert_eq!(node.account(&owner).balance, 9_999 * XLM);
}

#[test]
fn each_kind_of_operation_needs_its_own_threshold() {
    let node = Node::start();
    let treasury = node.fund("treasury");
    let (second, third) = (Key::named("second"), Key::named("third"));
    let thresholds = options(|set| {
        (set.low_threshold, set.med_threshold, set.high_threshold) = (Some(1), Some(2), Some(3))
    });
    let setup = [
        add_signer(second.signer_key(), 1),
        add_signer(third.signer_key(), 1),
        thresholds,
    ];
    node.submit(&node.transaction(&treasury, &setup), &treasury)
        .succeeded();

    let payment = node.transaction(&treasury, &[pay(&treasury, Asset::Native, 1)]);
    node.send(&signed(&payment, &[&second]))
        .refused("OpBadAuth");
    node.send(&signed(&payment, &[&second, &second]))
        .refused("OpBadAuth");
    node.send(&signed(&payment, &[&second, &third, &treasury]))
        .refused("TxBadAuthExtra");
    node.send(&signed(&payment, &[&second, &third])).succeeded();

    let retire_master = node.transaction(&treasury, &[options(|set| set.master_weight = Some(0))]);
    node.send(&signed(&retire_master, &[&second, &third]))
        .refused("OpBadAuth");
    node.send(&signed(&retire_master, &[&second, &third, &treasury]))
        .succeeded();
    node.classic(&treasury, nothing()).refused("TxBadAuth");
}

#[test]
fn a_transaction_gets_a_thousand_signature_checks() {
    let node = Node::start();
    let treasury = node.fund("treasury");
    let others = Vec::from_iter((1..10).map(|number| Key::named(&format!("signer {number}"))));
    let mut setup = Vec::from_iter(others.iter().map(|key| add_signer(key.signer_key(), 1)));
    setup.push(options(|set| set.med_threshold = Some(10)));
    node.submit(&node.transaction(&treasury, &setup), &treasury)
        .succeeded();
    let all_ten = Vec::from_iter(others.iter().chain([&treasury]));
    let pay_times = |count| {
        let payments = vec![pay(&treasury, Asset::Native, 1); count];
        node.send(&signed(&node.transaction(&treasury, &payments), &all_ten))
    };

    // One check for the transaction, and ten for each payment.
    pay_times(100)
        .refused("OpBadAuth")
        .because("1000 signature checks");

    // Now ten for the transaction.
    node.classic(&treasury, options(|set| set.low_threshold = Some(10)))
        .succeeded();
    pay_times(99).succeeded();
}

#[test]
fn a_hash_signer_signs_by_revealing_its_secret() {
    let node = Node::start();
    let owner = node.fund("owner");
    let image = sha256("secret");
    node.classic(&owner, add_signer(SignerKey::HashX(Uint256(image)), 1))
        .succeeded();

    let tx = node.transaction(&owner, &[nothing()]);
    node.send(&with_signatures(
        &tx,
        vec![decorate(&image, "guess".into())],
    ))
    .refused("TxBadAuth");
    node.send(&with_signatures(
        &tx,
        vec![decorate(&image, "secret".into())],
    ))
    .succeeded();
}

#[test]
fn a_pre_authorised_transaction_needs_no_signature_and_spends_its_signer() {
    let node = Node::start();
    let owner = node.fund("owner");
    let mut tx = node.transaction(&owner, &[nothing()]);
    tx.seq_num.0 += 1;
    let key = SignerKey::PreAuthTx(Uint256(tx.hash(network_id()).unwrap()));
    node.classic(&owner, add_signer(key, 1)).succeeded();

    node.send(&signed(&tx, &[])).succeeded();
    let account = node.account(&owner);
    assert_eq!((account.signers.len(), account.num_sub_entries), (0, 0));
}

#[test]
fn extra_signers_must_sign_too() {
    let node = Node::start();
    let (owner, witness) = (node.fund("owner"), Key::named("witness"));
    let payload = SignerKey::Ed25519SignedPayload(SignerKeyEd25519SignedPayload {
        ed25519: witness.public(),
        payload: [0xff].try_into().unwrap(),
    });
    let requiring = |keys: [SignerKey; 2]| {
        with_conditions(node.transaction(&owner, &[nothing()]), |set| {
            set.extra_signers = keys.try_into().unwrap()
        })
    };
    node.submit(&requiring([payload.clone(), payload.clone()]), &owner)
        .refused("TxMalformed");

    let tx = requiring([witness.signer_key(), payload]);
    let hash = tx.hash(network_id()).unwrap();
    let mut of_payload = witness.sign(&[0xff]);
    of_payload.hint.0[0] ^= 0xff;
    node.send(&signed(&tx, &[&owner, &witness]))
        .refused("TxBadAuth");
    node.send(&with_signatures(
        &tx,
        vec![owner.sign(&hash), of_payload.clone()],
    ))
    .refused("TxBadAuth");
    node.send(&with_signatures(
        &tx,
        vec![owner.sign(&hash), witness.sign(&hash), of_payload],
    ))
    .succeeded();
}
