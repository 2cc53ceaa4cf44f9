use crate::dates::period;
use crate::fixture::{File, address, amounts, assert_says, ids, options};
use crate::xlsx::*;

fn paying(amounts: &[String]) -> Workbook {
    Workbook::of(payments(amounts))
}

#[test]
fn a_number_cell_is_the_decimal_that_the_spreadsheet_shows() {
    let cells = [
        "980.0700000000001",
        "0.30000000000000004",
        "4310.5499999999993",
        "1E-7",
        "5.2E3",
        "12345678.1234567",
    ];
    for decimals in [7, 18] {
        let payroll =
            paying(&cells.map(number)).read_with(&options(|options| options.decimals = decimals));
        assert_eq!(
            amounts(&payroll),
            [
                "980.07",
                "0.3",
                "4310.55",
                "0.0000001",
                "5200",
                "12345678.1234567"
            ]
        );
    }
}

#[test]
fn a_number_cell_is_never_rounded_to_fit() {
    let eighteen = options(|options| options.decimals = 18);
    for value in [
        "333.33333333333331",
        "100000000.0000001",
        "1234567890123456789",
        "1E300",
        "NaN",
    ] {
        assert_says(
            paying(&[number(value)]).refusal_with(&eighteen),
            &["row 2, column B", "ROUND"],
        );
    }
    assert_says(
        paying(&[number("0.12345678")]).refusal(),
        &["finer than the token"],
    );
}

#[test]
fn decimals_that_a_format_hides_are_paid_and_noted() {
    let payroll = paying(&[formatted("12.5", CENTS), formatted("12.345", CENTS)]).read();
    assert_eq!(amounts(&payroll), ["12.5", "12.345"]);
    assert_says(payroll.notes.join(" "), &["12.345 in row 3"]);
}

#[test]
fn a_cell_of_another_type_is_not_an_amount() {
    let cells = [
        (formatted("46000", DATE), "a date"),
        (formatted("0.5", PERCENT), "percentage"),
        (
            r#"<c t="b"><v>1</v></c>"#.into(),
            "\"TRUE\" is not a number",
        ),
        (
            r#"<c t="e"><v>#DIV/0!</v></c>"#.into(),
            "\"#DIV/0!\" is not a number",
        ),
        (text("1,500"), "ambiguous"),
    ];
    for (cell, cause) in cells {
        assert_says(
            paying(&[number("2.5"), cell]).refusal(),
            &["row 3, column B", cause],
        );
    }
}

#[test]
fn a_currency_in_a_cells_format_counts() {
    let currency = |formats: [usize; 2]| paying(&formats.map(|format| formatted("5", format)));
    assert_eq!(
        currency([DOLLAR, USDC]).read().currency.as_deref(),
        Some("USDC")
    );
    assert_eq!(
        currency([LOCALE_ONLY, EURO]).read().currency.as_deref(),
        Some("€")
    );
    assert_says(currency([DOLLAR, EURO]).refusal(), &["mixed currencies"]);
}

#[test]
fn a_formula_gives_its_saved_result_and_is_refused_without_one() {
    assert_eq!(amounts(&paying(&[formula(Some("12.5"))]).read()), ["12.5"]);
    let all_formulas = payments(&[number("1")]) + &row(&[formula(None), formula(None)]);
    assert_says(
        Workbook::of(all_formulas).refusal(),
        &["row 3, column A", "no saved result"],
    );
    let blank = r#"<c t="str"><f>IF(A1,"","")</f><v></v></c>"#.to_owned();
    assert_eq!(
        Workbook::of(payments(&[number("1")]) + &row(&[blank]))
            .read()
            .lines
            .len(),
        1
    );
}

#[test]
fn a_computed_total_may_be_off_by_binary_rounding_and_no_more() {
    let totalled = |result| {
        Workbook::of(
            payments(&["0.1", "0.2"].map(number)) + &row(&[text("Total"), formula(result)]),
        )
    };
    assert_says(
        totalled(Some("0.30000000000000004")).read().notes.join(" "),
        &["row 4 matches"],
    );
    assert_says(
        totalled(Some("0.3000001")).refusal(),
        &["row 4", "add up to 0.3"],
    );
    assert_says(
        totalled(None).read().notes.join(" "),
        &["row 4", "not checked"],
    );
}

