//! The routine steps: purity, definitions and Ackermann's lemma, in order of expected growth.

use smallvec::SmallVec;

use super::agenda::Agenda;
use super::solver::{Solver, SymbolRole};
use crate::calculus::{
    Bounds, Ids, Inference, Reason, Signed, definition_in, equal_bounds, literals_of, normal_form, value_under,
};
use crate::logic::{
    Budget, Definition, DefinitionKind, Equation, Formula, Literals, Node, Parts, Quantifier, Sign, Stop, Store,
    Symbol, SymbolKind,
};

/// A δ gets a name where its copies would have more symbols than this: in the first steps of a derivation, whose
/// formulas a person may read, and later, when copies of copies pile up.
const COPY_LIMIT: [i64; 2] = [240, 48];
/// So many steps are the first.
const FIRST_STEPS: usize = 24;
/// The work for finding predicates that are pure together, which is quadratic.
const TOGETHER_WORK: u64 = 20_000;
/// The work for each symbol of a formula that its normal form may take in any case.
const NORMAL_FORM_WORK: u64 = 100;
/// A member deeper than this is made deeper only when nothing else can go.
const PATIENT_DEPTH: u32 = 48;
/// No substitution makes a member deeper than this.
const DEEPEST: u32 = 4000;
/// The most members among which to look for two equal bounds.
const MOST_MEMBERS_FOR_PAIRS: usize = 12;

/// A step that could be taken.
struct Proposal {
    reason: Reason,
    witness: Equation,
    removed: Ids,
    /// What is left of each removed member, still with the predicate.
    rests: Parts,
    growth: i64,
    by_name: bool,
    /// It makes a deep member deeper, and no name can stop that.
    deepens: bool,
}

pub fn split_conjunctions(store: &mut Store, agenda: &mut Agenda<'_>, budget: &Budget) -> Result<(), Stop> {
    for id in 0..agenda.derivation.members.len() {
        let member = agenda.derivation.members[id];
        let matrix = store.prefix(Quantifier::Forall, member.formula).1;
        if member.live && matches!(store.node(matrix), Node::And(_)) && agenda.concerns(store, matrix) {
            budget.spend(store.size(matrix) as usize)?;
            let mut conjuncts = Vec::new();
            store.conjuncts(member.formula, &mut conjuncts);
            agenda.replace(store, Inference::Conjuncts, id, &conjuncts);
        }
    }
    Ok(())
}

/// Brings the members that are no clauses to normal form, and says whether any changed.
pub fn normalise(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>) -> Result<bool, Stop> {
    let is_repeat_free =
        |literals: Literals| (1..literals.len()).all(|count| !literals[..count].contains(&literals[count]));
    let mut changed = false;
    for id in agenda.not_yet_normal() {
        let formula = agenda.derivation.formula(id);
        let predicates = agenda.predicates_in(solver.store, formula);
        if predicates.is_empty() || literals_of(solver.store, formula).is_some_and(is_repeat_free) {
            continue;
        }
        let work = solver.settings.effort.max(NORMAL_FORM_WORK * u64::from(solver.store.size(formula)));
        let (store, budget) = (&mut *solver.store, solver.budget);
        let normal = budget.within(work, || normal_form(store, formula, &predicates, budget))?;
        if let Some(normal) = normal.filter(|normal| normal[..] != [formula]) {
            agenda.replace(solver.store, Inference::Normalisation(predicates), id, &normal);
            changed = true;
        }
    }
    agenda.not_yet_normal();
    Ok(changed)
}

/// Takes routine steps while there are any.
pub fn routine(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>) -> Result<(), Stop> {
    solver.routine(agenda)
}

