//! `circumscribe P vary Z` adds `∀P' Z' (T[P', Z'] ∧ P' ≤ P → P ≤ P')`, for the theory `T` above it.
//!
//! `~P` turns the order round. With priorities there is one such formula for each, in which the higher ones are fixed
//! and the lower ones vary (Lifschitz).

use rustc_hash::{FxHashMap, FxHashSet};

use super::item::ProblemItem;
use super::report::Findings;
use super::signature::ProblemSignature;
use super::suggest::{similar, suggest};
use super::targets::Listed;
use super::translate::FormulaBuilder;
use crate::logic::{Formula, Node, Store, Symbol, SymbolKind, Term, Var};
use crate::syntax::{self, Kind, MAX_VARIABLES, SpanDiagnostic, StatementKind, code, variable_name};

/// Checks the predicates that each `circumscribe` lists, and marks them.
pub(super) fn check(items: &[&ProblemItem], signature: &mut ProblemSignature, report: &mut Findings) {
    for (position, item) in items.iter().enumerate().filter(|(_, item)| item.kind() == StatementKind::Circumscribe) {
        let mut seen = FxHashSet::default();
        for node in item.root().children().filter(|node| node.kind().is_named()) {
            let (place, name) = (item.name_place(node), node.name());
            let error = |fault: &str| SpanDiagnostic::error("scope", place.span, format!("{} {fault}", code(&name)));
            let absent = || error("does not occur in the formulas above, which are what is circumscribed");
            let Some(symbol) = Listed::of(item, node).resolve(signature, report) else {
                return report.add(place.file, suggest(absent(), similar(&name, signature, |_| true)));
            };
            let entry = &mut signature.entries[symbol];
            entry.is_varied = true;
            if !entry.in_formulas || entry.position > position {
                report.add(place.file, absent());
            } else if entry.definition.is_some() {
                report.add(place.file, error("is defined, so it cannot be circumscribed"));
            } else if !seen.insert(symbol) {
                report.add(place.file, error("is listed twice"));
            } else if seen.len().max(entry.arity) > MAX_VARIABLES {
                return report.error(
                    "limit",
                    place,
                    format!("this binds more than the limit of {MAX_VARIABLES} names"),
                );
            }
        }
    }
}

impl FormulaBuilder<'_> {
    /// That the predicates of a `circumscribe` statement are minimal in `theory`.
    pub(super) fn minimality(&mut self, item: &ProblemItem, theory: &[Formula]) -> Formula {
        let nodes: Vec<syntax::SyntaxNode<'_>> = item.root().children().collect();
        let starts = (0..nodes.len()).filter(|&start| start == 0 || nodes[start - 1].kind() == Kind::Priority);
        let levels: Vec<Formula> = starts.map(|start| self.first_is_minimal(&nodes[start..], theory)).collect();
        self.store.formula(Node::And(&levels))
    }

    /// That the predicates of the first priority among `nodes` are minimal, where the others vary.
    fn first_is_minimal(&mut self, nodes: &[syntax::SyntaxNode<'_>], theory: &[Formula]) -> Formula {
        let (mut copies, mut binders) = (FxHashMap::default(), Vec::new());
        let (mut premises, mut conclusions) = (Vec::new(), Vec::new());
        let end =
            nodes.iter().position(|node| matches!(node.kind(), Kind::Priority | Kind::Varied)).unwrap_or(nodes.len());
        for (position, node) in nodes.iter().enumerate().filter(|(_, node)| node.kind().is_named()) {
            let original = self.symbol(&node.name());
            let mut name = format!("{}'", node.name());
            while self.signature.find(&name).is_some() {
                name.push('\'');
            }
            let copy = self.store.add_symbol(name, self.store.arity(original), SymbolKind::Predicate);
            copies.insert(original, copy);
            binders.push(copy);
            if position < end {
                let is_maximised = position > 0 && nodes[position - 1].kind() == Kind::Maximised;
                let (smaller, larger) = if is_maximised { (original, copy) } else { (copy, original) };
                premises.push(self.inclusion(smaller, larger));
                conclusions.push(self.inclusion(larger, smaller));
            }
        }
        let store = &mut self.store;
        let theory = theory.iter().take_while(|_| !(self.is_stopped)());
        let theory: Vec<Formula> = theory.map(|&formula| rename(store, formula, &mut copies)).collect();
        let premise = store.formula(Node::And(&[theory, premises].concat()));
        let conclusion = store.formula(Node::And(&conclusions));
        let body = store.formula(Node::Implies(premise, conclusion));
        binders.iter().rev().fold(body, |body, &copy| store.formula(Node::ForallPredicate(copy, body)))
    }

    fn inclusion(&mut self, smaller: Symbol, larger: Symbol) -> Formula {
        let names: Vec<String> = (0..self.store.arity(smaller)).map(variable_name).collect();
        let variables: Vec<Var> = names.iter().map(|name| self.acquire(name)).collect();
        names.iter().for_each(|name| self.release(name));
        let arguments: Vec<Term> = variables.iter().map(|variable| variable.term()).collect();
        let implication = Node::Implies(self.store.atom(smaller, &arguments), self.store.atom(larger, &arguments));
        let body = self.store.formula(implication);
        self.universal(&variables, body)
    }
}

/// Replaces predicates by their copies. Each second-order binder of the new formula gets a symbol of its own.
fn rename(store: &mut Store, formula: Formula, copies: &mut FxHashMap<Symbol, Symbol>) -> Formula {
    match store.node(formula) {
        Node::Atom(atom) => match copies.get(&store.head(atom)) {
            Some(&copy) => store.atom(copy, &store.args_owned(atom)),
            None => formula,
        },
        node @ (Node::ForallPredicate(bound, body) | Node::ExistsPredicate(bound, body)) => {
            let quantifier =
                if matches!(node, Node::ForallPredicate(..)) { Node::ForallPredicate } else { Node::ExistsPredicate };
            let copy = store.add_symbol(store.name(bound).to_owned(), store.arity(bound), SymbolKind::Predicate);
            copies.insert(bound, copy);
            let body = rename(store, body, copies);
            store.formula(quantifier(copy, body))
        }
        _ => store.map_children(formula, |store, child| rename(store, child, copies)),
    }
}
