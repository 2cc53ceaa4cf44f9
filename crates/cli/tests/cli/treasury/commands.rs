//! Every command that sends can be proposed, is put into words, and takes effect when sent.

use super::scenes::*;
use crate::fixture::{Home, USDC, address};
use crate::mentions;

/// Each line is a command, and what its proposal must say. It is signed and sent before the next.
#[track_caller]
fn through_proposals(home: &Home, signer: &str, story: &[(&str, &str)]) {
    for (words, sentence) in story {
        let proposed = propose(
            home,
            &format!("{words} --source {signer} --sign-with {signer} --yes"),
        );
        mentions(&proposed, &[sentence]);
        let before = ledger_number(home);
        home.ok(SEND);
        assert!(ledger_number(home) > before, "`{words}` sent nothing");
    }
}

fn team() -> Home {
    let home = Home::ready();
    home.write("pay.csv", sheet([("designer", 3_000), ("engineer", 6_000)]));
    home
}

#[test]
fn payroll_and_stream_commands() {
    let home = team();
    let terms = "--buffer 1500 --cancelable-by both --transferable-by receiver";
    through_proposals(
        &home,
        "employer",
        &[
            (
                &format!("payroll run pay.csv --run june --duration 30d {terms}"),
                "3,000.00 USDC to the streaming",
            ),
            ("payroll top-up --run june --amount 100", "Top up 2 streams"),
            ("payroll pause --run june", "Pause 2 streams"),
            ("payroll resume --run june", "Resume 2 streams"),
            (
                "payroll allowance --set 700",
                "700.00 USDC by an allowance to the streaming",
            ),
        ],
    );
    home.advance("5d");
    through_proposals(
        &home,
        "designer",
        &[
            (
                "stream split --to analyst --share 10",
                &format!("10% to {}", address("analyst")),
            ),
            (
                "stream withdraw --run june --amount 200",
                "Withdraw 200.00 USDC from the stream of `designer`",
            ),
            (
                "stream transfer --run june --to support",
                &format!("to {} from now on", address("support")),
            ),
        ],
    );
    through_proposals(
        &home,
        "engineer",
        &[(
            "stream cancel --run june",
            "Cancel the stream of `engineer`",
        )],
    );
    assert_eq!(home.balance("analyst"), 20 * USDC);
}

#[test]
fn salary_commands() {
    let home = team();
    through_proposals(
        &home,
        "employer",
        &[
            (
                "salary sync pay.csv",
                "whose amounts are USDC a month, with 2 changes",
            ),
            ("salary fund 9000", "9,000.00 USDC to the salary contract"),
            ("salary runway 30d", "funded for 30d"),
            (
                "salary manager analyst",
                &format!("Make {} the manager", address("analyst")),
            ),
            ("salary set designer 3500", "Make 1 change to the team"),
            ("salary bonus designer 250", "250.00 USDC  is credited once"),
            ("salary end engineer", "pay ends when sent"),
            ("salary reclaim 100", "of what is not earned, 100.00 USDC"),
        ],
    );
    through_proposals(
        &home,
        "designer",
        &[("stream withdraw", "of the pay of `designer`")],
    );
    assert_eq!(home.balance("designer"), 250 * USDC);
}

#[test]
fn vault_commands() {
    let home = Home::ready();
    let create = "vault create Roof --target 1000 --deadline 5d --bonus 50 --bonus-until 1d";
    through_proposals(&home, "employer", &[(create, "to raise 1,000.00 USDC")]);
    let id = home.json("vault list")["campaigns"][0]["id"]
        .to_string()
        .replace('"', "");
    home.ok("account create backer --usdc 100");
    through_proposals(
        &home,
        "backer",
        &[
            (
                &format!("vault pledge {id} 70"),
                "Pledge 70.00 USDC to campaign",
            ),
            (&format!("vault withdraw {id} 20"), "Take back 20.00 USDC"),
        ],
    );
    through_proposals(
        &home,
        "employer",
        &[(&format!("vault cancel {id}"), "(`Roof`) for good")],
    );
    through_proposals(
        &home,
        "backer",
        &[(&format!("vault refund {id}"), "Refund")],
    );
    assert!(home.balance("backer") >= 100 * USDC);
}

#[test]
fn savings_and_oracle_commands() {
    let home = Home::ready();
    through_proposals(
        &home,
        "employer",
        &[
            (
                "savings open --deposit 600 --risk 100 --keeper keeper",
                "600.00 USDC to the savings account",
            ),
            ("savings deposit 400", "Deposit 400.00 USDC in the savings"),
            ("savings set --risk 29", "the risk profile 29"),
            ("savings rebalance", "Rebalance the USDC"),
            (
                "savings withdraw 300 --to analyst",
                &format!("to {}", address("analyst")),
            ),
            (
                "savings close --to engineer",
                &format!("all that it holds to {}", address("engineer")),
            ),
        ],
    );
    assert_eq!(
        home.balance("analyst") + home.balance("engineer"),
        1_000 * USDC
    );
    through_proposals(
        &home,
        "admin",
        &[("oracle reporters keeper analyst --quorum 2", "Let any 2 of")],
    );
}

#[test]
fn a_command_with_nothing_to_send_writes_no_file() {
    let home = team();
    let run = "payroll run pay.csv --run june --duration 30d --yes";
    home.ok(run);
    for words in [
        run,
        "payroll resume --run june",
        "payroll status --run june",
        "stream withdraw -s designer",
    ] {
        mentions(&propose(&home, words), &["p.json was not written"]);
        assert!(!home.path().join("p.json").exists());
    }
}

#[test]
fn a_flag_that_cannot_be_honoured_stops_the_command() {
    let home = team();
    let before = ledger_number(&home);
    for words in [
        "init",
        "account create new",
        "keeper --once",
        "sandbox advance 1d",
        "proposal send p.json",
    ] {
        mentions(
            &home.fails(&format!("{words} --propose p.json")),
            &["does not take --propose"],
        );
    }
    for flag in ["--expires 1d", "--envelopes"] {
        let words = format!("payroll run pay.csv --run june --duration 30d --yes {flag}");
        mentions(&home.fails(&words), &["need --propose"]);
    }
    assert_eq!(ledger_number(&home), before);
}
