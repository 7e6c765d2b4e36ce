//! From a file to its text, and from the text to its syntax.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::owl::error::{Error, Flaw, NO_ONTOLOGY};
use crate::syntax::MAX_BYTES;

/// Hands in the files of an ontology.
pub trait OntologyFiles {
    /// Whether there is a regular file. Opening a pipe or a device can block for ever.
    fn is_file(&self, path: &Path) -> bool;
    /// Its content, within the size limit.
    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Error>;
}

pub(super) const EXTENSIONS: [&str; 7] = ["owl", "rdf", "ttl", "owx", "ofn", "omn", "obo"];

/// Whether a file has the extension of an ontology, or starts as only ontologies do.
pub fn is_ontology(path: Option<&Path>, text: &str) -> bool {
    const STARTS: [&str; 7] =
        ["<?xml", "<rdf:RDF", "<Ontology", "@prefix", "Prefix: ", "Ontology(<", "format-version:"];
    let extension = path.and_then(Path::extension).unwrap_or_default();
    let start = first_line(text).unwrap_or("");
    EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        || STARTS.iter().any(|known| start.starts_with(known))
        || start.starts_with("Prefix(") && start.contains(":=<")
}

/// That which is no comment.
fn first_line(text: &str) -> Option<&str> {
    text.lines().map(str::trim_start).find(|line| !line.is_empty() && !line.starts_with(['#', '!']))
}

pub(super) fn too_large() -> String {
    format!("it is larger than the limit of {} MB", MAX_BYTES >> 20)
}

/// Reads UTF-8, UTF-16, and what an XML declaration names. Every line end becomes LF.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let encoding = match bytes {
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, ..] => UTF_16BE,
        [0xFF, 0xFE, ..] | [1..=127, 0, _, 0, ..] => UTF_16LE,
        _ => declared_encoding(bytes).unwrap_or(UTF_8),
    };
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(bytes.len()));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let text = with_line_feeds(&text).into_owned();
    match result {
        _ if text.contains('\0') => Err(Error::new(NO_ONTOLOGY)),
        DecoderResult::InputEmpty => Ok(text),
        _ => {
            let message = format!("this is not valid {}; save the file as UTF-8", encoding.name());
            Err(Flaw::new(text.len(), message).placed(&text))
        }
    }
}

pub(super) fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// An editor that saves the file again leaves the declaration as it was, so valid UTF-8 is taken as that.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(name.as_bytes())?.output_encoding();
    std::str::from_utf8(bytes).is_err().then_some(encoding)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// The root element tells RDF/XML from OWL/XML.
    Xml,
    Turtle,
    Functional,
    Manchester,
    Obo,
}

/// The syntax, by the first line that is no comment.
pub(super) fn family_of(text: &str) -> Option<Family> {
    let start = first_line(text)?;
    let word = start.split(|character: char| !character.is_ascii_alphabetic() && character != '-').next()?;
    let after = start[word.len()..].trim_start();
    const FRAMES: [&str; 7] =
        ["Prefix", "Ontology", "Class", "ObjectProperty", "DataProperty", "AnnotationProperty", "Individual"];
    const OBO_TAGS: [&str; 9] = [
        "format-version",
        "data-version",
        "ontology",
        "date",
        "saved-by",
        "default-namespace",
        "remark",
        "subsetdef",
        "idspace",
    ];
    let is_stanza = |line: &str| ["[Term]", "[Typedef]", "[Instance]"].iter().any(|it| line.starts_with(it));
    let has_obo_tag = |line: &str| line.starts_with("format-version:");
    if let Some(rest) = start.strip_prefix('<') {
        let name = rest.split(|character: char| character.is_whitespace() || character == '>').next()?;
        let is_iri = name.is_empty() || name.contains('#') || name.contains(":/") || name.starts_with("urn:");
        return Some(if is_iri && !name.starts_with(['?', '!']) { Family::Turtle } else { Family::Xml });
    }
    match word {
        "Prefix" | "Ontology" if after.is_empty() || after.starts_with('(') => Some(Family::Functional),
        _ if FRAMES.contains(&word) && start[word.len()..].starts_with(':') => Some(Family::Manchester),
        _ if OBO_TAGS.contains(&word) && after.starts_with(':') => Some(Family::Obo),
        _ if is_stanza(start) => Some(Family::Obo),
        _ if ["@prefix", "@base", "_:"].iter().any(|it| start.starts_with(it)) => Some(Family::Turtle),
        _ if ["prefix", "base"].iter().any(|it| word.eq_ignore_ascii_case(it)) && after.contains('<') => {
            Some(Family::Turtle)
        }
        // The header of OBO may have any tags, in any order.
        _ if start.contains(':') && text.lines().map(str::trim_start).any(|it| is_stanza(it) || has_obo_tag(it)) => {
            Some(Family::Obo)
        }
        _ => None,
    }
}
