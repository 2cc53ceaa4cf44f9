//! Handling text that nobody has vouched for.

use stellar_strkey::ed25519::PrivateKey;
use unicode_normalization::UnicodeNormalization;

const KEY_LENGTH: usize = 56;
/// How many characters a mistyped key may have lost or gained and still give the real one away.
const KEY_SLACK: usize = 8;
const QUOTED_CHARACTERS: usize = 64;
const LISTED_ITEMS: usize = 20;
/// The shortest seed phrase, less one mistyped word.
const PHRASE_WORDS: usize = 11;

/// Makes text safe for a terminal: hides secret keys and escapes control characters.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for piece in text.split_inclusive(ends_word) {
        let word = piece.trim_end_matches(ends_word);
        safe.push_str(if is_secret(word) {
            "[secret key]"
        } else {
            word
        });
        for character in piece[word.len()..].chars() {
            if is_unprintable(character) {
                safe.extend(character.escape_default());
            } else {
                safe.push(character);
            }
        }
    }
    safe
}

/// The start of a cell's text, printable and in quotes.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

pub fn shortened(text: &str) -> String {
    if may_hold_seed_phrase(text) {
        return "[possible seed phrase]".into();
    }
    let safe = printable(text);
    match safe.char_indices().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &safe[..cut]),
        None => safe,
    }
}

/// `2, 4, 7`, cut short if there are many.
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(LISTED_ITEMS);
    let shown = Vec::from_iter(shown.map(|item| item.to_string())).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

pub fn holds_secret(text: &str) -> bool {
    text.len() >= KEY_LENGTH - KEY_SLACK
        && (text.contains('S') || text.contains('s'))
        && text.split(ends_word).any(is_secret)
}

/// A sentence can have this shape too, so it keeps text from being shown but refuses no sheet.
pub fn may_hold_seed_phrase(text: &str) -> bool {
    let words = text.split(|character: char| !character.is_alphabetic());
    words.filter(|word| (3..=8).contains(&word.len())).count() >= PHRASE_WORDS
}

/// Whether the text is, or was meant to be, a Stellar address.
pub fn resembles_address(text: &str) -> bool {
    text.len() >= KEY_LENGTH - KEY_SLACK
        && text.starts_with(['G', 'C', 'M', 'g', 'c', 'm'])
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// Control characters, and those that reorder or break the text around them.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Without the spaces and invisible characters that copying and pasting leave at either end.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|character: char| {
        character.is_whitespace()
            || matches!(character, '\0' | '\u{1a}' | '\u{200b}'..='\u{200f}')
            || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
    })
}

/// With East Asian full-width digits and punctuation as their ASCII twins. Unicode's own
/// compatibility mapping is no use here: it would turn `5²` into `52`.
pub fn narrowed(text: &str) -> String {
    let narrow = |character: char| match character {
        '！'..='～' => char::from_u32(u32::from(character) - 0xfee0).unwrap_or(character),
        _ => character,
    };
    text.chars().map(narrow).collect()
}

/// A name's letters and digits in lower case and without accents, for comparing names.
pub fn folded(name: &str) -> String {
    name.nfkd()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .nfc()
        .collect()
}

fn ends_word(character: char) -> bool {
    !character.is_ascii_alphanumeric()
}

/// A word that has the shape of a secret key, even a mistyped one, or has a valid one inside it.
fn is_secret(word: &str) -> bool {
    let count = |test: fn(&u8) -> bool| word.bytes().filter(test).count();
    // A link's token or base64 mixes its cases; a key does not.
    let has_the_shape = word.len().abs_diff(KEY_LENGTH) <= KEY_SLACK
        && word.starts_with(['S', 's'])
        && count(u8::is_ascii_lowercase).min(count(u8::is_ascii_uppercase)) <= KEY_SLACK;
    has_the_shape
        || (word.as_bytes().windows(KEY_LENGTH))
            .any(|window| window[0] == b'S' && PrivateKey::from_slice(window).is_ok())
}
