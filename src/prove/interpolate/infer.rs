//! The rules of superposition, one position at a time, each recorded with its unifier.

use super::proof::{Inference, Path, Premise, Proof, positions, replaced};
use crate::logic::{Budget, Clause, Literal, Literals, Sided, Sign, Stop, Store, Term, Unifier, Var};

/// Which literals of a clause take part in inferences.
#[derive(Clone, Copy, PartialEq)]
pub enum Selection {
    Maximal,
    /// The heaviest negative one, if there is any.
    Negative,
}

/// A clause that takes part in inferences, with the places where it does.
pub struct Active {
    pub step: usize,
    pub clause: Clause,
    eligible: Vec<usize>,
    /// Its equations that may rewrite: the position, the larger side and the other.
    sources: Vec<(usize, Term, Term)>,
    /// Its terms that may be rewritten: the position of the literal, the term and the path to it.
    targets: Vec<(usize, Term, Path)>,
}

impl Active {
    pub fn new(store: &Store, step: usize, clause: Clause, selection: Selection) -> Self {
        let literals = clause.literals();
        let negatives = (0..literals.len()).filter(|&i| selection == Selection::Negative && !literals[i].is_positive());
        let is_maximal = |&i: &usize| !literals.iter().any(|&other| store.is_greater_literal(other, literals[i]));
        let eligible: Vec<usize> = match negatives.max_by_key(|&i| store.weight(literals[i].atom())) {
            Some(selected) => vec![selected],
            None => (0..literals.len()).filter(is_maximal).collect(),
        };
        let (mut sources, mut targets) = (Vec::new(), Vec::new());
        for &i in &eligible {
            let mut inside = positions(store, literals[i].atom());
            let sides = store.sides(literals[i].atom()).into_iter().flat_map(|(a, b)| [(0, a, b), (1, b, a)]);
            for (position, side, other) in sides {
                if store.is_greater(other, side) {
                    inside.retain(|(_, path)| path[0] != position);
                } else if literals[i].is_positive() {
                    sources.push((i, side, other));
                }
            }
            targets.extend(inside.into_iter().map(|(term, path)| (i, term, path)));
        }
        Active { step, clause, eligible, sources, targets }
    }
}

/// Adds conclusions to a proof.
pub struct Rules<'a> {
    pub store: &'a mut Store,
    pub budget: &'a Budget,
    pub proof: Proof,
    pub unifier: Unifier,
}

impl Rules<'_> {
    /// Resolution on a positive literal of `first`, and paramodulation from it.
    pub fn between(&mut self, first: &Active, second: &Active) -> Result<(), Stop> {
        for &i in first.eligible.iter().filter(|&&i| first.clause.literals()[i].is_positive()) {
            let atom = first.clause.literals()[i].atom();
            for &j in &second.eligible {
                let other = second.clause.literals()[j];
                let is_dual = !other.is_positive() && self.store.head(atom) == self.store.head(other.atom());
                if is_dual && self.store.sides(atom).is_none() && self.unify((atom, 0), (other.atom(), 1))? {
                    let ((positive, mut literals), (negative, mut rest)) =
                        (self.under(first, 0)?, self.under(second, 1)?);
                    let atom = literals.remove(i).atom();
                    rest.remove(j);
                    literals.append(&mut rest);
                    self.proof.add(self.store, &literals, Inference::Resolution { positive, negative, atom });
                }
            }
        }
        for &source in &first.sources {
            second.targets.iter().try_for_each(|target| self.paramodulate(first, source, second, target))?;
        }
        Ok(())
    }

    fn paramodulate(
        &mut self,
        first: &Active,
        (i, left, right): (usize, Term, Term),
        second: &Active,
        &(j, target, ref path): &(usize, Term, Path),
    ) -> Result<(), Stop> {
        if !self.unify((left, 0), (target, 1))? {
            return Ok(());
        }
        let [left, replacement] = [left, right].map(|side| self.unifier.apply(self.store, (side, 0)));
        if left != replacement && !self.store.is_greater(replacement, left) {
            let ((from, mut literals), (into, mut rest)) = (self.under(first, 0)?, self.under(second, 1)?);
            let atom = rest[j].atom();
            rest[j] = rest[j].with_atom(replaced(self.store, atom, path, replacement));
            literals.remove(i);
            literals.append(&mut rest);
            let inference = Inference::Paramodulation { from, into, atom, path: path.clone(), replacement };
            self.proof.add(self.store, &literals, inference);
        }
        Ok(())
    }

    /// Factoring, equality resolution and equality factoring.
    pub fn within(&mut self, given: &Active) -> Result<(), Stop> {
        let literals = given.clause.literals();
        let positives = |but: usize| (0..literals.len()).filter(move |&j| j != but && literals[j].is_positive());
        for &i in &given.eligible {
            let atom = literals[i].atom();
            match (self.store.sides(atom), literals[i].is_positive()) {
                (Some(sides), false) => self.instance(given, sides, None)?,
                (None, true) => {
                    positives(i).try_for_each(|j| self.instance(given, (atom, literals[j].atom()), None))?
                }
                _ => {}
            }
        }
        for &(i, left, right) in &given.sources {
            for j in positives(i) {
                let Some((a, b)) = self.store.sides(literals[j].atom()) else { continue };
                for (same, other) in [(a, b), (b, a)] {
                    self.instance(given, (left, same), Some((i, right, other)))?;
                }
            }
        }
        Ok(())
    }

    /// The clause under the unifier of a pair; perhaps with the inequation of two terms in place of one literal.
    fn instance(
        &mut self,
        given: &Active,
        (a, b): (Term, Term),
        unequal: Option<(usize, Term, Term)>,
    ) -> Result<(), Stop> {
        if self.unify((a, 0), (b, 0))? {
            let (premise, mut literals) = self.under(given, 0)?;
            if let Some((position, left, right)) = unequal {
                let [left, right] = [left, right].map(|side| self.unifier.apply(self.store, (side, 0)));
                literals[position] = self.store.equation_literal(left, right, Sign::Negative);
            }
            self.proof.add(self.store, &literals, Inference::Instance(premise));
        }
        Ok(())
    }

    fn unify(&mut self, left: Sided, right: Sided) -> Result<bool, Stop> {
        let unified = self.unifier.unify(self.store, left, right);
        self.budget.spend(1 + self.unifier.steps() / 4).map(|()| unified)
    }

    fn under(&mut self, parent: &Active, side: usize) -> Result<(Premise, Literals), Stop> {
        let mut apply = |term| self.unifier.apply(self.store, (term, side));
        let instance = (0..parent.clause.variable_count()).map(|index| apply(Var::numbered(index).term())).collect();
        let literals: Literals =
            parent.clause.literals().iter().map(|literal: &Literal| literal.with_atom(apply(literal.atom()))).collect();
        self.budget
            .spend(4 + literals.iter().map(|literal| self.store.weight(literal.atom()) as usize).sum::<usize>())?;
        Ok((Premise { step: parent.step, instance }, literals))
    }
}
