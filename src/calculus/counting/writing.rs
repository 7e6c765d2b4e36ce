//! The rule as a whole, and its diagrams written as formulas.

use rustc_hash::FxHashMap;

use super::diagram::{Space, Variable};
use super::shares::{Shares, Sharing};
use super::translate::{Vocabulary, translate};
use crate::circuit::{Bdd, Diagrams};
use crate::logic::{Budget, Equation, Formula, Junction, Quantifier, Sign, Stop, Store, Symbol, Term, Var};

/// Tests are numbered down from this.
const MOST_TESTS: usize = 1 << 27;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counted {
    pub result: Formula,
    pub witnesses: Vec<Equation>,
    /// Constants for the first elements of the cells.
    pub choices: Vec<Symbol>,
    /// That they are different elements of their cells, as far as those have enough.
    pub condition: Formula,
}

/// `None` if the formulas are not monadic, or `supply` has no more new constants.
pub fn count(
    store: &mut Store,
    formulas: &[Formula],
    predicates: &[Symbol],
    supply: &mut dyn FnMut(&mut Store) -> Option<Symbol>,
    budget: &Budget,
) -> Result<Option<Counted>, Stop> {
    budget.spend(4 * store.total_size(formulas) as usize)?;
    let whole = store.and(formulas);
    let whole = store.miniscoped(whole, Sign::Positive);
    let Some(mut vocabulary) = Vocabulary::of(store, whole, predicates) else { return Ok(None) };
    let (cells, kinds) = (1 << vocabulary.features.len(), 1 << vocabulary.unary.len());
    let mut space = Space { diagrams: Diagrams::new(budget), budget, cells, kinds, rank: vocabulary.rank };
    budget.spend(cells * kinds)?;
    if !space.fits() {
        return Ok(None);
    }
    let [agreeing, congruent] = vocabulary.congruence(store, &mut space)?;
    let formula = translate(store, &mut vocabulary, &mut space, whole)?;
    let formula = space.junction(Junction::And, formula, agreeing)?;
    let shares = Shares::new(&mut space, formula)?;
    let (possible, order) = (shares.possible(&mut space)?, shares.order(&mut space)?);
    let real = space.junction(Junction::And, order, congruent)?;
    let mut left = space.junction(Junction::And, possible, real)?;
    let Some(strategies) = shares.cover(&mut space, left)? else { return Ok(None) };

    let mut writer =
        Writer { store, vocabulary, space, tests: Vec::new(), chosen: Vec::new(), known: FxHashMap::default() };
    let Some(condition) = writer.choose(&strategies, supply) else { return Ok(None) };
    let result = writer.between(possible, real)?;
    let mut cases = Vec::new();
    for strategy in &strategies {
        cases.push((writer.between(strategy.works, left)?, strategy));
        left = writer.space.junction(Junction::And, left, !strategy.works)?;
    }
    let mut witnesses = Vec::new();
    for &predicate in predicates {
        let mut body = Formula::FALSE;
        for &(guard, strategy) in cases.iter().rev() {
            let value = writer.value(predicate, strategy)?;
            body = writer.either(guard, value, body);
        }
        budget.spend(writer.store.size(body) as usize)?;
        witnesses.push(writer.store.over_parameters(predicate, body));
    }
    let choices = writer.chosen.iter().flatten().map(|&term| writer.store.head(term)).collect();
    Ok(Some(Counted { result, witnesses, choices, condition }))
}

struct Writer<'a, 's> {
    store: &'a mut Store,
    vocabulary: Vocabulary,
    space: Space<'s>,
    /// What each [`Variable::Test`] stands for.
    tests: Vec<Formula>,
    /// For each cell, its first elements.
    chosen: Vec<Vec<Term>>,
    known: FxHashMap<[Bdd; 2], (Bdd, Formula)>,
}

