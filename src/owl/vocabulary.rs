//! The IRIs that OWL itself gives a meaning.

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub const LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub const STRING: &str = "http://www.w3.org/2001/XMLSchema#string";

/// The prefixes that need no declaration.
pub const STANDARD_PREFIXES: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// The kinds of entity, in the order in which files list them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EntityKind {
    AnnotationProperty,
    Datatype,
    ObjectProperty,
    DataProperty,
    Class,
    Individual,
}

/// `owl:Thing` for its IRI, and likewise for all of RDF, RDFS, OWL, XML Schema and SWRL.
pub fn word(iri: &str) -> Option<String> {
    let mut prefixes = STANDARD_PREFIXES.iter().chain(&[("swrl", SWRL)]);
    prefixes.find_map(|(name, namespace)| Some(format!("{name}:{}", iri.strip_prefix(namespace)?)))
}

/// The IRI of such a word.
pub fn iri_of(word: &str) -> Option<String> {
    let (prefix, local) = word.split_once(':')?;
    let (_, namespace) = STANDARD_PREFIXES.iter().chain(&[("swrl", SWRL)]).find(|known| known.0 == prefix)?;
    Some(format!("{namespace}{local}"))
}

pub fn is_built_in(iri: &str) -> bool {
    STANDARD_PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace))
}

/// The kind of a built-in entity, by its word.
pub fn kind_of(word: &str) -> Option<EntityKind> {
    Some(match word {
        "owl:topObjectProperty" | "owl:bottomObjectProperty" => EntityKind::ObjectProperty,
        "owl:topDataProperty" | "owl:bottomDataProperty" => EntityKind::DataProperty,
        "rdfs:label" | "rdfs:comment" | "rdfs:seeAlso" | "rdfs:isDefinedBy" | "owl:deprecated" | "owl:versionInfo" => {
            EntityKind::AnnotationProperty
        }
        "rdfs:Literal" | "rdf:PlainLiteral" | "rdf:XMLLiteral" | "rdf:langString" | "rdf:HTML" | "owl:real"
        | "owl:rational" => EntityKind::Datatype,
        _ if word.starts_with("xsd:") => EntityKind::Datatype,
        _ => return None,
    })
}
