//! A witness of `wscan solve` as a class expression, with the names that its predicates have.

use horned_owl::model::Individual;

use super::concept::{Atom, Lexicon, Link, Symbols, roll};
use super::model::{Expression, Property, Text, class, iri};
use super::names::quoted;
use super::vocabulary;
use super::write::Manchester;
use crate::logic::{Equation, Store, Symbol, Term};

/// In Manchester syntax, if the predicate is unary and its witness is a class expression.
pub fn class_expression(store: &Store, witness: &Equation) -> Option<String> {
    if witness.variables.len() != 1 || store.free_variables(witness.body).iter().any(|it| *it != witness.variables[0]) {
        return None;
    }
    let mut names = NamesAsIris(Lexicon::default());
    let concept = roll(store, witness.body, &mut names)?;
    let name = |iri: &super::model::Iri| vocabulary::word(iri).unwrap_or_else(|| quoted(iri));
    Some(Manchester(&name).expression(&names.0.expression(&concept)))
}

/// Takes the names of symbols for IRIs.
struct NamesAsIris(Lexicon);

impl Symbols for NamesAsIris {
    fn atom(&mut self, store: &Store, atom: Term) -> Option<Atom> {
        let (predicate, name) = (store.head(atom), iri(store.name(store.head(atom))));
        let constant = |term: Term| -> Option<Individual<Text>> {
            (!term.is_var() && store.args(term).is_empty()).then(|| iri(store.name(store.head(term))).into())
        };
        let expression = match *store.args(atom) {
            [only] if only.is_var() => class(&name),
            [from, to] if from.is_var() && to.is_var() && predicate != Symbol::EQUALITY => {
                Expression::ObjectHasSelf(name.into())
            }
            [from, to] if from.is_var() || to.is_var() => {
                let i = constant(if from.is_var() { to } else { from })?;
                match (predicate, from.is_var()) {
                    (Symbol::EQUALITY, _) => Expression::ObjectOneOf(vec![i]),
                    (_, true) => Expression::ObjectHasValue { ope: name.into(), i },
                    (_, false) => Expression::ObjectHasValue { ope: Property::InverseObjectProperty(name.into()), i },
                }
            }
            _ => return None,
        };
        Some(self.0.atom(&expression))
    }

    fn link(&mut self, store: &Store, predicate: Symbol) -> Option<Link> {
        (predicate != Symbol::EQUALITY).then(|| Link::Role(self.0.role(&iri(store.name(predicate)).into())))
    }
}
