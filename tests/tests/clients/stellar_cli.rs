use serde_json::{Value, json};

use crate::rig::{Rig, XLM, run, wasm};

const USDC: i64 = 10_000_000;

/// The streaming contract and a USDC, set up with stellar-cli alone.
struct Payroll {
    rig: Rig,
    token: String,
    receiver: String,
}

impl Payroll {
    fn deploy() -> Self {
        let rig = Rig::start();
        let [issuer, _, receiver] =
            ["issuer", "employer", "receiver"].map(|name| rig.identity(name));
        let asset = format!("USDC:{issuer}");
        rig.stellar(&format!("tx new change-trust -s employer --line {asset}"));
        rig.stellar(&format!(
            "tx new payment -s issuer --destination employer --asset {asset} --amount {}",
            5_000 * USDC
        ));
        let token = rig.stellar(&format!("contract asset deploy -s issuer --asset {asset}"));
        let xlm = rig.stellar("contract asset deploy -s issuer --asset native");

        let mut deploy = rig.stellar_command();
        deploy
            .args([
                "contract",
                "deploy",
                "-s",
                "issuer",
                "--alias",
                "streaming",
                "--wasm",
            ])
            .arg(wasm("streaming"));
        deploy.args([
            "--",
            "--owner",
            "issuer",
            "--xlm_token",
            &xlm,
            "--tokens",
            &json!([token]).to_string(),
        ]);
        run(&mut deploy).succeeded();
        Self {
            rig,
            token,
            receiver,
        }
    }

    fn words(source: &str, call: &str) -> String {
        format!("contract invoke --id streaming -s {source} -- {call}")
    }

    #[track_caller]
    fn invoke(&self, source: &str, call: &str) -> String {
        self.rig
            .stellar(&Self::words(source, call))
            .trim_matches('"')
            .to_owned()
    }

    /// 3,000 USDC over 30 days.
    fn create_stream(&self, source: &str) -> String {
        let terms = json!({
            "token": self.token, "payroll_run_id": "october", "sender_id": "employer",
            "start_now": true, "start_time": 0, "duration": 30 * 86_400, "accrual_frequency": 1,
            "cliff_percentage": 0, "cliff_time": 0, "pausable": true,
            "cancelable_by_sender": true, "cancelable_by_recipient": false,
            "transferable_by_sender": false, "transferable_by_recipient": false,
            "automatic_withdrawal": false, "auto_topup": false,
        });
        let payee = json!({
            "receiver": self.receiver, "receiver_id": "designer",
            "amount": (3_000 * USDC).to_string(), "initial_buffer_amount": "0",
        });
        self.invoke(
            source,
            &format!("create_stream --sender employer --terms {terms} --payee {payee}"),
        )
    }

    fn add_trustline(&self) {
        let issuer = self.rig.stellar("keys address issuer");
        self.rig.stellar(&format!(
            "tx new change-trust -s receiver --line USDC:{issuer}"
        ));
    }

    fn balance(&self, holder: &str) -> i64 {
        let words = format!(
            "contract invoke --id {} -s issuer -- balance --id {holder}",
            self.token
        );
        self.rig.stellar(&words).trim_matches('"').parse().unwrap()
    }
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn stellar_cli_takes_a_stream_through_its_life() {
    let payroll = Payroll::deploy();
    let rig = &payroll.rig;
    let id = payroll.create_stream("employer");
    let as_party = |party: &str, function: &str| {
        Payroll::words(
            party,
            &format!("{function} --caller {party} --stream_id {id}"),
        )
    };
    assert_eq!(payroll.balance("employer"), 2_000 * USDC);

    rig.advance_days(10);
    rig.try_stellar(&as_party("receiver", "withdraw_stream"))
        .failed("Error(Contract, #5105)");
    // A batch lands even when its only payment is refused.
    let batch = format!("withdraw_all_streams --caller receiver --stream_ids [\"{id}\"]");
    assert_eq!(payroll.invoke("receiver", &batch), "[6]");
    payroll.add_trustline();
    rig.stellar(&as_party("receiver", "withdraw_stream"));
    assert_eq!(payroll.balance("receiver"), 1_000 * USDC);

    rig.stellar(&as_party("employer", "pause_stream"));
    rig.advance_days(3);
    rig.stellar(&as_party("employer", "resume_stream"));
    rig.advance_days(5);
    rig.try_stellar(&as_party("receiver", "cancel_stream"))
        .failed("Error(Contract, #5101)");
    let before_cancelling = rig.sequence();
    rig.stellar(&as_party("employer", "cancel_stream"));

    assert_eq!(
        (payroll.balance("receiver"), payroll.balance("employer")),
        (1_500 * USDC, 3_500 * USDC)
    );
    let stream: Value = payroll
        .invoke("issuer", &format!("get_stream --stream_id {id}"))
        .parse()
        .unwrap();
    assert_eq!(stream["status"], "Cancelled");
    let events = rig.stellar(&format!(
        "events --id streaming --start-ledger {before_cancelling}"
    ));
    assert!(events.to_lowercase().contains("cancelled"), "{events}");
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn stellar_cli_signs_for_a_second_party_and_restores_an_archived_stream() {
    let payroll = Payroll::deploy();
    let rig = &payroll.rig;
    let employers_lumens = rig.lumens("employer");
    let id = payroll.create_stream("issuer");
    assert_eq!(rig.lumens("employer"), employers_lumens);

    rig.advance_days(365);
    payroll.add_trustline();
    payroll.invoke(
        "receiver",
        &format!("withdraw_stream --caller receiver --stream_id {id}"),
    );
    assert_eq!(payroll.balance("receiver"), 3_000 * USDC);

    rig.advance_days(365);
    let restore = "contract restore --id streaming -s issuer --ledgers-to-extend 3000000";
    let report = rig.stellar(restore);
    assert_eq!(
        report,
        format!("New ttl ledger: {}", rig.sequence() + 3_000_000)
    );
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn stellar_cli_reads_the_network_and_is_told_what_it_cannot_send() {
    let rig = Rig::start();
    rig.identity("user");
    assert_eq!(rig.lumens("user"), 10_000 * XLM);
    rig.stellar("keys fund user");

    assert_eq!(
        rig.stellar_json("network health --output json")["status"],
        "healthy"
    );
    assert_eq!(
        rig.stellar_json("network info --output json")["protocol_version"],
        30
    );
    assert_eq!(
        rig.stellar_json("ledger latest --output json")["sequence"],
        2
    );
    assert_eq!(
        rig.stellar_json("fees stats --output json")["inclusionFee"]["p50"],
        "100"
    );
    assert!(
        rig.stellar("network settings")
            .contains(r#""min_persistent_ttl":2073600"#)
    );

    rig.try_stellar("tx new bump-sequence -s user --bump-to 1")
        .failed("does not support the BumpSequence operation");
    rig.identity("other");
    rig.try_stellar("tx new payment -s user --sign-with-key other --destination other --amount 1")
        .failed("TxBadAuth");
}
