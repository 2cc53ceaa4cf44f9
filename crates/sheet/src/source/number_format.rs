use crate::value::currency;

/// What a workbook's number format adds to the number in a cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct NumberFormat {
    pub currency: Option<&'static str>,
    /// The decimal places that the cell shows, if the format fixes them.
    pub places: Option<u8>,
    /// The width to which a format such as `00000` pads with zeros.
    pub padded_width: u8,
    pub is_percentage: bool,
}

impl NumberFormat {
    pub fn parse(code: &str) -> Self {
        let for_positives = code.split(';').next().unwrap_or_default();
        let (pattern, literal) = separate(for_positives);
        let fraction = pattern.split_once('.').map_or("", |(_, fraction)| fraction);
        let count = |digits: &str| u8::try_from(digits.matches(['0', '#', '?']).count()).ok();
        let only_zeros = for_positives.bytes().all(|byte| byte == b'0');
        Self {
            currency: currency::recognise(literal.trim()),
            places: count(fraction).filter(|_| pattern.contains('0')),
            padded_width: count(&pattern).filter(|_| only_zeros).unwrap_or(0),
            is_percentage: pattern.contains('%'),
        }
    }
}

/// Splits a format into its digit pattern and the text that it shows beside the digits.
fn separate(code: &str) -> (String, String) {
    let (mut pattern, mut literal) = (String::new(), String::new());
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
            _ => literal.push(character),
        }
    }
    (pattern, literal)
}
