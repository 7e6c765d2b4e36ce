//! What a file in another format says, as formulas: the clauses of DIMACS, or the axioms of an ontology.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Formula, Store, Symbol};
use crate::syntax::{Span, SpanDiagnostic, code};

/// Its symbols join those of a problem by their names, which differ from each other.
#[derive(Debug, Default)]
pub struct Translation {
    pub store: Store,
    /// Closed and first-order. Their terms are numbered variables and constants.
    pub formulas: Vec<Formula>,
    /// Where each stands in the file, if that is known.
    pub spans: Vec<Span>,
    /// At places in the file. After an error there are no formulas.
    pub diagnostics: Vec<SpanDiagnostic>,
    pub eliminate: Vec<Symbol>,
    /// Otherwise it is propositional, so that witnesses exist and no number of steps should end the search for them.
    pub is_ontology: bool,
    /// Other names of predicates, each with the predicate's own.
    pub aliases: Vec<(String, String)>,
    /// The symbols that stand for IRIs.
    pub iris: Vec<(Symbol, Arc<str>)>,
    /// The constants that no other file can mean.
    pub anonymous: FxHashSet<Symbol>,
}

impl Translation {
    /// Without equality.
    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        self.store.symbols().skip(1)
    }

    /// The first way in which its names and those of another ontology are not one to one with their IRIs.
    pub(super) fn clash_with(&self, other: &Translation) -> Option<String> {
        fn entries(it: &Translation) -> impl Iterator<Item = (&str, (&str, usize))> {
            it.iris.iter().map(|(symbol, iri)| (it.store.name(*symbol), (&**iri, it.store.arity(*symbol))))
        }
        self.iris.first()?;
        let iris: FxHashMap<_, _> = entries(other).collect();
        let names: FxHashMap<_, _> = entries(other).map(|(name, iri)| (iri, name)).collect();
        entries(self).find_map(|(name, iri)| match (iris.get(name), names.get(&iri)) {
            (Some(earlier), _) if earlier.0 != iri.0 => {
                let (name, here, there) = (code(name), code(iri.0), code(earlier.0));
                Some(format!(
                    "{name} names {here} here and {there} in an earlier ontology, so the two are taken as one"
                ))
            }
            (None, Some(earlier)) => {
                let (iri, here, there) = (code(iri.0), code(name), code(earlier));
                Some(format!("{iri} is named {here} here and {there} in an earlier ontology, so it is taken as two"))
            }
            _ => None,
        })
    }
}

/// For each other name of a predicate, its own.
pub(super) type Aliases = FxHashMap<Box<str>, Box<str>>;

/// The aliases of some translations, but those that could mean two things.
pub(super) fn aliases(translations: &[Arc<Translation>]) -> Aliases {
    let (mut aliases, mut ambiguous) = (Aliases::default(), FxHashSet::default());
    for (other, name) in translations.iter().flat_map(|translation| &translation.aliases) {
        if aliases.insert(other[..].into(), name[..].into()).is_some_and(|earlier| *earlier != **name) {
            ambiguous.insert(&other[..]);
        }
    }
    if translations.len() > 1 {
        ambiguous.extend(translations.iter().flat_map(|it| it.symbols().map(|symbol| it.store.name(symbol))));
    }
    aliases.retain(|other, _| !ambiguous.contains(&**other));
    aliases
}
