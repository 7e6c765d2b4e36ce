//! Demodulation: rewriting with unit equations, downwards in the term order.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::matching::{Bindings, matches};
use crate::logic::{Budget, Clause, Stop, Store, Symbol, Term};

#[derive(Clone, Copy)]
pub struct Rule {
    left: Term,
    right: Term,
    /// Every instance goes downwards.
    oriented: bool,
}

impl Rule {
    /// The directions in which the clause can rewrite, if it is a unit equation.
    pub fn all_of(store: &Store, clause: &Clause) -> Vec<Rule> {
        let &[literal] = clause.literals() else { return Vec::new() };
        let Some((a, b)) = store.sides(literal.atom()).filter(|_| literal.is_positive()) else { return Vec::new() };
        let rule = |(left, right): (Term, Term)| {
            let order = store.compare_terms(left, right);
            let mut determined = !left.is_var() && order != Some(Ordering::Less);
            store.each_variable(right, &mut |var| determined &= store.occurs(var.term(), left));
            determined.then_some(Rule { left, right, oriented: order.is_some() })
        };
        [(a, b), (b, a)].into_iter().filter_map(rule).collect()
    }

    fn apply(&self, store: &mut Store, term: Term) -> Option<Term> {
        let mut bindings = Bindings::new();
        let image =
            matches(store, self.left, term, &mut bindings).then(|| store.substitute_term(self.right, &bindings))?;
        (self.oriented || store.is_greater(term, image)).then_some(image)
    }

    /// Whether the rule rewrites the term or one of its subterms.
    pub fn reduces(&self, store: &mut Store, term: Term) -> bool {
        store.weight(term) >= store.weight(self.left)
            && (self.apply(store, term).is_some()
                || store.args_owned(term).iter().any(|&part| self.reduces(store, part)))
    }
}

/// Rules by the head of their left side, each with the number of its clause.
#[derive(Default)]
pub struct Rewriter {
    rules: FxHashMap<Symbol, Vec<(Rule, usize)>>,
    normal_forms: FxHashMap<Term, Term>,
}

impl Rewriter {
    pub fn add(&mut self, store: &Store, rule: Rule, owner: usize) {
        self.rules.entry(store.head(rule.left)).or_default().push((rule, owner));
        self.normal_forms = FxHashMap::default();
    }

    pub fn remove(&mut self, store: &Store, clause: &Clause, owner: usize) {
        for rule in Rule::all_of(store, clause) {
            self.rules.entry(store.head(rule.left)).or_default().retain(|entry| entry.1 != owner);
            self.normal_forms = FxHashMap::default();
        }
    }

    pub fn normal_form(&mut self, store: &mut Store, term: Term, budget: &Budget) -> Result<Term, Stop> {
        if self.rules.is_empty() || term.is_var() {
            return Ok(term);
        }
        if let Some(&known) = self.normal_forms.get(&term) {
            return Ok(known);
        }
        let mut current = term;
        loop {
            let mut arguments = store.args_owned(current);
            for argument in &mut arguments {
                *argument = self.normal_form(store, *argument, budget)?;
            }
            current = store.apply(store.head(current), &arguments);
            let rules = self.rules.get(&store.head(current)).map_or(&[][..], Vec::as_slice);
            let mut tried = 0;
            let next = rules.iter().inspect(|_| tried += 1).find_map(|entry| entry.0.apply(store, current));
            budget.spend(4 + tried)?;
            let Some(next) = next else { break };
            current = next;
            if current.is_var() {
                break;
            }
        }
        self.normal_forms.insert(term, current);
        Ok(current)
    }
}
