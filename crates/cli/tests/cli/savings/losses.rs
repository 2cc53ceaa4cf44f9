use std::io::{Read, Write};
use std::process::Stdio;

use payrill_client::Address;

use super::scenes::{Vault, answering, assert_says, both_releases, lose, notes, released};
use super::{holding, number, open, pay};
use crate::fixture::{Home, USDC, failure, success};

/// The employer's 1,000 USDC, all in a vault that has then lost `lost` of them.
fn after_a_loss(home: &Home, vault: Vault, lost: i128) -> Address {
    let vault = vault.deploy(home);
    open(
        home,
        &format!("--pool {vault} --keeper keeper --deposit 1000"),
    );
    home.ok(&format!("savings distribute {vault}=100"));
    lose(home, &vault, lost);
    vault
}

fn in_vault(home: &Home) -> f64 {
    number(&holding(home)["pools"][0]["value"]).round()
}

#[test]
fn no_way_out_takes_a_loss_that_was_not_agreed_to() {
    for home in both_releases() {
        let vault = after_a_loss(&home, Vault::Sound, 900 * USDC);
        for words in [
            "withdraw all",
            "withdraw 500 --min 1",
            "close",
            &format!("pool remove {vault}"),
            &format!("pool accept {vault}"),
        ] {
            let refusal = home.fails(&format!("savings {words} --yes"));
            assert_says(
                &refusal,
                "900.00 USDC final, so nothing was sent; `--accept-loss 900",
            );
        }
        home.fails("savings withdraw all --accept-loss 899.99");
        home.fails("savings close --yes --accept-loss 900 --token XLM");
        assert_says(
            &failure(answering(&home, "savings withdraw all", "n")),
            "900.00 USDC for good?",
        );
        let refusal = home.fails("savings withdraw 1000");
        assert_says(
            &refusal,
            "only 100.00 USDC is available now, and taking it would lose",
        );
        assert!(!refusal.contains("withdraw `all`"), "{refusal}");
        assert_says(
            &notes(&home, "savings show"),
            "is 900.00 USDC below its cost",
        );
        assert_eq!(in_vault(&home), 100.0);

        success(answering(&home, "savings withdraw 10 --to analyst", "y"));
        home.ok("savings close --yes --accept-loss 900 --to engineer");
        assert_says(&home.ok("savings list"), "closed");
    }
}

#[test]
fn what_a_pool_keeps_back_needs_consent_too() {
    for home in both_releases() {
        after_a_loss(&home, Vault::Boastful, 900 * USDC);
        assert_eq!(holding(&home)["total"], "1000");
        assert_says(
            &home.fails("savings withdraw all --yes"),
            "900.00 USDC final",
        );
        assert_says(
            &home.fails("savings withdraw all"),
            "a loss takes a yes here",
        );
        assert_says(
            &home.ok("savings withdraw all --accept-loss 900"),
            "Withdrew 100.00 USDC",
        );
    }
}

#[test]
fn neither_a_keeper_nor_a_rebalance_leaves_a_pool_at_a_loss() {
    for home in both_releases() {
        let vault = after_a_loss(&home, Vault::Sound, 900 * USDC);
        // The oracle does not track it, so its target is now zero.
        home.ok("savings distribute --clear");
        let warnings = notes(&home, "keeper --once");
        if home.json("savings show")["version"] == "0.1.0" {
            assert_says(&warnings, "would lose up to 900.00 USDC for good");
            for words in ["rebalance", "deposit 1", &format!("distribute {vault}=0")] {
                assert_says(
                    &home.fails(&format!("savings {words} --yes")),
                    "--accept-loss 900",
                );
            }
            home.fails("savings rebalance --accept-loss 900 --source keeper");
        } else {
            assert_says(&home.ok("savings rebalance"), "No USDC to move");
            home.ok("savings deposit 1");
        }
        assert_eq!(in_vault(&home), 100.0);

        home.ok(&format!("savings pool leave-out {vault}"));
        home.fails(&format!("savings pool accept {vault} --yes"));
        home.ok(&format!("savings pool accept {vault} --accept-loss 900"));
        assert_says(&home.ok("keeper --once"), "Took 100.00 USDC");
    }
}

