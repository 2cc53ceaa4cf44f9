use crate::fixture::{File, address, amounts, assert_says, ids, options};

#[test]
fn columns_are_found_by_their_usual_names_in_any_order() {
    let headers = [
        "amount,id,receiver",
        "Salary,Employee ID,Recipient",
        "AMOUNT ,employee_id, walletAddress",
        "Net Pay ($),Staff No.,Wallet (Stellar)",
        "amount_usdc,ID,Address",
        "Betrag,Personalnummer,Empfänger",
    ];
    for header in headers {
        let payroll = format!("{header}\n12.5,E1,@1").read();
        assert_eq!(
            (ids(&payroll), amounts(&payroll)),
            (vec!["E1"], vec!["12.5".into()]),
            "{header}"
        );
        assert_eq!(payroll.lines[0].receiver, address(1));
        assert!(payroll.ignored_columns.is_empty());
    }
}

#[test]
fn other_columns_are_ignored_and_named() {
    let payroll = "Name,wallet,Grade,amount,,Empty\nA,@1,9,5,x,".read();
    assert_eq!(
        payroll.ignored_columns,
        ["Name", "Grade", "column E", "Empty"]
    );
    assert_eq!(amounts(&payroll), ["5"]);
}

#[test]
fn contents_tell_a_column_of_names_or_streets_from_the_addresses() {
    let payroll = "Recipient,Address,Wallet,Payment,Salary\nDesigner,1 Main St,@1,monthly,5".read();
    assert_eq!(payroll.lines[0].receiver, address(1));
    assert_eq!(payroll.ignored_columns, ["Recipient", "Address", "Payment"]);
}

#[test]
fn two_columns_that_both_fit_are_for_a_flag_to_choose_between() {
    let sheet = "wallet,Salary,Net pay\n@1,9,7";
    assert_says(
        sheet.refusal(),
        &["B (Salary) and C (Net pay)", "--amount-column"],
    );
    let payroll = sheet.read_with(&options(|options| {
        options.amount_column = Some("net pay".into())
    }));
    assert_eq!(
        (amounts(&payroll), payroll.ignored_columns),
        (vec!["7".into()], vec!["Salary".into()])
    );
    assert_says(
        "wallet,address,amount\n@1,@2,5".refusal(),
        &["--receiver-column"],
    );
    assert_says(
        "id,employee id,wallet,amount\n1,E1,@2,5".refusal(),
        &["--id-column"],
    );
}

#[test]
fn flags_name_columns_of_any_name() {
    let options = options(|options| {
        options.id_column = Some("番号".into());
        options.receiver_column = Some("宛先".into());
        options.amount_column = Some("March".into());
    });
    assert_eq!(ids(&"番号,宛先,March\nE1,@1,5".read_with(&options)), ["E1"]);
    assert_says(
        "id,宛先,March\nE1,@1,5".refusal_with(&options),
        &["no column \"番号\"", "--id-column"],
    );
}

#[test]
fn a_missing_column_is_named() {
    assert_says(
        "title\nid;wallet\nE1;@1".refusal(),
        &["row 2 has no amount column", "--amount-column"],
    );
    assert_says(
        "wallet,Amount (cents)\n@1,500".refusal(),
        &["no amount column"],
    );
    assert_says("id,amount\nE1,5".refusal(), &["no receiver column"]);
    assert_says("who,what\n@1,5".refusal(), &["no header row"]);
    assert_says("receiver,amount\n".refusal(), &["no payments"]);
    assert_says(" \n,,\n".refusal(), &["empty"]);
}

#[test]
fn titles_rulings_and_repeated_headers_are_not_payments() {
    let sheet = "March payroll\nPaid from,@9\n\n,Recipient,Payment\nid,wallet,amount\n--,---,--\n\
                 E1,@1,5\n\nID,Wallet,Amount\nE2,@2,6\n\nApproved by finance\n";
    let payroll = sheet.read();
    assert_eq!(
        Vec::from_iter(payroll.lines.iter().map(|line| line.row)),
        [7, 10]
    );
    assert_eq!(
        payroll.notes,
        ["Rows passed over, having neither receiver nor amount: 12."]
    );
}

#[test]
fn a_row_that_is_blank_but_for_ignored_columns_is_passed_over_and_noted() {
    let payroll = "team,id,wallet,amount\nDesign,,,\n,E1,@1,5\nSupport,,,\n,E2,@2,6".read();
    assert_eq!(ids(&payroll), ["E1", "E2"]);
    assert_says(&payroll.notes[0], &["passed over", "2, 4"]);
}

#[test]
fn a_row_that_may_be_somebodys_is_never_passed_over() {
    let sheets = [
        "id,wallet,amount\nE1,@1,5\n\nE2,,",
        "name,wallet,amount\nA,@1,5\nNew hire,,",
        "name,wallet,amount\nA,@1,5\n\nNew hire,,\nB,@2,5",
        "id,wallet,amount\nE1,@1,5\n\nE2 @2 6",
    ];
    for sheet in sheets {
        assert_says(
            sheet.refusal(),
            &["address is missing", "amount is missing"],
        );
    }
    assert_says(
        "E1,@1,5\nid,wallet,amount\nE2,@2,6".refusal(),
        &["row 1", "above the header"],
    );
}

#[test]
fn a_qualified_amount_beside_a_plain_one_forces_a_choice() {
    for rival in [
        "net pay (after tax)",
        "Pay after tax",
        "Take-home pay",
        "Net",
        "Gross salary 2027",
    ] {
        let sheet = format!("wallet,salary,{rival}\n@1,9,7");
        assert_says(sheet.refusal(), &["B (salary) and C", "--amount-column"]);
        let chosen = options(|options| options.amount_column = Some(rival.into()));
        assert_eq!(amounts(&sheet.read_with(&chosen)), ["7"]);
    }
    let others = "wallet;salary;Pay date;Tax amount;Pay (method)\n@1;9;-;0;wire";
    assert_eq!(amounts(&others.read()), ["9"]);
}

#[test]
fn a_row_that_holds_an_address_is_no_header() {
    let sheet = "id,receiver,amount,type,method\nE1,@1,5,Salary,Wallet\nE2,@2,6,Salary,Wallet";
    assert_eq!(ids(&sheet.read()), ["E1", "E2"]);
}

#[test]
fn a_flag_leaves_out_any_column_but_a_memo() {
    let ignoring = |name: &str| options(|options| options.ignored_columns = vec![name.into()]);
    let sheet = "wallet,amount,Start date\n@1,5,2021-03-01";
    let payroll = sheet.read_with(&ignoring("start date"));
    assert_eq!(payroll.lines[0].start, None);
    assert_eq!(payroll.ignored_columns, ["Start date"]);
    assert_says(
        sheet.refusal_with(&ignoring("strat date")),
        &["no column \"strat date\"", "--ignore-column"],
    );
    assert_says(
        "wallet,amount,memo\n@1,5,x".refusal_with(&ignoring("memo")),
        &["cannot carry a memo"],
    );
}
