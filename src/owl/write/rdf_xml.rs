//! Descriptions in RDF/XML, laid out as Protégé does.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;

use quick_xml::escape::{escape, partial_escape};

use super::prefixes::Prefixes;
use super::terms::{Pairs, RdfTerm, TYPE, pairs};
use super::triples::Description;
use crate::owl::error::Error;
use crate::owl::model::OwlLiteral;
use crate::owl::vocabulary::{self, RDF, SWRL, XML};
use crate::syntax::code;

/// Deeper elements are indented no further, or the text would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

/// The names of RDF that mean something else as elements.
const RESERVED: &str = "RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID";

/// Whether a name of XML may start with the character. Java keeps to an older edition, which has far fewer.
fn starts_name(character: char) -> bool {
    let is_listed = matches!(character, 'A'..='Z' | 'a'..='z' | 'À'..='ž' | 'Ά'..='ώ' | 'Ё'..='ӄ' | 'Ա'..='ჶ' | 'Ḁ'..='ῼ'
        | 'ぁ'..='ヺ' | '一'..='龥' | '가'..='힣');
    character == '_' || is_listed && character.is_alphabetic() && !"ĲĳĿŀŉ".contains(character)
}

pub fn write(descriptions: Vec<Description>, prefixes: &Prefixes) -> Result<String, Error> {
    let mut writer = RdfXmlWriter { text: String::new(), namespaces: prefixes.0.clone(), later: Vec::new(), cells: 0 };
    for description in descriptions {
        writer.later.push(description);
        while let Some((subject, pairs)) = writer.later.pop() {
            writer.text.push('\n');
            writer.node(subject.as_ref(), &pairs, 1)?;
        }
    }
    let mut text = "<?xml version=\"1.0\"?>\n<rdf:RDF".to_owned();
    for (name, namespace) in &writer.namespaces {
        let _ = write!(text, "\n     xmlns{}{name}=\"{}\"", if name.is_empty() { "" } else { ":" }, escape(namespace));
    }
    Ok(text + ">" + &writer.text + "\n</rdf:RDF>\n")
}

struct RdfXmlWriter {
    text: String,
    namespaces: BTreeMap<String, String>,
    /// The cells of lists with literals, which RDF/XML has no short form for.
    later: Vec<Description>,
    cells: usize,
}

impl RdfXmlWriter {
    fn line(&mut self, depth: usize, pieces: &[&str]) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", depth.min(DEEPEST_INDENT)).chain(pieces.iter().copied()));
    }

    fn node(&mut self, subject: Option<&RdfTerm>, pairs: &Pairs, depth: usize) -> Result<(), Error> {
        let (tag, pairs) = match &pairs[..] {
            [(RdfTerm::Word(TYPE), class @ RdfTerm::Word(_)), rest @ ..] => (self.tag(class)?, rest),
            all => ("rdf:Description".into(), all),
        };
        let about = subject.map_or(String::new(), |subject| reference("about", subject));
        self.line(depth, &["<", &tag, &about, if pairs.is_empty() { "/>" } else { ">" }]);
        for (predicate, object) in pairs {
            let tag = self.tag(predicate)?;
            self.property(&tag, object, depth + 1)?;
        }
        if !pairs.is_empty() {
            self.line(depth, &["</", &tag, ">"]);
        }
        Ok(())
    }

    fn property(&mut self, tag: &str, object: &RdfTerm, depth: usize) -> Result<(), Error> {
        match object {
            RdfTerm::Literal(literal) => {
                let attribute = match literal {
                    OwlLiteral::Simple { .. } => String::new(),
                    OwlLiteral::Language { lang, .. } => format!(" xml:lang=\"{}\"", escape(lang)),
                    OwlLiteral::Datatype { datatype_iri, .. } => {
                        format!(" rdf:datatype=\"{}\"", escape(&**datatype_iri))
                    }
                };
                self.line(depth, &["<", tag, &attribute, ">", &partial_escape(literal.literal()), "</", tag, ">"]);
            }
            RdfTerm::Blank(pairs) => {
                self.line(depth, &["<", tag, ">"]);
                self.node(None, pairs, depth + 1)?;
                self.line(depth, &["</", tag, ">"]);
            }
            RdfTerm::List(items)
                if items.is_empty() || items.iter().any(|item| matches!(item, RdfTerm::Literal(_))) =>
            {
                let mut rest = RdfTerm::Word("rdf:nil");
                for item in items.iter().rev() {
                    self.cells += 1;
                    let cell = RdfTerm::Label(format!("cell{}", self.cells));
                    self.later.push((Some(cell.clone()), pairs([("rdf:first", item.clone()), ("rdf:rest", rest)])));
                    rest = cell;
                }
                self.property(tag, &rest, depth)?;
            }
            RdfTerm::List(items) => {
                self.line(depth, &["<", tag, " rdf:parseType=\"Collection\">"]);
                for item in items {
                    match item {
                        RdfTerm::Blank(pairs) => self.node(None, pairs, depth + 1)?,
                        named => self.node(Some(named), &Pairs::new(), depth + 1)?,
                    }
                }
                self.line(depth, &["</", tag, ">"]);
            }
            named => self.line(depth, &["<", tag, &reference("resource", named), "/>"]),
        }
        Ok(())
    }

    /// The name of an element, for which a namespace is declared if need be.
    fn tag(&mut self, term: &RdfTerm) -> Result<Cow<'static, str>, Error> {
        let iri = match term {
            RdfTerm::Word(word) if !word.starts_with("swrl:") => return Ok((*word).into()),
            other => iri_of(other),
        };
        let namespace =
            iri.trim_end_matches(|it| starts_name(it) || matches!(it, '0'..='9' | '-' | '.' | '\u{300}'..='\u{345}'));
        let local = iri[namespace.len()..].trim_start_matches(|it| !starts_name(it));
        let namespace = &iri[..iri.len() - local.len()];
        let is_reserved = namespace == XML || namespace == RDF && RESERVED.split(' ').any(|word| word == local);
        if local.is_empty() || namespace.is_empty() || is_reserved {
            let message = format!("RDF/XML cannot name the property {}; write .ttl or .ofn", code(&iri));
            return Err(Error::new(message));
        }
        let known = self.namespaces.iter().rev().find(|known| known.1 == namespace).map(|known| known.0.clone());
        let name = known.unwrap_or_else(|| {
            let wished = (namespace == SWRL).then(|| "swrl".to_owned());
            let mut names = wished.into_iter().chain((1..).map(|number| format!("ns{number}")));
            let name = names.find(|name| !self.namespaces.contains_key(name)).unwrap_or_default();
            self.namespaces.insert(name.clone(), namespace.to_owned());
            name
        });
        Ok(if name.is_empty() { local.to_owned() } else { format!("{name}:{local}") }.into())
    }
}

fn iri_of(term: &RdfTerm) -> Cow<'_, str> {
    match term {
        RdfTerm::Iri(iri) => (&**iri).into(),
        RdfTerm::Word(word) => vocabulary::iri_of(word).unwrap_or_default().into(),
        _ => "".into(),
    }
}

fn reference(attribute: &str, term: &RdfTerm) -> String {
    match term {
        RdfTerm::Label(label) => format!(" rdf:nodeID=\"{label}\""),
        named => format!(" rdf:{attribute}=\"{}\"", escape(iri_of(named))),
    }
}
