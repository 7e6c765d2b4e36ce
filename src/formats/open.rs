//! Finds the format of a file, and opens it.

use std::path::Path;

use super::decode::{Decoded, FileEncoding, decode};
use super::{bytes, dimacs};
use crate::problem::{LoadError, Meter};
use crate::syntax::{Document, Language, Placed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFormat {
    Statements(Language),
    Dimacs,
    #[cfg(feature = "owl")]
    Ontology,
}

/// A text in its format.
#[derive(Debug)]
pub enum Recognised {
    Statements(Document),
    /// With the offset of the first character that was not in UTF-8.
    Dimacs(String, Option<usize>),
    #[cfg(feature = "owl")]
    Ontology(String),
}

#[derive(Debug)]
pub struct Opened {
    pub text: Recognised,
    pub encoding: FileEncoding,
    pub is_compressed: bool,
}

/// Opens the bytes of a file: in the `given` format, or else in the one that its name and content show.
pub fn open(
    bytes: Vec<u8>,
    path: Option<&Path>,
    given: Option<InputFormat>,
    meter: &Meter,
) -> Result<Opened, LoadError> {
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
        Recognised::Statements(document) => match first_outside_comments(&document, &guesses) {
            Some(at) => {
                return Err(LoadError::Encoding { line: document.rope().byte_to_line(at) + 1, encoding: "UTF-8" });
            }
            None => Recognised::Statements(document),
        },
        Recognised::Dimacs(text, _) => Recognised::Dimacs(text, guesses.first().copied()),
        #[cfg(feature = "owl")]
        Recognised::Ontology(text) => {
            let again = bytes.map(|bytes| crate::owl::decode(&bytes)).transpose();
            let line = |error: crate::owl::Error| error.place.map_or(1, |(line, _)| line);
            Recognised::Ontology(
                again.map_err(|it| LoadError::Encoding { line: line(it), encoding: "UTF-8" })?.unwrap_or(text),
            )
        }
    };
    Ok(Opened { text, encoding, is_compressed })
}

/// As [`open`], for a text. Another format takes only what is empty or an error in .soqe or TPTP.
pub fn recognise(
    text: String,
    path: Option<&Path>,
    given: Option<InputFormat>,
    meter: &Meter,
) -> Result<Recognised, LoadError> {
    let name = path.map(|path| if has_extension(path, &["gz", "xz"]) { path.with_extension("") } else { path.into() });
    let language = name.as_deref().map(Language::of_path).unwrap_or_default();
    // A failed download leaves an empty file, which must not be taken for a problem without formulas.
    let has_errors =
        || text.trim().is_empty() || Document::read(language, &text, |placed| !placed.has_errors()).is_none();
    let is_named_dimacs = name.as_deref().is_some_and(|name| has_extension(name, &["cnf", "dimacs", "qdimacs"]));
    let format = given.unwrap_or_else(|| match dimacs::likeness(&text) {
        dimacs::Likeness::Certain => InputFormat::Dimacs,
        dimacs::Likeness::Possible if has_errors() => InputFormat::Dimacs,
        dimacs::Likeness::Blank if is_named_dimacs && has_errors() => InputFormat::Dimacs,
        #[cfg(feature = "owl")]
        _ if crate::owl::is_ontology(name.as_deref(), &text) && has_errors() => InputFormat::Ontology,
        _ => InputFormat::Statements(language),
    });
    Ok(match format {
        InputFormat::Statements(language) => {
            let counts = |placed: Placed<'_>| meter.step().and_then(|()| meter.keep(placed.bytes())).is_ok();
            Recognised::Statements(Document::read(language, &text, counts).ok_or(LoadError::Stopped)?)
        }
        InputFormat::Dimacs => Recognised::Dimacs(text, None),
        #[cfg(feature = "owl")]
        InputFormat::Ontology => Recognised::Ontology(text),
    })
}

/// The document for the text of an editor. One in another format has no statements.
pub fn document(text: String, path: &Path, language: Option<Language>) -> Document {
    match recognise(text, Some(path), language.map(InputFormat::Statements), &Meter::default()) {
        Ok(Recognised::Statements(document)) => document,
        Ok(Recognised::Dimacs(text, _)) => Document::foreign(&text),
        #[cfg(feature = "owl")]
        Ok(Recognised::Ontology(text)) => Document::foreign(&text),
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
