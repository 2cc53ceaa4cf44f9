use super::scenes::{assert_says, both_releases, notes};
use super::{new_vault, open, pay};
use crate::fixture::{Home, USDC};

fn why_idle(home: &Home) -> String {
    home.json("savings show")["idle_reasons"].to_string()
}

#[test]
fn idle_money_is_explained_with_what_would_change_it() {
    for home in both_releases() {
        let opened = notes(&home, "savings open --yes --deposit 100");
        assert_says(&opened, "USDC is idle");
        assert_says(
            &opened,
            "may have 50% of the balance at a profile of 50; to invest more",
        );

        home.ok("savings set --risk 29");
        let moved = notes(&home, "savings rebalance");
        assert_says(
            &moved,
            "risk score of 30, above your profile of 29; `payrill savings set --risk 30`",
        );

        home.ok("savings set --risk 30");
        assert_says(&why_idle(&home), "USDC waits for a rebalance");
        home.advance("7h");
        assert_says(&notes(&home, "savings deposit 1"), "has no fresh metrics");

        home.ok("savings distribute demo-pool=70");
        assert_says(&why_idle(&home), "your ratios leave 30% idle");
        home.ok("savings distribute demo-pool=100");
        assert_eq!(why_idle(&home), "[]");
    }
}

#[test]
fn a_pool_that_is_not_in_use_is_named() {
    let home = Home::ready();
    let vault = new_vault(&home);
    let account = open(&home, &format!("--pool {vault} --pool demo-pool"));
    home.ok("savings pool leave-out demo-pool");
    pay(&home, &account, 100 * USDC);
    let reasons = why_idle(&home);
    assert_says(&reasons, "is not tracked by the oracle");
    assert_says(&reasons, "is left out");
}
