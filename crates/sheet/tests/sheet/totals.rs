use crate::fixture::{File, assert_says};

const TWO: &str = "id,wallet,amount\nE1,@1,10.50\nE2,@2,20\n";

#[test]
fn a_total_row_is_checked_against_the_sum() {
    for label in [
        "Total,",
        ",TOTAL:",
        "Grand total (2 people),",
        "Summe,",
        "合計,",
    ] {
        let payroll = format!("{TWO}\n{label},30.5").read();
        assert_eq!((payroll.lines.len(), payroll.total), (2, 305_000_000));
        assert_eq!(payroll.notes, ["The total in row 5 matches the sum."]);
        let refusal = format!("{TWO}{label},30.51").refusal();
        assert_eq!(
            refusal,
            "row 4, column C (amount): the total is 30.51, but the payments add up to 30.5"
        );
    }
}

#[test]
fn a_total_with_no_figure_is_passed_over_and_noted() {
    assert_says(
        format!("{TWO}Total:,,").read().notes.join(" "),
        &["passed over", "4"],
    );
}

#[test]
fn a_total_may_stand_above_the_payments() {
    assert_eq!("wallet,amount\nTotal,3\n@1,1\n@2,2".read().lines.len(), 2);
    assert_says(
        "wallet,amount\nTotal,4\n@1,1\n@2,2".refusal(),
        &["add up to 3"],
    );
}

#[test]
fn a_last_amount_on_its_own_must_be_the_total() {
    assert_eq!(format!("{TWO},,30.50").read().lines.len(), 2);
    assert_says(
        format!("{TWO},,7").refusal(),
        &["row 4", "7 has no receiver"],
    );
}

#[test]
fn a_person_without_an_address_is_not_mistaken_for_a_total() {
    let sheets = [
        format!("{TWO}E3,,30.50"),
        "wallet,amount\n@1,5\n,5".into(),
        "name,wallet,amount\nA,@1,1\nB,@2,1\nC,,2".into(),
        "id,team,wallet,amount\nE1,A,@1,5\nE2,Total rewards,,5".into(),
    ];
    for sheet in sheets {
        assert_says(sheet.refusal(), &["address is missing"]);
    }
    assert_eq!("id,wallet,amount\nTotal,@1,5".read().lines.len(), 1);
}

#[test]
fn subtotals_are_checked_against_their_sections() {
    let sheet = |second: &str, end: &str| {
        format!("{TWO}Subtotal,,30.5\nE3,@3,4\nTotal support,,{second}\n{end}")
    };
    assert_eq!(sheet("4", "").read().total, 345_000_000);
    assert_eq!(sheet("4", "Grand total,,34.5").read().total, 345_000_000);
    assert_says(
        sheet("5", "Grand total,,34.5").refusal(),
        &["row 6", "those just above it to 4"],
    );
    assert_says(
        sheet("4", "Grand total,,69").refusal(),
        &["row 7", "add up to 34.5"],
    );
}

#[test]
fn a_payment_added_below_the_total_is_noticed() {
    assert_says(
        format!("{TWO}Total,,30.5\nE3,@3,4").refusal(),
        &["row 4", "add up to 34.5"],
    );
}

#[test]
fn a_refused_amount_does_not_make_the_total_wrong_as_well() {
    assert_eq!(
        "wallet,amount\n@1,\n@2,2\nTotal,3".refusal(),
        "row 2, column B (amount): the amount is missing"
    );
}

#[test]
fn a_last_total_that_is_labelled_as_the_whole_is_not_taken_for_a_subtotal() {
    let sheet = |first: &str, last: &str| {
        format!("wallet,amount\n@1,100\n@2,200\n{first},300\n@3,50\n{last},50")
    };
    for last in [
        "Grand total",
        "Total",
        "Total due (USDC)",
        "Gesamtsumme",
        "",
    ] {
        assert_says(
            sheet("Subtotal", last).refusal(),
            &["row 6", "add up to 350"],
        );
    }
    assert_says(sheet("Total", "Grand total").refusal(), &["add up to 350"]);
    for label in ["Subtotal", "Sub-total", "Total"] {
        assert_eq!(sheet(label, label).read().lines.len(), 3);
    }
}
