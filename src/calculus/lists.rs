//! Finite lists that hypotheses and definitions give: of the tuples at which a predicate may hold, or of all elements.

use smallvec::SmallVec;

use super::bound::split;
use crate::logic::{Budget, Definition, DefinitionKind, Formula, Junction, Node, Sign, Stop, Store, Symbol, Term, Var};

/// How many predicates a list is followed through, as from edges to their nodes.
const DEPTH: usize = 2;

pub type Tuple = SmallVec<[Term; 2]>;

/// Ground terms for some of the parameters.
type Pattern = SmallVec<[Option<Term>; 2]>;

#[derive(Clone, Copy)]
pub struct Lists<'a> {
    pub hypotheses: &'a [Formula],
    pub definitions: &'a [Definition],
    pub budget: &'a Budget,
}

impl Lists<'_> {
    /// Ground terms that name every element.
    pub fn domain(&self, store: &mut Store) -> Result<Option<Vec<Term>>, Stop> {
        let mut best: Option<Vec<Term>> = None;
        for &hypothesis in self.hypotheses {
            let normal = store.nnf(hypothesis, Sign::Positive);
            if let Node::Forall(var, body) = store.node(normal) {
                let body = store.substitute(body, &[(var, Var::parameter(0).term())]);
                let found = self.tuples(store, body, 1)?.map(|tuples| tuples.iter().map(|tuple| tuple[0]).collect());
                best = best.into_iter().chain(found).filter(|terms| !terms.is_empty()).min_by_key(Vec::len);
            }
        }
        Ok(best)
    }

    /// Tuples of ground terms outside of which a body over [`Var::parameter`] is false.
    pub fn tuples(&self, store: &mut Store, body: Formula, arity: usize) -> Result<Option<Vec<Tuple>>, Stop> {
        let normal = store.nnf(body, Sign::Positive);
        let cases = self.cases(store, normal, arity, DEPTH)?;
        Ok(cases.into_iter().map(|case| case.into_iter().collect()).collect())
    }

    /// Whether the predicate evidently holds at the tuple.
    pub fn holds_at(&self, store: &mut Store, predicate: Symbol, tuple: &[Term]) -> Result<bool, Stop> {
        let denial = self.bound(store, predicate, Sign::Positive)?;
        Ok(store.at_arguments(denial, tuple) == Formula::FALSE)
    }

    /// A body over [`Var::parameter`] that holds wherever the literal of this sign does not.
    fn bound(&self, store: &mut Store, predicate: Symbol, sign: Sign) -> Result<Formula, Stop> {
        self.budget.spend(self.hypotheses.len() + self.definitions.len() / 4)?;
        let mut conditions = Vec::new();
        let lets = self.definitions.iter().filter(|definition| definition.kind == DefinitionKind::Let);
        if let Some(equation) = lets.flat_map(|definition| &definition.equations).find(|e| e.predicate == predicate) {
            let parameters: Tuple = (0..store.arity(predicate)).map(|i| Var::parameter(i).term()).collect();
            let body = store.instantiate(equation, &parameters);
            conditions.push(store.nnf(body, !sign));
        }
        for &hypothesis in self.hypotheses {
            conditions
                .extend(split(store, hypothesis, (predicate, sign), false, self.budget)?.map(|found| found.condition));
        }
        Ok(store.and(&conditions))
    }

    /// Cases of which one applies wherever a negation normal form holds.
    fn cases(&self, store: &mut Store, formula: Formula, arity: usize, depth: usize) -> Result<Vec<Pattern>, Stop> {
        self.budget.spend(2)?;
        let anything = || Pattern::from_elem(None, arity);
        let position = |term: Term| (0..arity).find(|&i| Var::parameter(i).term() == term);
        let mut cases = Vec::new();
        match store.node(formula) {
            Node::False => {}
            Node::Atom(atom) if store.sides(atom).is_some() => {
                let (mut case, sides) = (anything(), store.args(atom));
                for (one, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
                    position(one).filter(|_| store.is_ground(other)).into_iter().for_each(|at| case[at] = Some(other));
                }
                cases.push(case);
            }
            Node::Atom(atom) if depth > 0 && store.args(atom).iter().any(|&argument| position(argument).is_some()) => {
                let (arguments, bound) = (store.args_owned(atom), self.bound(store, store.head(atom), Sign::Negative)?);
                for own in self.cases(store, bound, arguments.len(), depth - 1)? {
                    let mut case = anything();
                    arguments
                        .iter()
                        .zip(own)
                        .for_each(|(&a, term)| position(a).into_iter().for_each(|at| case[at] = term));
                    cases.push(case);
                }
            }
            Node::Forall(_, body) | Node::Exists(_, body) => return self.cases(store, body, arity, depth),
            Node::Or(_) => {
                for part in store.parts(Junction::Or, formula) {
                    cases.extend(self.cases(store, part, arity, depth)?);
                }
            }
            Node::And(_) => cases = self.joint_cases(store, formula, arity, depth)?,
            _ => cases.push(anything()),
        }
        if cases.contains(&anything()) {
            return Ok(vec![anything()]);
        }
        Ok(cases.into_iter().collect::<indexmap::IndexSet<_, rustc_hash::FxBuildHasher>>().into_iter().collect())
    }

    /// Each conjunct may fix the parameters that those with more to say have left open.
    fn joint_cases(
        &self,
        store: &mut Store,
        formula: Formula,
        arity: usize,
        depth: usize,
    ) -> Result<Vec<Pattern>, Stop> {
        let mut all = Vec::new();
        for part in store.parts(Junction::And, formula) {
            all.push(self.cases(store, part, arity, depth)?);
        }
        let open = |case: &Pattern| case.iter().filter(|term| term.is_none()).count();
        all.sort_by_key(|cases| (cases.iter().map(open).max(), cases.len()));
        let mut joint = vec![Pattern::from_elem(None, arity)];
        for cases in all {
            self.budget.spend(joint.len() * cases.len())?;
            let extended = |old: &Pattern| -> Vec<Pattern> {
                let adds = |new: &Pattern| old.iter().zip(new).any(|(old, new)| old.is_none() && new.is_some());
                match cases.iter().all(adds) {
                    true => {
                        cases.iter().map(|new| old.iter().zip(new).map(|(old, new)| old.or(*new)).collect()).collect()
                    }
                    false => vec![old.clone()],
                }
            };
            joint = joint.iter().flat_map(extended).collect();
        }
        Ok(joint)
    }
}
