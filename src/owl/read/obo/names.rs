//! The IRIs of OBO's identifiers and tags.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::Stanza;
use crate::owl::error::Flaw;
use crate::owl::model::{Iri, Iris};
use crate::owl::vocabulary::{self, OBO, OBO_IN_OWL};

/// The tags whose property is not `oboInOwl:` and the tag, or has a label: the tag, the property and the label.
const TAGS: [(&str, &str, &str); 25] = [
    ("name", "rdfs:label", ""),
    ("comment", "rdfs:comment", ""),
    ("remark", "rdfs:comment", ""),
    ("is_obsolete", "owl:deprecated", ""),
    ("def", "IAO:0000115", "definition"),
    ("expand_expression_to", "IAO:0000424", "expand expression to"),
    ("expand_assertion_to", "IAO:0000425", "expand assertion to"),
    ("is_anti_symmetric", "IAO:0000427", "antisymmetric property"),
    ("replaced_by", "IAO:0100001", "term replaced by"),
    ("shorthand", "shorthand", "shorthand"),
    ("consider", "consider", "consider"),
    ("format-version", "hasOBOFormatVersion", "has_obo_format_version"),
    ("namespace", "hasOBONamespace", "has_obo_namespace"),
    ("xref", "hasDbXref", "database_cross_reference"),
    ("alt_id", "hasAlternativeId", "has_alternative_id"),
    ("subset", "inSubset", "in_subset"),
    ("scope", "hasScope", "has_scope"),
    ("BROAD", "hasBroadSynonym", "has_broad_synonym"),
    ("NARROW", "hasNarrowSynonym", "has_narrow_synonym"),
    ("EXACT", "hasExactSynonym", "has_exact_synonym"),
    ("RELATED", "hasRelatedSynonym", "has_related_synonym"),
    ("has_synonym_type", "hasSynonymType", "has_synonym_type"),
    ("subsetdef", "SubsetProperty", "subset_property"),
    ("synonymtypedef", "SynonymTypeProperty", "synonym_type_property"),
    ("namespace-id-rule", "NamespaceIdRule", "namespace-id-rule"),
];

#[derive(Default)]
pub struct OboNames {
    /// The header's `ontology`.
    pub ontology: String,
    pub id_spaces: FxHashMap<String, String>,
    /// For a relation with an identifier such as `part_of`, the one that its `xref` gives. One in the Relation
    /// Ontology takes the place of any identifier.
    pub shorthands: FxHashMap<String, String>,
    pub metadata_tags: FxHashSet<String>,
    pub class_level: FxHashSet<String>,
    /// The properties of the tags that were met, with their labels.
    pub tags: FxHashMap<String, (Iri, String)>,
    iris: Iris,
}

impl OboNames {
    pub fn of(stanzas: &[Stanza<'_>]) -> Result<Self, Flaw> {
        let mut names = Self { ontology: "TEMP".to_owned(), ..Self::default() };
        for stanza in stanzas.iter().filter(|stanza| matches!(stanza.kind, "" | "Typedef")) {
            for mut line in stanza.lines.iter().copied() {
                let id = stanza.id.clone();
                match (stanza.kind, line.tag) {
                    ("", "ontology") => names.ontology = line.text(),
                    ("", "idspace") => names.id_spaces.extend([(line.word()?, line.word()?)]),
                    ("Typedef", "xref") => {
                        let (xref, _) = line.xref("!");
                        let is_preferred = xref.starts_with("BFO") || xref.starts_with("RO");
                        let is_name = if id.contains(':') { xref.starts_with("RO:") } else { xref.contains(':') };
                        if is_name && (is_preferred || !names.shorthands.contains_key(&id)) {
                            names.shorthands.insert(id, xref);
                        }
                    }
                    ("Typedef", "is_metadata_tag") if line.text() == "true" => names.metadata_tags.extend([id]),
                    ("Typedef", "is_class_level") if line.text() == "true" => names.class_level.extend([id]),
                    _ => {}
                }
            }
        }
        Ok(names)
    }

    pub fn iri(&mut self, id: &str) -> Iri {
        let id = self.shorthands.get(id).map_or(id, String::as_str);
        let text = match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn", _)) => id.to_owned(),
            Some((space, local)) => match self.id_spaces.get(space) {
                Some(namespace) => format!("{namespace}{local}"),
                None => vocabulary::iri_of(id).unwrap_or_else(|| obo_iri(space, local)),
            },
            None => format!("{OBO}{}#{}", self.ontology, escaped(id)),
        };
        self.iris.get(&text)
    }

    /// The annotation property for a tag or a qualifier.
    pub fn tag(&mut self, tag: &str) -> Iri {
        if let Some((iri, _)) = self.tags.get(tag) {
            return iri.clone();
        }
        let is_macro = tag.starts_with("treat-xrefs-as-") || tag == "logical-definition-view-relation";
        let known = TAGS.iter().find(|known| known.0 == tag);
        let (property, label) = known.map_or((tag, if is_macro { tag } else { "" }), |known| (known.1, known.2));
        let iri =
            if property.contains(':') { self.iri(property) } else { self.iris.get(&format!("{OBO_IN_OWL}{property}")) };
        self.tags.insert(tag.to_owned(), (iri.clone(), label.to_owned()));
        iri
    }
}

/// The IRI of `space:local` among the OBO Foundry's.
pub fn obo_iri(space: &str, local: &str) -> String {
    format!("{OBO}{space}{}{}", if local.contains('_') { "#_" } else { "_" }, escaped(local))
}

fn escaped(local: &str) -> String {
    let mut text = String::with_capacity(local.len());
    for byte in local.bytes() {
        if byte.is_ascii_alphanumeric() || b".-*_".contains(&byte) {
            text.push(char::from(byte));
        } else {
            text += &format!("%{byte:02X}");
        }
    }
    text
}
