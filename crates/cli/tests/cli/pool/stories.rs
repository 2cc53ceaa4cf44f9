//! Every command that moves money. A new one needs a line in a story, or a story of its own.

use super::replay::Step::{self, Create, Run, Wait, Write};
use super::replay::Story;
use super::scenes::sheet;

fn replay(steps: &'static [Step]) {
    let (sheet, is_narrow) = (sheet(&["designer", "engineer"]), false);
    Story {
        sheet,
        is_narrow,
        steps,
    }
    .replay();
}

#[test]
fn a_payroll_of_several_transactions_is_run_and_managed() {
    let story = Story {
        sheet: sheet(&["analyst", "designer", "engineer", "keeper", "support"]),
        is_narrow: true,
        steps: &[
            Run("payroll run pay.csv --run june --duration 30d --buffer 1000"),
            Run("payroll top-up --run june --amount 500"),
            Run("payroll pause --run june"),
            Run("payroll resume --run june"),
            Run("payroll allowance --set 700"),
            Wait("10d"),
            Run("payroll cancel --run june"),
        ],
    };
    story.replay();
}

#[test]
fn proposals_of_several_transactions_are_sent() {
    let story = Story {
        sheet: sheet(&["analyst", "designer", "engineer", "support"]),
        is_narrow: true,
        steps: &[
            Write("payroll run pay.csv --run june --duration 30d --buffer 1000 --propose a.json"),
            Write("proposal sign a.json"),
            Wait("3d"),
            Run("proposal send a.json --source keeper"),
            Write("payroll top-up --run june --amount 500 --propose b.json --envelopes"),
            Write("proposal sign b.json"),
            Run("proposal send b.json --source keeper"),
        ],
    };
    story.replay();
}

#[test]
fn receivers_withdraw_transfer_and_cancel() {
    replay(&[
        Run(
            "payroll run pay.csv --run june --duration 30d --cancelable-by both --transferable-by receiver",
        ),
        Wait("10d"),
        Run("stream withdraw --run june --source designer --amount 300"),
        Run("stream withdraw --source designer"),
        Run("stream transfer --run june --source engineer --to analyst"),
        Run("stream cancel --run june --source designer"),
    ]);
}

#[test]
fn a_keeper_tops_up_and_pays() {
    replay(&[
        Run(
            "payroll run pay.csv --run june --duration 30d --buffer 500 --auto-topup --automatic-withdrawal",
        ),
        Wait("10d"),
        Run("keeper --once"),
        Wait("2d"),
        Run("keeper --once"),
    ]);
}

#[test]
fn a_team_is_hired_funded_changed_and_paid() {
    replay(&[
        Run("salary sync pay.csv --per 30d"),
        Run("salary fund 5000"),
        Run("salary bonus designer 100"),
        Run("salary set designer 6000"),
        Run("salary reclaim 700"),
        Run("salary runway 20d"),
        Wait("10d"),
        Run("stream withdraw --source designer --amount 300"),
        Run("salary end engineer"),
        Run("keeper --once"),
    ]);
}

#[test]
fn a_campaign_succeeds() {
    replay(&[
        Run("account create backer --usdc 2000"),
        Create("vault create Roof --target 1000 --deadline 5d --bonus 50 --bonus-until 1d"),
        Run("vault pledge {id} 700 --source backer"),
        Run("vault withdraw {id} 100 --source backer"),
        Run("vault pledge {id} 400 --source backer"),
        Wait("5d"),
        Run("vault claim {id}"),
    ]);
}

#[test]
fn a_campaign_fails() {
    replay(&[
        Run("account create designer --usdc 100"),
        Create("vault create Roof --target 1000 --deadline 5d --bonus 50 --bonus-until 1d"),
        Run("vault pledge {id} 30 --source designer"),
        Wait("5d"),
        Run("vault refund {id} --source designer"),
        Run("vault return-bonus {id}"),
    ]);
}

#[test]
fn savings_are_opened_moved_and_closed() {
    replay(&[
        Create("savings open --deposit 600 --risk 100"),
        Run("savings deposit 400"),
        Run("savings set --risk 29"),
        Run("savings rebalance"),
        Run("savings withdraw 300 --to analyst"),
        Run("savings close --to engineer"),
    ]);
}
