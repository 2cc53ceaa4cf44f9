//! `payrill payroll check`. How sheets are read is tested in payrill-sheet.

use serde_json::json;

use crate::fixture::{Home, address, files_under, text};

/// A home with `pay.csv`, in which `@1` and `@2` stand for addresses.
fn home_with(sheet: &str) -> Home {
    let home = Home::empty();
    let [designer, engineer] = ["designer", "engineer"].map(|name| address(name).to_string());
    home.write(
        "pay.csv",
        sheet.replace("@1", &designer).replace("@2", &engineer),
    );
    home
}

#[test]
fn json_lists_the_lines_without_touching_a_ledger() {
    let home = home_with("id,wallet,salary,end\nD,@1,5200,\nE,@2,0.25,2030-01-31");
    let expected = json!({
        "count": 2,
        "total": "5200.25",
        "lines": [
            { "id": "D", "receiver": address("designer"), "amount": "5200.00" },
            { "id": "E", "receiver": address("engineer"), "amount": "0.25", "end": "2030-01-31T00:00:00Z" },
        ],
    });
    assert_eq!(home.json("payroll check pay.csv"), expected);
    assert_eq!(files_under(home.path()).len(), 1);
}

#[test]
fn the_table_is_data_and_the_ignored_columns_are_a_note() {
    let home = home_with("Team;ID;Wallet;Amount\nDesign;D;@1;1.200,50 €");
    let output = home.command("payroll check pay.csv").output().unwrap();
    let table = text(&output.stdout);
    assert!(
        table.contains(&format!("2  D   {}  1200.5", address("designer"))),
        "{table}"
    );
    assert!(table.ends_with("1 payment, 1200.5 € in total\n"), "{table}");
    assert_eq!(text(&output.stderr), "Ignored columns: Team.\n");
}

#[test]
fn a_refusal_lists_its_causes_on_standard_error_alone() {
    let home = home_with("wallet,amount\n@1,-1\nnobody,5");
    let output = home
        .command("payroll check pay.csv --json")
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), text(&output.stdout)),
        (Some(1), String::new())
    );
    let causes = text(&output.stderr);
    assert!(
        causes.starts_with("error: pay.csv: 2 problems\n  row 2, column B (amount): "),
        "{causes}"
    );
    assert!(
        causes.contains("\n  row 3, column A (wallet): "),
        "{causes}"
    );
    assert!(
        home.fails("payroll check absent.csv")
            .contains("absent.csv")
    );
}

#[test]
fn each_flag_that_a_refusal_names_settles_it() {
    let cases = [
        (
            "wallet;amount\n@1;1,500",
            "--decimal-mark point",
            "amount",
            "1500",
        ),
        (
            "wallet;amount\n@1;1,500",
            "--decimal-mark comma",
            "amount",
            "1.5",
        ),
        (
            "wallet,amount,end\n@1,5,1/2/2030",
            "--date-order dmy",
            "end",
            "2030-02-01T00:00:00Z",
        ),
        (
            "wallet,amount,end\n@1,5,1/2/2030",
            "--date-order mdy",
            "end",
            "2030-01-02T00:00:00Z",
        ),
        (
            "wallet,salary,pay\n@1,5,4",
            "--amount-column pay",
            "amount",
            "4",
        ),
        ("who,amount\n@1,5", "--receiver-column who", "amount", "5"),
        (
            "id,staff id,wallet,amount\n1,D,@1,5",
            "--id-column staff_id",
            "id",
            "D",
        ),
        (
            "wallet,pay\n@1,4166.666666666667",
            "--round 2",
            "amount",
            "4166.67",
        ),
        (
            "wallet,pay,bonus,total\n@1,4,1,5",
            "--amount-column D",
            "amount",
            "5",
        ),
        (
            "wallet,pay,cliff\n@1,5,90d",
            "--ignore-column cliff",
            "amount",
            "5",
        ),
        (
            "@1,5,2030-01-31",
            "--start-column C",
            "start",
            "2030-01-31T00:00:00Z",
        ),
        (
            "wallet,pay,until\n@1,5,2030-01-31",
            "--end-column until",
            "end",
            "2030-01-31T00:00:00Z",
        ),
    ];
    for (sheet, flag, field, value) in cases {
        let home = home_with(sheet);
        let refusal = home.fails("payroll check pay.csv");
        assert!(
            refusal.contains(flag.split(' ').next().unwrap()),
            "{refusal}"
        );
        assert_eq!(
            home.json(&format!("payroll check pay.csv {flag}"))["lines"][0][field],
            value
        );
    }
}

#[test]
fn a_finer_token_is_named_by_its_decimals() {
    let home = home_with("wallet,amount\n@1,0.000000000000000001");
    assert!(home.fails("payroll check pay.csv").contains("7 decimals"));
    assert_eq!(
        home.json("payroll check pay.csv --decimals 18")["total"],
        "0.000000000000000001"
    );
}

#[test]
fn the_token_and_the_rows_paid_nothing_are_shown() {
    let home = home_with("wallet,USDC\n@1,0\n@2,5");
    let checked = home.json("payroll check pay.csv");
    assert_eq!(
        [&checked["count"], &checked["token"], &checked["unpaid"]],
        [&json!(1), &json!("USDC"), &json!([2])]
    );
    let output = home.command("payroll check pay.csv").output().unwrap();
    assert!(text(&output.stdout).ends_with("1 payment, 5 USDC in total\n"));
    assert!(text(&output.stderr).contains("paid nothing: 2."));
}
