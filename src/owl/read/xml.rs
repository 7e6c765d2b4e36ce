//! XML within limits, a child of the root at a time, and plain XML written from it.
//!
//! The readers of RDF/XML and OWL/XML get only the plain form: whole, without entities, and with a way back to the
//! places in the file. No external entity is ever read.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::{escape, resolve_xml_entity};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::owl::error::{Flaw, too_deep};
use crate::syntax::{MAX_DEPTH, code};

/// Entities may expand to this many times the size of the file, and so many bytes more.
const EXPANSION: (usize, usize) = (10, 1 << 20);
const ENTITY_DEPTH: usize = 32;

#[derive(Debug)]
pub struct XmlElement {
    /// As written, with its prefix.
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub content: Vec<XmlContent>,
    pub at: usize,
}

#[derive(Debug)]
pub enum XmlContent {
    Element(XmlElement),
    Text(String),
}

impl XmlElement {
    pub fn local_name(&self) -> &str {
        self.name.rsplit(':').next().unwrap_or_default()
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| attribute.1.as_str())
    }

    pub fn children(&mut self) -> impl Iterator<Item = &mut XmlElement> {
        self.content.iter_mut().filter_map(|it| if let XmlContent::Element(child) = it { Some(child) } else { None })
    }

    pub fn text(&self) -> String {
        self.content
            .iter()
            .filter_map(|it| if let XmlContent::Text(text) = it { Some(&**text) } else { None })
            .collect()
    }
}

pub struct XmlDocument<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    entities: XmlEntities<'a>,
}

impl<'a> XmlDocument<'a> {
    /// Reads up to the root, which comes without its content.
    pub fn open(text: &'a str) -> Result<(Self, XmlElement), Flaw> {
        let mut entities = XmlEntities { values: FxHashMap::default(), room: EXPANSION.0 * text.len() + EXPANSION.1 };
        let start = entities.read_prolog(text)?;
        let mut reader = Reader::from_str(&text[start..]);
        reader.config_mut().expand_empty_elements = true;
        let mut document = Self { text, reader, entities };
        match document.event()? {
            (at, Event::Start(tag)) => document.element(at, &tag).map(|root| (document, root)),
            (at, _) => Err(Flaw::new(at, "expected the root element")),
        }
    }

    /// The next child of the root. `None` comes only at the proper end of the document.
    pub fn next_child(&mut self) -> Result<Option<XmlElement>, Flaw> {
        let mut open: Vec<XmlElement> = Vec::new();
        loop {
            let (at, event) = self.event()?;
            let content = match event {
                Event::Start(_) if open.len() >= MAX_DEPTH => return Err(too_deep(at)),
                Event::Start(tag) => {
                    open.push(self.element(at, &tag)?);
                    continue;
                }
                Event::End(_) => match open.pop() {
                    Some(element) if open.is_empty() => return Ok(Some(element)),
                    Some(element) => XmlContent::Element(element),
                    None => return self.end().map(|()| None),
                },
                Event::Text(text) => XmlContent::Text(self.entities.expand(&utf8(&text), at)?),
                Event::CData(text) => XmlContent::Text(utf8(&text).into_owned()),
                Event::Eof => {
                    let name = open.last().map_or("the root element".to_owned(), |element| code(&element.name));
                    return Err(Flaw::new(self.text.len(), format!("the file is cut short: it ends inside {name}")));
                }
                _ => continue,
            };
            match (open.last_mut(), content) {
                (Some(parent), content) => parent.content.push(content),
                (None, XmlContent::Text(text)) if text.trim().is_empty() => {}
                (None, _) => return Err(Flaw::new(at, "expected an element, not text")),
            }
        }
    }

    fn end(&mut self) -> Result<(), Flaw> {
        loop {
            match self.event()? {
                (_, Event::Eof) => return Ok(()),
                (_, Event::Comment(_) | Event::PI(_)) => {}
                (_, Event::Text(text)) if utf8(&text).trim_matches(['\u{1A}', ' ', '\t', '\n']).is_empty() => {}
                (at, _) => return Err(Flaw::new(at, "the file goes on after its root element")),
            }
        }
    }

    fn event(&mut self) -> Result<(usize, Event<'a>), Flaw> {
        let at = self.text.len() - self.reader.get_ref().len();
        let event = self.reader.read_event();
        // After text, the reader has taken the `<` of the next tag already.
        let at = if at > 0 && self.text.as_bytes()[at - 1] == b'<' { at - 1 } else { at };
        event.map(|event| (at, event)).map_err(|error| match error {
            quick_xml::Error::Syntax(syntax) if syntax != quick_xml::errors::SyntaxError::InvalidBangMarkup => {
                Flaw::new(at, "the file is cut short: this tag does not end")
            }
            error => Flaw::new(at, format!("this is not well-formed XML: {error}")),
        })
    }

