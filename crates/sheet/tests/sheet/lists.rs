//! Lists with no header or a vague one, and columns that are named by letter.

use payrill_sheet::Options;

use crate::fixture::{File, address, amounts, assert_says, ids, options};

fn letters(receiver: &str, amount: &str) -> Options {
    options(|options| {
        options.receiver_column = Some(receiver.into());
        options.amount_column = Some(amount.into());
    })
}

#[test]
fn a_list_of_addresses_and_amounts_needs_no_header() {
    let lists = [
        "@1,10.5\n@2,20",
        "@1;10,5\n@2;20\nTotal;30,5",
        "March payroll\n\nDesigner\t@1\t$10.50\nEngineer\t@2\t$20",
        "@1,10.5,USDC\n@2,20,USDC,new",
    ];
    for list in lists {
        let payroll = list.read();
        assert_eq!(amounts(&payroll), ["10.5", "20"]);
        assert_eq!(ids(&payroll), [address(1), address(2)]);
        assert_says(&payroll.notes[0], &["no header"]);
    }
}

#[test]
fn a_list_is_refused_where_a_guess_could_pay_wrongly_or_drop_a_row() {
    let lists = [
        ("7,@1,5", "may be A, C"),
        ("1001,@1", "--amount-column"),
        ("@1,4,500.00\n@2,700", "quotes"),
        ("@1,@2,5", "--receiver-column"),
        ("@1,5,2027-01-31", "--start-column C"),
        ("nobody,5\n@2,6", "row 1, column A"),
        ("@1\n@2,6", "amount is missing"),
        (",cents\n@1,500", "no header row"),
    ];
    for (list, cause) in lists {
        assert_says(list.refusal(), &[cause]);
    }
    assert_says(
        "nobody,5\n@2,6".refusal_with(&letters("A", "B")),
        &["row 1, column A"],
    );
}

#[test]
fn a_vague_header_heads_the_amounts_only_if_no_usual_one_does() {
    for header in ["value", "USDC", "Total", "Amount due (EUR)"] {
        assert_eq!(amounts(&format!("wallet,{header}\n@1,5").read()), ["5"]);
    }
    assert_eq!(amounts(&"wallet,payment,USDC\n@1,salary,5".read()), ["5"]);
    assert_eq!(
        amounts(&"Account,Total\nPayroll\nwallet,amount\n@1,5".read()),
        ["5"]
    );
    assert_says("wallet,amount,value\n@1,5,6".refusal(), &["C (value)"]);
}

#[test]
fn any_column_can_be_named_by_its_letter() {
    let all = options(|options| {
        *options = letters("b", "C");
        options.id_column = Some("A".into());
        options.start_column = Some("D".into());
        options.end_column = Some("E".into());
        options.ignored_columns = vec!["F".into()];
    });
    let row = "7,@1,5,2027-01-01,2027-02-01,90d";
    for header in ["", "Title\nn,w,x,y,z,cliff\n", "id,wallet,,start,end,\n"] {
        let payroll = format!("{header}{row}").read_with(&all);
        assert_eq!(
            (ids(&payroll), amounts(&payroll)),
            (vec!["7"], vec!["5".into()])
        );
        assert_eq!(
            crate::dates::period(&payroll),
            ["2027-01-01T00:00:00Z", "2027-02-01T00:00:00Z"]
        );
    }
    let amount = |name: &str| options(|options| options.amount_column = Some(name.into()));
    assert_eq!(
        amounts(&"wallet,pay,pay\n@1,5,6".read_with(&amount("C"))),
        ["6"]
    );
    assert_eq!(
        amounts(&"wallet,C,B\n@1,5,6".read_with(&amount("C"))),
        ["5"]
    );
    assert_says(
        "wallet,amount\n@1,5".refusal_with(&amount("net")),
        &["no column \"net\""],
    );
}
