use stellar_xdr::*;

use crate::support::*;

const RESERVE: i64 = XLM / 2;
const FEE: i64 = 100;

#[test]
fn friendbot_creates_an_account_and_tops_it_up_only_once_it_has_spent() {
    let node = Node::start();
    let user = node.fund("user");
    let account = node.account(&user);
    assert_eq!(
        (account.balance, account.seq_num.0),
        (10_000 * XLM, 2 << 32)
    );

    let (status, body) = node.get(&format!("/friendbot?addr={}", user.id()));
    assert!(
        status == 400 && body.contains("account already funded to starting balance"),
        "{body}"
    );

    node.classic(&user, nothing()).succeeded();
    assert_eq!(
        node.post("/friendbot", format!("addr={}", user.id())).0,
        200
    );
    assert_eq!(node.account(&user).balance, 20_000 * XLM - FEE);

    for path in ["/friendbot", "/friendbot?addr=GABC"] {
        let (status, body) = node.get(path);
        assert!(status == 400 && body.contains("addr must be"), "{body}");
    }
}

#[test]
fn a_new_account_needs_two_reserves_that_its_creator_can_spare() {
    let node = Node::start();
    let (creator, created) = (node.fund("creator"), Key::named("created"));

    node.classic(&creator, create_account(&created, -1))
        .refused("Malformed");
    node.classic(&creator, create_account(&creator, XLM))
        .refused("Malformed");
    node.classic(&creator, create_account(&created, 2 * RESERVE - 1))
        .failed("LowReserve");
    node.classic(&creator, create_account(&created, 9_999 * XLM))
        .failed("Underfunded");
    node.classic(&creator, create_account(&created, 2 * RESERVE))
        .succeeded();
    node.classic(&creator, create_account(&created, 2 * RESERVE))
        .failed("AlreadyExist");
}

#[test]
fn lumens_can_be_spent_down_to_the_reserve() {
    let node = Node::start();
    let (payer, payee) = (node.fund("payer"), node.fund("payee"));
    node.classic(&payer, trust(&payee, 1)).succeeded();
    let spendable = || node.account(&payer).balance - 3 * RESERVE - FEE;

    node.classic(&payer, pay(&payee, Asset::Native, 0))
        .refused("Malformed");
    node.classic(&payer, pay(&Key::named("nobody"), Asset::Native, 1))
        .failed("NoDestination");
    node.classic(&payer, pay(&payee, Asset::Native, spendable() + 1))
        .failed("Underfunded");
    node.classic(&payer, pay(&payee, Asset::Native, spendable()))
        .succeeded();
    assert_eq!(node.account(&payer).balance, 3 * RESERVE);
    node.classic(&payer, nothing())
        .refused("TxInsufficientBalance");
}

#[test]
fn a_trustline_or_a_signer_needs_a_reserve_of_its_own() {
    let node = Node::start();
    let (issuer, holder) = (node.fund("issuer"), Key::named("holder"));
    node.classic(&issuer, create_account(&holder, 3 * RESERVE + FEE - 1))
        .succeeded();

    node.classic(&holder, trust(&issuer, 1))
        .failed("LowReserve");
    node.classic(&holder, add_signer(issuer.signer_key(), 1))
        .failed("LowReserve");
    node.classic(&issuer, pay(&holder, Asset::Native, 2 * FEE + 1))
        .succeeded();
    node.classic(&holder, trust(&issuer, 1)).succeeded();
}

#[test]
fn an_asset_moves_only_along_trustlines_with_room() {
    let node = Node::start();
    let [issuer, first, second] = ["issuer", "first", "second"].map(|name| node.fund(name));
    let dollars = |to, amount| pay(to, usdc(&issuer), amount);

    node.classic(&issuer, dollars(&first, 1)).failed("NoTrust");
    node.classic(&first, trust(&issuer, 100)).succeeded();
    node.classic(&second, dollars(&first, 1))
        .failed("SrcNoTrust");
    node.classic(&issuer, dollars(&first, 101))
        .failed("LineFull");
    node.classic(&issuer, dollars(&first, 100)).succeeded();

    node.classic(&second, trust(&issuer, i64::MAX)).succeeded();
    node.classic(&first, dollars(&second, 101))
        .failed("Underfunded");
    node.classic(&first, dollars(&second, 60)).succeeded();
    node.classic(&second, dollars(&second, 60)).succeeded();
    node.classic(&second, dollars(&issuer, 10)).succeeded();
    assert_eq!(
        (
            node.dollars(&first, &issuer),
            node.dollars(&second, &issuer)
        ),
        (40, 50)
    );
}

