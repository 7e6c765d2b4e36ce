//! The record of an elimination: a set of closed formulas, and steps that replace some of its members.
//!
//! Each step keeps `∃ predicates: members` equivalent under the hypotheses around the derivation.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::bound::Signed;
use super::counting::Counted;
use super::recast::Recast;
use super::scan::Scan;
use super::synthesis::Gates;
use crate::logic::{Definition, Equation, Formula, Sign, Store, Symbol, SymbolSet, Var};
use crate::prove::Proof;

/// Positions in [`Derivation::members`].
pub type Ids = SmallVec<[usize; 4]>;

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub formula: Formula,
    /// The given member whose place this one takes in the result.
    pub origin: usize,
    /// The premise that it is a rewriting of. A given member is its own.
    pub parent: usize,
    pub live: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub predicates: Vec<Symbol>,
    /// The given members, then those that the steps add.
    pub members: Vec<Member>,
    pub given: usize,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub inference: Inference,
    pub removed: Ids,
    pub added: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Inference {
    /// Replaces members by their conjuncts.
    Conjuncts,
    /// Replaces members by [`super::normal_form`], with regard to these predicates.
    Normalisation(Vec<Symbol>),
    /// Replaces members by [`super::spread`], with regard to these predicates and to literals among the hypotheses.
    Spreading {
        predicates: Vec<Symbol>,
        known: Vec<Formula>,
    },
    /// Gives predicates constant values that make no member weaker.
    Purity(Vec<Signed>),
    /// Replaces a predicate by `witness`, or by a name for it.
    Substitution {
        reason: Reason,
        witness: Equation,
        name: Option<Symbol>,
    },
    InnerBlock(Box<InnerBlock>),
    Route(Box<RouteStep>),
}

impl Inference {
    /// The predicates that are gone after the step.
    pub fn eliminates(&self) -> SmallVec<[Symbol; 4]> {
        match self {
            Inference::Conjuncts
            | Inference::Normalisation(_)
            | Inference::Spreading { .. }
            | Inference::InnerBlock(_) => SmallVec::new(),
            Inference::Purity(values) => values.iter().map(|value| value.0).collect(),
            Inference::Substitution { witness, .. } => SmallVec::from_slice(&[witness.predicate]),
            Inference::Route(route) => SmallVec::from_slice(&route.predicates),
        }
    }
}

/// Why a predicate may be replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The first removed member is `∀u (X(u) ↔ δ)`.
    Definition,
    /// The first two removed members bound the predicate from above and from below by the same δ.
    EqualBounds,
    /// Ackermann's lemma: the occurrences of this sign bound the predicate by δ.
    Ackermann(Sign),
}

/// Replaces a subformula that starts with second-order quantifiers, and has none further in.
#[derive(Clone, Debug)]
pub struct InnerBlock {
    pub block: Formula,
    /// The constants that stand for the block's free variables in `inner`.
    pub constants: Vec<(Var, Symbol)>,
    pub inner: Derivation,
}

/// A step that takes search. It removes all members that mention `predicates`.
#[derive(Clone, Debug)]
pub struct RouteStep {
    pub predicates: Vec<Symbol>,
    /// Assumptions and other members that the step may use.
    pub hypotheses: Vec<Formula>,
    pub method: Method,
}

#[derive(Clone, Debug)]
pub enum Method {
    Contradiction(Arc<Proof>),
    Scan(Scan),
    /// The occurrences of `signs` are bounds. Unrolling them `depth` times gives consequences, from which the
    /// prover derives the members at `witnesses`.
    Unrolling {
        signs: Vec<Signed>,
        depth: usize,
        witnesses: Vec<Equation>,
        proof: Arc<Proof>,
    },
    /// The fixpoint lemma. The definition takes `lifted` as further arguments.
    Fixpoint {
        signs: Vec<Signed>,
        definition: Definition,
        lifted: Vec<Symbol>,
    },
    /// The predicates are propositions, and get the values of a circuit.
    Synthesis(Gates),
    /// Behmann's elimination.
    Counting(Counted),
    /// `inner` answers the restated problem, and `values` carry its witnesses over. Each obligation is among the proofs.
    Recast {
        recast: Recast,
        values: Vec<Equation>,
        proofs: Arc<[Proof]>,
        inner: Derivation,
    },
    /// The closed subformula `on` is true in the first branch and false in the second.
    CaseSplit {
        on: Formula,
        branches: [Derivation; 2],
    },
    /// The quantifiers above occurrences of `sign` become `functions`; after `inner`, `reversed` go again.
    Skolemisation {
        sign: Sign,
        functions: Vec<Symbol>,
        inner: Derivation,
        reversed: Vec<Symbol>,
    },
}

