//! `--sign-with`.

use super::scenes::*;
use crate::fixture::{Home, USDC, address, signer};
use crate::mentions;

#[test]
fn keys_at_hand_sign_for_the_account_and_spare_ones_are_left_out() {
    let home = treasury();
    let before = lumens(&home, "treasury");
    home.ok(&format!("{RUN} {BY_TWO} --sign-with cat --sign-with ann"));
    assert_eq!(spent(&home), 9_000);
    assert!(lumens(&home, "treasury") < before);
}

#[test]
fn too_few_keys_and_a_strangers_are_refused() {
    let home = treasury();
    let (run, before) = (format!("{RUN} --yes"), ledger_number(&home));
    let twice = home.fails(&format!("{run} --sign-with ann --sign-with ann"));
    mentions(&twice, &["these keys weigh 1", "needs 2", "--propose"]);
    let stranger = home.fails(&format!(
        "{run} --sign-with ann --sign-with ben --sign-with eve"
    ));
    mentions(&stranger, &[&format!("{} is not a signer", address("eve"))]);
    mentions(
        &home.fails(&run),
        &["cannot sign for the account", "--sign-with"],
    );
    let keyless = run.replace("treasury", &address("treasury").to_string());
    mentions(
        &home.fails(&keyless),
        &["no secret key", "--sign-with", "--propose"],
    );
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn the_accounts_own_key_counts_and_a_heavy_key_signs_alone() {
    use payrill_client::xdr::{OperationBody, SetOptionsOp};
    let home = Home::ready();
    home.write("pay.csv", sheet([("designer", 10)]));
    let threshold = OperationBody::SetOptions(SetOptionsOp {
        med_threshold: Some(2),
        ..SetOptionsOp::default()
    });
    let (server, client) = home.serve();
    let operations = vec![weight("ann", 1), weight("ben", 2), threshold];
    client
        .send_classic(&signer("employer"), operations)
        .unwrap();
    drop(server);
    let before = home.balance("employer");
    for (run, keys) in [("a", "ann"), ("b", "ann --sign-with ben")] {
        home.ok(&format!(
            "payroll run pay.csv --run {run} --duration 1d --yes --sign-with {keys}"
        ));
    }
    assert_eq!(before - home.balance("employer"), 20 * USDC);
}
