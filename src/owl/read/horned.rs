//! Functional syntax and OWL/XML through the readers of `horned-owl`, with what they need around them: a limit on
//! depth, the standard prefixes, IRIs as the OWL API takes them, and errors that have a place.

use std::panic::{AssertUnwindSafe, catch_unwind};

use horned_owl::error::{HornedError, Location};
use horned_owl::io::{ParserConfiguration, StreamComponent, ofn, owx};
use horned_owl::model::{self as horned, Build, Component, MutableOntology};
use horned_owl::visitor::immutable::{Visit, Walk};
use rustc_hash::FxHashMap;

use super::tokens::{OPEN_STRING, first_token};
use super::xml::{Plain, XmlContent, XmlDocument, XmlElement};
use crate::owl::error::{Flaw, too_deep};
use crate::owl::model::{Axiom, Iri, Ontology, Text, iri};
use crate::owl::vocabulary::{OWL, STANDARD_PREFIXES};
use crate::problem::Meter;
use crate::syntax::{MAX_DEPTH, code};

/// The library reads a text in one call, with many times its size in memory, so it gets about so many bytes at a time.
const BATCH: usize = 16 << 10;

/// The ontology, and the IRIs that its stand-ins stand for.
pub fn read_functional(text: &str, meter: &Meter) -> Result<(Ontology, FxHashMap<Iri, Iri>), Flaw> {
    let prepared = Prepared::of(text, meter)?;
    let (whole, build, mut ontology) = (prepared.text.trim_end(), Build::<Text>::new(), Ontology::default());
    let ends = prepared.cuts.iter().copied().chain([whole.len()]);
    for (start, end) in [0].into_iter().chain(prepared.cuts.iter().copied()).zip(ends) {
        let head = if start == 0 { "" } else { &whole[..prepared.body] };
        let batch = [head, &whole[start..end], if end == whole.len() { "" } else { ")" }].concat();
        let read = || ofn::reader::read::<_, _, InOrder, _>(&mut batch.as_bytes(), ParserConfiguration::new(&build));
        let (axioms, prefixes) = match catch_unwind(AssertUnwindSafe(read)) {
            Ok(Ok(read)) => read,
            Ok(Err(error)) => {
                let offset = (start + offset_of(&error).unwrap_or(0)).saturating_sub(head.len());
                return Err(prepared.fault(text, offset, error));
            }
            Err(_) => return Err(Flaw::new(0, "the file has a construct that is not OWL 2, and cannot be read")),
        };
        for axiom in axioms.0.into_iter().filter(|it| start == 0 || !matches!(it.component, Component::OntologyID(_))) {
            meter.step()?;
            ontology.add(axiom);
        }
        if start == 0 {
            ontology.prefixes.extend(prefixes.mappings().map(|(name, namespace)| (name.clone(), namespace.clone())));
        }
    }
    Ok((ontology, prepared.originals))
}

/// The text as the library's grammar takes it.
struct Prepared {
    text: String,
    /// The offset after `Ontology(`.
    body: usize,
    /// The offsets between two axioms at which a batch ends.
    cuts: Vec<usize>,
    /// Offsets here and in the file, from which on the two run alike.
    marks: Vec<(usize, usize)>,
    originals: FxHashMap<Iri, Iri>,
}

const INVERSES: &str = "InverseObjectProperties";
const INVERSE: &str = "ObjectInverseOf";

/// The library takes only names in `InverseObjectProperties`. Around those names, this axiom says the same as one with
/// so many inverses.
fn without_inverses(inverses: usize) -> &'static str {
    if inverses == 1 { "EquivalentObjectProperties" } else { INVERSES }
}

/// The inverses among the tokens up to the end of the first bracket.
fn count_inverses(mut text: &str) -> usize {
    let (mut depth, mut count) = (0, 0);
    while let Some(token) = first_token(text).filter(|&token| token != INVERSES && (token != ")" || depth > 1)) {
        depth += i32::from(token == "(") - i32::from(token == ")");
        count += usize::from(token == INVERSE);
        text = &text[token.len()..];
    }
    count
}