impl Writer<'_, '_> {
    /// Takes the constants that the strategies need, and gives their condition.
    fn choose(
        &mut self,
        strategies: &[Sharing],
        supply: &mut dyn FnMut(&mut Store) -> Option<Symbol>,
    ) -> Option<Formula> {
        let mut conditions = Vec::new();
        for cell in 0..self.space.cells {
            let mut terms = Vec::new();
            for count in 1..=strategies.iter().map(|strategy| strategy.splits[cell].first.len()).max().unwrap_or(0) {
                let constant = supply(self.store)?;
                let term = self.store.apply(constant, &[]);
                let (has, is_next) = (self.at_least(cell, count), self.is_another(cell, term, &terms));
                let lacks = self.store.nnf(has, Sign::Negative);
                conditions.push(self.store.or(&[lacks, is_next]));
                terms.push(term);
            }
            self.chosen.push(terms);
        }
        Some(self.store.and(&conditions))
    }

    /// That the term is in the cell, and none of `others`.
    fn is_another(&mut self, cell: usize, term: Term, others: &[Term]) -> Formula {
        let mut parts = Vec::new();
        for (bit, &feature) in self.vocabulary.features.iter().enumerate() {
            let instance = self.store.at_arguments(feature, &[term]);
            parts.push(self.store.nnf(instance, Sign::of(cell >> bit & 1 == 1)));
        }
        for &other in self.vocabulary.names.iter().chain(others) {
            let equation = self.store.equals(term, other);
            parts.push(self.store.not(equation));
        }
        self.store.and(&parts)
    }

    fn at_least(&mut self, cell: usize, count: usize) -> Formula {
        let terms: Vec<Term> = (0..count).map(|number| Var::numbered(number).term()).collect();
        (0..count).rev().fold(Formula::TRUE, |more, number| {
            let is_next = self.is_another(cell, terms[number], &terms[..number]);
            let body = self.store.and(&[is_next, more]);
            self.store.quantify(Quantifier::Exists, Var::numbered(number), body)
        })
    }

    fn value(&mut self, predicate: Symbol, strategy: &Sharing) -> Result<Formula, Stop> {
        let is_true = |vocabulary: &Vocabulary, atom| {
            vocabulary.unknowns.get_index_of(&atom).is_some_and(|at| strategy.unknowns.contains(&at))
        };
        let Some(bit) = self.vocabulary.unary.iter().position(|&other| other == predicate) else {
            return Ok(Formula::constant(is_true(&self.vocabulary, self.store.atom(predicate, &[]))));
        };
        let (argument, has) = (Var::parameter(0).term(), |kind: usize| Bdd::FALSE.negated_if(kind >> bit & 1 == 1));
        let mut values = Vec::new();
        for (cell, split) in strategy.splits.iter().enumerate() {
            let mut value = has(split.rest);
            // A choice beyond the size of its cell may be any element, so an earlier one takes precedence.
            for (position, &kind) in split.first.iter().enumerate().rev() {
                let equation = self.store.equals(argument, self.chosen[cell][position]);
                value = self.branch(equation, has(kind), value)?;
            }
            values.push(value);
        }
        for feature in self.vocabulary.features.clone() {
            values = values.chunks(2).map(|pair| self.branch(feature, pair[1], pair[0])).collect::<Result<_, _>>()?;
        }
        let mut value = values[0];
        for name in self.vocabulary.names.clone() {
            let (equation, atom) = (self.store.equals(argument, name), self.store.atom(predicate, &[name]));
            value = self.branch(equation, Bdd::FALSE.negated_if(is_true(&self.vocabulary, atom)), value)?;
        }
        self.between(value, Bdd::TRUE)
    }

    fn branch(&mut self, test: Formula, high: Bdd, low: Bdd) -> Result<Bdd, Stop> {
        self.tests.extend((!self.tests.contains(&test)).then_some(test));
        // A later test comes first in the diagrams, as it does in the value.
        let number = self.tests.iter().position(|&other| other == test).unwrap_or_default();
        let condition = self.space.test(Variable::Test(MOST_TESTS - number))?;
        self.space.diagrams.choose(condition, high, low)
    }

