//! The whole problem, with the answers of its parts copied back into its store.

use std::ops::Range;
use std::sync::Arc;

use super::job::Tie;
use super::piece::{Condition, Obstacle, Piece, Solution, Solved, Sources};
use super::problem::Problem;
use super::record::Recorded;
use super::start::Start;
use crate::logic::{Definition, Formula, Reach, Store, Symbol, Transfer};

#[derive(Clone)]
pub struct Member {
    pub formula: Formula,
    /// The position of the problem's formula whose place it takes.
    pub input: usize,
    /// The problem's formulas that it was derived from.
    pub sources: Sources,
    /// A step has made it.
    pub is_new: bool,
    /// No part has replaced it.
    pub is_live: bool,
}

/// The answer to one part. A part that is placed later may start from what an earlier one left.
#[derive(Clone)]
pub struct Placed {
    pub record: Recorded,
    pub hypotheses: Vec<Formula>,
    pub remaining: Vec<Symbol>,
    /// For the predicates that went. There is at least one.
    pub solutions: Vec<Solution>,
    pub inner: Vec<Solution>,
    /// The members, none of them live, of a complete answer without witnesses.
    pub result: Option<Range<usize>>,
    pub definitions: Range<usize>,
    pub choices: Vec<Symbol>,
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone)]
pub struct Ledger {
    pub store: Store,
    /// The problem's, then those of the parts.
    pub definitions: Vec<Definition>,
    pub assumptions: Vec<Formula>,
    /// Those of the [`Start`], then those that the parts have left. The live ones are equivalent to the former.
    pub members: Vec<Member>,
    pub placed: Vec<Placed>,
    /// The predicates that no part has eliminated with a witness.
    pub open: Vec<Symbol>,
}

impl Ledger {
    /// Takes the problem's store.
    pub fn new(problem: &mut Problem, start: &Start) -> Self {
        let store = std::mem::take(&mut problem.store);
        let (definitions, assumptions) = (problem.definitions.clone(), problem.assumptions.clone());
        let given = |&(formula, input): &(Formula, usize)| Member {
            formula,
            input,
            sources: Sources::from_slice(&[input]),
            is_new: false,
            is_live: true,
        };
        let members = start.members.iter().map(given).collect();
        Self { store, definitions, assumptions, members, placed: Vec::new(), open: start.predicates.clone() }
    }

    pub fn live(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&id| self.members[id].is_live)
    }

    pub fn formulas(&self, ids: impl IntoIterator<Item = usize>) -> Vec<Formula> {
        ids.into_iter().map(|id| self.members[id].formula).collect()
    }

    /// Whether `false` is a member, so that nothing else matters.
    pub fn is_contradictory(&self) -> bool {
        self.members.iter().any(|member| member.formula == Formula::FALSE)
    }

    /// Puts the answers of some parts in the place of the members that they were given.
    pub fn place_all(&mut self, answers: impl IntoIterator<Item = (Vec<usize>, Tie, Arc<Solved>)>) {
        let first = self.placed.len();
        answers.into_iter().for_each(|(given, tie, solved)| self.place(given, tie, solved));
        let went = self.placed[first..].iter().flat_map(|placed| &placed.solutions[0].witnesses);
        let went = Reach::with(&self.store, &went.map(|witness| witness.predicate).collect::<Vec<_>>());
        self.open.retain(|&predicate| !went.has(predicate));
    }

    fn place(&mut self, given: Vec<usize>, tie: Tie, solved: Arc<Solved>) {
        let Tie { mut back, mut hypotheses } = tie;
        let Solved { store: from, witnessed, .. } = &*solved;
        let first_definition = self.definitions.len();
        if !solved.definitions.is_empty() {
            let used = Reach::of(from, &solved.definitions, solved.formulas());
            let used = solved.definitions.iter().filter(|definition| used.has(definition.equations[0].predicate));
            self.definitions.extend(used.map(|definition| back.definition(from, &mut self.store, definition)));
        }
        let left = self.add_members(&given, &mut back, from, witnessed, true);
        let result = solved.result.as_ref().map(|piece| self.add_members(&given, &mut back, from, piece, false));
        given.iter().for_each(|&id| self.members[id].is_live = false);
        let inputs = solved.obstacle.as_ref().map(|obstacle| self.sources(&given, &obstacle.inputs));
        let mut copier = Copier { back: &mut back, from, to: &mut self.store };
        hypotheses.extend(copier.formulas(&solved.inequations));
        let obstacle = solved.obstacle.as_ref().zip(inputs).map(|(obstacle, inputs)| Obstacle {
            limit: obstacle.limit,
            predicates: copier.symbols(&obstacle.predicates),
            inputs: inputs.into_vec(),
            resolvents: copier.formulas(&obstacle.resolvents),
        });
        let mut choices = copier.symbols(&witnessed.choices);
        choices.extend(solved.result.iter().flat_map(|piece| copier.symbols(&piece.choices)));
        self.placed.push(Placed {
            hypotheses,
            remaining: copier.symbols(&witnessed.remaining),
            solutions: witnessed.solutions.iter().map(|solution| copier.solution(solution)).collect(),
            inner: witnessed.inner.iter().map(|solution| copier.solution(solution)).collect(),
            result,
            definitions: first_definition..self.definitions.len(),
            choices,
            obstacle,
            record: Recorded { solved, back, given, left },
        });
    }

    fn add_members(
        &mut self,
        given: &[usize],
        back: &mut Transfer,
        from: &Store,
        piece: &Piece,
        is_live: bool,
    ) -> Range<usize> {
        let first = self.members.len();
        for conjunct in &piece.conjuncts {
            let origin = &self.members[given[conjunct.origin]];
            self.members.push(match conjunct.untouched {
                true => Member { is_live, ..origin.clone() },
                false => Member {
                    formula: back.formula(from, &mut self.store, conjunct.formula),
                    input: origin.input,
                    sources: self.sources(given, &conjunct.sources),
                    is_new: true,
                    is_live,
                },
            });
        }
        first..self.members.len()
    }

    /// The problem's formulas behind some of the members that a part was given.
    fn sources(&self, given: &[usize], positions: &[usize]) -> Sources {
        let mut sources: Sources = positions.iter().flat_map(|&at| &self.members[given[at]].sources).copied().collect();
        sources.sort_unstable();
        sources.dedup();
        sources
    }
}

struct Copier<'a> {
    back: &'a mut Transfer,
    from: &'a Store,
    to: &'a mut Store,
}

impl Copier<'_> {
    fn symbols(&mut self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().map(|&symbol| self.back.symbol(self.from, self.to, symbol)).collect()
    }

    fn formula(&mut self, formula: Formula) -> Formula {
        self.back.formula(self.from, self.to, formula)
    }

    fn formulas(&mut self, formulas: &[Formula]) -> Vec<Formula> {
        formulas.iter().map(|&formula| self.formula(formula)).collect()
    }

    fn solution(&mut self, solution: &Solution) -> Solution {
        Solution {
            witnesses: solution
                .witnesses
                .iter()
                .map(|witness| self.back.equation(self.from, self.to, witness))
                .collect(),
            parameters: Vec::new(),
            choices: self.symbols(&solution.choices),
            condition: solution
                .condition
                .map(|Condition { short, whole }| Condition { short: self.formula(short), whole: self.formula(whole) }),
        }
    }
}
