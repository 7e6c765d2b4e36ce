//! Finds signs under which formulas are Horn: a 2-SAT problem, as for renamable Horn clauses (Lewis).

use rustc_hash::FxHashMap;

use crate::calculus::Signed;
use crate::logic::{Budget, Formula, Junction, Node, Sign, Stop, Store, Symbol, Term, signed_parts};

/// A predicate's position, twice, plus one for the positive sign. Its dual is one bit away.
type Choice = usize;

/// A sign for each predicate such that no disjunction has two occurrences of those signs, and no existential
/// quantifier has one. A predicate gets the `preferred` sign unless one before it rules that out.
pub fn horn_signs(
    store: &Store,
    formulas: &[Formula],
    predicates: &[Symbol],
    preferred: Sign,
    budget: &Budget,
) -> Result<Option<Vec<Signed>>, Stop> {
    let positions = predicates.iter().copied().zip(0..).collect();
    let mut finder = Finder { store, positions, excluded: vec![Vec::new(); 2 * predicates.len()], budget };
    formulas.iter().try_for_each(|&formula| finder.occurrences(formula, Sign::Positive).map(drop))?;
    let mut is_taken = vec![false; 2 * predicates.len()];
    for first in (0..predicates.len()).map(|position| 2 * position + preferred as usize) {
        if !finder.take(first, &mut is_taken)? && !finder.take(first ^ 1, &mut is_taken)? {
            return Ok(None);
        }
    }
    Ok(Some(
        predicates
            .iter()
            .enumerate()
            .map(|(position, &predicate)| (predicate, Sign::of(is_taken[2 * position + 1])))
            .collect(),
    ))
}

struct Finder<'a> {
    store: &'a Store,
    positions: FxHashMap<Symbol, usize>,
    /// For each choice, those that it rules out.
    excluded: Vec<Vec<Choice>>,
    budget: &'a Budget,
}

impl Finder<'_> {
    /// The occurrences in the formula or its negation, after noting which of them cannot both be chosen.
    fn occurrences(&mut self, formula: Formula, sign: Sign) -> Result<Vec<(Choice, Term)>, Stop> {
        self.budget.spend(1)?;
        let (junction, parts) = match (self.store.node(formula), sign) {
            (Node::Atom(atom), _) => {
                return Ok(Vec::from_iter(
                    self.positions.get(&self.store.head(atom)).map(|at| (2 * at + sign as usize, atom)),
                ));
            }
            (Node::Not(body), _) => return self.occurrences(body, !sign),
            (Node::Forall(_, body), Sign::Positive) | (Node::Exists(_, body), Sign::Negative) => {
                return self.occurrences(body, sign);
            }
            (Node::Forall(_, body) | Node::Exists(_, body), _) => {
                let found = self.occurrences(body, sign)?;
                found.iter().for_each(|&(choice, _)| self.excluded[choice].push(choice));
                return Ok(found);
            }
            (Node::Iff(a, b), _) => {
                let halves = [
                    self.junction(Junction::Or, &[(a, Sign::Negative), (b, sign)])?,
                    self.junction(Junction::Or, &[(a, Sign::Positive), (b, !sign)])?,
                ];
                return Ok(halves.concat());
            }
            (node, _) => signed_parts(node, sign).unwrap_or((Junction::And, Default::default())),
        };
        self.junction(junction, &parts)
    }

    fn junction(&mut self, junction: Junction, parts: &[(Formula, Sign)]) -> Result<Vec<(Choice, Term)>, Stop> {
        let is_disjunction = junction == Junction::Or;
        let mut all: Vec<(Choice, Term)> = Vec::new();
        for &(part, sign) in parts {
            let own = self.occurrences(part, sign)?;
            self.budget.spend(if is_disjunction { own.len() * all.len() } else { 0 })?;
            let pairs = all.iter().filter(|_| is_disjunction).flat_map(|old| own.iter().map(move |new| (old, new)));
            for (&(old, _), &(new, _)) in pairs.filter(|(old, new)| old != new) {
                self.excluded[old].push(new);
                self.excluded[new].push(old);
            }
            all.extend(own);
        }
        Ok(all)
    }

    /// Takes a choice with all that follows from it, unless that leads to a clash.
    fn take(&self, choice: Choice, is_taken: &mut [bool]) -> Result<bool, Stop> {
        let (mut pending, mut trail) = (vec![choice], Vec::new());
        while let Some(choice) = pending.pop() {
            self.budget.spend(1)?;
            if is_taken[choice ^ 1] {
                trail.into_iter().for_each(|choice: Choice| is_taken[choice] = false);
                return Ok(false);
            }
            if !std::mem::replace(&mut is_taken[choice], true) {
                trail.push(choice);
                pending.extend(self.excluded[choice].iter().map(|other| other ^ 1));
            }
        }
        Ok(true)
    }
}
