//! The normal form in which the routes that take search look at formulas.

use rustc_hash::FxHashMap;

use super::bound::Signed;
use crate::logic::{Budget, Context, Formula, Node, Sign, Stop, Store, Symbol};

/// Equivalences over eliminated predicates that nest deeper than this are taken apart.
const NESTING: usize = 2;

/// The largest quantified formula out of which an atom is taken.
const ENTANGLED_SIZE: u32 = 60;
/// The work for simplifying in context.
const WORK_PER_SYMBOL: u64 = 50;

/// The conjuncts of the miniscoped negation normal form, each simplified.
pub fn normal_form(
    store: &mut Store,
    formula: Formula,
    predicates: &[Symbol],
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    budget.spend(3 * store.size(formula) as usize)?;
    let flat = Flattener { predicates, budget, done: FxHashMap::default() }.flatten(store, formula)?;
    let normal = store.miniscoped(flat, Sign::Positive);
    let mut conjuncts = Vec::new();
    store.conjuncts(normal, &mut conjuncts);
    for conjunct in std::mem::take(&mut conjuncts) {
        let work = WORK_PER_SYMBOL * u64::from(store.size(conjunct));
        let simpler = budget.within(work, || Context::new(store, &[], budget).simplify(conjunct))?;
        store.conjuncts(simpler.unwrap_or(conjunct), &mut conjuncts);
    }
    Ok(conjuncts)
}

/// Each level of `↔` above an atom doubles every later normal form. Writing φ as
/// `(A → φ[A ← ⊤]) ∧ (¬A → φ[A ← ⊥])` doubles it once, however deep the atom A lies. The same frees A from a
/// quantifier over other variables, which miniscoping cannot move past an equivalence.
struct Flattener<'a> {
    predicates: &'a [Symbol],
    budget: &'a Budget,
    done: FxHashMap<Formula, Formula>,
}

impl Flattener<'_> {
    fn flatten(&mut self, store: &mut Store, formula: Formula) -> Result<Formula, Stop> {
        let nesting = self.nesting(store, formula);
        if nesting == 0 {
            return Ok(formula);
        }
        if let Some(&flat) = self.done.get(&formula) {
            return Ok(flat);
        }
        self.budget.spend(store.size(formula) as usize)?;
        let atom = match store.node(formula) {
            Node::Iff(..) if nesting > NESTING => self.unbound_atom(store, formula, true),
            Node::Forall(..) | Node::Exists(..) if store.size(formula) <= ENTANGLED_SIZE => {
                self.unbound_atom(store, formula, false)
            }
            _ => None,
        };
        let flat = if let Some(atom) = atom {
            let mut halves = [Formula::TRUE, Formula::FALSE];
            for half in &mut halves {
                let condition = store.signed(atom, Sign::of(*half == Formula::TRUE));
                let instance = store.replace_free(formula, atom, *half);
                let instance = self.flatten(store, instance)?;
                *half = store.implies(condition, instance);
            }
            store.and(&halves)
        } else {
            let mut children = store.node(formula).children();
            for child in &mut children {
                *child = self.flatten(store, *child)?;
            }
            store.with_children(formula, &children)
        };
        self.budget.spend(store.size(flat) as usize)?;
        self.done.insert(formula, flat);
        Ok(flat)
    }

    fn nesting(&self, store: &Store, formula: Formula) -> usize {
        if !store.mentions_any(self.predicates, formula) {
            return 0;
        }
        let node = store.node(formula);
        let below = node.children().iter().map(|&child| self.nesting(store, child)).max().unwrap_or(0);
        below + usize::from(matches!(node, Node::Iff(..)))
    }

    /// An atom of an eliminated predicate whose variables are free in the formula. Unless `ground`, it has some.
    fn unbound_atom(&self, store: &Store, formula: Formula, ground: bool) -> Option<Formula> {
        let mut found = Vec::new();
        self.unbound_atoms(store, formula, &mut found);
        found.into_iter().find(|&atom| ground || !store.free_variables(atom).is_empty())
    }

    fn unbound_atoms(&self, store: &Store, formula: Formula, found: &mut Vec<Formula>) {
        let mark = found.len();
        match store.node(formula) {
            Node::Atom(atom) => found.extend(self.predicates.contains(&store.head(atom)).then_some(formula)),
            node => {
                node.each_child(|child| self.unbound_atoms(store, child, found));
                if let Some((_, var, _)) = store.quantifier(formula) {
                    let inner = found.split_off(mark);
                    found.extend(inner.into_iter().filter(|&atom| !store.is_free(var, atom)));
                }
            }
        }
    }
}

/// The truth value that the formula has whenever the predicates have these constant values, if one is evident.
pub fn value_under(store: &Store, formula: Formula, values: &[Signed]) -> Option<bool> {
    store.value_where(formula, &|predicate| values.iter().find(|value| value.0 == predicate).map(|value| value.1))
}
