//! Finds the classes that a user names: by IRI, CURIE, label or the last part of the IRI.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::error::{Error, printable};
use super::model::{EntityKind, Iri, Ontology, local_name};
use super::read::{OntologyFiles, decode, obo_iri};
use super::vocabulary::{self, OBO};
use crate::syntax::code;

/// A term as it was given, with its file and line.
#[derive(Clone, Debug)]
pub struct GivenTerm {
    text: String,
    place: Option<(PathBuf, usize)>,
}

/// Terms that are given one by one, and then those of files as ROBOT takes them: one on a line, with `#` comments.
pub fn terms(given: &[String], paths: &[PathBuf], files: &dyn OntologyFiles) -> Result<Vec<GivenTerm>, Error> {
    let mut terms: Vec<GivenTerm> =
        given.iter().map(|text| GivenTerm { text: text.trim().to_owned(), place: None }).collect();
    for path in paths {
        let text = decode(&files.bytes(path)?).map_err(|error| not_text(error, path))?;
        for (line, number) in text.lines().zip(1..) {
            let is_comment = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with(char::is_whitespace);
            let end = line.match_indices('#').find(is_comment).map_or(line.len(), |(at, _)| at);
            let text = line[..end].trim_matches(|it: char| it.is_whitespace() || "\u{200B}\u{FEFF}\u{1A}".contains(it));
            terms.push(GivenTerm { text: text.to_owned(), place: Some((path.clone(), number)) });
        }
    }
    terms.retain(|term| !term.text.is_empty());
    Ok(terms)
}

fn not_text(error: Error, path: &Path) -> Error {
    if error.is_no_ontology() { Error::new("this is not a text file") } else { error }.in_file(Some(path))
}

pub struct TermFinder {
    /// The kind of an IRI that names several is `Class` if it can be.
    kinds: BTreeMap<Iri, EntityKind>,
    prefixes: BTreeMap<String, String>,
    /// By label, by the last part of the IRI, and by either in lower case.
    names: [FxHashMap<String, BTreeSet<Iri>>; 3],
}

impl TermFinder {
    pub fn of(ontologies: &[&Ontology]) -> Self {
        let (mut kinds, mut prefixes) = (BTreeMap::new(), BTreeMap::new());
        for ontology in ontologies.iter().rev() {
            prefixes.extend(ontology.prefixes.clone());
            for (kind, iri) in ontology.entities() {
                let known = kinds.entry(iri).or_insert(kind);
                *known = if kind == EntityKind::Class { kind } else { *known };
            }
        }
        let mut names: [FxHashMap<String, BTreeSet<Iri>>; 3] = Default::default();
        let labels = ontologies.iter().flat_map(|it| it.all_labels()).filter(|label| kinds.contains_key(label.0));
        let locals = kinds.keys().map(|iri| (1, iri, local_name(iri)));
        for (rank, iri, name) in labels.map(|(iri, label, _)| (0, iri, label.trim())).chain(locals) {
            names[rank].entry(name.to_owned()).or_default().insert(iri.clone());
            names[2].entry(name.to_lowercase()).or_default().insert(iri.clone());
        }
        Self { kinds, prefixes, names }
    }

    /// The classes of `eliminate` that are not kept. With no term to eliminate, all classes that are not.
    pub fn choose(&self, eliminate: &[GivenTerm], keep: &[GivenTerm]) -> Result<BTreeSet<Iri>, Error> {
        let is_class = |iri: &Iri| self.kinds[iri] == EntityKind::Class && !vocabulary::is_built_in(iri);
        let mut chosen = BTreeSet::new();
        for (term, iri) in self.find_all(eliminate)? {
            if !is_class(&iri) {
                let kind = match self.kinds[&iri] {
                    EntityKind::Class => "a class of OWL itself",
                    EntityKind::Datatype => "a datatype",
                    EntityKind::Individual => "an individual",
                    EntityKind::AnnotationProperty => "an annotation property",
                    EntityKind::ObjectProperty | EntityKind::DataProperty => {
                        "a property, which only `wscan solve` can eliminate"
                    }
                };
                return Err(term.error(format!("cannot forget {}: it is {kind}", code(&term.text))));
            }
            chosen.insert(iri);
        }
        if eliminate.is_empty() && !keep.is_empty() {
            chosen.extend(self.kinds.keys().filter(|iri| is_class(iri)).cloned());
        }
        let is_built_in =
            |term: &&GivenTerm| vocabulary::iri_of(&term.text).is_some() || vocabulary::is_built_in(&term.text);
        let keep: Vec<GivenTerm> = keep.iter().filter(|term| !is_built_in(term)).cloned().collect();
        for (_, iri) in self.find_all(&keep)? {
            chosen.remove(&iri);
        }
        Ok(chosen)
    }

