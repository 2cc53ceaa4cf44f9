//! The zip archive around an xlsx, xlsb or ods workbook.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use encoding_rs::{UTF_16BE, UTF_16LE};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::damage::damaged;
use crate::error::Error;
use crate::limits::MAX_BYTES;

pub struct Package<'a> {
    /// By name, in small letters.
    parts: BTreeMap<String, Vec<u8>>,
    /// The archive as it came, unless a part had to be changed.
    archive: Option<&'a [u8]>,
}

impl<'a> Package<'a> {
    /// Unpacks every part within one allowance, since the sizes that an archive declares may lie.
    pub fn unpack(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut package = Self {
            parts: BTreeMap::new(),
            archive: Some(bytes),
        };
        let mut allowance = MAX_BYTES;
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(damaged)?;
            if file.size() > allowance as u64 {
                return Err(Error::TooLarge);
            }
            let name = String::from_utf8_lossy(file.name_raw()).to_ascii_lowercase();
            let mut part = Vec::new();
            (file.take(allowance as u64 + 1).read_to_end(&mut part)).map_err(damaged)?;
            allowance = allowance.checked_sub(part.len()).ok_or(Error::TooLarge)?;
            if let Some(xml) = utf16_xml(&part) {
                part = xml.into();
                package.archive = None;
            }
            package.parts.insert(name.replace('\\', "/"), part);
        }
        Ok(package)
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(name)
    }

    /// A part can be taken once, so that many worksheets cannot all be one large part.
    pub fn take(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        (self.parts.remove(&name.to_ascii_lowercase()))
            .ok_or_else(|| damaged(format_args!("it lacks {name}")))
    }

    pub fn take_text(&mut self, name: &str) -> Result<String, Error> {
        String::from_utf8(self.take(name)?).map_err(damaged)
    }

    pub fn texts(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (self.parts.values()).map(|part| String::from_utf8_lossy(part))
    }

    /// The archive, with no XML in UTF-16.
    pub fn into_archive(self) -> Result<Cow<'a, [u8]>, Error> {
        if let Some(unchanged) = self.archive {
            return Ok(unchanged.into());
        }
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (name, part) in self.parts {
            writer.start_file(name, stored).map_err(damaged)?;
            writer.write_all(&part)?;
        }
        Ok(writer.finish().map_err(damaged)?.into_inner().into())
    }
}

/// The text of a part that is XML in UTF-16, less the declaration that says so.
fn utf16_xml(part: &[u8]) -> Option<String> {
    let encoding = match part {
        [0xff, 0xfe, b'<', 0, ..] | [b'<', 0, b'?', 0, ..] => UTF_16LE,
        [0xfe, 0xff, 0, b'<', ..] | [0, b'<', 0, b'?', ..] => UTF_16BE,
        _ => return None,
    };
    let xml = encoding.decode(part).0;
    let declared = xml
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split_once("?>"));
    Some(declared.map_or(&*xml, |(_, body)| body).to_owned())
}