#[test]
fn a_trustline_closes_only_when_empty_and_frees_its_reserve() {
    let node = Node::start();
    let (issuer, holder) = (node.fund("issuer"), node.fund("holder"));
    node.classic(&issuer, trust(&issuer, 1))
        .refused("Malformed");
    node.classic(&holder, trust(&Key::named("nobody"), 1))
        .failed("NoIssuer");
    node.classic(&holder, trust(&issuer, 0))
        .failed("InvalidLimit");
    node.classic(&holder, trust(&issuer, 100)).succeeded();
    node.classic(&issuer, pay(&holder, usdc(&issuer), 5))
        .succeeded();

    node.classic(&holder, trust(&issuer, 4))
        .failed("InvalidLimit");
    node.classic(&holder, trust(&issuer, 5)).succeeded();
    node.classic(&holder, pay(&issuer, usdc(&issuer), 5))
        .succeeded();
    node.classic(&holder, trust(&issuer, 0)).succeeded();
    assert!(node.entry(&trustline_key(&holder, &issuer)).is_null());
    assert_eq!(node.account(&holder).num_sub_entries, 0);
}

#[test]
fn an_asset_code_is_letters_and_digits() {
    let node = Node::start();
    let user = node.fund("user");
    for code in [*b"\0\0\0\0", *b"A\0B\0", *b"A-B\0"] {
        let asset = Asset::CreditAlphanum4(AlphaNum4 {
            asset_code: AssetCode4(code),
            issuer: user.id(),
        });
        node.classic(&user, pay(&user, asset, 1))
            .refused("Malformed");
    }
}

#[test]
fn an_issuer_can_authorise_and_freeze_through_its_assets_contract() {
    let node = Node::start();
    let (issuer, holder) = (node.fund("issuer"), node.fund("holder"));
    let flags = AccountFlags::RequiredFlag as u32 | AccountFlags::RevocableFlag as u32;
    node.classic(&issuer, options(|set| set.set_flags = Some(flags)))
        .succeeded();
    node.classic(&holder, trust(&issuer, 100)).succeeded();
    let token = create_contract(
        &node,
        &issuer,
        ContractIdPreimage::Asset(usdc(&issuer)),
        ContractExecutable::StellarAsset,
    );
    let authorise = |yes: bool| {
        node.soroban(
            &issuer,
            call(&token, "set_authorized", &[holder.address(), yes.into()]),
        )
    };

    node.classic(&issuer, pay(&holder, usdc(&issuer), 1))
        .failed("NotAuthorized");
    authorise(true).succeeded();
    node.soroban(
        &issuer,
        call(&token, "mint", &[holder.address(), 7_i128.into()]),
    )
    .succeeded();
    assert_eq!(node.dollars(&holder, &issuer), 7);
    authorise(false).succeeded();
    node.classic(&holder, pay(&issuer, usdc(&issuer), 1))
        .failed("SrcNotAuthorized");
}

#[test]
fn options_are_checked() {
    let node = Node::start();
    let user = node.fund("user");
    let flags = |set, clear| {
        options(|options| (options.set_flags, options.clear_flags) = (Some(set), Some(clear)))
    };

    node.classic(&user, flags(16, 0)).refused("UnknownFlag");
    node.classic(&user, flags(1, 1)).refused("BadFlags");
    node.classic(&user, options(|set| set.low_threshold = Some(256)))
        .refused("ThresholdOutOfRange");
    node.classic(&user, add_signer(user.signer_key(), 1))
        .refused("BadSigner");
    node.classic(&user, flags(AccountFlags::ClawbackEnabledFlag as u32, 0))
        .failed("AuthRevocableRequired");
    node.classic(&user, flags(AccountFlags::ImmutableFlag as u32, 0))
        .succeeded();
    node.classic(&user, flags(1, 0)).failed("CantChange");

    let signers: Vec<_> = (0..21)
        .map(|number| add_signer(SignerKey::HashX(Uint256([number; 32])), 1))
        .collect();
    node.submit(&node.transaction(&user, &signers[..20]), &user)
        .succeeded();
    node.classic(&user, signers[20].clone())
        .failed("TooManySigners");
}

#[test]
fn an_account_holds_at_most_a_thousand_subentries() {
    let node = Node::start();
    let (issuer, holder) = (node.fund("issuer"), node.fund("holder"));
    let lines: Vec<_> = (0..1_000)
        .map(|number| {
            let asset = AlphaNum4 {
                asset_code: number.to_string().parse().unwrap(),
                issuer: issuer.id(),
            };
            OperationBody::ChangeTrust(ChangeTrustOp {
                line: ChangeTrustAsset::CreditAlphanum4(asset),
                limit: 1,
            })
        })
        .collect();
    for batch in lines.chunks(100) {
        node.submit(&node.transaction(&holder, batch), &holder)
            .succeeded();
    }
    node.classic(&holder, trust(&issuer, 1))
        .failed("OpTooManySubentries");
}

#[test]
fn one_transaction_can_create_an_account_and_act_for_it() {
    let node = Node::start();
    let (issuer, holder) = (node.fund("issuer"), Key::named("holder"));
    let steps = [
        create_account(&holder, 2 * XLM),
        trust(&issuer, 9),
        pay(&holder, usdc(&issuer), 9),
    ];
    let mut tx = node.transaction(&issuer, &steps);
    edit_operation(&mut tx, 1, |operation| {
        operation.source_account = Some(holder.id().into())
    });

    node.submit(&tx, &issuer).refused("OpBadAuth");
    node.send(&signed(&tx, &[&issuer, &holder])).succeeded();
    assert_eq!(node.dollars(&holder, &issuer), 9);
}
