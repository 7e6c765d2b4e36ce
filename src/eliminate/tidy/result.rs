//! Tidies the result of a part. What the elimination did not touch stays as it was written.

use super::condense::{Condenser, Line};
use super::names::Names;
use super::shape::{MOST_SYMBOLS, has, is_clause, negates_compound};
use crate::calculus::{Conjunct, Facts, reverse_all, union};
use crate::eliminate::part::PartAnswer;
use crate::logic::{Formula, Node, Reach, Sign, Stop, Store, Style, SymbolSet};
use crate::search::Solver;

/// Conjuncts with no more symbols than this in all are left to rewriting alone, unless hypotheses other than clauses
/// give the prover more to go on.
const PLAIN_SIZE: u64 = 24;
/// The work for guessing.
pub const GUESS_WORK: u64 = 300_000;

/// Keeps the conjunction equivalent under the hypotheses, after a [`Stop`] too. A conjunct with a predicate that
/// remains stays one conjunct, since a search may go on with it.
pub fn tidy_result(
    solver: &mut Solver<'_>,
    part: &mut PartAnswer,
    hypotheses: &[Formula],
    guesses: bool,
) -> Result<(), Stop> {
    let given = &part.derivation.members[..part.derivation.given];
    let implications = !given.iter().all(|member| is_clause(solver.store, member.formula));
    let mut tidier = Tidier { stays: SymbolSet::of(&part.remaining), solver, hypotheses, implications, guesses };
    tidier.tidy(&mut part.conjuncts)?;
    if !part.choices.is_empty() && part.remaining.is_empty() && tidier.reverse(part)? {
        tidier.tidy(&mut part.conjuncts)?;
    }
    let (store, mut names) = (&mut *solver.store, None);
    for conjunct in part.conjuncts.iter_mut().filter(|conjunct| !conjunct.untouched) {
        if Names::lacks(store, conjunct.formula) {
            let given = part.derivation.members[..part.derivation.given].iter().map(|member| member.formula);
            conjunct.formula = names.get_or_insert_with(|| Names::of(store, given)).apply(store, conjunct.formula);
        }
    }
    Ok(())
}

struct Tidier<'a, 's> {
    solver: &'a mut Solver<'s>,
    hypotheses: &'a [Formula],
    stays: SymbolSet,
    /// The part was not written as clauses.
    implications: bool,
    guesses: bool,
}

/// A new conjunct on its way.
struct Draft {
    conjunct: Conjunct,
    /// What the derivation left.
    written: Formula,
    is_free: bool,
}

impl Tidier<'_, '_> {
    fn tidy(&mut self, conjuncts: &mut Vec<Conjunct>) -> Result<(), Stop> {
        if conjuncts.iter().all(|conjunct| conjunct.untouched) {
            return Ok(());
        }
        let mut drafts = self.rewrite(conjuncts)?;
        let budget = self.solver.budget;
        if self.guesses {
            self.guess(&mut drafts)?;
        }
        if let Some(place) = drafts.iter().position(|draft| draft.conjunct.formula == Formula::FALSE) {
            drafts = vec![drafts.swap_remove(place)];
        }
        drafts.retain(|draft| draft.conjunct.formula != Formula::TRUE);
        for draft in drafts.iter_mut().filter(|draft| !draft.conjunct.untouched) {
            budget.spend(self.solver.store.size(draft.conjunct.formula) as usize)?;
            draft.conjunct.formula = shaped(self.solver.store, draft, self.implications);
        }
        *conjuncts = drafts.into_iter().map(|draft| draft.conjunct).collect();
        Ok(())
    }

    /// Simplifies each new conjunct with the clauses among the others as facts.
    fn rewrite(&mut self, conjuncts: &[Conjunct]) -> Result<Vec<Draft>, Stop> {
        let (store, budget) = (&mut *self.solver.store, self.solver.budget);
        let formulas: Vec<Formula> =
            conjuncts.iter().map(|c| c.formula).chain(self.hypotheses.iter().copied()).collect();
        let (mut facts, mut drafts) = (Facts::new(store, &formulas), Vec::with_capacity(conjuncts.len()));
        for (number, conjunct) in conjuncts.iter().enumerate().rev() {
            let mut is_free = !conjunct.untouched && !store.is_second_order(conjunct.formula);
            store.each_atom(conjunct.formula, &mut |atom| is_free &= !self.stays.has(store.head(atom)));
            let draft = |formula| Draft {
                conjunct: Conjunct { formula, ..conjunct.clone() },
                written: conjunct.formula,
                is_free,
            };
            facts.set(number, false);
            let simpler = if is_free { facts.simplify(store, conjunct.formula, budget)? } else { None };
            let Some(simpler) = simpler else {
                facts.set(number, true);
                drafts.push(draft(conjunct.formula));
                continue;
            };
            let mut parts = Vec::new();
            store.conjuncts(simpler, &mut parts);
            for part in parts.into_iter().rev() {
                facts.add(store, part);
                drafts.push(draft(part));
            }
        }
        drafts.reverse();
        Ok(drafts)
    }

