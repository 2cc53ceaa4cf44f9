use payrill_testkit::{asset::TOKEN, odd_token::OddToken};

use crate::{
    calendar::{date, days_in, months},
    fixture::*,
};

const SALARY: i128 = 5_000 * TOKEN;

#[test]
fn february_and_march_pay_the_same_however_often_they_are_withdrawn() {
    let w = World::paying(Period::Month);
    w.at(date(2027, 2, 1));
    let (eager, patient) = (w.hire("eager", SALARY), w.hire("patient", SALARY));
    w.fund(4 * SALARY);
    for (start, end) in [(2, 3), (3, 4)].map(|(a, b)| (date(2027, a, 1), date(2027, b, 1))) {
        let times = (start..end).step_by(200_003).chain([end]);
        let withdrawals = times.map(|time| {
            w.at(time);
            w.withdraw("eager", &eager)
        });
        assert_eq!(withdrawals.sum::<i128>(), SALARY);
        assert_eq!(w.withdraw("patient", &patient), SALARY);
    }
    assert_eq!(w.held(), 0);
}

#[test]
fn every_month_end_is_exact_through_leap_years_and_centuries() {
    assert_eq!(
        [2028, 2100, 2400].map(|year| days_in(year, 2)),
        [29, 28, 29]
    );
    let w = World::paying(Period::Month);
    w.at(date(2027, 1, 1));
    w.hire("a", SALARY);
    for year in [2027, 2028, 2099, 2100, 2101, 2200, 2300] {
        for (index, (start, end)) in (0..12).zip(months().skip((year - 2026) * 12)) {
            let before = SALARY * ((year as i128 - 2027) * 12 + index);
            for time in [start, start + 1, end - 1] {
                // The ledger's number would overflow.
                soroban_sdk::testutils::Ledger::set_timestamp(&w.env.ledger(), time);
                let part = SALARY * i128::from(time - start) / i128::from(end - start);
                assert_eq!(w.person("a").earned, before + part, "at {time}");
            }
        }
    }
}

#[test]
fn a_part_of_a_month_is_paid_by_that_months_own_length() {
    let w = World::paying(Period::Month);
    let (start, end) = (At(date(2028, 1, 31)), At(date(2028, 3, 1) - DAY));
    w.change(&[
        w.start("a", &w.address(), 31 * 29_000, start),
        w.end("a", end),
    ]);
    w.at(date(2028, 6, 1));
    assert_eq!(w.person("a").earned, 29_000 + 28 * 31_000);
}

#[test]
fn a_yearly_amount_is_a_twelfth_each_month_and_whole_in_a_year() {
    let w = World::paying(Period::Year);
    w.at(date(2027, 2, 1));
    w.hire("a", 50_000);
    w.at(date(2027, 3, 1));
    assert_eq!(w.person("a").earned, 4_166);
    w.at(date(2028, 2, 1));
    assert_eq!(w.person("a").earned, 50_000);
}

#[test]
fn a_week_pays_its_amount_whatever_the_month() {
    let w = World::paying(Period::Seconds(7 * DAY));
    w.hire("a", 1_000);
    w.at(day(1));
    assert_eq!(w.person("a").earned, 142);
    w.at(day(70));
    assert_eq!(w.person("a").earned, 10_000);
}

#[test]
fn eighteen_decimals_are_exact_to_the_last_unit() {
    let mut w = World::new();
    let (token, salary) = (OddToken::deploy(&w.env, 18), 5_000 * 10_i128.pow(18) + 1);
    w.open("wide", &token.address, Period::Month);
    w.at(date(2027, 2, 1));
    let a = w.hire("a", salary);
    token.mint(&w.employer, &salary);
    w.fund(salary);
    assert_eq!(w.status().funded_until, Some(date(2027, 3, 1)));

    w.at(date(2027, 2, 1) + 1);
    assert_eq!(w.withdraw("a", &a), salary / (28 * 86_400));
    w.at(date(2027, 3, 9));
    w.withdraw("a", &a);
    assert_eq!((token.balance(&a), w.status().balance), (salary, 0));
}

#[test]
fn amounts_near_the_limit_are_earned_funded_split_and_reclaimed() {
    const MOST: i128 = 10_i128.pow(30);
    for (period, periods) in [(Period::Seconds(HOUR), 3_653 * 24), (Period::Year, 10)] {
        let mut w = World::new();
        let (token, savings) = (OddToken::deploy(&w.env, 18), w.address());
        w.open("huge", &token.address, period);
        w.at(date(2027, 1, 1));
        let (a, _) = (w.hire("a", MOST), w.hire("b", MOST - 1));
        w.change(&[w.credit("a", MOST, "signing")]);
        w.salary
            .set_payout(&a, &token.address, &w.payout(&[(&savings, 5_000)], false));

        w.at(date(2037, 1, 1));
        let owed = (2 * MOST - 1) * periods + MOST;
        assert_eq!((w.status().cost, w.status().arrears), (2 * MOST - 1, owed));
        token.mint(&w.employer, &i128::MAX);
        w.fund(i128::MAX);
        assert_eq!(w.withdraw("a", &a), MOST * (periods + 1));
        assert_eq!(token.balance(&savings), MOST * (periods + 1) / 2);
        assert_eq!(w.reclaim(), i128::MAX - owed);
        assert_eq!(w.status().balance, (MOST - 1) * periods);
    }
}
