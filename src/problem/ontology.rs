//! Included ontologies. Each is read as the .soqe text of its standard translation.
//!
//! A predicate is named by its label there. People also write the end of its IRI or its OBO id, which are aliases.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::Document;

/// For each other name of a predicate, its own.
pub(super) type Aliases = FxHashMap<Box<str>, Box<str>>;

#[cfg(feature = "owl")]
use crate::owl::alias;

#[cfg(not(feature = "owl"))]
fn alias(_: &str) -> Option<(&str, &str)> {
    None
}

/// The aliases of some translations, but those that could mean two things.
pub(super) fn aliases(ontologies: &[&Document]) -> Aliases {
    let (mut aliases, mut ambiguous) = (Aliases::default(), FxHashSet::default());
    for comments in ontologies.iter().filter_map(|ontology| ontology.statements().next_back()) {
        for (other, name) in comments.text(comments.extent()).lines().filter_map(alias) {
            if aliases.insert(other.into(), name.into()).is_some_and(|earlier| *earlier != *name) {
                ambiguous.insert(other);
            }
        }
    }
    if ontologies.len() > 1 {
        ambiguous.extend(ontologies.iter().flat_map(|ontology| ontology.whole().symbols().into_keys()));
    }
    aliases.retain(|other, _| !ambiguous.contains(&**other));
    aliases
}
