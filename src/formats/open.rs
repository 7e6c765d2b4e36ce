//! Finds the format of a file, and opens it.

use std::path::Path;

use super::decode::{Decoded, Encoding, decode};
use super::{bytes, dimacs};
use crate::problem::{LoadError, Meter};
use crate::syntax::{Document, Language, Placed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Statements(Language),
    Dimacs,
    #[cfg(feature = "owl")]
    Ontology,
}

/// A text in its format.
#[derive(Debug)]
pub enum Text {
    Statements(Document),
    /// With the offset of the first character that was not in UTF-8.
    Dimacs(String, Option<usize>),
    #[cfg(feature = "owl")]
    Ontology(String),
}

#[derive(Debug)]
pub struct Opened {
    pub text: Text,
    pub encoding: Encoding,
    pub is_compressed: bool,
}

/// Opens the bytes of a file: in the `given` format, or else in the one that its name and content show.
pub fn open(bytes: Vec<u8>, path: Option<&Path>, given: Option<Format>, meter: &Meter) -> Result<Opened, LoadError> {
    let unpacked = bytes::unpacked(&bytes, meter)?;
    let (is_compressed, bytes) = (unpacked.is_some(), unpacked.unwrap_or(bytes));
    meter.hold(2 * bytes.len())?;
    let Decoded { text, encoding, guesses } = decode(&bytes)?;
    // Only XML can name its encoding, which is then no guess.
    #[cfg(feature = "owl")]
    let bytes = (!guesses.is_empty()).then_some(bytes);
    #[cfg(not(feature = "owl"))]
    drop(bytes);
    let text = match recognise(text, path, given, meter)? {
        Text::Statements(document) => match first_outside_comments(&document, &guesses) {
            Some(at) => {
                return Err(LoadError::Encoding { line: document.rope().byte_to_line(at) + 1, encoding: "UTF-8" });
            }
            None => Text::Statements(document),
        },
        Text::Dimacs(text, _) => Text::Dimacs(text, guesses.first().copied()),
        #[cfg(feature = "owl")]
        Text::Ontology(text) => {
            let again = bytes.map(|bytes| crate::owl::decode(&bytes)).transpose();
            let line = |error: crate::owl::Error| error.place.map_or(1, |(line, _)| line);
            Text::Ontology(
                again.map_err(|it| LoadError::Encoding { line: line(it), encoding: "UTF-8" })?.unwrap_or(text),
            )
        }
    };
    Ok(Opened { text, encoding, is_compressed })
}

/// As [`open`], for a text. Another format takes only what would be an error in .soqe or TPTP.
pub fn recognise(text: String, path: Option<&Path>, given: Option<Format>, meter: &Meter) -> Result<Text, LoadError> {
    let name = path.map(|path| if has_extension(path, &["gz", "xz"]) { path.with_extension("") } else { path.into() });
    let language = name.as_deref().map(Language::of_path).unwrap_or_default();
    let has_errors = || Document::read(language, &text, |placed| !placed.has_errors()).is_none();
    let format = given.unwrap_or_else(|| match dimacs::likeness(&text) {
        dimacs::Likeness::Certain => Format::Dimacs,
        dimacs::Likeness::Possible if has_errors() => Format::Dimacs,
        #[cfg(feature = "owl")]
        _ if crate::owl::is_ontology(name.as_deref(), &text) && has_errors() => Format::Ontology,
        _ => Format::Statements(language),
    });
    Ok(match format {
        Format::Statements(language) => {
            let counts = |placed: Placed<'_>| meter.step().and_then(|()| meter.keep(placed.bytes())).is_ok();
            Text::Statements(Document::read(language, &text, counts).ok_or(LoadError::Stopped)?)
        }
        Format::Dimacs => Text::Dimacs(text, None),
        #[cfg(feature = "owl")]
        Format::Ontology => Text::Ontology(text),
    })
}

/// The document for the text of an editor. One in another format has no statements.
pub fn document(text: String, path: &Path, language: Option<Language>) -> Document {
    match recognise(text, Some(path), language.map(Format::Statements), &Meter::default()) {
        Ok(Text::Statements(document)) => document,
        Ok(Text::Dimacs(text, _)) => Document::foreign(&text),
        #[cfg(feature = "owl")]
        Ok(Text::Ontology(text)) => Document::foreign(&text),
        Err(_) => unreachable!("the meter has no limits"),
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// The first of some offsets, in ascending order, at which a character would count.
fn first_outside_comments(document: &Document, offsets: &[usize]) -> Option<usize> {
    let mut comments = document
        .statements()
        .flat_map(|placed| placed.tokens().map(move |lexeme| (lexeme, placed.text(lexeme.span))))
        .filter(|(lexeme, text)| lexeme.token.is_comment() && !text.contains("wscan:"))
        .map(|(lexeme, _)| lexeme.span)
        .peekable();
    offsets.iter().copied().find(|&offset| {
        while comments.next_if(|comment| comment.end <= offset).is_some() {}
        comments.peek().is_none_or(|comment| offset < comment.start)
    })
}
