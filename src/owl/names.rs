//! The names by which people know the entities of an ontology.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::printable;
use super::model::{Entity, EntityKind, Iri, Ontology, local_name};
use super::vocabulary::{self, OBO};

/// A label that is longer names nothing.
const LONGEST_LABEL: usize = 200;

/// For each entity a name that no other has: its label, or else the last part of its IRI, or else the IRI.
pub fn names(ontology: &Ontology) -> FxHashMap<Entity, String> {
    let labels = ontology.labels();
    let mut open: Vec<Entity> =
        ontology.entities().into_iter().filter(|it| it.0 != EntityKind::AnnotationProperty).collect();
    let label = |iri: &Iri| labels.get(iri).filter(|label| label.len() <= LONGEST_LABEL).map(|it| it.trim().to_owned());
    let (mut names, mut taken) = (FxHashMap::default(), FxHashSet::default());
    for round in 0..4 {
        let wish = |(kind, iri): &Entity| {
            printable(&match round {
                0 => vocabulary::word(iri).or_else(|| label(iri)).unwrap_or_else(|| local_name(iri).to_owned()),
                1 => label(iri).map_or(iri.to_string(), |label| format!("{label} ({})", local_name(iri))),
                2 if *kind == EntityKind::Class => iri.to_string(),
                _ => format!("{iri} ({kind:?})"),
            })
        };
        let mut counts = FxHashMap::<String, [usize; 2]>::default();
        open.iter().for_each(|it| counts.entry(wish(it)).or_default()[usize::from(it.0 == EntityKind::Class)] += 1);
        open.retain(|entity| {
            // A class has the first right to a name that it shares with entities of other kinds.
            let (mut name, is_class) = (wish(entity), entity.0 == EntityKind::Class);
            let is_alone = if is_class { counts[&name][1] == 1 } else { counts[&name] == [1, 0] };
            while round == 3 && taken.contains(&name) {
                name.push('\'');
            }
            let is_named = (round == 3 || is_alone) && taken.insert(name.clone());
            names.extend(is_named.then(|| (entity.clone(), name)));
            !is_named
        });
    }
    names
}

/// What else a class or a property goes by, with its name: its other labels, the last part of its IRI, and its OBO
/// identifier. One that could mean two is left out.
pub fn other_names<'a>(ontology: &Ontology, names: &'a FxHashMap<Entity, String>) -> BTreeMap<String, &'a str> {
    let is_predicate = |kind| matches!(kind, EntityKind::Class | EntityKind::ObjectProperty | EntityKind::DataProperty);
    let predicates = names.iter().filter(|((kind, iri), _)| is_predicate(*kind) && !vocabulary::is_built_in(iri));
    let mut labels = FxHashMap::<&Iri, Vec<&str>>::default();
    ontology.all_labels().for_each(|(iri, label, _)| labels.entry(iri).or_default().push(label.trim()));
    let mut meanings: FxHashMap<String, Option<&str>> = names.values().map(|name| (name.clone(), None)).collect();
    for ((_, iri), name) in predicates {
        let id = iri.strip_prefix(OBO).map(|id| id.replacen('_', ":", 1));
        for other in labels.get(iri).into_iter().flatten().copied().chain([local_name(iri)]).chain(id.as_deref()) {
            let meaning = meanings.entry(printable(other)).or_insert(Some(name));
            *meaning = meaning.filter(|meaning| meaning == name);
        }
    }
    meanings.into_iter().filter_map(|(other, name)| Some((other, name?))).collect()
}

/// A name as Manchester syntax writes it.
pub fn quoted(name: &str) -> String {
    const KEYWORDS: [&str; 12] =
        ["and", "or", "not", "some", "only", "value", "min", "max", "exactly", "inverse", "that", "Self"];
    let is_word = name.chars().all(|character| character.is_alphanumeric() || "_-:".contains(character));
    if is_word && !KEYWORDS.contains(&name) { name.to_owned() } else { crate::syntax::quote(name) }
}
