//! Triples from RDF/XML and from Turtle, each with its place.

use oxrdfxml::RdfXmlParser;
use oxttl::TurtleParser;
use rustc_hash::FxHashSet;

use super::RdfGraph;
use crate::owl::error::Flaw;
use crate::owl::read::xml::{Plain, XmlContent, XmlDocument, XmlElement};
use crate::owl::vocabulary::{RDF, STANDARD_PREFIXES};
use crate::problem::Meter;
use crate::syntax::code;

pub fn read_xml(
    mut document: XmlDocument<'_>,
    mut root: XmlElement,
    base: &str,
    warnings: &mut Vec<Flaw>,
    meter: &Meter,
) -> Result<RdfGraph, Flaw> {
    let mut graph = RdfGraph::default();
    for (name, value) in &root.attributes {
        if let Some(prefix) = name.strip_prefix("xmlns") {
            graph.prefixes.insert(prefix.trim_start_matches(':').to_owned(), value.clone());
        }
    }
    let rdf = graph.prefixes.iter().find(|(name, namespace)| !name.is_empty() && *namespace == RDF);
    let rdf = rdf.map_or("rdf-".to_owned(), |(name, _)| name.clone());
    root.attributes.retain(|(name, _)| name.starts_with("xml") && *name != format!("xmlns:{rdf}"));
    root.attributes.push((format!("xmlns:{rdf}"), RDF.to_owned()));
    let has_default = root.attribute("xmlns").is_some_and(|namespace| !namespace.is_empty());
    let (mut plain, mut repair) = (Plain::default(), Repair { rdf, ids: FxHashSet::default(), strays: Vec::new() });
    plain.start(&root);
    while let Some(mut child) = document.next_child()? {
        meter.step()?;
        if repair.keeps(&mut child, has_default) {
            plain.element(&child);
        }
    }
    plain.end(&root);
    if let Some((at, name)) = repair.strays.first() {
        let others =
            if repair.strays.len() > 1 { format!(", like {} more", repair.strays.len() - 1) } else { String::new() };
        warnings.push(Flaw::new(*at, format!("{} is not RDF, and is left out{others}", code(name))));
    }
    let parser = || RdfXmlParser::new().lenient();
    let mut triples = parser().with_base_iri(base).unwrap_or_else(|_| parser()).for_slice(&plain.text);
    while let Some(triple) = triples.next() {
        meter.step()?;
        let at = plain.origin(triples.buffer_position() as usize);
        graph.add(triple.map_err(|error| Flaw::new(at, format!("this is not valid RDF/XML: {error}")))?, at);
    }
    Ok(graph)
}

/// Mends what the OWL API lets pass, and so real files have.
struct Repair {
    /// The prefix of the RDF namespace.
    rdf: String,
    ids: FxHashSet<String>,
    /// Elements and attributes without a namespace, such as a browser adds to a page that it saves.
    strays: Vec<(usize, String)>,
}

impl Repair {
    fn keeps(&mut self, element: &mut XmlElement, has_default: bool) -> bool {
        let has_default = element.attribute("xmlns").map_or(has_default, |namespace| !namespace.is_empty());
        let is_markup = element.attribute("xmlns") == Some("http://www.w3.org/1999/xhtml");
        if !element.name.contains(':') && (!has_default || is_markup) {
            self.strays.push((element.at, element.name.clone()));
            return false;
        }
        let (rdf, mut is_literal) = (&self.rdf, false);
        element.attributes.retain_mut(|(name, value)| {
            if matches!(name.as_str(), "about" | "ID" | "resource" | "parseType" | "type" | "datatype" | "nodeID") {
                *name = format!("{rdf}:{name}");
            }
            match name.split_once(':').filter(|parts| parts.0 == rdf).map(|parts| parts.1) {
                Some("ID") if !self.ids.insert(value.clone()) || value.starts_with(|it: char| it.is_ascii_digit()) => {
                    (*name, *value) = (format!("{rdf}:about"), format!("#{value}"));
                }
                Some("parseType") => is_literal = !matches!(value.as_str(), "Resource" | "Collection"),
                _ => {}
            }
            let is_stray = !name.contains(':') && name != "xmlns";
            self.strays.extend(is_stray.then(|| (element.at, name.clone())));
            !is_stray
        });
        if !is_literal {
            element.content.retain_mut(|content| match content {
                XmlContent::Element(child) => self.keeps(child, has_default),
                XmlContent::Text(_) => true,
            });
        }
        true
    }
}

pub fn read_turtle(text: &str, base: &str, meter: &Meter) -> Result<RdfGraph, Flaw> {
    let new = || {
        let with = |parser: TurtleParser, (name, iri): (&str, &str)| parser.with_prefix(name, iri).unwrap_or_default();
        STANDARD_PREFIXES.into_iter().fold(TurtleParser::new().lenient(), with)
    };
    let mut parser = new().with_base_iri(base).unwrap_or_else(|_| new()).low_level();
    let (mut graph, mut start, mut last_triple) = (RdfGraph::default(), 0, 0);
    while !parser.is_end() {
        // A line at a time gives each triple its place. The parser starts a long string again with each piece, so the
        // pieces grow while no triple comes.
        let least = (start + (start - last_triple) / 8).min(text.len());
        let end = text.as_bytes()[least..].iter().position(|&it| it == b'\n').map_or(text.len(), |it| least + it + 1);
        let is_last = start == end;
        if is_last {
            parser.end();
        } else {
            parser.extend_from_slice(&text.as_bytes()[start..end]);
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| match is_last && !text.trim_end().ends_with('.') {
                true => Flaw::new(text.trim_end().len(), "the file is cut short: its last statement does not end"),
                false => {
                    let message = format!("this is not valid Turtle: {}", error.message());
                    Flaw::new(error.location().start.offset as usize, message)
                }
            })?;
            meter.step()?;
            graph.add(triple, start);
            last_triple = end;
        }
        start = end;
    }
    graph.prefixes.extend(parser.prefixes().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())));
    Ok(graph)
}
