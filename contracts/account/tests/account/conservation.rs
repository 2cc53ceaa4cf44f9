use payrill_testkit::property::seeded;
use proptest::{collection::vec, prelude::*};

use crate::{
    doubles::blend::RATE_ONE,
    fixture::{Fixture, adjust, rating},
};

/// The most that one call loses to rounding in two pools whose shares cost under two units.
const ROUNDING: i128 = 4;

#[derive(Clone, Debug)]
enum Step {
    Deposit(i128),
    Paycheck(i128),
    Withdraw(i128),
    Distribute(u32, u32),
    FollowOracle(u32, u32),
    Claim,
    /// Both pools' share prices, in thousandths.
    Reprice(i128, i128),
}

fn step() -> impl Strategy<Value = Step> {
    let amount = || prop_oneof![1..100_i128, 1..1_000_000_000_i128];
    prop_oneof![
        amount().prop_map(Step::Deposit),
        amount().prop_map(Step::Paycheck),
        amount().prop_map(Step::Withdraw),
        (0..=5_000_u32, 0..=5_000_u32).prop_map(|(a, b)| Step::Distribute(a, b)),
        (1..=100_u32, 0..900_u32).prop_map(|(profile, apr)| Step::FollowOracle(profile, apr)),
        Just(Step::Claim),
        (500..2_000_i128, 500..2_000_i128).prop_map(|(a, b)| Step::Reprice(a, b)),
    ]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn value_is_conserved_up_to_the_pools_rounding_and_all_of_it_can_leave(steps in vec(step(), 10..20)) {
        let f = Fixture::new();
        let (vault, lender) = (f.vault(500), f.lender(|_| {}));
        let worth = || f.balance().total + f.received();
        for step in steps {
            let mut expected = worth();
            match step {
                Step::Deposit(amount) => {
                    f.deposit(amount);
                    expected += amount;
                }
                Step::Paycheck(amount) => {
                    f.paycheck(amount);
                    expected += amount;
                }
                Step::Withdraw(amount) => {
                    let due = amount.min(f.balance().total);
                    prop_assert_eq!(f.withdraw(amount, 0).unwrap_or(0), due);
                }
                Step::Distribute(a, b) => {
                    f.distribute(&[(&vault.address, a), (&lender.address, b)]).unwrap();
                }
                Step::FollowOracle(profile, apr) => {
                    f.account.clear_distribution(&f.asset);
                    f.account.set_risk_profile(&profile);
                    f.rate(&vault, Some(rating(apr)));
                    let preview = f.account.preview_allocation(&f.asset);
                    let parts = preview.idle + preview.pools.values().iter().sum::<i128>();
                    prop_assert_eq!(parts, f.balance().total);
                    f.rebalance().unwrap();
                }
                Step::Claim => {
                    let before = f.balance();
                    let earned = f.account.claim_fees(&f.asset, &f.wallet).earned;
                    prop_assert_eq!(earned, (before.total - before.principal).max(0));
                }
                Step::Reprice(a, b) => {
                    vault.set_price(&a);
                    adjust(&lender, |market| market.b_rate = b * RATE_ONE / 1_000);
                    continue;
                }
            }
            prop_assert!((worth() - expected).abs() <= ROUNDING);
        }
        let all = worth();
        f.close().unwrap();
        prop_assert_eq!(f.received(), all);
    }
}
