//! A column that could change a payment is used, or refused by name.

use payrill_sheet::Period;

use crate::fixture::{File, amounts, assert_says, options};

/// Two salaries, with one more column.
fn beside(header: &str, first: &str, second: &str) -> String {
    format!("wallet;salary;{header}\n@1;4000;{first}\n@2;3000;{second}")
}

#[test]
fn a_column_that_could_change_a_payment_is_refused_until_it_is_left_out() {
    let columns = [
        ("Bonus", "0", "5", "how much"),
        ("Phone allowance", "", "20", "how much"),
        ("signOnBonus (USD)", "-", "10%", "how much"),
        ("Deductions", "0.00", "(12.50)", "how much"),
        ("Tax amount", "", "2", "how much"),
        ("Gross", "4000", "3500", "how much"),
        ("Total", "4000", "0", "how much"),
        ("XLM", "", "9", "how much"),
        ("Hourly rate", "", "25", "how much"),
        ("Share", "100%", "50%", "how much"),
        ("FTE", "1", "0.8", "how much"),
        ("Zuschlag", "", "300", "how much"),
        ("Q1", "", "$5", "how much"),
        ("Misc", "3", "2.50", "how much"),
        ("Unit", "", "stroops", "whole tokens"),
        ("Split to", "@1", "@3", "who is paid"),
        ("Notes", "", "@3", "who is paid"),
        ("New wallet", "", "pay*example.com", "who is paid"),
        ("Pay?", "yes", "no", "whether"),
        ("Termination reason", "", "moved", "whether"),
        ("Status", "Active", "Away", "whether"),
        ("Approved", "yes", "", "whether"),
        ("is_active", "TRUE", "FALSE", "whether"),
        ("Already paid?", "no", "x", "whether"),
        ("Remarks", "", "On hold", "whether"),
        ("Network", "Stellar", "Polygon", "which network"),
        ("chainId", "", "1", "which network"),
        ("Via", "", "Solana", "which network"),
        ("token_type", "erc20", "native", "which token"),
        ("Preference", "cash", "XLM", "which token"),
        ("Payment method", "Wallet", "Wire", "or how"),
        ("Sender", "@8", "@9", "who pays"),
        ("Basis", "monthly", "annual", "what period"),
        ("Pay type", "Salary", "Hourly", "what period"),
        ("duration", "", "30", "--duration"),
        ("Cliff", "0", "90d", "--cliff"),
        ("Pay frequency", "", "weekly", "--frequency"),
        ("Over", "", "12 months", "--duration"),
        ("Pay date", "", "46000", "--start-column"),
        ("Last day", "", "31/01/2027", "--end-column"),
    ];
    for (header, first, second, cause) in columns {
        let sheet = beside(header, first, second);
        let (place, flag) = (
            format!("row 3, column C ({header}): "),
            format!("--ignore-column \"{header}\""),
        );
        let refusal = sheet.refusal();
        assert!(refusal.starts_with(&place), "{refusal}");
        assert_says(refusal, &[cause, &flag]);
        let left_out = options(|options| options.ignored_columns = vec![header.into()]);
        assert_eq!(amounts(&sheet.read_with(&left_out)), ["4000", "3000"]);
    }
}

#[test]
fn an_ordinary_column_is_read_past() {
    let columns = [
        ("Name", "May", "Paid"),
        ("E-mail", "a@example.com", "b@example.com"),
        ("Department", "Tax", "PHP"),
        ("Notes", "raised by $500 on 2027-01-01", "was @3"),
        ("Badge number", "1001", "1002"),
        ("Employee", "1001", "1002"),
        ("Phone", "555.0100", "+1 202 555 0191"),
        ("Contact", "2025550191", "0171 5550191"),
        ("Tax ID", "123456", "654321"),
        ("Tax year", "2027", "2027"),
        ("Cost center", "4100", "4200"),
        ("ZIP", "10115", "75001"),
        ("Pay grade", "7", "9"),
        ("Hire date", "2021-03-01", "2019-11-15"),
        ("Date of birth", "2001-03-01", "1979-11-15"),
        ("Marital status", "single", "married"),
        ("Contract", "Full-time", "Part-time"),
        ("Pay period", "March 2027", "March 2027"),
        ("Remote", "yes", "no"),
        ("Children", "0", "3"),
        ("Hours", "160", "120"),
        ("YTD gross", "12000.50", "9000"),
        ("Bonus", "0.00", "-"),
        ("Total", "4000.00", "3000"),
        ("Cliff", "0", "none"),
        ("Status", "Active", "approved"),
        ("Paid", "", "no"),
        ("Network", "Stellar", "mainnet"),
        ("Method", "wallet", "Wallet"),
        ("Sender", "@9", "@9"),
        ("Confirm address", "@1", "@2"),
        ("Last transaction", &"c0ffee12".repeat(8), ""),
    ];
    for (header, first, second) in columns {
        let payroll = beside(header, first, second).read();
        assert_eq!(amounts(&payroll), ["4000", "3000"]);
        assert_eq!(payroll.ignored_columns, [header]);
    }
}

