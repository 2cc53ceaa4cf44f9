use payrill_sheet::{AmountError, DecimalMark, format_amount, parse_amount};

use crate::fixture::{File, address, amounts, assert_says, options, paying};

#[test]
fn every_usual_notation_gives_the_exact_amount() {
    let notations = [
        ("1234.5", "1234.5"),
        ("1234,5", "1234.5"),
        ("1,234.50", "1234.5"),
        ("1.234,50", "1234.5"),
        ("1 234,50", "1234.5"),
        ("1\u{a0}234,50", "1234.5"),
        ("1\u{202f}234", "1234"),
        ("1'234.50", "1234.5"),
        ("1,234,567", "1234567"),
        ("1.234.567", "1234567"),
        ("12,34,567.89", "1234567.89"),
        ("0.500", "0.5"),
        ("0,500", "0.5"),
        ("1234.500", "1234.5"),
        (".5", "0.5"),
        ("+5", "5"),
        ("007", "7"),
        ("$1,234.50", "1234.5"),
        ("$.50", "0.5"),
        ("1.234,50 €", "1234.5"),
        ("usdc 12", "12"),
        ("12 EUR", "12"),
        ("Rs. 500", "500"),
        ("Rs.500", "500"),
        ("R$ 1.234,50", "1234.5"),
        ("1200,-", "1200"),
        ("１２３４．５", "1234.5"),
        ("1.23450E+03", "1234.5"),
        ("1,23450E+03", "1234.5"),
        ("1e-7", "0.0000001"),
        ("0.10000000000000000000000000000000000", "0.1"),
        ("922337203685.4775807", "922337203685.4775807"),
    ];
    for (typed, meant) in notations {
        assert_eq!(amounts(&paying(&[typed]).read()), [meant], "{typed}");
    }
}

#[test]
fn an_amount_that_cannot_be_paid_is_refused_with_its_cause() {
    let refused = [
        ("missing", &[""][..]),
        ("not positive", &["-5", "5-", "(5.00)", "−5", "-$5", "$-5"]),
        (
            "finer than the token, which has 7",
            &["0.00000001", "1.23456789"],
        ),
        ("write it out in full", &["1.23457E+11", "5e3"]),
        (
            "too many digits",
            &["1234567890123456789012345678901234567890"],
        ),
        ("two currencies", &["$5 EUR"]),
        (
            "not a number",
            &[
                "NaN",
                "inf",
                "n/a",
                "#REF!",
                "about 5",
                "5k",
                "5 MIO",
                "5%",
                "5²",
                "1,23,4",
                "1.2.3",
                "12 34",
                "1,234.567,8",
                "100-200",
                "0x10",
                "1_000",
                "=1+1",
                "1/2",
                "USD.50",
                "1e999",
            ],
        ),
    ];
    for (cause, cells) in refused {
        for cell in cells {
            assert_says(
                paying(&[cell]).refusal(),
                &["row 2, column C (amount): ", cause],
            );
        }
    }
}

#[test]
fn an_ambiguous_number_names_both_readings_and_the_flag() {
    for typed in ["1,500", "1.500"] {
        let refusal = paying(&[typed, "200"]).refusal();
        assert_says(
            refusal,
            &["row 2", "ambiguous", "1500", "1.5", "--decimal-mark point"],
        );
    }
}

#[test]
fn another_row_or_the_flag_settles_an_ambiguous_number() {
    assert_eq!(
        amounts(&paying(&["1,500", "20.5"]).read()),
        ["1500", "20.5"]
    );
    assert_eq!(amounts(&paying(&["1,500", "20,5"]).read()), ["1.5", "20.5"]);
    assert_eq!(
        amounts(&paying(&["1.500", "1.000.000"]).read()),
        ["1500", "1000000"]
    );
    for (mark, meant) in [(DecimalMark::Point, "1500"), (DecimalMark::Comma, "1.5")] {
        let options = options(|options| options.decimal_mark = Some(mark));
        assert_eq!(amounts(&paying(&["1,500"]).read_with(&options)), [meant]);
    }
}

#[test]
fn a_cell_that_breaks_the_sheets_notation_is_refused() {
    let refusal = paying(&["12,50", "100.25", "300.75"]).refusal();
    assert_eq!(
        refusal,
        "row 2, column C (amount): \"12,50\" is written with a decimal comma, but row 3 is written with a decimal point"
    );
    let comma = options(|options| options.decimal_mark = Some(DecimalMark::Comma));
    assert_says(
        paying(&["12.50"]).refusal_with(&comma),
        &["--decimal-mark comma asks for"],
    );
}

