//! From bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;
use crate::text::quoted;

const SAMPLE_BYTES: usize = 64 * 1024;
/// `€`, `’`, a no-break space, `£` and `¥` in Windows-1252. On their own they mislead a detector
/// that looks for words.
const WESTERN_SIGNS: &[u8] = b"\x80\x92\xa0\xa3\xa5";

pub struct Decoded {
    pub text: String,
    pub guess: Option<Guess>,
}

/// The encoding that was assumed for a file that does not state one.
pub struct Guess {
    pub name: &'static str,
    /// Whether letters outside ASCII can be relied on.
    pub is_safe: bool,
}

pub fn decode(bytes: &[u8], label: Option<&str>) -> Result<Decoded, Error> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::NoTable(
            "the file is in UTF-32; save it as UTF-8".into(),
        ));
    }
    let named = label.map(by_label).transpose()?;
    let known = (Encoding::for_bom(bytes).map(|(encoding, _)| encoding))
        .or(named)
        .or_else(|| unmarked_utf16(bytes))
        .or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let text = known.unwrap_or_else(|| detect(bytes)).decode(bytes);
    let (text, encoding) = (text.0.into_owned(), text.1);
    let guess = known.is_none().then(|| Guess {
        name: encoding.name(),
        is_safe: text == WINDOWS_1252.decode(bytes).0 && !holds_some_utf8(bytes),
    });
    Ok(Decoded { text, guess })
}

fn by_label(label: &str) -> Result<&'static Encoding, Error> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::NoTable(format!(
            "--encoding {} is unknown; try utf-8, windows-1252, windows-1251, gbk, shift_jis, \
             euc-kr or macintosh",
            quoted(label)
        ))
    })
}

/// Addresses and digits are ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mostly = |is_ascii_unit: fn(&[u8]) -> bool| {
        sample
            .chunks_exact(2)
            .filter(|unit| is_ascii_unit(unit))
            .count()
            * 4
            > sample.len()
    };
    if mostly(|unit| matches!(unit, [1..=255, 0])) {
        Some(UTF_16LE)
    } else {
        mostly(|unit| matches!(unit, [0, 1..=255])).then_some(UTF_16BE)
    }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    if (bytes.iter()).all(|byte| byte.is_ascii() || WESTERN_SIGNS.contains(byte)) {
        return WINDOWS_1252;
    }
    let sample: Vec<u8> = bytes
        .split_inclusive(|byte| b"\n\r\t,;".contains(byte))
        .filter(|field| !field.is_ascii())
        .flatten()
        .copied()
        .take(SAMPLE_BYTES)
        .collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    detector.guess(None, Utf8Detection::Deny)
}

/// A file that was edited in two encodings has no right one.
fn holds_some_utf8(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
}
