//! From a ground interpolant to one in the shared symbols.
//!
//! Each outermost term whose head belongs to one side becomes a variable: existential for A, which can supply the
//! term, and universal for B. A term's variable is bound inside those of its subterms.

use indexmap::IndexMap;

use super::colours::{Colours, Side};
use crate::logic::{Budget, Context, Formula, Node, Stop, Store, Term, Var};

/// The result is in negation normal form.
pub fn lift(store: &mut Store, ground: Formula, colours: &Colours, budget: &Budget) -> Result<Formula, Stop> {
    budget.spend(store.size(ground) as usize)?;
    let ground = Context::new(store, &[], budget).simplify(ground)?;
    let mut lifter = Lifter { colours, variables: IndexMap::new() };
    let mut formula = lifter.formula(store, ground);
    lifter.variables.sort_by_cached_key(|&term, _| store.weight(term));
    for &(var, side) in lifter.variables.values().rev() {
        budget.spend(store.size(formula) as usize)?;
        formula = store.quantify_inside(side.quantifier(), var, formula);
    }
    Context::new(store, &[], budget).simplify(formula)
}

struct Lifter<'a> {
    colours: &'a Colours,
    variables: IndexMap<Term, (Var, Side)>,
}

impl Lifter<'_> {
    fn formula(&mut self, store: &mut Store, formula: Formula) -> Formula {
        let Node::Atom(atom) = store.node(formula) else {
            return store.rebuild(formula, |store, child| self.formula(store, child));
        };
        let atom = self.term(store, atom);
        store.simple(Node::Atom(atom))
    }

    fn term(&mut self, store: &mut Store, term: Term) -> Term {
        if let Some(side) = self.colours.owner(store.head(term)) {
            return self.variables.entry(term).or_insert_with(|| (store.fresh_variable(), side)).0.term();
        }
        let mut arguments = store.args_owned(term);
        arguments.iter_mut().for_each(|argument| *argument = self.term(store, *argument));
        store.apply(store.head(term), &arguments)
    }
}