    fn guess(&mut self, drafts: &mut Vec<Draft>) -> Result<(), Stop> {
        let Solver { store, notes, budget, .. } = &mut *self.solver;
        let formulas = |is_free| drafts.iter().filter(move |d| d.is_free == is_free).map(|d| d.conjunct.formula);
        let (free, mut others): (Vec<Formula>, Vec<Formula>) = (formulas(true).collect(), formulas(false).collect());
        let size = store.total_size(&free) + store.total_size(&others);
        let is_plain = size <= PLAIN_SIZE
            && (self.hypotheses.is_empty()
                || !self.implications && self.hypotheses.iter().all(|&h| is_clause(store, h)));
        if is_plain || size + store.total_size(self.hypotheses) > MOST_SYMBOLS {
            return Ok(());
        }
        others.extend(self.hypotheses);
        let mut condenser = Condenser::new(store, &notes.definitions, &others, &free, budget);
        budget.within(GUESS_WORK, || condenser.split().and_then(|()| condenser.shrink()))?;
        // Clauses are answered in clauses.
        if self.implications {
            budget.within(GUESS_WORK / 4, || condenser.join_converses().and_then(|()| condenser.merge()))?;
        }
        let (free, mut kept): (Vec<Draft>, Vec<Draft>) = std::mem::take(drafts).into_iter().partition(|d| d.is_free);
        for Line { formula, from } in condenser.lines() {
            let sources = union(from.iter().map(|&at| &free[at].conjunct.sources));
            let first = &free[from[0]];
            kept.push(Draft { conjunct: Conjunct { formula, sources, ..first.conjunct.clone() }, ..*first });
        }
        kept.sort_by_key(|draft| (draft.conjunct.origin, draft.conjunct.member));
        *drafts = kept;
        Ok(())
    }

    /// Tidying can merge Skolem terms that stood in the way of their reversal, so that is tried once more.
    fn reverse(&mut self, part: &mut PartAnswer) -> Result<bool, Stop> {
        let Solver { store, notes, budget, .. } = &mut *self.solver;
        let choices_in = |store: &Store, formula| Reach::of(store, &[], [formula]).among(&part.choices);
        let (with, mut without): (Vec<Conjunct>, Vec<Conjunct>) =
            part.conjuncts.iter().cloned().partition(|conjunct| !choices_in(store, conjunct.formula).is_empty());
        let Some(first) = with.first() else { return Ok(false) };
        let formula = store.and(&with.iter().map(|conjunct| conjunct.formula).collect::<Vec<_>>());
        let hidden = Reach::of(store, &[], notes.definitions.iter().flat_map(|d| &d.equations).map(|e| e.body));
        let visible: Vec<_> = choices_in(store, formula).into_iter().filter(|&choice| !hidden.has(choice)).collect();
        let (formula, reversed) = reverse_all(store, formula, &visible, budget)?;
        if !reversed.is_empty() {
            without.push(Conjunct {
                formula,
                sources: union(with.iter().map(|conjunct| &conjunct.sources)),
                ..first.clone()
            });
            without.sort_by_key(|conjunct| conjunct.origin);
            part.conjuncts = without;
        }
        Ok(!reversed.is_empty())
    }
}

/// If nothing was gained, the shape that the input gave a conjunct is the better one.
fn shaped(store: &mut Store, draft: &Draft, implications: bool) -> Formula {
    let Draft { conjunct: Conjunct { formula, .. }, written, .. } = *draft;
    let has_shape = if implications { !negates_compound(store, written) } else { is_clause(store, written) };
    let has_implication = has(store, written, &|node| matches!(node, Node::Implies(..)));
    if formula == written && has_shape && (has_implication || !implications) {
        return written;
    }
    let normal = if formula == written { store.miniscoped(formula, Sign::Positive) } else { formula };
    let readable = store.readable(normal, Style { implications, prenex: true });
    let is_same = has_shape
        && has_implication
        && store.size(written) <= store.size(readable)
        && store.miniscoped(written, Sign::Positive) == normal;
    if is_same { written } else { readable }
}
