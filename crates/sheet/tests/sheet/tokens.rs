use stellar_strkey::Contract;

use crate::fixture::{File, address, assert_says, options};

fn contract(n: u8) -> String {
    format!("{}", Contract([n; 32]))
}

/// With `C1` and `C2` standing for contracts.
fn with_contracts(text: &str) -> String {
    (text.replace("C1", &contract(1))).replace("C2", &contract(2))
}

#[test]
fn the_one_token_that_a_sheet_names_is_handed_on() {
    let sheets = [
        ("wallet,amount\n@1,$5", ""),
        ("wallet,amount,currency\n@1,5,USD", ""),
        ("wallet,amount,currency\n@1,5,Euros", ""),
        ("wallet,usdc\n@1,$5", "USDC"),
        ("wallet,amount\n@1,5 XLM", "XLM"),
        ("wallet,amount,asset\n@1,5,native\n@2,5,xlm", "XLM"),
        ("wallet,amount,Paid in\n@1,5,EURC\n@2,5,", "EURC"),
        (
            "wallet,amount,asset\n@1,5,PAY:@9\n@2,5,PAY-@9\n@3,5,pay",
            "PAY:@9",
        ),
        (
            "wallet,amount,asset code,asset issuer\n@1,5,USD,@9",
            "USD:@9",
        ),
        ("wallet,Amount (PAY:@9)\n@1,5", "PAY:@9"),
        ("wallet,USDC:@9\n@1,5", "USDC:@9"),
        ("wallet,C1\n@1,5", "C1"),
        ("Account,@9\nwallet,value\n@1,5", ""),
        ("wallet,Amount (C1)\n@1,5", "C1"),
        (
            "token_type,token_address,wallet,value\nerc20,C1,@1,5\nerc20,C1,@2,5",
            "C1",
        ),
        ("token_type,token_address,wallet,value\nnative,,@1,5", "XLM"),
        ("wallet,amount,symbol,contract\n@1,5,PAY,C1", "PAY:C1"),
    ];
    for (sheet, token) in sheets {
        let found = with_contracts(sheet).read().token;
        let found = found.map(|token| token.to_string()).unwrap_or_default();
        assert_eq!(
            found.as_bytes(),
            with_contracts(token).contents(),
            "{sheet}"
        );
    }
}

#[test]
fn different_tokens_are_refused() {
    let sheets = [
        "token_address,wallet,amount\nC1,@1,5\nC2,@2,5",
        "token_address,wallet,amount\nC1,@1,5\n,@2,5",
        "token,wallet,amount\nC1,@1,5\nXLM,@2,5",
        "asset,wallet,amount\nUSDC:@8,@1,5\nUSDC:@9,@2,5",
        "asset,issuer,wallet,amount\nUSDC,@8,@1,5\nUSDC,@9,@2,5",
        "asset,wallet,USDC:@8\nUSDC,@1,5\nUSDC:@9,@2,5",
    ];
    for sheet in sheets {
        assert_says(
            with_contracts(sheet).refusal(),
            &["row 3", "different tokens"],
        );
    }
    assert_says(
        "wallet,amount,in\n@1,5,USDC\n@2,5,XLM".refusal(),
        &["mixed currencies"],
    );
    assert_says(
        "wallet,USDC,XLM\n@1,5,\n@2,,5".refusal(),
        &["B (USDC) and C (XLM)"],
    );
    for token in ["0xa0b86991", &contract(1)[..55], "<b>C1</b>"] {
        let sheet = with_contracts(&format!("token,wallet,amount\n{token},@1,5"));
        assert_says(sheet.refusal(), &["not the address of a Stellar token"]);
    }
    assert_says(
        "token_address,wallet,amount\nask us,@1,5".refusal(),
        &["not the address of a"],
    );
    let by_letter = options(|options| options.receiver_column = Some("B".into()));
    assert_says(
        with_contracts("C1,@1,5\nC2,@2,5").refusal_with(&by_letter),
        &["column A"],
    );
}

#[test]
fn a_token_admits_only_what_agrees_with_all_that_the_sheet_says() {
    let (issuer, other) = (address(9), address(8));
    let admits = |named: &str, code, issuer: Option<&str>| {
        let sheet = with_contracts(&format!("wallet,amount,token\n@1,5,{named}"));
        sheet
            .read()
            .token
            .unwrap()
            .admits(code, issuer, &contract(1))
    };
    assert!(admits("yxlm", "yXLM", Some(&other)) && !admits("USDC", "EURC", Some(&other)));
    assert!(admits("USDC:@9", "USDC", Some(&issuer)));
    assert!(!admits("USDC:@9", "USDC", Some(&other)) && !admits("USDC:@9", "USDC", None));
    assert!(admits("C1", "ANY", None) && !admits("C2", "ANY", None));
    assert!(admits("XLM", "XLM", None) && !admits("native", "XLM", Some(&other)));
}
