//! Rules that put an easier problem in the place of another, and say how its witnesses give those of the first.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::closure::Closing;
use super::grounding::{ground, is_entangled};
use super::lists::Lists;
use crate::logic::{Equation, Formula, Node, Stop, Store, Symbol, Term};

#[derive(Clone, Debug)]
pub enum Recast {
    /// Wherever some X will do, so does `template` at some values of new propositions. Each comes with its value in
    /// terms of that X. With `is_exact`, the premises make the template equal to X.
    Template { template: Equation, propositions: Vec<Equation>, is_exact: bool },
    /// See [`Closing`].
    Closure(Vec<Closing>),
    /// Grounds the premises, and gives each ground atom of the predicates one of these new propositions as its name.
    Grounding(Vec<Symbol>),
}

/// `∃ predicates: formulas` is equivalent to the problem, given the obligations.
pub struct Restated {
    pub predicates: Vec<Symbol>,
    pub formulas: Vec<Formula>,
    /// The problem's predicates in terms of these. One that is not listed keeps its witness.
    pub values: Vec<Equation>,
    /// What the hypotheses must entail.
    pub obligations: Vec<Formula>,
    /// Whether they may do so with the premises.
    pub from_premises: bool,
}

impl Recast {
    /// The predicates that it brings in.
    pub fn new_predicates(&self) -> Vec<Symbol> {
        match self {
            Recast::Template { propositions, .. } => propositions.iter().map(|equation| equation.predicate).collect(),
            Recast::Closure(_) => Vec::new(),
            Recast::Grounding(names) => names.clone(),
        }
    }

    /// `None` if the rule does not apply.
    pub fn apply(
        &self,
        store: &mut Store,
        premises: &[Formula],
        predicates: &[Symbol],
        lists: Lists<'_>,
    ) -> Result<Option<Restated>, Stop> {
        let (formulas, values, obligations) = (premises.to_vec(), Vec::new(), Vec::new());
        let mut restated =
            Restated { predicates: predicates.to_vec(), formulas, values, obligations, from_premises: false };
        match self {
            Recast::Template { template, propositions, is_exact } => {
                let is_closed = |e: &Equation| e.variables.is_empty() && store.free_variables(e.body).is_empty();
                let has_only_parameters =
                    store.free_variables(template.body).iter().all(|v| template.variables.contains(v));
                if predicates != [template.predicate]
                    || store.mentions(template.predicate, template.body)
                    || !has_only_parameters
                    || !propositions.iter().all(is_closed)
                {
                    return Ok(None);
                }
                lists
                    .budget
                    .spend(store.total_size(premises) as usize * (1 + store.size(template.body) as usize / 4))?;
                restated.formulas.iter_mut().for_each(|f| *f = store.expand_all(*f, std::slice::from_ref(template)));
                let claim = if *is_exact { exactness(store, template) } else { store.and(&restated.formulas) };
                restated.obligations.push(store.expand_all(claim, propositions));
                (restated.predicates, restated.values, restated.from_premises) =
                    (self.new_predicates(), vec![template.clone()], true);
            }
            Recast::Closure(closings) => {
                for closing in closings {
                    let is_new = restated.values.iter().all(|value| value.predicate != closing.designated.0);
                    let closed = closing.apply(store, &restated.formulas, predicates, lists.budget)?;
                    let Some(closed) = closed.filter(|_| is_new && predicates.contains(&closing.designated.0)) else {
                        return Ok(None);
                    };
                    restated.formulas = closed.formulas;
                    restated.values.push(closed.value);
                    restated.obligations.extend(closed.obligations);
                }
            }
            Recast::Grounding(names) => {
                restated.formulas = ground(store, premises, predicates, lists)?;
                let atoms = ground_atoms(store, &restated.formulas, predicates);
                if atoms.len() != names.len() || names.iter().any(|&name| store.arity(name) > 0) {
                    return Ok(None);
                }
                let named: FxHashMap<Term, Formula> =
                    atoms.iter().zip(names).map(|(&atom, &name)| (atom, store.atom(name, &[]))).collect();
                restated.formulas.iter_mut().for_each(|formula| *formula = renamed(store, *formula, &named));
                for atom in atoms {
                    let formula = store.formula(Node::Atom(atom));
                    restated.formulas.push(store.iff(named[&atom], formula));
                }
                restated.predicates.extend(names);
            }
        }
        let mut conjuncts = Vec::new();
        restated.formulas.iter().for_each(|&formula| store.conjuncts(formula, &mut conjuncts));
        Ok(Some(Restated { formulas: conjuncts, ..restated }))
    }
}

/// `∀u (X(u) ↔ body)`.
pub fn exactness(store: &mut Store, template: &Equation) -> Formula {
    let arguments: Vec<Term> = template.variables.iter().map(|var| var.term()).collect();
    let atom = store.atom(template.predicate, &arguments);
    let both = store.iff(atom, template.body);
    store.close_parameters(both)
}

/// The ground atoms with arguments that the predicates have in formulas that do more than bound them.
pub fn ground_atoms(store: &Store, formulas: &[Formula], predicates: &[Symbol]) -> Vec<Term> {
    let mut atoms = IndexSet::<Term, FxBuildHasher>::default();
    for &formula in formulas.iter().filter(|&&formula| is_entangled(store, formula, predicates)) {
        store.each_atom(formula, &mut |atom| {
            if store.is_ground(atom) && !store.args(atom).is_empty() && predicates.contains(&store.head(atom)) {
                atoms.insert(atom);
            }
        });
    }
    atoms.into_iter().collect()
}

fn renamed(store: &mut Store, formula: Formula, named: &FxHashMap<Term, Formula>) -> Formula {
    match store.node(formula) {
        Node::Atom(atom) => named.get(&atom).copied().unwrap_or(formula),
        _ => store.map_children(formula, |store, child| renamed(store, child, named)),
    }
}