    fn element(&mut self, at: usize, tag: &BytesStart<'_>) -> Result<XmlElement, Flaw> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute =
                attribute.map_err(|error| Flaw::new(at, format!("this tag is not well-formed XML: {error}")))?;
            let value = self.entities.expand(&utf8(&attribute.value).replace(['\n', '\t'], " "), at)?;
            attributes.push((utf8(attribute.key.as_ref()).into_owned(), value));
        }
        Ok(XmlElement { name: utf8(tag.name().as_ref()).into_owned(), attributes, content: Vec::new(), at })
    }
}

fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes)
}

struct XmlEntities<'a> {
    /// `None` for an external entity.
    values: FxHashMap<&'a str, Option<&'a str>>,
    /// The bytes that references may still add.
    room: usize,
}

impl<'a> XmlEntities<'a> {
    /// Notes the entities of the document type, and gives the offset of the root element.
    fn read_prolog(&mut self, text: &'a str) -> Result<usize, Flaw> {
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(|it: char| it.is_whitespace() || it == ']' || it == '>');
            let at = text.len() - rest.len();
            let length = if rest.starts_with("<!--") {
                rest.find("-->").map(|end| end + 3)
            } else if rest.starts_with("<?") {
                rest.find("?>").map(|end| end + 2)
            } else if rest.starts_with("<!") {
                declaration_length(rest).inspect(|&length| self.declare(&rest[..length]))
            } else if rest.starts_with('%') {
                rest.find(';').map(|end| end + 1)
            } else {
                return Ok(at);
            };
            rest = &rest[length.ok_or_else(|| Flaw::new(at, "the file is cut short: this does not end"))?..];
        }
    }

    fn declare(&mut self, declaration: &'a str) {
        let parts = declaration.strip_prefix("<!ENTITY").and_then(|it| it.trim_start().split_once(char::is_whitespace));
        if let Some((name, value)) = parts {
            let value = value.trim_start();
            let quoted = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.split(quote).next());
            self.values.entry(name).or_insert(quoted);
        }
    }

    fn expand(&mut self, raw: &str, at: usize) -> Result<String, Flaw> {
        let mut text = String::with_capacity(raw.len());
        self.expand_into(raw, 0, &mut text).map(|()| text).map_err(|message| Flaw::new(at, message))
    }

    fn expand_into(&mut self, mut raw: &str, depth: usize, text: &mut String) -> Result<(), String> {
        while let Some((before, after)) = raw.split_once('&') {
            let (name, rest) = after.split_once(';').ok_or("a lone `&` must be written `&amp;`")?;
            text.push_str(before);
            raw = rest;
            if let Some(number) = name.strip_prefix('#') {
                let number = number.strip_prefix('x').map_or_else(|| number.parse(), |it| u32::from_str_radix(it, 16));
                let character = number.ok().and_then(char::from_u32);
                text.push(character.ok_or_else(|| format!("{} names no character", code(name)))?);
            } else if let Some(predefined) = resolve_xml_entity(name) {
                text.push_str(predefined);
            } else {
                let value =
                    self.values.get(name).ok_or_else(|| format!("the entity {} is not declared", code(name)))?;
                let value = value.ok_or_else(|| format!("the entity {} is external, and is not read", code(name)))?;
                if depth >= ENTITY_DEPTH {
                    return Err(format!("entities are nested deeper than the limit of {ENTITY_DEPTH} levels"));
                }
                self.room = self.room.checked_sub(value.len() + 1).ok_or_else(|| {
                    format!("entities expand past the limit of {} times the size of the file", EXPANSION.0)
                })?;
                self.expand_into(value, depth + 1, text)?;
            }
        }
        text.push_str(raw);
        Ok(())
    }
}

/// Up to the first `>` or `[` outside quotes.
fn declaration_length(text: &str) -> Option<usize> {
    let mut quote = None;
    let end = text.bytes().position(|byte| {
        match quote {
            Some(open) if open == byte => quote = None,
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && (byte == b'>' || byte == b'[')
    });
    end.map(|end| end + 1)
}

/// XML without entities, comments or empty tags.
#[derive(Default)]
pub struct Plain {
    pub text: String,
    /// The offset of each start tag here, and in the file.
    marks: Vec<(usize, usize)>,
}

impl Plain {
    pub fn start(&mut self, element: &XmlElement) {
        self.marks.push((self.text.len(), element.at));
        self.text.extend(["<", &element.name]);
        for (name, value) in &element.attributes {
            self.text.extend([" ", name, "=\"", &escape(value), "\""]);
        }
        self.text.push('>');
    }

    pub fn end(&mut self, element: &XmlElement) {
        self.text.extend(["</", &element.name, ">"]);
    }

    pub fn element(&mut self, element: &XmlElement) {
        self.start(element);
        for content in &element.content {
            match content {
                XmlContent::Element(child) => self.element(child),
                XmlContent::Text(text) => self.text += &escape(text),
            }
        }
        self.end(element);
    }

    /// The offset in the file of the last element that starts before this offset.
    pub fn origin(&self, offset: usize) -> usize {
        let after = self.marks.partition_point(|mark| mark.0 < offset);
        self.marks.get(after.saturating_sub(1)).map_or(0, |mark| mark.1)
    }
}
