//! Simplification in context: each part of a junction is simplified under what the others say, and under facts.

use super::{
    Budget, Clause, Formula, Junction, Literal, Literals, Node, Parts, Sign, Stop, Store, Target, has_dual_pair, none,
};

/// Rewrites formulas in negation normal form into ones that are equivalent wherever the facts hold.
pub struct Context<'a> {
    store: &'a mut Store,
    facts: &'a [Clause],
    budget: &'a Budget,
    /// The formulas around the current one, each with the truth value that it must have for that one to matter.
    known: Vec<(Formula, bool)>,
}

impl<'a> Context<'a> {
    pub fn new(store: &'a mut Store, facts: &'a [Clause], budget: &'a Budget) -> Self {
        Self { store, facts, budget, known: Vec::new() }
    }

    /// Simplifies until nothing shrinks.
    pub fn simplify(&mut self, mut formula: Formula) -> Result<Formula, Stop> {
        loop {
            let simpler = self.pass(formula)?;
            if self.store.size(simpler) >= self.store.size(formula) {
                return Ok(if self.store.size(simpler) == self.store.size(formula) { simpler } else { formula });
            }
            formula = simpler;
        }
    }

    fn pass(&mut self, formula: Formula) -> Result<Formula, Stop> {
        self.budget.spend(2 + self.known.len())?;
        if let Some(literal) = self.store.as_literal(formula) {
            return self.literal(literal);
        }
        self.budget.spend(self.store.size(formula) as usize / 4)?;
        if let Some(value) = self.known_value(formula) {
            return Ok(Formula::constant(value));
        }
        if let Some((quantifier, var, body)) = self.store.quantifier(formula) {
            let visible = self.known.iter().copied().filter(|&(other, _)| !self.store.is_free(var, other)).collect();
            let outside = std::mem::replace(&mut self.known, visible);
            let simpler = self.pass(body);
            self.known = outside;
            let simpler = simpler?;
            return Ok(if simpler == body { formula } else { self.store.quantify_inside(quantifier, var, simpler) });
        }
        match self.store.node(formula) {
            Node::And(_) => self.junction(Junction::And, formula),
            Node::Or(_) => self.junction(Junction::Or, formula),
            Node::Iff(a, b) => {
                let (a, b) = (self.pass(a)?, self.pass(b)?);
                let both = self.store.iff(a, b);
                Ok(self.store.nnf(both, Sign::Positive))
            }
            _ => Ok(formula),
        }
    }

    fn known_value(&mut self, formula: Formula) -> Option<bool> {
        let store = &mut *self.store;
        let compound = |store: &Store, &(other, _): &(Formula, bool)| {
            store.predicate_bits(other) & !store.predicate_bits(formula) == 0 && store.as_literal(other).is_none()
        };
        if !self.known.iter().any(|entry| compound(store, entry)) {
            return None;
        }
        let negation = store.nnf(formula, Sign::Negative);
        self.known.iter().filter(|entry| compound(store, entry)).find_map(|&(other, value)| {
            // A true disjunction makes a longer one true; a false conjunction makes a longer one false.
            let within = |whole| {
                let parts = store.parts(Junction::decided_by(value), whole);
                store.parts(Junction::decided_by(value), other).iter().all(|part| parts.contains(part))
            };
            if within(formula) { Some(value) } else { within(negation).then_some(!value) }
        })
    }

    fn junction(&mut self, junction: Junction, formula: Formula) -> Result<Formula, Stop> {
        let mut parts = self.store.parts(junction, formula);
        let mark = self.known.len();
        for position in (0..parts.len()).rev() {
            let others = parts.iter().enumerate().filter(|&(other, _)| other != position);
            self.known.extend(others.map(|(_, &part)| (part, junction.unit())));
            let simpler = self.pass(parts[position]);
            self.known.truncate(mark);
            parts[position] = simpler?;
            if parts[position] == Formula::zero(junction) {
                break;
            }
        }
        let whole = self.store.junction(junction, &parts);
        self.budget.spend(parts.len() * parts.len())?;
        Ok(factor_out(self.store, junction, whole))
    }

    fn literal(&mut self, mut literal: Literal) -> Result<Formula, Stop> {
        let store = &*self.store;
        let refuting =
            |&(other, value): &(Formula, bool)| store.as_literal(other).map(|l| if value { l.dual() } else { l });
        let mut clause: Literals = self.known.iter().filter_map(refuting).collect();
        for value in [true, false] {
            clause.push(if value { literal } else { literal.dual() });
            if self.holds(&clause)? {
                return Ok(Formula::constant(value));
            }
            clause.pop();
        }
        for &other in &clause {
            let Some((left, right)) = self.store.constraint(other) else { continue };
            for (from, to) in [(left, right), (right, left)] {
                if self.store.weight(from) > self.store.weight(to) {
                    let atom = self.store.replace_subterm(literal.atom(), from, to);
                    literal = self.store.ordered(literal.with_atom(atom));
                }
            }
        }
        Ok(self.store.literal_formula(literal))
    }

    /// Whether the clause is a tautology or subsumed by a fact.
    fn holds(&mut self, clause: &[Literal]) -> Result<bool, Stop> {
        self.budget.spend(2 * clause.len() + self.facts.len() / 4)?;
        let Some(mut reduced) = self.store.reduce_constraints(clause) else { return Ok(true) };
        if reduced[..] != *clause {
            reduced.iter_mut().for_each(|literal| *literal = self.store.ordered(*literal));
        }
        if has_dual_pair(&reduced, |_| true) {
            return Ok(true);
        }
        if self.facts.is_empty() {
            return Ok(false);
        }
        let target = Target::new(self.store, &reduced);
        for fact in self.facts {
            if target.is_subsumed_by(fact, &none, self.budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// `A ∧ B ∨ A ∧ C` as `A ∧ (B ∨ C)`, and its dual, for the A that saves most.
fn factor_out(store: &mut Store, junction: Junction, formula: Formula) -> Formula {
    let parts = store.parts(junction, formula);
    let pieces: Vec<Parts> = match parts.iter().filter(|&&part| store.parts(!junction, part).len() > 1).count() {
        0 | 1 => return formula,
        _ => parts.iter().map(|&part| store.parts(!junction, part)).collect(),
    };
    let saving =
        |piece: Formula| (pieces.iter().filter(|other| other.contains(&piece)).count() as u32 - 1) * store.size(piece);
    let best = pieces.iter().flatten().copied().rev().max_by_key(|&piece| saving(piece));
    let Some(common) = best.filter(|&piece| saving(piece) > 0) else { return formula };
    let (mut remainders, mut others) = (Parts::new(), Parts::new());
    let place = pieces.iter().position(|part| part.contains(&common)).unwrap_or(0);
    for (&part, mut pieces) in parts.iter().zip(pieces) {
        if pieces.contains(&common) {
            pieces.retain(|piece| *piece != common);
            remainders.push(store.junction(!junction, &pieces));
        } else {
            others.push(part);
        }
    }
    let remainder = store.junction(junction, &remainders);
    others.insert(place, store.junction(!junction, &[common, remainder]));
    store.junction(junction, &others)
}