#[test]
fn the_tokens_decimals_set_the_unit() {
    let decimals = |decimals| options(|options| options.decimals = decimals);
    let payroll = paying(&["1234567.000000000000000001"]).read_with(&decimals(18));
    assert_eq!(payroll.total, 1_234_567_000_000_000_000_000_001);
    assert_eq!(paying(&["12.00"]).read_with(&decimals(0)).total, 12);
    assert_says(
        paying(&["12.50"]).refusal_with(&decimals(0)),
        &["finer than the token"],
    );
    assert_says(paying(&["2"]).refusal_with(&decimals(38)), &["too large"]);
    assert_says(
        paying(&["1", "1"]).refusal_with(&decimals(38)),
        &["row 3", "the sum"],
    );
}

#[test]
fn amounts_are_written_with_the_places_that_the_finest_needs() {
    let payroll = paying(&["5200.000", "0.25"]).read();
    assert_eq!(payroll.format(payroll.lines[0].amount), "5200.00");
    assert_eq!(payroll.format(1), "0.0000001");
    assert_eq!(paying(&["3.0"]).read().format(30_000_000), "3");
    assert_eq!(format_amount(-35, 1), "-3.5");
    assert_eq!(format_amount(i128::MIN, 0), i128::MIN.to_string());
    assert_eq!(format_amount(5, u32::MAX), "5e-4294967295");
}

#[test]
fn a_flags_amount_must_be_plain() {
    assert_eq!(parse_amount("1234.5", 7), Ok(12_345_000_000));
    assert_eq!(parse_amount("0", 7), Ok(0));
    assert_eq!(parse_amount("0.001", 2), Err(AmountError::TooFine(2)));
    assert_eq!(parse_amount("1", 39), Err(AmountError::TooManyDigits));
    for text in ["", ".", "-1", "+1", "1,500", "1e3", " 1", "1.2.3"] {
        assert_eq!(
            parse_amount(text, 7),
            Err(AmountError::NotANumber),
            "{text}"
        );
    }
}

#[test]
fn an_amount_that_may_have_spilt_into_the_next_column_is_refused() {
    for rows in [
        "1,@1,4,500.00",
        "1,@1,4,500.00\n2,@2,700,\n3,@3,800.50,bonus",
        "1,@1,$12,500",
        "1,@1,4,200.00\n2,@2,5,300.00\nTotal,,9,500.00",
    ] {
        assert_says(
            format!("id,receiver,amount,note\n{rows}").refusal(),
            &["row 2", "cut in two", "--ignore-column \"note\""],
        );
    }
    assert_says(
        "wallet,amount,note,team\n@1,1,20,000".refusal(),
        &["cut in two"],
    );
    assert_says(
        "wallet,amount,id,note\n@1,4,500,E1".refusal(),
        &["--id-column \"id\""],
    );
}

#[test]
fn other_rows_a_total_or_a_flag_show_that_the_next_column_is_one_of_its_own() {
    let sheet = "wallet,amount,hours\n@1,500,160";
    let flagged = options(|options| options.ignored_columns = vec!["Hours".into()]);
    for payroll in [
        format!("{sheet}\n@2,5200.00,160").read(),
        format!("{sheet}\nTotal,500,").read(),
        sheet.read_with(&flagged),
        "wallet,amount,id\n@1,500,101".read(),
    ] {
        assert_eq!(amounts(&payroll)[0], "500");
    }
}

#[test]
fn a_currency_sign_settles_the_grouping_that_its_users_write() {
    for typed in [
        "$4,500",
        "£4,500",
        "4,500 USD",
        "€4,500",
        "4.500 €",
        "R$ 4.500",
    ] {
        assert_eq!(amounts(&paying(&[typed]).read()), ["4500"], "{typed}");
    }
    for typed in ["$4.500", "4,500 €", "4,500 $", "4,500 USDC", "R$ 4,500"] {
        assert_says(paying(&[typed]).refusal(), &["ambiguous"]);
    }
    assert_eq!(amounts(&paying(&["$4,500", "$2,5"]).read()), ["4.5", "2.5"]);
}

#[test]
fn a_row_paid_nothing_is_skipped_noted_and_handed_on() {
    let payroll = (paying(&["5", "0.00", "-", "$ -"]) + "E5;;0\nTotal;;5").read();
    assert_eq!(amounts(&payroll), ["5"]);
    assert_says(
        payroll.notes.join(" "),
        &["being paid nothing: 3, 4, 5, 6."],
    );
    let [second, .., last] = &payroll.unpaid[..] else {
        panic!("{:?}", payroll.unpaid);
    };
    assert_eq!((second.row, second.id.as_deref()), (3, Some("E2")));
    assert_eq!(
        (&second.receiver, &last.receiver),
        (&Some(address(2)), &None)
    );
    assert!(payroll.has_ids);

    let payroll = "wallet,amount\n@1,5\n@2,0".read();
    assert_eq!(
        (payroll.has_ids, &payroll.unpaid[0].id),
        (false, &Some(address(2)))
    );
    assert_says(paying(&["0"]).refusal(), &["every amount is 0"]);
}
