use payrill_sheet::Options;

use crate::fixture::{File, amounts, assert_says, options, paying};
use crate::xlsx::{Workbook, formula, number, payments, row, text};

fn round(places: u32) -> Options {
    options(|options| options.round = Some(places))
}

#[test]
fn binary_noise_is_dropped_and_noted() {
    let noisy = [
        "1200.3016999999994",
        "0.30000000000000004",
        "1.1000000000003638",
        "99.9999999999999",
    ];
    let payroll = paying(&noisy).read();
    assert_eq!(amounts(&payroll), ["1200.3017", "0.3", "1.1", "100"]);
    assert_says(&payroll.notes[0], &["noise", "row 2 is read as 1200.3017"]);
    assert_eq!(
        amounts(&Workbook::of(payments(&[number(noisy[2])])).read()),
        ["1.1"]
    );
}

#[test]
fn digits_that_may_be_meant_are_not_noise() {
    for amount in [
        "4166.666666666667",
        "1.00000001",
        "1234567.000000000000000001",
    ] {
        assert_says(
            paying(&[amount]).refusal(),
            &["finer than the token", "--round 2"],
        );
    }
    let fine = options(|options| options.decimals = 18);
    assert_eq!(
        amounts(&paying(&["0.30000000000000004"]).read_with(&fine)),
        ["0.30000000000000004"]
    );
}

#[test]
fn the_flag_rounds_halves_up_and_shows_the_difference() {
    let payroll =
        paying(&["4166.666666666667", "2.0050", "1.0049999999999999", "7.5"]).read_with(&round(2));
    assert_eq!(amounts(&payroll), ["4166.67", "2.01", "1.01", "7.5"]);
    assert_eq!(
        payroll.notes,
        [
            "Rounding to 2 decimals changes 3 of the amounts, and adds 0.013333 to the total: 4166.666666666667 in row 2 becomes 4166.67, for one."
        ]
    );
    assert_says(
        &paying(&["10.25"]).read_with(&round(0)).notes[0],
        &["takes 0.25 off"],
    );
    assert_eq!(
        amounts(&paying(&["0.123456789"]).read_with(&round(30))),
        ["0.1234568"]
    );
    assert_says(
        paying(&["-0.0001"]).refusal_with(&round(2)),
        &["not positive"],
    );
}

#[test]
fn a_total_may_be_the_sum_before_or_after_rounding_but_nothing_else() {
    let twelfth = formula(Some("4166.666666666667"));
    let workbook = |total| {
        Workbook::of(
            payments(&vec![twelfth.clone(); 3]) + &row(&[text("Total"), formula(Some(total))]),
        )
    };
    assert_says(workbook("12500").refusal(), &["--round 2"]);
    let payroll = workbook("12500").read_with(&round(2));
    assert_eq!(payroll.format(payroll.total), "12500.01");
    assert_says(
        payroll.notes.join(" "),
        &["adds 0.01 to", "matches the sum before rounding"],
    );
    assert_eq!(
        workbook("12500.01").read_with(&round(2)).total,
        payroll.total
    );
    assert_says(
        workbook("12499.99").refusal_with(&round(2)),
        &["add up to 12500.01"],
    );
    let thirds = paying(&["3.3333333333"; 3]) + "Total;;9.9999999999";
    assert_eq!(thirds.read_with(&round(2)).total, 99_900_000);
}

#[test]
fn rounding_does_not_pay_digits_that_a_spreadsheet_lost() {
    let workbook = Workbook::of(payments(&[number("1234567890123456789")]));
    assert_says(workbook.refusal_with(&round(2)), &["store it as text"]);
}