impl Prepared {
    fn of(text: &str, meter: &Meter) -> Result<Self, Flaw> {
        let mut new = STANDARD_PREFIXES.map(|(name, namespace)| format!("Prefix({name}:=<{namespace}>) ")).concat();
        let (mut marks, mut originals) = (vec![(new.len(), 0)], FxHashMap::default());
        let (mut body, mut cuts) = (0, Vec::new());
        // The word before each open bracket.
        let (mut open, mut word, mut at) = (Vec::new(), "", 0);
        while let Some(token) = first_token(&text[at..]) {
            let is_needless = match token {
                INVERSE => open.last() == Some(&INVERSES),
                "(" => open.last() == Some(&INVERSES) && word == INVERSE,
                ")" => open.ends_with(&[INVERSES, INVERSE]),
                _ => false,
            };
            let mut replacement = is_needless.then(|| " ".to_owned());
            match token {
                "\"" => return Err(Flaw::new(at, OPEN_STRING)),
                "(" if open.len() >= MAX_DEPTH => return Err(too_deep(at)),
                "(" => open.push(word),
                ")" => open.truncate(open.len().saturating_sub(1)),
                INVERSES => replacement = Some(without_inverses(count_inverses(&text[at + token.len()..])).to_owned()),
                "DescriptionGraphRule" | "DescriptionGraph" => {
                    return Err(Flaw::new(at, "description graphs are not OWL 2, and cannot be read"));
                }
                _ if token.starts_with(|it: char| it.is_whitespace() && !it.is_ascii()) => {
                    replacement = Some(" ".into())
                }
                // A stand-in cannot be a namespace, since names are joined to it.
                _ if token.len() > 1 && token.starts_with('<') && open.last() != Some(&"Prefix") => {
                    let written = &token[1..token.len() - 1];
                    if oxiri::Iri::parse(written).is_err() {
                        let stand_in = format!("urn:stand-in:{}", originals.len());
                        replacement = Some(format!("<{stand_in}>"));
                        originals.insert(iri(&stand_in), iri(written));
                    }
                }
                _ if token.bytes().all(|byte| byte.is_ascii_digit()) && token.parse::<u32>().is_err() => {
                    return Err(Flaw::new(at, format!("a cardinality is past the limit of {}", u32::MAX)));
                }
                _ => {}
            }
            word = if token.trim().is_empty() || token.starts_with('#') { word } else { token };
            new += replacement.as_deref().unwrap_or(token);
            at += token.len();
            marks.extend(replacement.map(|_| (new.len(), at)));
            if token == "(" && body == 0 && open == ["Ontology"] {
                body = new.len();
            } else if token == ")" && open == ["Ontology"] {
                meter.step()?;
                cuts.extend((new.len() - cuts.last().unwrap_or(&body) > BATCH.max(4 * body)).then_some(new.len()));
            }
        }
        match open.last() {
            Some(word) => {
                let message = format!("the file is cut short, or lacks a `)`: it ends inside {}", code(word));
                Err(Flaw::new(text.trim_end().len(), message))
            }
            None => Ok(Self { text: new, body, cuts, marks, originals }),
        }
    }

    fn fault(&self, text: &str, offset: usize, error: HornedError) -> Flaw {
        let after = self.marks.partition_point(|mark| mark.0 <= offset);
        let (here, there) = self.marks[after.saturating_sub(1)];
        let at = (there + offset.saturating_sub(here)).min(text.len());
        let rest = text.get(at..).unwrap_or("").trim_start();
        match (error, rest.lines().next()) {
            (HornedError::ParserError(..), None) => Flaw::new(text.trim_end().len(), "the file is cut short"),
            (HornedError::ParserError(..), Some(line)) => {
                Flaw::new(text.len() - rest.len(), format!("this is not valid functional syntax: {}", code(line)))
            }
            (error, _) => Flaw::new(at, message_of(error)),
        }
    }
}

fn offset_of(error: &HornedError) -> Option<usize> {
    match error {
        HornedError::ParserError(_, location) | HornedError::ValidityError(_, location) => match location {
            Location::BytePosition(at) => Some(*at as usize),
            Location::ByteSpan(span) => Some(span.start as usize),
            Location::Unknown => None,
        },
        _ => None,
    }
}

fn message_of(error: HornedError) -> String {
    match error {
        HornedError::ValidityError(message, _) => message,
        HornedError::ParserError(cause, _) => cause.to_string(),
        other => other.to_string(),
    }
}

/// Takes the axioms as they come, where the library's own ontologies would shuffle them.
#[derive(Default)]
struct InOrder(Vec<Axiom>);

impl IntoIterator for InOrder {
    type Item = Axiom;
    type IntoIter = std::vec::IntoIter<Axiom>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl horned::Ontology<Text> for InOrder {
    type ComponentIter<'c> = std::slice::Iter<'c, Axiom>;

    fn iter(&self) -> Self::ComponentIter<'_> {
        self.0.iter()
    }
}

impl MutableOntology<Text> for InOrder {
    fn insert<A: Into<Axiom>>(&mut self, axiom: A) -> bool {
        self.0.push(axiom.into());
        true
    }

    fn take(&mut self, axiom: &Axiom) -> Option<Axiom> {
        self.0.iter().position(|other| other == axiom).map(|position| self.0.remove(position))
    }
}

