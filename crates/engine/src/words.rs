//! The small parts of sentences.

use std::fmt::Display;

use payrill_client::Address;

/// Someone else's text, without secrets or control characters.
pub fn safe(text: &str) -> String {
    payrill_sheet::printable(text)
}

/// A mistyped phrase is as secret as a valid one, so only its shape counts.
pub fn is_like_a_seed_phrase(text: &str) -> bool {
    text.split_whitespace().count() >= 12
        && text.chars().all(|c| c.is_alphabetic() || c.is_whitespace())
}

/// An address's two ends.
pub fn short(address: &Address) -> String {
    let text = address.to_string();
    format!("{}…{}", &text[..4], &text[text.len() - 4..])
}

/// "1 stream", "1,200 streams".
pub fn count(number: usize, noun: &str) -> String {
    let grouped = group_thousands(&number.to_string());
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "person") => format!("{grouped} people"),
        _ if noun.ends_with('s') => format!("{grouped} {noun}es"),
        _ => format!("{grouped} {noun}s"),
    }
}

pub fn group_thousands(integer: &str) -> String {
    let mut grouped = String::new();
    for (index, digit) in integer.char_indices() {
        grouped.push(digit);
        let left = integer.len() - index - 1;
        if digit != '-' && left > 0 && left.is_multiple_of(3) {
            grouped.push(',');
        }
    }
    grouped
}

/// Lines of an indented list, cut short if it is long.
pub fn list(items: impl ExactSizeIterator<Item = impl Display>) -> String {
    const SHOWN: usize = 50;
    let hidden = items.len().saturating_sub(SHOWN);
    let mut lines: Vec<_> = items
        .take(SHOWN)
        .map(|item| safe(&format!("  {item}")))
        .collect();
    if hidden > 0 {
        lines.push(format!("  and {hidden} more"));
    }
    lines.join("\n")
}

/// A key that sorts `E-2` before `E-10`.
pub fn natural_order(id: &str) -> (String, usize, String) {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = id[stem.len()..].trim_start_matches('0').len();
    (stem.into(), digits, id.into())
}