#[test]
fn a_salary_beside_its_total_is_for_the_flag_to_choose() {
    let sheet = "wallet,salary,bonus,deductions,total\n@1,4000.00,500,100,4400";
    assert_says(
        sheet.refusal(),
        &[
            "C (bonus)",
            "D (deductions)",
            "E (total)",
            "--amount-column",
        ],
    );
    for (column, paid) in [("total", "4400"), ("salary", "4000")] {
        let chosen = options(|options| options.amount_column = Some(column.into()));
        assert_eq!(amounts(&sheet.read_with(&chosen)), [paid]);
    }
}

#[test]
fn figures_that_the_amount_accounts_for_are_read_past() {
    let sheets = [
        "wallet;hours;rate;amount\n@1;7.5;33.33;249.98",
        "wallet;base;bonus;tax;amount\n@1;200;60,5;-10,52;249,98",
        "wallet;gross;401k;Medicare;Net pay\n@1;300;12.5;4.35;249.98",
    ];
    for sheet in sheets {
        assert_eq!(amounts(&sheet.read()), ["249.98"]);
    }
    assert_says(
        "wallet;hours;rate;amount\n@1;8;33;250".refusal(),
        &["C (rate)"],
    );
    assert_says("wallet;hours;wage\n@1;160;25".refusal(), &["B (hours)"]);
    assert_says(
        "wallet;hours;hourly pay\n@1;160;25".refusal(),
        &["no amount column"],
    );
}

#[test]
fn a_column_is_judged_by_every_row_and_refused_once() {
    let rows = (0..300).map(|n| format!("{n},@1,5,{}\n", if n < 250 { "" } else { "7" }));
    let refusal = format!("id,wallet,amount,bonus\n{}", String::from_iter(rows)).refusal();
    assert!(
        refusal.starts_with("row 252, column D (bonus)"),
        "{refusal}"
    );
    assert_says(
        beside("Approved", "", "yes").refusal(),
        &["row 2, column C", "a blank"],
    );
}

#[test]
fn a_row_paid_nothing_may_say_why_but_may_not_hide_a_bonus() {
    let sheet = "wallet,amount,status,bonus\n@1,5,active,\n@2,0,terminated,";
    assert_eq!(amounts(&sheet.read()), ["5"]);
    assert_says(format!("{sheet}50").refusal(), &["row 3, column D"]);
}

#[test]
fn the_period_of_the_amounts_is_handed_on() {
    let headers = [
        ("Salary", None),
        ("Annual salary", Some(Period::Year)),
        ("monthlysalary", Some(Period::Month)),
        ("Pay (USD/month)", Some(Period::Month)),
        ("Per week", Some(Period::Week)),
        ("Bi-weekly pay", Some(Period::Fortnight)),
        ("Semi-annual pay", Some(Period::Other)),
        ("Jahresgehalt", Some(Period::Year)),
    ];
    for (header, period) in headers {
        assert_eq!(
            format!("wallet,{header}\n@1,5").read().period,
            period,
            "{header}"
        );
    }
    let payroll = beside("Per", "year", "Yearly").read();
    assert_eq!(payroll.period, Some(Period::Year));
    assert_says(payroll.notes.join(" "), &["each amount is for a year"]);
    assert_says(
        "wallet,monthly pay,basis\n@1,5,annual".refusal(),
        &["what period"],
    );
}
