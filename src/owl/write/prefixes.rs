//! Short names for IRIs.

use std::collections::BTreeMap;

use crate::owl::model::Ontology;
use crate::owl::vocabulary::{STANDARD_PREFIXES, XML};

/// The prefixes of an ontology that every syntax can declare, and the standard ones.
pub struct Prefixes(pub BTreeMap<String, String>);

impl Prefixes {
    pub fn of(ontology: &Ontology) -> Self {
        let is_name = |name: &str| {
            name.is_empty()
                || name.starts_with(|first: char| first.is_ascii_alphabetic())
                    && is_plain(name)
                    && !name.to_ascii_lowercase().starts_with("xml")
        };
        let mut all = ontology.prefixes.clone();
        all.retain(|name, namespace| {
            is_name(name) && namespace != XML && oxiri::Iri::parse(namespace.as_str()).is_ok()
        });
        all.extend(STANDARD_PREFIXES.map(|(name, namespace)| (name.to_owned(), namespace.to_owned())));
        Self(all)
    }

    /// The prefix and the rest, where that is one word in every syntax.
    pub fn split<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        let splits = self.0.iter().filter_map(|(name, namespace)| Some((name.as_str(), iri.strip_prefix(namespace)?)));
        let is_word =
            |local: &str| local.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_') && is_plain(local);
        splits.filter(|(_, local)| is_word(local)).min_by_key(|(name, local)| (local.len(), name.is_empty()))
    }

    /// `prefix:local`, or else `<iri>`.
    pub fn short(&self, iri: &str) -> String {
        match self.split(iri) {
            Some((name, local)) => format!("{name}:{local}"),
            None => bracketed(iri),
        }
    }
}

/// Whatever the IRI holds, it ends at the closing bracket.
pub fn bracketed(iri: &str) -> String {
    format!("<{}>", iri.replace('<', "%3C").replace('>', "%3E").replace('\n', "%0A").replace('\r', "%0D"))
}

fn is_plain(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
}
