//! One run pays one token, so everything that names a currency or a token has to agree.

use super::amounts::Amounts;
use crate::cell::Cell;
use crate::currency;
use crate::findings::Findings;
use crate::table::{Columns, Entry, Kind};
use crate::text::{folded, shortened};
use crate::token::{Token, is_code};

/// More spellings than this cannot all mean one currency.
const MAX_NAMES: usize = 16;
/// Longer text is no name, but a damaged address.
const MAX_NAME_BYTES: usize = 32;
const REMEDY: &str = "make one sheet for each";

/// The most telling of the names that the sheet uses (`USDC` before `USD` before `$`), and the
/// token, if it names more than money in general.
pub fn check(
    entries: &[Entry],
    amounts: &Amounts,
    columns: &Columns,
    findings: &mut Findings,
) -> (Option<String>, Option<Token>) {
    let in_header = &columns.amount_name.token;
    let mut names = Names(Vec::from_iter(
        in_header
            .code
            .clone()
            .map(|code| (columns.header.number, code)),
    ));
    let mut tokens = Vec::new();
    for entry in entries
        .iter()
        .filter(|entry| !amounts.is_nothing(entry.row))
    {
        let in_amount = match (&entry.amount, entry.kind) {
            (Some(Cell::Text(unit)), Kind::Unit) => currency::in_brackets(unit),
            _ => amounts.currency(entry.row),
        };
        if let Some(name) = in_amount {
            findings.accept(entry.row, columns.amount, names.add(entry.row, name));
        }
        if entry.kind == Kind::Payment && !columns.currencies.is_empty() {
            let mut token = in_header.clone();
            let mut is_read = true;
            for (column, cell) in entry
                .currencies
                .iter()
                .filter(|(_, cell)| !cell.is_placeholder())
            {
                let added = read(cell, columns.header.text(*column))
                    .and_then(|part| add(&mut token, part, entry.row, &mut names));
                is_read &= findings.accept(entry.row, *column, added).is_some();
            }
            tokens.extend(is_read.then_some((entry, token)));
        }
    }
    let mut token = one_token(&tokens, columns, findings).unwrap_or_else(|| in_header.clone());
    let name = names.most_telling();
    // `USD` is money in general, unless an issuer makes it an asset's code.
    let is_token =
        |name: &String| is_code(name) && (token.issuer.is_some() || !currency::is_money(name));
    token.code = name.clone().filter(is_token);
    (name, Some(token).filter(|token| *token != Token::default()))
}

/// Each name, with the first row that uses it.
struct Names(Vec<(u32, String)>);

impl Names {
    fn add(&mut self, row: u32, name: &str) -> Result<(), String> {
        if self.0.iter().any(|(_, other)| other == name) {
            return Ok(());
        }
        let is_full = self.0.len() == MAX_NAMES;
        match (self.0.iter()).find(|(_, other)| is_full || !currency::can_agree(name, other)) {
            Some((first, other)) => Err(format!(
                "mixed currencies: {name} here and {other} in row {first}; {REMEDY}"
            )),
            None => {
                self.0.push((row, name.into()));
                Ok(())
            }
        }
    }

    fn most_telling(self) -> Option<String> {
        let names = self.0.into_iter().map(|(_, name)| name);
        names.max_by_key(|name| (!currency::is_sign(name), name.len()))
    }
}

/// A cell's token. Its code may be any name, such as `$`.
fn read(cell: &Cell, header: Option<&str>) -> Result<Token, String> {
    let text = cell.text().ok_or_else(|| cell.mismatch("a currency"))?;
    if let Some(token) = Token::parse(text) {
        return Ok(token);
    }
    let asks_for_address = |header: &str| {
        ["address", "contract"]
            .iter()
            .any(|word| folded(header).contains(word))
    };
    let is_misplaced = !is_code(text) && header.is_some_and(asks_for_address);
    if is_misplaced || text.starts_with("0x") || text.len() > MAX_NAME_BYTES {
        return Err(
            "this is not the address of a Stellar token or its issuer; copy it again".into(),
        );
    }
    let name = currency::recognise(text).or_else(|| currency::in_words(text));
    Ok(Token {
        code: Some(name.map_or_else(|| shortened(&text.to_uppercase()), str::to_owned)),
        ..Token::default()
    })
}

/// Adds what one cell says to what the header and the rest of its row do.
fn add(token: &mut Token, part: Token, row: u32, names: &mut Names) -> Result<(), String> {
    if let Some(code) = part.code {
        // Such a column may be about something else, such as a person's local currency.
        let hint = |cause| format!("{cause}, or pass --ignore-column if the amount is not in it");
        names.add(row, &code).map_err(hint)?;
        if token.code.as_deref().is_none_or(currency::is_money) {
            token.code = Some(code);
        }
    }
    for (known, new) in [
        (&mut token.issuer, part.issuer),
        (&mut token.contract, part.contract),
    ] {
        if let Some(new) = new {
            let known = known.get_or_insert_with(|| new.clone());
            if *known != new {
                return Err(format!(
                    "different tokens: {new} here and {known} in the header or this row; {REMEDY}"
                ));
            }
        }
    }
    Ok(())
}

/// The first token that a row names by its address. Every other row has to name the same address,
/// or at least the same code: other tools pay XLM where the token is blank.
fn one_token(
    tokens: &[(&Entry, Token)],
    columns: &Columns,
    findings: &mut Findings,
) -> Option<Token> {
    let (first, exact) = tokens.iter().find(|(_, token)| token.is_exact())?;
    let holds_it =
        |(_, cell): &&(usize, Cell)| read(cell, None).is_ok_and(|token| token.is_exact());
    let column = first
        .currencies
        .iter()
        .find(holds_it)
        .map_or(columns.amount, |(column, _)| *column);
    for (entry, token) in tokens {
        let is_same = match token.is_exact() {
            true => (&token.issuer, &token.contract) == (&exact.issuer, &exact.contract),
            false => token.code.is_some() && token.code == exact.code,
        };
        if !is_same {
            let found = if *token == Token::default() {
                "none".into()
            } else {
                token.to_string()
            };
            let cause = format!(
                "different tokens: {found} here and {exact} in row {}; {REMEDY}",
                first.row
            );
            findings.refuse(entry.row, column, cause);
        }
    }
    Some(exact.clone())
}
