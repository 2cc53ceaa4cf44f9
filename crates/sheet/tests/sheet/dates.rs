use payrill_sheet::{DateOrder, Payroll};

use crate::fixture::{File, assert_says, options};

fn sheet(start: &str, end: &str) -> String {
    format!("wallet;amount;Start date;End\n@1;5;{start};{end}")
}

pub fn period(payroll: &Payroll) -> [String; 2] {
    let line = &payroll.lines[0];
    let show = |seconds: u64| {
        jiff::Timestamp::from_second(seconds as i64)
            .unwrap()
            .to_string()
    };
    [line.start, line.end].map(|seconds| seconds.map(show).unwrap_or_default())
}

#[test]
fn a_day_in_any_usual_form_is_its_start_in_utc() {
    let forms = [
        "2027-03-14",
        "2027/3/14",
        "20270314",
        "14/03/2027",
        "3/14/2027",
        "14.03.2027",
        "14 March 2027",
        "14-Mar-27",
        "Mar 14, 2027",
        "Sunday, March 14th, 2027",
        "2027年3月14日",
        "1804982400",
    ];
    for form in forms {
        assert_eq!(
            period(&sheet(form, "").read()),
            ["2027-03-14T00:00:00Z", ""],
            "{form}"
        );
    }
}

#[test]
fn a_time_is_in_utc_unless_it_has_an_offset() {
    let forms = [
        "2027-03-14T15:30:00Z",
        "2027-03-14 15:30",
        "2027-03-14 15:30:00.000 UTC",
        "3/14/2027 3:30 PM",
        "2027-03-14T17:30+02:00",
        "2027-03-14 10:30:00 -0500",
        "2027-03-15 00:30:00+09",
    ];
    for form in forms {
        assert_eq!(
            period(&sheet("-", form).read()),
            ["", "2027-03-14T15:30:00Z"],
            "{form}"
        );
    }
}

#[test]
fn an_ambiguous_date_is_settled_by_another_date_or_by_the_flag() {
    assert_says(
        sheet("01/02/2027", "").refusal(),
        &[
            "row 2, column C",
            "2027-02-01",
            "2027-01-02",
            "--date-order dmy",
        ],
    );
    assert_says(
        sheet("27/03/01", "").refusal(),
        &["two-digit year", "--date-order"],
    );
    assert_eq!(
        period(&sheet("01/02/2027", "28/02/2027").read())[0],
        "2027-02-01T00:00:00Z"
    );
    assert_eq!(
        period(&sheet("01/02/2027", "02/28/2027").read())[0],
        "2027-01-02T00:00:00Z"
    );
    assert_eq!(
        period(&sheet("02/02/2027", "").read())[0],
        "2027-02-02T00:00:00Z"
    );
    for (order, meant) in [
        (DateOrder::DayFirst, "2027-02-01"),
        (DateOrder::MonthFirst, "2027-01-02"),
    ] {
        let options = options(|options| options.date_order = Some(order));
        assert_says(
            &period(&sheet("1/2/27", "").read_with(&options))[0],
            &[meant],
        );
    }
}

#[test]
fn an_impossible_date_or_period_is_refused() {
    for form in [
        "2027-02-30",
        "13/13/2027",
        "soon",
        "March 2027",
        "46000",
        "2027-03-14 25:00",
        "2027-03-14 09:00 CET",
    ] {
        assert_says(
            sheet(form, "").refusal(),
            &["row 2, column C (Start date): ", "not a date"],
        );
    }
    assert_says(sheet("1927-01-01", "").refusal(), &["2000 to 2199"]);
    assert_says(
        sheet("13/01/2027", "01/14/2027").refusal(),
        &["column D", "month first"],
    );
    assert_says(
        sheet("2027-03-14", "2027-03-14").refusal(),
        &["column D", "not after the start"],
    );
}

#[test]
fn an_end_says_whether_it_was_a_whole_day() {
    for (end, is_day) in [
        ("2027-03-14", true),
        ("20270314", true),
        ("2027-03-14 00:00", false),
        ("1804982400", false),
        ("", false),
    ] {
        assert_eq!(sheet("", end).read().lines[0].end_is_day, is_day, "{end}");
    }
}

#[test]
fn a_start_may_be_a_date_of_hire_in_the_last_century() {
    for start in ["1998-03-14", "14-Mar-98"] {
        assert_eq!(period(&sheet(start, "").read())[0], "1998-03-14T00:00:00Z");
    }
    assert_says(sheet("", "1998-03-14").refusal(), &["2000 to 2199"]);
}