impl Solver<'_> {
    fn routine(&mut self, agenda: &mut Agenda<'_>) -> Result<(), Stop> {
        if self.strategy.scan_only {
            return Ok(());
        }
        let several = agenda.derivation.predicates.len() > 1;
        if several {
            self.budget.within(TOGETHER_WORK, || self.constants_together(agenda))?;
        }
        while let Some((predicate, deferred)) = agenda.next() {
            let members = agenda.members_with(&[predicate]);
            self.budget.spend(4 + members.len())?;
            if let Some(value) = self.pure_value(agenda, predicate, &members) {
                self.assign_constants(agenda, vec![(predicate, value)], members)?;
                continue;
            }
            let Some(proposal) = self.propose(agenda, predicate, members)? else { continue };
            let tolerated = deferred.map_or(0, |growth| growth.saturating_mul(2));
            if several && proposal.growth > tolerated {
                agenda.defer(predicate, proposal.growth);
            } else if proposal.growth > agenda.allowance.max(0) {
                self.notes.starved = true;
            } else if self.stays_in_bounds(&proposal) {
                self.substitute(agenda, proposal)?;
            }
        }
        Ok(())
    }

    /// Whether the members stay shallow enough for recursion.
    fn stays_in_bounds(&self, proposal: &Proposal) -> bool {
        let depth = self.store.depth(proposal.witness.body);
        proposal.by_name || proposal.rests.iter().all(|&rest| depth + self.store.depth(rest) <= DEEPEST)
    }

    /// A constant that makes no member weaker: it satisfies each one in which the other sign occurs.
    fn pure_value(&self, agenda: &Agenda<'_>, predicate: Symbol, members: &[usize]) -> Option<Sign> {
        let counts = agenda.occurrences(predicate).counts;
        Sign::BOTH.into_iter().find(|&value| {
            counts[!value] == 0
                || members.iter().all(|&id| self.tolerates(agenda.derivation.formula(id), &[(predicate, value)]))
        })
    }

    fn tolerates(&self, formula: Formula, values: &[Signed]) -> bool {
        values.iter().all(|&(predicate, value)| !self.store.occurs_with(predicate, !value, formula))
            || value_under(self.store, formula, values) == Some(true)
    }

    /// Purity for several predicates at once, where none is pure alone: the largest set that can be all false, or
    /// all true.
    fn constants_together(&mut self, agenda: &mut Agenda<'_>) -> Result<(), Stop> {
        self.budget.spend(agenda.derivation.predicates.len() * agenda.derivation.members.len() / 4)?;
        for value in Sign::BOTH {
            let mut values: Vec<Signed> = agenda.remaining().into_iter().map(|predicate| (predicate, value)).collect();
            while values.len() > 1 {
                self.budget.spend(agenda.derivation.members.len())?;
                let Some(member) = agenda.derivation.live().find(|member| !self.tolerates(member.formula, &values))
                else {
                    let members = agenda.members_with(&values.iter().map(|value| value.0).collect::<Vec<_>>());
                    self.assign_constants(agenda, values, members)?;
                    break;
                };
                values.retain(|&(predicate, _)| !self.store.occurs_with(predicate, !value, member.formula));
            }
        }
        Ok(())
    }

    pub(super) fn assign_constants(
        &mut self,
        agenda: &mut Agenda<'_>,
        values: Vec<Signed>,
        members: Ids,
    ) -> Result<(), Stop> {
        let mut equations = Vec::new();
        let mut conclusions = Vec::new();
        for &id in &members {
            let formula = agenda.derivation.formula(id);
            self.budget.spend(self.store.size(formula) as usize)?;
            if value_under(self.store, formula, &values) != Some(true) {
                if equations.is_empty() {
                    equations.extend(
                        values
                            .iter()
                            .map(|&(p, value)| self.store.over_parameters(p, Formula::constant(value.is_positive()))),
                    );
                }
                self.conclude(id, formula, &equations, &mut conclusions)?;
            }
        }
        agenda.record(self.store, Inference::Purity(values), members, &conclusions);
        Ok(())
    }

    fn conclude(
        &mut self,
        id: usize,
        formula: Formula,
        equations: &[Equation],
        into: &mut Vec<(usize, Formula)>,
    ) -> Result<(), Stop> {
        let instance = self.store.expand_all(formula, equations);
        self.budget.spend(2 * self.store.size(instance) as usize)?;
        self.store.each_conjunct(instance, &mut |conjunct| into.push((id, conjunct)));
        Ok(())
    }

    fn propose(&mut self, agenda: &Agenda<'_>, predicate: Symbol, members: Ids) -> Result<Option<Proposal>, Stop> {
        let formulas: Parts = members.iter().map(|&id| agenda.derivation.formula(id)).collect();
        let counts = agenda.occurrences(predicate).counts;
        let definitions =
            formulas.iter().enumerate().filter_map(|(i, &f)| Some((i, definition_in(self.store, f, predicate)?)));
        let definitions: SmallVec<[(usize, Equation); 1]> = definitions.collect();
        if let Some((place, witness)) = definitions.into_iter().min_by_key(|(_, witness)| self.store.size(witness.body))
        {
            let mut proposal =
                self.proposal(agenda, Reason::Definition, witness, members, formulas, counts[0].max(counts[1]) - 1);
            proposal.removed[..=place].rotate_right(1);
            proposal.rests[..=place].rotate_right(1);
            proposal.rests[0] = Formula::TRUE;
            return Ok(Some(proposal));
        }
        let occurrences = agenda.occurrences(predicate);
        let first = self
            .strategy
            .bias
            .unwrap_or(Sign::of(occurrences.growth(Sign::Positive) < occurrences.growth(Sign::Negative)));
        let work = 200 + 50 * formulas.iter().map(|&formula| u64::from(self.store.size(formula))).sum::<u64>();
        let mut best: Option<Proposal> = None;
        for sign in [first, !first] {
            let (store, budget) = (&mut *self.store, self.budget);
            let Some(Some(bounds)) =
                budget.within(work, || Bounds::of(store, &formulas, (predicate, sign), false, budget))?
            else {
                continue;
            };
            let body = bounds.bound(self.store, sign);
            let witness = self.store.over_parameters(predicate, body);
            let new =
                self.proposal(agenda, Reason::Ackermann(sign), witness, members.clone(), bounds.rests, counts[!sign]);
            let cost = |p: &Proposal| (p.deepens, self.store.size(p.witness.body), p.growth);
            // No bound is smaller than an atom of the parameters, but for a rare constant or one of lower arity.
            let least = self.store.size(body) as usize <= 1 + self.store.arity(predicate);
            best = best.filter(|old| cost(old) <= cost(&new)).or(Some(new));
            if least || self.strategy.bias.is_some() {
                break;
            }
        }
        if best.is_none() && members.len() <= MOST_MEMBERS_FOR_PAIRS {
            return Ok(self
                .budget
                .within(4 * work, || self.propose_equal_bounds(agenda, predicate, members, formulas))?
                .flatten());
        }
        Ok(best)
    }

    fn propose_equal_bounds(
        &mut self,
        agenda: &Agenda<'_>,
        predicate: Symbol,
        mut members: Ids,
        mut formulas: Parts,
    ) -> Result<Option<Proposal>, Stop> {
        let counts = agenda.occurrences(predicate).counts;
        let only = |sign: Sign| -> Ids {
            (0..formulas.len()).filter(|&i| !self.store.occurs_with(predicate, !sign, formulas[i])).collect()
        };
        let (uppers, lowers) = (only(Sign::Negative), only(Sign::Positive));
        for (&upper, &lower) in uppers.iter().flat_map(|upper| lowers.iter().map(move |lower| (upper, lower))) {
            let pair = [formulas[upper], formulas[lower]];
            // The two halves of one definition are of nearly one size.
            if self.store.size(pair[0]).abs_diff(self.store.size(pair[1])) > 2 + self.store.size(pair[0]) / 4 {
                continue;
            }
            let Some(witness) = equal_bounds(self.store, pair, predicate, self.budget)? else { continue };
            for (from, to) in [(upper, 0), (if lower == 0 { upper } else { lower }, 1)] {
                members.swap(from, to);
                formulas.swap(from, to);
            }
            return Ok(Some(self.proposal(
                agenda,
                Reason::EqualBounds,
                witness,
                members,
                formulas,
                counts[0] + counts[1] - 2,
            )));
        }
        Ok(None)
    }

    fn proposal(
        &self,
        agenda: &Agenda<'_>,
        reason: Reason,
        witness: Equation,
        removed: Ids,
        rests: Parts,
        uses: u32,
    ) -> Proposal {
        let (size, atom) = (i64::from(self.store.size(witness.body)), 1 + witness.variables.len() as i64);
        let mut settled = true;
        self.store.each_symbol(witness.body, &mut |symbol| settled &= self.role(symbol) == SymbolRole::Ordinary);
        let copies = (size - atom).saturating_mul(uses.into()).saturating_add(self.copied_arguments(&witness, &rests));
        let large = copies > COPY_LIMIT[usize::from(agenda.derivation.steps.len() > FIRST_STEPS)];
        let deep = size > atom && rests.iter().any(|&rest| self.store.depth(rest) > PATIENT_DEPTH);
        // A δ with eliminated predicates in it cannot get a name, so a large one waits for those to go.
        let growth = match (settled, large) {
            (true, _) => 0,
            (false, true) => copies,
            (false, false) if deep => copies.max(1),
            (false, false) => copies - size - atom,
        };
        Proposal { reason, witness, removed, rests, growth, by_name: settled && large, deepens: deep && !settled }
    }

    /// The symbols that are added where δ uses an argument more than once.
    fn copied_arguments(&self, witness: &Equation, rests: &[Formula]) -> i64 {
        let store = &*self.store;
        let mut extra = SmallVec::<[i64; 4]>::from_elem(-1, witness.variables.len());
        store.each_atom(witness.body, &mut |atom| {
            store.each_variable(atom, &mut |var| {
                witness.variables.iter().position(|&v| v == var).into_iter().for_each(|i| extra[i] += 1)
            });
        });
        let mut copied = 0i64;
        for &rest in rests.iter().filter(|_| extra.iter().any(|&count| count > 0)) {
            store.each_atom(rest, &mut |atom| {
                for (&argument, &count) in
                    store.args(atom).iter().zip(&extra).filter(|_| store.head(atom) == witness.predicate)
                {
                    copied = copied.saturating_add(count.max(0) * i64::from(store.weight(argument) - 1));
                }
            });
        }
        copied
    }

    fn substitute(&mut self, agenda: &mut Agenda<'_>, proposal: Proposal) -> Result<(), Stop> {
        let Proposal { reason, witness, removed, rests, growth, by_name, .. } = proposal;
        let name = by_name.then(|| self.store.invent("D", witness.variables.len(), SymbolKind::Predicate));
        let reference = name.map(|name| {
            let equations = vec![Equation { predicate: name, ..witness.clone() }];
            self.notes.definitions.push(Definition { kind: DefinitionKind::Let, equations });
            Equation { body: self.store.at_parameters(name), ..witness.clone() }
        });
        let mut conclusions = Vec::with_capacity(removed.len());
        for (&id, &rest) in removed.iter().zip(&rests) {
            self.conclude(id, rest, std::slice::from_ref(reference.as_ref().unwrap_or(&witness)), &mut conclusions)?;
        }
        self.budget.hold(agenda.bytes(self.store))?;
        agenda.allowance -= growth.max(0);
        agenda.record(self.store, Inference::Substitution { reason, witness, name }, removed, &conclusions);
        Ok(())
    }
}
