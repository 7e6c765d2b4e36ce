//! Makes a formula smaller for as long as it stays between two others.

use crate::logic::{Budget, Definition, Formula, Junction, Node, Sign, Stop, Store};
use crate::prove::{Goal, prove};

/// The work for showing that one part is not needed. Most parts are needed, and then all of it is spent.
const TRY_WORK: u64 = 20_000;

/// The formulas that, under the hypotheses, follow from `lower` and entail `upper`.
pub struct Interval<'a> {
    pub definitions: &'a [Definition],
    pub hypotheses: &'a [Formula],
    pub lower: Formula,
    pub upper: Formula,
}

impl Interval<'_> {
    /// Drops parts of conjunctions and disjunctions from a formula of the interval, outermost first, within about
    /// `work` units. The result is in negation normal form.
    pub fn shrink(&self, store: &mut Store, formula: Formula, work: u64, budget: &Budget) -> Result<Formula, Stop> {
        let mut best = store.miniscoped(formula, Sign::Positive);
        budget.within(work, || {
            for (constant, is_weaker) in [(Formula::TRUE, true), (Formula::FALSE, false)] {
                if self.holds(store, constant, is_weaker, budget)? {
                    best = constant;
                    return Ok(());
                }
            }
            let mut kept = 0;
            while let Some((smaller, is_weaker)) = without_part(store, best, &mut kept.clone()) {
                budget.spend(store.size(best) as usize)?;
                if self.holds(store, smaller, is_weaker, budget)? {
                    best = smaller;
                } else {
                    kept += 1;
                }
            }
            Ok(())
        })?;
        Ok(store.miniscoped(best, Sign::Positive))
    }

    /// Whether a formula that is weaker than one of the interval, or else stronger, is still in it.
    fn holds(&self, store: &mut Store, formula: Formula, is_weaker: bool, budget: &Budget) -> Result<bool, Stop> {
        let (premise, conclusion) = if is_weaker { (formula, self.upper) } else { (self.lower, formula) };
        let hypotheses = [self.hypotheses, &[premise]].concat();
        Ok(prove(store, Goal { definitions: self.definitions, hypotheses: &hypotheses, conclusion }, TRY_WORK, budget)?
            .is_some())
    }
}

/// The formula without the part of a junction that comes after `skip` others, and whether that makes it weaker.
fn without_part(store: &mut Store, formula: Formula, skip: &mut usize) -> Option<(Formula, bool)> {
    let node = store.node(formula);
    let junction = match node {
        Node::And(_) | Node::Or(_) => Some(node.junction()),
        Node::Forall(..) | Node::Exists(..) => None,
        _ => return None,
    };
    let mut children = node.children();
    if let Some(junction) = junction {
        if *skip < children.len() {
            children.remove(*skip);
            return Some((store.junction(junction, &children), junction == Junction::And));
        }
        *skip -= children.len();
    }
    let (position, (child, is_weaker)) =
        (0..children.len()).find_map(|position| Some((position, without_part(store, children[position], skip)?)))?;
    children[position] = child;
    let node = store.node(formula).over(&children);
    Some((store.simple(node), is_weaker))
}