/// OWL/XML. Each child of the root is read alone and with its IRIs written out, so one with a fault cannot spoil the
/// next.
pub fn read_owl_xml(mut document: XmlDocument<'_>, root: &XmlElement, meter: &Meter) -> Result<Ontology, Flaw> {
    let (name, version) = (root.attribute("ontologyIRI"), root.attribute("versionIRI"));
    let mut ontology = Ontology { iri: name.map(iri), version: version.map(iri), ..Ontology::default() };
    ontology.prefixes.extend(STANDARD_PREFIXES.map(|(name, namespace)| (name.to_owned(), namespace.to_owned())));
    let (base, build) = (root.attribute("xml:base").or(name).unwrap_or(""), Build::<Text>::new());
    while let Some(mut child) = document.next_child()? {
        meter.step()?;
        if let ("Prefix", Some(name), Some(namespace)) =
            (child.local_name(), child.attribute("name"), child.attribute("IRI"))
        {
            ontology.prefixes.insert(name.trim_end_matches(':').to_owned(), namespace.to_owned());
            continue;
        }
        let names = write_out(&mut child, base, &ontology)?;
        let mut plain = Plain::default();
        plain.text = format!("<Ontology xmlns=\"{OWL}\">");
        plain.element(&child);
        plain.text += "</Ontology>";
        let reader = owx::reader::read_to_stream(plain.text.as_bytes(), ParserConfiguration::new(&build));
        let read = catch_unwind(AssertUnwindSafe(|| reader.skip(1).collect::<Result<Vec<_>, _>>()));
        match read.ok().and_then(Result::ok).and_then(|read| <[_; 1]>::try_from(read).ok()) {
            Some([StreamComponent::Component(axiom)]) if count_names(&axiom) >= names => ontology.add(axiom),
            _ => {
                let name = code(&child.name);
                return Err(Flaw::new(child.at, format!("{name} is no axiom of OWL/XML, or has the wrong parts")));
            }
        }
    }
    Ok(ontology)
}

fn count_names(axiom: &Axiom) -> usize {
    struct Count(usize);
    impl Visit<Text> for Count {
        fn visit_iri(&mut self, _: &Iri) {
            self.0 += 1;
        }
        fn visit_variable(&mut self, _: &horned::Variable<Text>) {
            self.0 += 1;
        }
    }
    let mut walk = Walk::new(Count(0));
    walk.annotated_component(axiom);
    walk.into_visit().0
}

/// Makes every IRI absolute, and counts them.
fn write_out(element: &mut XmlElement, base: &str, ontology: &Ontology) -> Result<usize, Flaw> {
    let at = element.at;
    // The OWL API makes an IRI relative by cutting the base off, whatever that leaves.
    let absolute = |text: &str| {
        let scheme = text.split_once(':').map(|parts| parts.0).filter(|it| !it.contains(['/', '#']));
        if scheme.is_some() { text.to_owned() } else { format!("{base}{text}") }
    };
    let expanded = |text: &str| {
        let (prefix, local) = text.split_once(':').unwrap_or(("", text));
        let namespace = ontology.prefixes.get(prefix);
        let namespace = namespace.ok_or_else(|| Flaw::new(at, format!("the prefix of {} is not declared", code(text))));
        namespace.map(|namespace| format!("{namespace}{local}"))
    };
    element.name = element.local_name().to_owned();
    element.attributes.retain(|(name, _)| !name.starts_with("xmlns"));
    if element.name == INVERSES {
        let mut inverses = 0;
        for child in element.children().filter(|child| child.local_name() == INVERSE) {
            if let [name] = &mut child.children().collect::<Vec<_>>()[..] {
                let (attributes, name) = (std::mem::take(&mut name.attributes), name.name.clone());
                *child = XmlElement { name, attributes, content: Vec::new(), at: child.at };
                inverses += 1;
            }
        }
        element.name = without_inverses(inverses).to_owned();
    }
    let mut count = 0;
    for (name, value) in &mut element.attributes {
        match name.as_str() {
            "IRI" => *value = absolute(value),
            "abbreviatedIRI" => (*name, *value) = ("IRI".to_owned(), expanded(value)?),
            _ => continue,
        }
        count += 1;
    }
    if matches!(element.name.as_str(), "IRI" | "AbbreviatedIRI" | "Import") {
        let text = element.text();
        let whole = if element.name == "AbbreviatedIRI" { expanded(text.trim())? } else { absolute(text.trim()) };
        element.name = element.name.replace("Abbreviated", "");
        element.content = vec![XmlContent::Text(whole)];
        count += 1;
    } else if element.name == "Literal" {
        if element.children().next().is_some() {
            return Err(Flaw::new(at, "a literal holds an element; write its `<` as `&lt;`"));
        }
        if element.attribute("xml:lang").is_some_and(|language| !language.is_empty()) {
            element.attributes.retain(|(name, _)| name != "datatypeIRI");
        } else {
            element.attributes.retain(|(name, _)| name != "xml:lang");
        }
    }
    element.children().try_fold(count, |count, child| Ok(count + write_out(child, base, ontology)?))
}
