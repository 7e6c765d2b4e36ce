//! What is found for one part, and how that is moved to another store.

use super::obstacle::Obstacle;
use super::solution::{Condition, Solution};
use crate::calculus::{Conjunct, Derivation, Sources};
use crate::logic::{Definition, Equation, Formula, Reach, Stop, Store, Symbol, Transfer};

/// A checked answer: with `remaining` quantified, the conjuncts are equivalent to the part.
#[derive(Clone, Debug)]
pub struct PartAnswer {
    /// It stays in the store where it was found.
    pub derivation: Derivation,
    /// The number of steps that its trace shows.
    pub length: usize,
    pub conjuncts: Vec<Conjunct>,
    pub remaining: Vec<Symbol>,
    /// For the predicates that went, in terms of those that remain. Smallest first.
    pub solutions: Vec<Solution>,
    /// For inner blocks.
    pub inner: Vec<Solution>,
    /// The Skolem symbols that any of these may have.
    pub choices: Vec<Symbol>,
}

impl PartAnswer {
    /// Takes the conjuncts of another complete answer to the same part.
    pub fn borrow_result(&mut self, other: PartAnswer, store: &mut Store) {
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
pub struct PartOutcome {
    /// Those that the work has added.
    pub definitions: Vec<Definition>,
    /// What the work has assumed, with the inequations of distinct constants.
    pub hypotheses: Vec<Formula>,
    /// The best answer with witnesses. At worst it is the part as it was given.
    pub witnessed: PartAnswer,
    /// A complete answer without witnesses, if `witnessed` is not complete.
    pub result: Option<Box<PartAnswer>>,
    pub obstacle: Option<Obstacle>,
    /// The guard that cut the work short.
    pub stop: Option<Stop>,
    /// The condition that the replay found broken. All else is then void.
    pub fault: Option<&'static str>,
}

impl PartOutcome {
    /// The complete answer, if there is one.
    pub fn best(&self) -> &PartAnswer {
        self.result.as_deref().unwrap_or(&self.witnessed)
    }

    /// The Skolem symbols that its answers may have.
    pub fn choices(&self) -> Vec<Symbol> {
        self.witnessed.choices.iter().chain(self.result.iter().flat_map(|part| &part.choices)).copied().collect()
    }

    /// Without its derivations, and without the definitions that only those use.
    pub fn moved(&self, mover: &mut Mover<'_>) -> Self {
        let mut definitions = self.definitions.clone();
        if !definitions.is_empty() {
            let used = Reach::of(mover.from, &definitions, self.formulas());
            definitions.retain(|definition| used.has(definition.equations[0].predicate));
        }
        let obstacle = |mover: &mut Mover<'_>, it: &Obstacle| Obstacle {
            predicates: mover.symbols(&it.predicates),
            resolvents: mover.formulas(&it.resolvents),
            ..it.clone()
        };
        Self {
            definitions: mover.definitions(&definitions),
            hypotheses: mover.formulas(&self.hypotheses),
            witnessed: mover.part(&self.witnessed),
            result: self.result.as_ref().map(|part| Box::new(mover.part(part))),
            obstacle: self.obstacle.as_ref().map(|it| obstacle(mover, it)),
            ..*self
        }
    }

    /// All that an answer may show of it.
    fn formulas(&self) -> impl Iterator<Item = Formula> {
        let pieces = [&self.witnessed].into_iter().chain(self.result.as_deref());
        let conjuncts = pieces.flat_map(|piece| &piece.conjuncts).map(|conjunct| conjunct.formula);
        let solutions = self.witnessed.solutions.iter().chain(&self.witnessed.inner).flat_map(Solution::formulas);
        conjuncts.chain(solutions).chain(self.obstacle.iter().flat_map(|obstacle| obstacle.resolvents.iter().copied()))
    }
}

pub struct Mover<'a> {
    pub transfer: &'a mut Transfer,
    pub from: &'a Store,
    pub to: &'a mut Store,
}

impl Mover<'_> {
    pub fn symbols(&mut self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().map(|&symbol| self.transfer.symbol(self.from, self.to, symbol)).collect()
    }

    pub fn formula(&mut self, formula: Formula) -> Formula {
        self.transfer.formula(self.from, self.to, formula)
    }

    pub fn formulas(&mut self, formulas: &[Formula]) -> Vec<Formula> {
        formulas.iter().map(|&formula| self.formula(formula)).collect()
    }

    pub fn equations(&mut self, equations: &[Equation]) -> Vec<Equation> {
        equations.iter().map(|equation| self.transfer.equation(self.from, self.to, equation)).collect()
    }

    pub fn definitions(&mut self, definitions: &[Definition]) -> Vec<Definition> {
        definitions.iter().map(|it| self.transfer.definition(self.from, self.to, it)).collect()
    }

    fn solutions(&mut self, solutions: &[Solution]) -> Vec<Solution> {
        let solution = |it: &Solution| Solution {
            witnesses: self.equations(&it.witnesses),
            parameters: Vec::new(),
            choices: self.symbols(&it.choices),
            condition: it
                .condition
                .map(|it| Condition { short: self.formula(it.short), whole: self.formula(it.whole) }),
        };
        solutions.iter().map(solution).collect()
    }

    fn part(&mut self, part: &PartAnswer) -> PartAnswer {
        PartAnswer {
            derivation: Derivation::default(),
            length: part.length,
            conjuncts: part
                .conjuncts
                .iter()
                .map(|it| Conjunct { formula: self.formula(it.formula), ..it.clone() })
                .collect(),
            choices: self.symbols(&part.choices),
            remaining: self.symbols(&part.remaining),
            solutions: self.solutions(&part.solutions),
            inner: self.solutions(&part.inner),
        }
    }
}