    fn find_all(&self, terms: &[GivenTerm]) -> Result<Vec<(GivenTerm, Iri)>, Error> {
        let (mut found, mut unknown) = (Vec::new(), Vec::new());
        for term in terms.iter().flat_map(|term| self.readings(term)) {
            match &self.find(&term.text)[..] {
                [] => unknown.push(term),
                [iri] => found.push((term, iri.clone())),
                [first, second, ..] => {
                    let (name, both) = (code(&term.text), printable(&format!("<{first}> and <{second}>")));
                    return Err(term.error(format!("{name} names both {both}; give the IRI")));
                }
            }
        }
        let Some(first) = unknown.first() else { return Ok(found) };
        let mut message = format!("the ontology has no term `{}`", printable(&first.text));
        message.extend(self.nearest(&first.text).map(|name| format!("; did you mean `{}`?", printable(&name))));
        message.extend((unknown.len() > 1).then(|| format!(" (and {} more)", unknown.len() - 1)));
        Err(first.error(message))
    }

    /// A label may hold commas and spaces, so the text is taken apart only if it names nothing as a whole: an argument
    /// at its commas, and a line after its first column.
    fn readings(&self, term: &GivenTerm) -> Vec<GivenTerm> {
        let is_known = |text: &str| !self.find(text).is_empty();
        let part = |text: &str| GivenTerm { text: text.trim().to_owned(), ..term.clone() };
        if is_known(&term.text) {
            return vec![term.clone()];
        } else if term.place.is_some() {
            let first = term.text.split([',', ';', '\t', ' ']).next().filter(|it| it.contains(':'));
            let is_alone = |first: &&str| {
                !term.text[first.len()..].split([',', ';', '\t', ' ']).any(|it| it.contains(':') && is_known(it))
            };
            return vec![part(first.filter(is_alone).unwrap_or(&term.text))];
        }
        let (pieces, mut parts, mut start) = (term.text.split(',').collect::<Vec<_>>(), Vec::new(), 0);
        while start < pieces.len() {
            let mut ends = (start + 1..=pieces.len().min(start + 8)).rev();
            let end = ends.find(|&end| is_known(pieces[start..end].join(",").trim())).unwrap_or(start + 1);
            parts.push(part(&pieces[start..end].join(",")));
            start = end;
        }
        parts.retain(|part| !part.text.is_empty());
        parts
    }

    fn find(&self, text: &str) -> Vec<Iri> {
        let marks = [('<', '>'), ('\'', '\''), ('"', '"')];
        let bare = marks.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close)).unwrap_or(text);
        let expansions = bare.split_once(':').into_iter().flat_map(|(prefix, local)| {
            let declared = self.prefixes.get(prefix).map(|namespace| format!("{namespace}{local}"));
            let in_obo = if prefix == "obo" { format!("{OBO}{local}") } else { obo_iri(prefix, local) };
            declared.into_iter().chain(vocabulary::iri_of(bare)).chain([in_obo])
        });
        let mut iris = [bare.to_owned()].into_iter().chain(expansions);
        if let Some((iri, _)) = iris.find_map(|iri| self.kinds.get_key_value(iri.as_str())) {
            return vec![iri.clone()];
        }
        let [labels, locals, folded] = &self.names;
        let named = labels.get(bare).or_else(|| locals.get(bare)).or_else(|| folded.get(&bare.to_lowercase()));
        let all = named.into_iter().flatten().cloned();
        let classes: Vec<Iri> = all.clone().filter(|iri| self.kinds[iri] == EntityKind::Class).collect();
        if classes.is_empty() { all.collect() } else { classes }
    }

    /// The name that is fewest edits away, in the form in which the term was given.
    fn nearest(&self, text: &str) -> Option<String> {
        let text = text.trim_matches(['<', '>', '\'', '"']);
        let classes = self.kinds.iter().filter(|(_, kind)| **kind == EntityKind::Class).map(|(iri, _)| iri);
        let names: Vec<String> = if text.contains("://") {
            classes.map(|iri| iri.to_string()).collect()
        } else if text.contains(':') && !text.contains(' ') {
            classes.map(|iri| self.curie(iri)).collect()
        } else {
            self.names[..2].iter().flat_map(|names| names.keys().cloned()).collect()
        };
        let wanted: String = text.to_lowercase().chars().take(200).collect();
        let distance =
            |name: &String| strsim::osa_distance(&wanted, &name.to_lowercase().chars().take(200).collect::<String>());
        names.into_iter().map(|name| (distance(&name), name)).min().map(|(_, name)| name)
    }

    fn curie(&self, iri: &str) -> String {
        let in_obo = iri.strip_prefix(OBO).filter(|id| !id.contains(['#', '/'])).map(|id| id.replacen('_', ":", 1));
        let declared = self.prefixes.iter().filter_map(|(name, it)| Some(format!("{name}:{}", iri.strip_prefix(it)?)));
        in_obo.or_else(|| declared.min_by_key(String::len)).unwrap_or_else(|| iri.to_owned())
    }
}

impl GivenTerm {
    fn error(&self, message: String) -> Error {
        let (file, line) = self.place.clone().unzip();
        Error { message, file, place: line.map(|line| (line, 1)) }
    }
}