#[test]
fn a_claim_on_the_released_code_asks_before_it_draws_on_a_fallen_pool() {
    let home = released();
    let fallen = Vault::Sound.deploy(&home);
    open(
        &home,
        &format!("--pool {fallen} --pool demo-pool --deposit 1000"),
    );
    home.ok(&format!("savings distribute {fallen}=10 demo-pool=90"));
    lose(&home, &fallen, 10 * USDC);
    home.advance("1y");
    assert_says(&home.fails("savings claim --yes"), "--accept-loss 3.");
    assert_says(&home.ok("savings claim --accept-loss 4"), "Claimed 3");
}

#[test]
fn a_fall_within_the_tolerance_needs_no_consent() {
    for home in both_releases() {
        after_a_loss(&home, Vault::Sound, USDC);
        assert_says(&home.ok("savings withdraw all"), "Withdrew 999.00 USDC");
    }
}

#[test]
fn a_loss_that_grows_while_the_question_waits_is_not_taken() {
    for home in both_releases() {
        let vault = after_a_loss(&home, Vault::Sound, 100 * USDC);
        let mut command = home.command("savings close");
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut asked = Vec::new();
        while !asked.ends_with(b"[y/N] ") {
            let mut byte = [0];
            child
                .stderr
                .as_mut()
                .unwrap()
                .read_exact(&mut byte)
                .unwrap();
            asked.extend(byte);
        }
        lose(&home, &vault, 800 * USDC);
        writeln!(child.stdin.take().unwrap(), "y").unwrap();
        let refusal = failure(child.wait_with_output().unwrap());
        assert!(
            refusal.contains("has grown to 900") || refusal.contains("5560"),
            "{refusal}"
        );
        assert_eq!(in_vault(&home), 100.0);
    }
}

#[test]
fn a_small_dip_forces_no_exit_and_leaves_no_mark() {
    for home in both_releases() {
        let vault = Vault::Sound.deploy(&home);
        home.ok(&format!("oracle add {vault}"));
        let other = open(&home, &format!("--pool {vault} --source analyst"));
        pay(&home, &other, 100_000 * USDC);
        home.ok(&format!("savings distribute {vault}=100 --source analyst"));
        let round_after = |wait| {
            home.advance(wait);
            home.ok("keeper --once --report")
        };
        round_after("2d");
        pay(&home, &vault.to_string(), USDC);
        round_after("1h");
        open(
            &home,
            &format!("--pool {vault} --keeper keeper --deposit 1000"),
        );
        assert_eq!(in_vault(&home), 500.0);

        lose(&home, &vault, 20 * USDC);
        assert!(!round_after("1h").contains("Took"));
        assert_eq!(
            home.json(&format!("oracle show {vault}"))["metrics"]["risk_score"],
            30
        );
        assert_eq!(
            (in_vault(&home), &holding(&home)["pools"][0]["impaired"]),
            (500.0, &false.into())
        );
    }
}

#[test]
fn a_cost_that_the_released_code_understated_hides_no_loss() {
    for upgrades in [false, true] {
        let home = released();
        let vault = Vault::Sound.deploy(&home);
        open(&home, &format!("--pool {vault} --deposit 1000"));
        home.ok(&format!("savings distribute {vault}=100"));
        // Claiming as much as was sent leaves the position with a recorded cost of nothing.
        pay(&home, &vault.to_string(), 1_000 * USDC);
        home.ok("savings claim");
        if upgrades {
            home.ok("init");
            home.ok("savings upgrade --yes");
        }
        lose(&home, &vault, 900 * USDC);
        assert_says(
            &home.fails("savings withdraw all --yes"),
            "final, so nothing was sent",
        );
    }
}