    fn either(&mut self, guard: Formula, high: Formula, low: Formula) -> Formula {
        let (store, otherwise) = (&mut *self.store, |store: &mut Store| store.nnf(guard, Sign::Negative));
        let halves = match (high, low) {
            _ if high == low => return high,
            (Formula::TRUE, _) => [guard, low],
            (_, Formula::TRUE) => [otherwise(store), high],
            _ => {
                let otherwise = otherwise(store);
                [store.and(&[guard, high]), store.and(&[otherwise, low])]
            }
        };
        store.or(&halves)
    }

    /// A short formula that agrees with the diagram wherever `care` holds.
    fn between(&mut self, bdd: Bdd, care: Bdd) -> Result<Formula, Stop> {
        let (on, off) =
            (self.space.junction(Junction::And, bdd, care)?, self.space.junction(Junction::And, !bdd, care)?);
        let (direct, complement) = (self.cover(on, !off)?.1, self.cover(off, !on)?.1);
        self.space.budget.spend(self.store.size(direct).min(self.store.size(complement)) as usize)?;
        Ok(if self.store.size(direct) <= self.store.size(complement) {
            direct
        } else {
            self.store.nnf(complement, Sign::Negative)
        })
    }

    /// An irredundant sum of products between two diagrams (Minato and Morreale), factored by their variables.
    fn cover(&mut self, lower: Bdd, upper: Bdd) -> Result<(Bdd, Formula), Stop> {
        match (lower, upper, self.known.get(&[lower, upper])) {
            (Bdd::FALSE, ..) => return Ok((Bdd::FALSE, Formula::FALSE)),
            (_, Bdd::TRUE, _) => return Ok((Bdd::TRUE, Formula::TRUE)),
            (.., Some(&known)) => return Ok(known),
            _ => self.space.budget.spend(20)?,
        }
        let level = self.space.diagrams.level(lower).min(self.space.diagrams.level(upper));
        let [lowers, uppers] = [lower, upper].map(|bdd| self.space.diagrams.branches(bdd, level));
        let (mut sides, mut shared) = ([(Bdd::FALSE, Formula::FALSE); 2], Bdd::FALSE);
        for value in 0..2 {
            let only_here = self.space.junction(Junction::And, lowers[value], !uppers[1 - value])?;
            sides[value] = self.cover(only_here, uppers[value])?;
            let rest = self.space.junction(Junction::And, lowers[value], !sides[value].0)?;
            shared = self.space.junction(Junction::Or, shared, rest)?;
        }
        let anywhere = self.space.junction(Junction::And, uppers[0], uppers[1])?;
        let (both, mut parts) = (self.cover(shared, anywhere)?, Vec::new());
        for value in [1, 0].into_iter().filter(|&value| sides[value].1 != Formula::FALSE) {
            let test = self.meaning(level);
            self.space.budget.spend(self.store.size(test) as usize)?;
            let literal = self.store.nnf(test, Sign::of(value == 1));
            parts.push(self.store.and(&[literal, sides[value].1]));
        }
        parts.push(both.1);
        let own = self.space.diagrams.node(level, sides[0].0, sides[1].0)?;
        let found = (self.space.junction(Junction::Or, own, both.0)?, self.store.or(&parts));
        self.known.insert([lower, upper], found);
        Ok(found)
    }

    fn meaning(&mut self, level: usize) -> Formula {
        match self.space.variable_at(level) {
            Variable::Leaf(number) => self.vocabulary.leaves[number],
            Variable::Size { cell, count } => self.at_least(cell, count),
            Variable::Test(number) => self.tests[MOST_TESTS - number],
            Variable::Unknown(_) | Variable::Share { .. } => unreachable!("these have been given values"),
        }
    }
}
