//! Takes the steps least cost first, and within the allowance for growth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::account::Account;
use super::candidates::Hindrance;
use crate::logic::{Budget, Formula, Sign, Stop, Store, Symbol};
use crate::owl::forget::language::Round;
use crate::search::Agenda;

/// Up to this many symbols, the size of a predicate's members does not matter to its turn.
const SMALL_MEMBERS: u64 = 128;
/// The order of steps that cost no more than this is not worth a second look.
const SLIGHT_COST: i64 = 8;
/// A predicate that cannot go is tried once more, as if it cost this much.
const LAST_TRY: i64 = 64;

/// Takes steps while there are any.
pub fn take_steps(store: &mut Store, agenda: &mut Agenda<'_>, round: &Round<'_>, budget: &Budget) -> Result<(), Stop> {
    let mut account = Account::new(round, &agenda.derivation.predicates);
    let given: Vec<Formula> = agenda.derivation.live().map(|member| member.formula).collect();
    let mut allowance = round.allowance(account.commit(store, &[], &given).max(0) as u64) as i64;
    // By the cost that each had when it was last looked at. The agenda's own queue looks again after every change, which
    // takes cubic time where one long member holds many predicates.
    let estimate = |&predicate: &Symbol| {
        let found = agenda.occurrences(predicate);
        Reverse((found.growth(Sign::Negative).min(found.growth(Sign::Positive)).min(0), 0, predicate))
    };
    let mut queue: BinaryHeap<_> = agenda.derivation.predicates.iter().map(estimate).collect();
    while let Some(Reverse((expected, rank, predicate))) = queue.pop() {
        let members = agenda.members_with(&[predicate]);
        let formulas = agenda.derivation.formulas(&members);
        budget.spend(4 + members.len())?;
        // Among equals, large members wait, or one would be rewritten for each link of a chain.
        let size: u64 = formulas.iter().map(|&formula| u64::from(store.size(formula))).sum();
        let (now, tolerated) = ((size / SMALL_MEMBERS + 1).ilog2(), (expected + expected / 4).max(SLIGHT_COST));
        let cost = if now > rank {
            expected.max(0)
        } else {
            match account.best(store, &formulas, predicate, allowance, budget)? {
                Ok(step) if step.cost <= tolerated => {
                    let added: Vec<Formula> = step.conclusions.iter().map(|conclusion| conclusion.1).collect();
                    allowance -= account.commit(store, &formulas, &added);
                    step.record(store, agenda, members);
                    budget.hold(agenda.bytes(store))?;
                    round.count_progress();
                    continue;
                }
                Ok(step) => step.cost,
                // Other steps may yet make room for it, or free it.
                Err(Hindrance::Growth(growth)) if growth as i64 > tolerated => growth as i64,
                Err(_) if expected < LAST_TRY => LAST_TRY,
                Err(_) => continue,
            }
        };
        queue.push(Reverse((cost, now, predicate)));
    }
    Ok(())
}

/// What keeps a predicate in these formulas, which are all that mention it, when nothing may be added.
pub fn hindrance(
    store: &mut Store,
    formulas: &[Formula],
    predicate: Symbol,
    round: &Round<'_>,
    budget: &Budget,
) -> Result<Hindrance, Stop> {
    let mut account = Account::new(round, &[]);
    account.commit(store, &[], formulas);
    let best = account.best(store, formulas, predicate, 0, budget)?;
    Ok(best.map_or_else(|hindrance| hindrance, |step| Hindrance::Growth(step.growth.max(0) as u64)))
}
