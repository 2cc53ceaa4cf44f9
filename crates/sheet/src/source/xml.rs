//! Walking XML element by element.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::damage::damaged;
use crate::error::Error;

/// Real runs of spaces are short, and a file could ask for billions.
const MAX_SPACES: u32 = 64;

pub struct Xml<'a>(Reader<&'a [u8]>);

pub struct Element<'a>(BytesStart<'a>);

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        // A worksheet is read apart from the tags around it.
        reader.config_mut().allow_unmatched_ends = true;
        Self(reader)
    }

    /// The next element at any depth, until the one named `within` or the text ends.
    pub fn next(&mut self, within: &str) -> Result<Option<Element<'a>>, Error> {
        loop {
            match self.0.read_event().map_err(damaged)? {
                Event::Start(start) => return Ok(Some(Element(start))),
                Event::End(end) if end.name().0 == within => return Ok(None),
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    /// Passes over the rest of an element, and returns the XML inside it.
    pub fn skip(&mut self, element: &Element) -> Result<String, Error> {
        let inner = self.0.read_text(element.0.name()).map_err(damaged)?;
        Ok(inner.into_inner().into_owned())
    }

    /// The rest of an OpenDocument paragraph, as plain text.
    pub fn paragraph(&mut self) -> Result<String, Error> {
        let mut text = String::new();
        loop {
            match self.0.read_event().map_err(damaged)? {
                Event::Text(words) => text += &words.xml10_content(),
                Event::CData(words) => text += &words.xml10_content(),
                Event::GeneralRef(name) => {
                    text += &unescape(&format!("&{};", name.xml10_content())).map_err(damaged)?;
                }
                Event::Start(start) => match start.name().0 {
                    "text:tab" => text.push('\t'),
                    "text:line-break" => text.push('\n'),
                    "text:s" => {
                        let count = Element(start).count("text:c")?.min(MAX_SPACES);
                        text += &" ".repeat(count as usize);
                    }
                    _ => {}
                },
                Event::End(end) if end.name().0 == "text:p" => return Ok(text),
                Event::Eof => return Err(damaged("it is cut short")),
                _ => {}
            }
        }
    }
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.name().0
    }

    pub fn attribute(&self, name: &str) -> Result<Option<String>, Error> {
        let found = self.0.try_get_attribute(name).map_err(damaged)?;
        (found.map(|found| Ok(unescape(&found.value).map_err(damaged)?.into_owned()))).transpose()
    }

    /// A number of repeats, which is 1 unless the attribute says otherwise.
    pub fn count(&self, name: &str) -> Result<u32, Error> {
        (self.attribute(name)?).map_or(Ok(1), |count| count.parse().map_err(damaged))
    }
}
