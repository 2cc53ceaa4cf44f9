//! The sentences for the calls that Payrill knows, and plain text for any other.

use payrill_client::FromVal;
use payrill_client::xdr::{ScMapEntry, ScVal};

const TABLE: &str = include_str!("phrases.txt");

pub struct Phrase {
    pub parameters: Vec<&'static str>,
    sentence: &'static str,
}

impl Phrase {
    /// `contract` is one of Payrill's by name, or `token`.
    pub fn find(contract: &str, function: &str) -> Option<Self> {
        TABLE.lines().find_map(|line| {
            let (head, rest) = line.split_once('(')?;
            let (parameters, sentence) = rest.split_once("): ")?;
            (head.split_once(' ')? == (contract, function)).then(|| Self {
                parameters: parameters.split_terminator(", ").collect(),
                sentence,
            })
        })
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.sentence.contains(&format!("{{{name}}}"))
    }

    /// Fills in the sentence in one pass, so that braces in a user's text stay text.
    pub fn say(&self, shown: &[(&str, String)]) -> String {
        let fill = |part: &'static str| {
            let (name, after) = part.split_once('}').unwrap_or(("", part));
            let value = shown.iter().find(|(known, _)| *known == name);
            format!("{}{after}", value.map_or("", |(_, text)| text))
        };
        self.sentence.split('{').map(fill).collect()
    }
}

/// Any value, whole and with no meaning read into it.
pub fn raw(value: &ScVal) -> String {
    let join = |parts: Vec<String>| parts.join(", ");
    match value {
        ScVal::Void => "none".into(),
        ScVal::Bool(flag) => if *flag { "yes" } else { "no" }.into(),
        ScVal::U32(number) => number.to_string(),
        ScVal::U64(number) => number.to_string(),
        ScVal::I128(_) => i128::from_val(value).unwrap_or_default().to_string(),
        ScVal::Address(address) => address.to_string(),
        ScVal::Bytes(bytes) => hex::encode(bytes),
        ScVal::Symbol(name) => name.0.to_string(),
        ScVal::String(text) => quote(&text.to_utf8_string_lossy()),
        ScVal::Vec(Some(items)) => format!("[{}]", join(items.iter().map(raw).collect())),
        ScVal::Map(Some(entries)) => {
            let entry = |ScMapEntry { key, val }: &_| format!("{}: {}", raw(key), raw(val));
            format!("{{{}}}", join(entries.iter().map(entry).collect()))
        }
        other => serde_json::to_string(other).unwrap_or_default(),
    }
}

/// Someone's text, which cannot close its own quotes and go on as the sentence.
pub fn quote(text: &str) -> String {
    format!("`{}`", text.replace('`', "\\`"))
}
