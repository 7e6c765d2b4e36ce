//! Says the same as some conjuncts in fewer symbols.

use smallvec::SmallVec;

use super::merge::{Disjunction, merged, split};
use super::shrink::Shrinker;
use crate::logic::{Budget, Definition, Formula, Quantifier, Sign, Stop, Store};

#[derive(Clone)]
pub struct Line {
    /// Closed. If it was changed, it is in negation normal form.
    pub formula: Formula,
    /// The positions of the given conjuncts that it stands for, the one whose place it takes first.
    pub from: SmallVec<[usize; 2]>,
}

/// Every method keeps the conjunction of the lines equivalent under the hypotheses, after a [`Stop`] too.
pub struct Condenser<'a> {
    store: &'a mut Store,
    definitions: &'a [Definition],
    hypotheses: &'a [Formula],
    budget: &'a Budget,
    lines: Vec<Line>,
}

impl<'a> Condenser<'a> {
    pub fn new(
        store: &'a mut Store,
        definitions: &'a [Definition],
        hypotheses: &'a [Formula],
        conjuncts: &[Formula],
        budget: &'a Budget,
    ) -> Self {
        let line = |(at, &formula): (usize, &Formula)| Line { formula, from: SmallVec::from_slice(&[at]) };
        Self { store, definitions, hypotheses, budget, lines: conjuncts.iter().enumerate().map(line).collect() }
    }

    pub fn lines(mut self) -> Vec<Line> {
        self.lines.retain(|line| line.formula != Formula::TRUE);
        self.lines
    }

    /// Takes apart what is smaller in pieces.
    pub fn split(&mut self) -> Result<(), Stop> {
        let mut position = 0;
        while let Some(line) = self.lines.get(position).cloned() {
            match split(self.store, line.formula, self.budget)? {
                Some(pieces) => {
                    let pieces = pieces.into_iter().map(|formula| Line { formula, from: line.from.clone() });
                    self.lines.splice(position..=position, pieces);
                }
                None => position += 1,
            }
        }
        Ok(())
    }

    /// Makes each line as small as the others allow, the largest first.
    pub fn shrink(&mut self) -> Result<(), Stop> {
        let mut order: Vec<usize> = (0..self.lines.len()).collect();
        order.sort_by_key(|&position| std::cmp::Reverse(self.store.size(self.lines[position].formula)));
        for position in order {
            let (normal, others) =
                (self.store.miniscoped(self.lines[position].formula, Sign::Positive), self.without(position));
            let mut shrinker = Shrinker::new(self.store, self.definitions, &others, self.budget)?;
            let mut smaller = if shrinker.is_contradictory()? { Formula::FALSE } else { normal };
            let outcome = shrinker.equivalent(&mut smaller);
            if smaller != normal {
                self.lines[position].formula = self.store.miniscoped(smaller, Sign::Positive);
            }
            outcome?;
            if smaller == Formula::FALSE {
                break;
            }
        }
        Ok(())
    }

    /// Drops the lines that the others entail, the first ones first.
    pub fn drop_entailed(&mut self) -> Result<(), Stop> {
        for position in 0..self.lines.len() {
            let others = self.without(position);
            if Shrinker::new(self.store, self.definitions, &others, self.budget)?
                .entails(self.lines[position].formula)?
            {
                self.lines[position].formula = Formula::TRUE;
            }
        }
        Ok(())
    }

    /// Makes an equivalence of an implication whose converse other lines state, and drops those.
    pub fn join_converses(&mut self) -> Result<(), Stop> {
        let mut order: Vec<usize> = (0..self.lines.len()).collect();
        order.sort_by_key(|&position| std::cmp::Reverse(self.store.size(self.lines[position].formula)));
        for position in order {
            let Disjunction { variables, parts } = Disjunction::of(self.store, self.lines[position].formula);
            for (place, &part) in parts.iter().enumerate().filter(|_| parts.len() > 1) {
                let Some(literal) = self.store.as_literal(part) else { continue };
                let (head, sign) = (self.store.head(literal.atom()), literal.sign());
                let may_be_converse = |line: &Line| self.store.occurs_with(head, !sign, line.formula);
                let candidates: Vec<usize> =
                    (0..self.lines.len()).filter(|&at| at != position && may_be_converse(&self.lines[at])).collect();
                self.budget.spend(self.lines.len())?;
                if candidates.is_empty() || self.store.sides(literal.atom()).is_some() {
                    continue;
                }
                let rest = self.store.or(&[&parts[..place], &parts[place + 1..]].concat());
                let others: Vec<_> = variables.iter().copied().filter(|&v| !self.store.is_free(v, part)).collect();
                let rest = self.store.quantify_all(Quantifier::Forall, &others, rest);
                let (atom, meaning) = (self.store.signed(part, sign), self.store.miniscoped(rest, !sign));
                let both = self.store.iff(atom, meaning);
                let both = self.store.quantify_all(Quantifier::Forall, &variables, both);
                if self.strengthen(position, both, &candidates)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Puts a stronger formula in the place of a line, if the lines entail it and it entails some of the candidates.
    fn strengthen(&mut self, position: usize, stronger: Formula, candidates: &[usize]) -> Result<bool, Stop> {
        let all = self.without(usize::MAX);
        if !Shrinker::new(self.store, self.definitions, &all, self.budget)?.entails(stronger)? {
            return Ok(false);
        }
        let (alone, mut entailed) = ([stronger], Vec::new());
        let mut shrinker = Shrinker::new(self.store, self.definitions, &alone, self.budget)?;
        for &at in candidates {
            entailed.extend(shrinker.entails(self.lines[at].formula)?.then_some(at));
        }
        for &at in &entailed {
            let from = std::mem::take(&mut self.lines[at].from);
            (self.lines[at].formula, self.lines[position].formula) = (Formula::TRUE, stronger);
            self.lines[position].from.extend(from);
        }
        Ok(!entailed.is_empty())
    }

    /// Puts together the lines that share a premise or a conclusion.
    pub fn merge(&mut self) -> Result<(), Stop> {
        if self.lines.len() < 2 {
            return Ok(());
        }
        let mut rules: Vec<Disjunction> =
            self.lines.iter().map(|line| Disjunction::of(self.store, line.formula)).collect();
        for second in 1..self.lines.len() {
            for first in 0..second {
                let Some(formula) = merged(self.store, &rules[first], &rules[second], self.budget)? else { continue };
                let from = std::mem::take(&mut self.lines[second].from);
                (self.lines[first].formula, self.lines[second].formula) = (formula, Formula::TRUE);
                self.lines[first].from.extend(from);
                rules[first] = Disjunction::of(self.store, formula);
                rules[second].parts.clear();
                break;
            }
        }
        Ok(())
    }

    /// The hypotheses and all lines but one.
    fn without(&self, position: usize) -> Vec<Formula> {
        let others = self.lines.iter().enumerate().filter(|&(at, _)| at != position).map(|(_, line)| line.formula);
        others.chain(self.hypotheses.iter().copied()).filter(|&formula| formula != Formula::TRUE).collect()
    }
}