#[test]
fn a_numeric_id_is_what_the_same_sheet_saved_as_csv_would_hold() {
    let person = |id, n: &str| row(&[id, text(n), number("5")]);
    let rows = [
        header("id,wallet,amount"),
        person(number("1001"), "@1"),
        person(formatted("42", PADDED), "@2"),
    ];
    assert_eq!(ids(&Workbook::of(rows.concat()).read()), ["1001", "00042"]);
}

#[test]
fn date_cells_are_read_in_either_epoch() {
    let dated = |start, end| {
        let cells = [
            text("@1"),
            number("5"),
            formatted(start, DATE),
            formatted(end, DATE),
        ];
        Workbook::of(header("wallet,amount,start,end") + &row(&cells))
    };
    let expected = ["2027-01-01T00:00:00Z", "2027-01-31T17:20:00Z"];
    assert_eq!(
        period(&dated("46388", "46418.72222222222").read()),
        expected
    );
    let mut from_1904 = dated("44926", "44956.722222222219");
    from_1904.counts_from_1904 = true;
    assert_eq!(period(&from_1904.read()), expected);
    assert_says(
        dated("0.5", "1E30").refusal(),
        &["column C", "column D", "2000 to 2199"],
    );
}

#[test]
fn the_one_visible_worksheet_with_a_payroll_is_read() {
    let workbook = Workbook::default()
        .sheet("Notes", "visible", header("Read me"))
        .sheet("February", "hidden", payments(&[number("2")]))
        .sheet("March", "visible", payments(&[number("3")]));
    let payroll = workbook.read();
    assert_eq!(amounts(&payroll), ["3"]);
    assert_eq!(
        payroll.notes[0],
        "Read the worksheet \"March\", and not \"Notes\", \"February\"."
    );
}

#[test]
fn any_other_choice_of_worksheet_is_the_users() {
    let months = |state| {
        let february = Workbook::default().sheet("February", state, payments(&[number("2")]));
        february.sheet("March", state, payments(&[number("3")]))
    };
    let worksheet = |name: &str| options(|options| options.worksheet = Some(name.into()));
    assert_says(
        months("visible").refusal(),
        &["several", "\"February\", \"March\"", "--worksheet"],
    );
    assert_says(months("veryHidden").refusal(), &["hidden", "--worksheet"]);
    assert_eq!(
        amounts(&months("hidden").read_with(&worksheet("march"))),
        ["3"]
    );
    assert_says(
        months("visible").refusal_with(&worksheet("May")),
        &["no worksheet \"May\"", "February"],
    );
}

#[test]
fn hidden_rows_are_paid_and_noted() {
    let rows = payments(&["1", "2"].map(number));
    assert!(
        !Workbook::of(&rows)
            .read()
            .notes
            .join(" ")
            .contains("hidden")
    );
    let payroll = Workbook::of(rows.replace("</row><row>", r#"</row><row hidden="1">"#)).read();
    assert_eq!(payroll.lines.len(), 2);
    assert_says(payroll.notes.join(" "), &["hidden or filtered rows"]);
}

#[test]
fn cells_keep_their_places_however_far_out_they_lie() {
    let last = r#"<row r="1048576"><c t="s"><v>0</v></c><c><v>5</v></c><c r="XFD1048576"><v>1</v></c></row>"#;
    let mut workbook = Workbook::of(header("wallet,amount") + last);
    workbook.shared_strings = vec![address(1)];
    let payroll = workbook.read();
    assert_eq!(
        (payroll.lines[0].row, payroll.ignored_columns),
        (1_048_576, vec!["column XFD".into()])
    );
}

#[test]
fn a_cell_that_is_stored_twice_is_refused() {
    let twice = format!(r#"{}<c r="B2"><v>9</v></c>"#, number("5"));
    assert_says(paying(&[twice]).refusal(), &["damaged", "out of order"]);
}
