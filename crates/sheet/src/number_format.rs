use crate::currency;

/// What a workbook's number format adds to the number in a cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct NumberFormat {
    pub currency: Option<&'static str>,
    /// The decimal places that the cell shows, if the format fixes them.
    pub places: Option<u8>,
    /// The width to which a format such as `00000` pads with zeros.
    pub padded_width: u8,
    pub is_percentage: bool,
    pub is_date: bool,
}

impl NumberFormat {
    pub fn parse(code: &str) -> Self {
        let for_positives = code.split(';').next().unwrap_or_default();
        let (pattern, literal, has_date_letters) = separate(for_positives);
        let currency = currency::recognise(literal.trim());
        let fraction = pattern.split_once('.').map_or("", |(_, fraction)| fraction);
        let count = |digits: &str| u8::try_from(digits.matches(['0', '#', '?']).count()).ok();
        let only_zeros = for_positives.bytes().all(|byte| byte == b'0');
        Self {
            currency,
            places: count(fraction).filter(|_| pattern.contains('0')),
            padded_width: count(&pattern).filter(|_| only_zeros).unwrap_or(0),
            is_percentage: pattern.contains('%'),
            is_date: has_date_letters && currency.is_none(),
        }
    }

    /// The format that a number's text on screen betrays.
    pub fn of_shown(text: &str) -> Self {
        let is_figure = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,'-()".contains(c);
        let is_padded = text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
        let fraction = text.rsplit_once(['.', ',']).map_or("", |(_, rest)| rest);
        let places = fraction.bytes().take_while(u8::is_ascii_digit).count();
        Self {
            currency: currency::recognise(text.trim_matches(is_figure)),
            places: u8::try_from(places).ok().filter(|_| !text.is_empty()),
            padded_width: u8::try_from(text.len())
                .ok()
                .filter(|_| is_padded)
                .unwrap_or(0),
            ..Self::default()
        }
    }
}

/// Splits a format into its digit pattern and the text that it shows beside the digits, and
/// says whether any unquoted letter stands for part of a date.
fn separate(code: &str) -> (String, String, bool) {
    let (mut pattern, mut literal) = (String::new(), String::new());
    let mut has_date_letters = false;
    let mut characters = code.chars();
    while let Some(character) = characters.next() {
        let mut until = |end| -> String { characters.by_ref().take_while(|c| *c != end).collect() };
        match character {
            '"' => literal.push_str(&until('"')),
            // `[$€-407]` is a currency and a locale; other brackets hold colours and conditions.
            '[' => literal.extend(
                until(']')
                    .strip_prefix('$')
                    .and_then(|tag| tag.split('-').next()),
            ),
            '\\' => literal.extend(characters.next()),
            // These two pad with the character after them.
            '_' | '*' => drop(characters.next()),
            '0' | '#' | '?' | '.' | ',' | '%' => pattern.push(character),
            _ if "dmyhDMYH".contains(character) => {
                has_date_letters = true;
                literal.push(character);
            }
            _ => literal.push(character),
        }
    }
    (pattern, literal, has_date_letters)
}
