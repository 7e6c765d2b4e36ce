//! The symbols for the entities and literals of an ontology. No two have one name.

use horned_owl::model::Individual;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::printable;
use super::model::{DataRange, Entity, EntityKind, Iri, Ontology, OwlLiteral, Text};
use super::names::{names, other_names};
use super::vocabulary;
use super::write::Manchester;
use crate::logic::{Formula, Store, Symbol, SymbolKind, Term};
use crate::problem::Translation;

const NAMED: &str = "owl:NamedIndividual";

/// The kind and the arity.
type SymbolShape = (SymbolKind, usize);
const CONSTANT: SymbolShape = (SymbolKind::Function, 0);
const CLASS: SymbolShape = (SymbolKind::Predicate, 1);

pub struct SymbolTable {
    pub store: Store,
    names: FxHashMap<Entity, String>,
    entities: FxHashMap<Entity, Symbol>,
    /// All that is no entity, by its text.
    others: FxHashMap<(String, SymbolShape), Symbol>,
    taken: FxHashSet<String>,
    /// All of it but the store and the formulas.
    translation: Translation,
}

impl SymbolTable {
    pub fn of(ontology: &Ontology) -> Self {
        let names = names(ontology);
        let aliases: Vec<_> = other_names(ontology, &names).into_iter().map(|(it, own)| (it, own.to_owned())).collect();
        let taken = names.values().chain(aliases.iter().map(|alias| &alias.0)).cloned().collect();
        let translation = Translation { is_ontology: true, aliases, ..Translation::default() };
        Self {
            store: Store::new(),
            names,
            entities: Default::default(),
            others: Default::default(),
            taken,
            translation,
        }
    }

    pub fn into_translation(self) -> Translation {
        Translation { store: self.store, ..self.translation }
    }

    fn entity(&mut self, kind: EntityKind, iri: &Iri) -> Symbol {
        let entity = (kind, iri.clone());
        if let Some(&known) = self.entities.get(&entity) {
            return known;
        }
        let shape = match kind {
            EntityKind::Individual => CONSTANT,
            EntityKind::Class | EntityKind::Datatype => CLASS,
            _ => (SymbolKind::Predicate, 2),
        };
        let symbol = match self.names.get(&entity) {
            Some(name) => self.store.add_symbol(name.as_str(), shape.1, shape.0),
            None => self.other(iri.to_string(), shape),
        };
        self.translation.iris.push((symbol, iri.underlying()));
        self.entities.insert(entity, symbol);
        symbol
    }

    fn other(&mut self, text: String, shape: SymbolShape) -> Symbol {
        *self.others.entry((text, shape)).or_insert_with_key(|(text, _)| {
            let escaped = |it: char| if it.is_control() { it.escape_default().to_string() } else { it.into() };
            let mut name = printable(&text.chars().map(escaped).collect::<String>());
            while !self.taken.insert(name.clone()) {
                name.push('\'');
            }
            self.store.add_symbol(name, shape.1, shape.0)
        })
    }

    /// Gives a class or a property its symbol.
    pub fn declare(&mut self, kind: EntityKind, iri: &Iri) {
        if matches!(kind, EntityKind::Class | EntityKind::ObjectProperty | EntityKind::DataProperty)
            && !vocabulary::is_built_in(iri)
        {
            self.entity(kind, iri);
        }
    }

    pub fn individual(&mut self, individual: &Individual<Text>) -> Term {
        let symbol = match individual {
            Individual::Named(name) => self.entity(EntityKind::Individual, name),
            Individual::Anonymous(name) => {
                let symbol = self.other(name.0.to_string(), CONSTANT);
                self.translation.anonymous.insert(symbol);
                symbol
            }
        };
        self.store.apply(symbol, &[])
    }

    pub fn literal(&mut self, literal: &OwlLiteral) -> Term {
        let symbol = self.other(format!("literal {}", Manchester(&in_full).literal(literal)), CONSTANT);
        self.store.apply(symbol, &[])
    }

    /// That `subject` is in a class or a datatype.
    pub fn member(&mut self, kind: EntityKind, iri: &Iri, subject: Term) -> Formula {
        let predicate = self.entity(kind, iri);
        self.store.atom(predicate, &[subject])
    }

    /// That `subject` is in a datatype with facets.
    pub fn restricted(&mut self, range: &DataRange, subject: Term) -> Formula {
        let predicate = self.other(Manchester(&in_full).range(range), CLASS);
        self.store.atom(predicate, &[subject])
    }

    pub fn link(&mut self, kind: EntityKind, property: &Iri, from: Term, to: Term) -> Formula {
        match vocabulary::word(property).as_deref() {
            Some("owl:topObjectProperty" | "owl:topDataProperty") => Formula::TRUE,
            Some("owl:bottomObjectProperty" | "owl:bottomDataProperty") => Formula::FALSE,
            _ => {
                let predicate = self.entity(kind, property);
                self.store.atom(predicate, &[from, to])
            }
        }
    }

    pub fn built_in(&mut self, name: &Iri, arguments: &[Term]) -> Formula {
        let predicate = self.other(format!("{name}/{}", arguments.len()), (SymbolKind::Predicate, arguments.len()));
        self.store.atom(predicate, arguments)
    }

    /// That `subject` is a named individual.
    pub fn named(&mut self, subject: Term) -> Formula {
        let predicate = self.other(NAMED.to_owned(), CLASS);
        self.store.atom(predicate, &[subject])
    }

    pub fn has_named(&self) -> bool {
        self.others.contains_key(&(NAMED.to_owned(), CLASS))
    }
}

fn in_full(iri: &Iri) -> String {
    vocabulary::word(iri).unwrap_or_else(|| format!("<{iri}>"))
}
