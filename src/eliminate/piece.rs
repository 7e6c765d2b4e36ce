//! What is found for one part, in the part's own store.

use smallvec::SmallVec;

use crate::calculus::Derivation;
use crate::logic::{Definition, Equation, Formula, Stop, Store, Symbol};

/// A limit, with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Steps(u64),
    Witness(u64),
    Seconds(f64),
    Megabytes(usize),
    Cancelled,
    /// Every route ended by itself, so a higher limit would change nothing.
    Exhausted,
}

/// Why no first-order answer was found.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub limit: Limit,
    /// The predicates that the search was about.
    pub predicates: Vec<Symbol>,
    /// The positions in the problem's formulas, or the part's, of those that feed the growth.
    pub inputs: Vec<usize>,
    /// The first few growing resolvents, with their variables free.
    pub resolvents: Vec<Formula>,
}

/// Witnesses that work together.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// One for each predicate that went, in the order of the problem.
    pub witnesses: Vec<Equation>,
    /// Free predicates: every instance gives a witness.
    pub parameters: Vec<Symbol>,
    /// Skolem symbols: some value of them makes the witnesses right.
    pub choices: Vec<Symbol>,
    /// Present if there are choices.
    pub condition: Option<Condition>,
}

/// Where the result holds, some choices meet this, and any that meet it give a witness. For a universal block:
/// where the result fails, and a counterexample.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// What it asks of the choices, for a reader who takes the result as given.
    pub short: Formula,
    /// The same with the rest of the result, so that it alone makes the witnesses work.
    pub whole: Formula,
}

/// Positions of formulas, in ascending order.
pub type Sources = SmallVec<[usize; 2]>;

#[derive(Clone, Debug)]
pub struct Conjunct {
    pub formula: Formula,
    /// The member of the derivation that it is, or was made small from.
    pub member: usize,
    /// The given member whose place it takes.
    pub origin: usize,
    /// The given members that it was derived from.
    pub sources: Sources,
    /// It is that given member, as it was written.
    pub untouched: bool,
}

/// A checked answer: with `remaining` quantified, the conjuncts are equivalent to the part.
#[derive(Clone, Debug)]
pub struct Piece {
    pub derivation: Derivation,
    pub conjuncts: Vec<Conjunct>,
    pub remaining: Vec<Symbol>,
    /// For the predicates that went, in terms of those that remain. Smallest first.
    pub solutions: Vec<Solution>,
    /// For inner blocks.
    pub inner: Vec<Solution>,
    /// The Skolem symbols that any of these may have.
    pub choices: Vec<Symbol>,
}

impl Piece {
    /// Takes the conjuncts of another complete answer to the same part.
    pub fn borrow_result(&mut self, other: Piece, store: &mut Store) {
        self.conjuncts = other.conjuncts;
        self.choices.extend(other.choices);
        let result = self.conjuncts.iter().map(|conjunct| conjunct.formula);
        for condition in self.solutions.iter_mut().filter_map(|solution| solution.condition.as_mut()) {
            condition.whole = store.and(&[condition.short].into_iter().chain(result.clone()).collect::<Vec<_>>());
        }
    }

    /// For a result that has no model: it becomes `false`, and any value is a witness.
    pub fn contradict(&mut self, store: &Store) {
        let (sources, origin) = (Sources::from_iter(0..self.derivation.given), 0);
        self.conjuncts = vec![Conjunct { formula: Formula::FALSE, member: 0, origin, sources, untouched: false }];
        self.remaining.clear();
        let witnesses = self.derivation.predicates.iter().map(|&p| store.over_parameters(p, Formula::FALSE)).collect();
        self.solutions = vec![Solution { witnesses, ..Solution::default() }];
    }
}

#[derive(Debug)]
pub struct Solved {
    pub store: Store,
    /// Those that the work has added.
    pub definitions: Vec<Definition>,
    /// Inequations between distinct constants that the work has used beside its hypotheses.
    pub inequations: Vec<Formula>,
    /// The best answer with witnesses. At worst it is the part as it was given.
    pub witnessed: Piece,
    /// A complete answer without witnesses, if `witnessed` is not complete.
    pub result: Option<Box<Piece>>,
    pub obstacle: Option<Obstacle>,
    /// The guard that cut the work short.
    pub stop: Option<Stop>,
    /// The condition that the replay found broken. All else is then void.
    pub fault: Option<&'static str>,
}

impl Solution {
    /// The bodies and the condition.
    pub(super) fn formulas(&self) -> impl Iterator<Item = Formula> {
        let condition = self.condition.iter().flat_map(|condition| [condition.short, condition.whole]);
        self.witnesses.iter().map(|witness| witness.body).chain(condition)
    }
}

impl Solved {
    /// All that an answer may show of it.
    pub fn formulas(&self) -> impl Iterator<Item = Formula> {
        let pieces = [&self.witnessed].into_iter().chain(self.result.as_deref());
        let conjuncts = pieces.flat_map(|piece| &piece.conjuncts).map(|conjunct| conjunct.formula);
        let solutions = self.witnessed.solutions.iter().chain(&self.witnessed.inner).flat_map(Solution::formulas);
        conjuncts.chain(solutions).chain(self.obstacle.iter().flat_map(|obstacle| obstacle.resolvents.iter().copied()))
    }
}