impl Method {
    /// The derivations inside it.
    pub fn nested(&self) -> &[Derivation] {
        match self {
            Method::CaseSplit { branches, .. } => branches,
            Method::Skolemisation { inner, .. } | Method::Recast { inner, .. } => std::slice::from_ref(inner),
            _ => &[],
        }
    }
}

impl Derivation {
    pub fn new(predicates: &[Symbol], formulas: &[Formula]) -> Self {
        let mut members = Vec::with_capacity(2 * formulas.len() + 2);
        members.extend(formulas.iter().enumerate().map(|(origin, &formula)| Member {
            formula,
            origin,
            parent: origin,
            live: true,
        }));
        Self { predicates: predicates.to_vec(), members, given: formulas.len(), steps: Vec::new() }
    }

    pub fn formula(&self, id: usize) -> Formula {
        self.members[id].formula
    }

    pub fn formulas(&self, ids: &[usize]) -> Vec<Formula> {
        ids.iter().map(|&id| self.formula(id)).collect()
    }

    pub fn given_formulas(&self) -> Vec<Formula> {
        self.members[..self.given].iter().map(|member| member.formula).collect()
    }

    pub fn live(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| member.live)
    }

    /// The live members, in the order of the given ones.
    pub fn remains(&self) -> Vec<Member> {
        let mut members: Vec<Member> = self.live().copied().collect();
        members.sort_by_key(|member| member.origin);
        members
    }

    /// The conjunction of the live members.
    pub fn result(&self, store: &mut Store) -> Formula {
        let parts: Vec<Formula> = self.remains().iter().map(|member| member.formula).collect();
        store.and(&parts)
    }

    /// Takes a step. Each conclusion comes with the removed member whose place it takes.
    pub fn record(&mut self, inference: Inference, removed: Ids, conclusions: &[(usize, Formula)]) -> Range<usize> {
        let start = self.members.len();
        for &(id, formula) in conclusions {
            self.members.push(Member { formula, origin: self.members[id].origin, parent: id, live: true });
        }
        removed.iter().for_each(|&id| self.members[id].live = false);
        self.steps.push(Step { inference, removed, added: start..self.members.len() });
        start..self.members.len()
    }

    /// Takes back all steps but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        let Some(first) = self.steps.get(count) else { return };
        self.members.truncate(first.added.start);
        for id in self.steps.drain(count..).flat_map(|step| step.removed) {
            self.members.get_mut(id).into_iter().for_each(|member| member.live = true);
        }
    }

    /// Takes back the rewritings after the last step that gained anything, so that what is left reads as it was written.
    pub fn drop_idle_steps(&mut self) {
        let is_idle = |step: &&Step| matches!(step.inference, Inference::Conjuncts | Inference::Normalisation(_));
        self.truncate(self.steps.len() - self.steps.iter().rev().take_while(is_idle).count());
    }

    /// The predicates that occur in live members.
    pub fn remaining(&self, store: &Store) -> Vec<Symbol> {
        let mut occurring = SymbolSet::default();
        self.live()
            .for_each(|member| store.each_atom(member.formula, &mut |atom| _ = occurring.insert(store.head(atom))));
        occurring.among(&self.predicates)
    }

    /// Whether the live members are first-order and free of the predicates.
    pub fn is_complete(&self, store: &Store) -> bool {
        self.live().all(|member| !store.is_second_order(member.formula)) && self.remaining(store).is_empty()
    }

    /// Visits each method that the witnesses come from, those inside others too.
    pub fn each_method<'a>(&'a self, visit: &mut impl FnMut(&'a Method)) {
        for step in &self.steps {
            if let Inference::Route(route) = &step.inference {
                visit(&route.method);
                route.method.nested().iter().for_each(|inner| inner.each_method(visit));
            }
        }
    }

    /// The Skolem symbols that the witnesses and the live members may have.
    pub fn choices(&self) -> Vec<Symbol> {
        let mut choices = Vec::new();
        self.each_method(&mut |method| match method {
            Method::Skolemisation { functions, .. } => choices.extend(functions),
            Method::Counting(counted) => choices.extend(&counted.choices),
            _ => {}
        });
        choices
    }

    /// The number of steps that its trace shows.
    pub fn length(&self) -> usize {
        let length = |step: &Step| match &step.inference {
            Inference::InnerBlock(block) => block.inner.length() + 2,
            Inference::Route(route) => match &route.method {
                Method::Scan(scan) => scan.steps.len() + usize::from(!scan.verbatim),
                Method::CaseSplit { branches, .. } => branches.iter().map(Derivation::length).sum::<usize>() + 3,
                Method::Skolemisation { inner, .. } => inner.length() + 2,
                Method::Recast { inner, .. } if !inner.steps.is_empty() => inner.length() + 2,
                _ => 1,
            },
            _ => 1,
        };
        self.steps.iter().map(length).sum()
    }
}
