//! The routes that change the formulas and then derive anew: case splits and Skolemisation.

use super::routes::{Found, Task};
use super::{Role, Rung, Solver};
use crate::eliminate::Grade;
use crate::eliminate::derivation::{Method, Signed};
use crate::eliminate::rules::{cases, reverse_skolemisation, split};
use crate::eliminate::scan::literals_of;
use crate::logic::{Blocking, Formula, Node, Stop, Store, Symbol, SymbolKind};

/// Where a case split may look for its subformula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Split {
    /// In members that are no clauses, and not at an atom: SCAN does better on those.
    Compound,
    Any,
}

/// The new symbols, and the formulas with them.
type Skolemised = (Vec<Symbol>, Vec<Formula>);

impl Solver<'_> {
    pub(super) fn case_split(&mut self, task: Task<'_>, kind: Split, rung: Rung) -> Result<Found, Stop> {
        if kind == Split::Compound && task.formulas.iter().all(|&formula| literals_of(self.store, formula).is_some()) {
            return Ok(None);
        }
        let formulas: Vec<Formula> =
            task.formulas.iter().map(|&formula| self.store.miniscoped(formula, true)).collect();
        let Some(on) = self.case_formula(task.predicates, &formulas, rung.aim >= Grade::Fixpoint)? else {
            return Ok(None);
        };
        let is_atom = matches!(self.store.node(on), Node::Atom(_));
        let has_compound = task.formulas.iter().any(|&formula| literals_of(self.store, formula).is_none());
        if (kind == Split::Compound) != (has_compound && !is_atom) {
            return Ok(None);
        }
        let [first, second] = cases(self.store, task.formulas, on);
        let Some(first) = self.derive(task.predicates, &first, task.hypotheses, rung)? else { return Ok(None) };
        let Some(second) = self.derive(task.predicates, &second, task.hypotheses, rung)? else { return Ok(None) };
        let results = [first.result(self.store), second.result(self.store)];
        let (either, mut conclusions) = (self.store.or(&results), Vec::new());
        self.store.conjuncts(either, &mut conclusions);
        Ok(Some((Method::CaseSplit { on, branches: [first, second] }, conclusions)))
    }

    /// A closed subformula of a member that keeps some signed predicate from being a bound. The signed predicate
    /// is the one with the fewest such members, counting first those that no split can help.
    fn case_formula(
        &mut self,
        predicates: &[Symbol],
        formulas: &[Formula],
        recursive: bool,
    ) -> Result<Option<Formula>, Stop> {
        let mut best: Option<((usize, usize), Formula)> = None;
        for designated in predicates.iter().flat_map(|&predicate| [(predicate, true), (predicate, false)]) {
            let (mut hopeless, mut candidates) = (0, Vec::new());
            for &formula in formulas {
                self.budget.spend(self.store.size(formula) as usize)?;
                if split(self.store, formula, designated, recursive, self.budget)?.is_none() {
                    match closed_part(self.store, formula, designated) {
                        Some(part) => candidates.push(part),
                        None => hopeless += 1,
                    }
                }
            }
            if let Some(&part) =
                candidates.first().filter(|_| best.is_none_or(|best| (hopeless, candidates.len()) < best.0))
            {
                best = Some(((hopeless, candidates.len()), part));
            }
        }
        Ok(best.map(|best| best.1))
    }

    /// Skolemises the quantifiers above the occurrences of one sign, to constants only or to `functions` too.
    pub(super) fn skolemisation(&mut self, task: Task<'_>, functions: bool, rung: Rung) -> Result<Found, Stop> {
        let mut tried = false;
        for sign in [true, false] {
            let blocking = Blocking { predicates: task.predicates, sign };
            if !task.formulas.iter().any(|&formula| blocking.occurs_in(self.store, formula)) {
                continue;
            }
            let Some((symbols, formulas)) = self.skolemised(task.formulas, blocking, functions)? else { continue };
            let has_function = symbols.iter().any(|&symbol| self.store.arity(symbol) > 0);
            // Constants can always be reversed, so after one choice of them the other has nothing to add.
            if has_function != functions || !functions && std::mem::replace(&mut tried, true) {
                continue;
            }
            // Ackermann's lemma copies a Skolem term under new variables. SCAN may merge the copies again.
            let strategy = self.strategy;
            for scan_only in [strategy.scan_only].into_iter().chain((functions && !strategy.scan_only).then_some(true))
            {
                self.strategy.scan_only = scan_only;
                let inner = self.derive(task.predicates, &formulas, task.hypotheses, rung);
                self.strategy = strategy;
                let Some(inner) = inner? else { break };
                let result = inner.result(self.store);
                let (result, reversed) = self.reverse(result, &symbols)?;
                if rung.aim == Grade::Skolemized || reversed.len() == symbols.len() {
                    let mut conclusions = Vec::new();
                    self.store.conjuncts(result, &mut conclusions);
                    return Ok(Some((
                        Method::Skolemisation { sign, functions: symbols, inner, reversed },
                        conclusions,
                    )));
                }
            }
        }
        Ok(None)
    }

    fn skolemised(
        &mut self,
        formulas: &[Formula],
        blocking: Blocking<'_>,
        functions: bool,
    ) -> Result<Option<Skolemised>, Stop> {
        let (mut symbols, mut conjuncts, budget) = (Vec::new(), Vec::new(), self.budget);
        for &formula in formulas {
            let size = self.store.size(formula) as usize;
            let mut supply = |store: &mut Store, arity: usize| {
                let symbol = (budget.spend(size).is_ok() && (functions || arity == 0))
                    .then(|| store.invent("sk", arity, SymbolKind::Function));
                symbols.extend(symbol);
                symbol
            };
            let skolemised = self.store.skolemise(formula, blocking, &mut supply);
            budget.spend(size)?;
            let Some(skolemised) = skolemised else { return Ok(None) };
            self.store.conjuncts(skolemised, &mut conjuncts);
        }
        symbols.iter().for_each(|&symbol| self.assign(symbol, Role::Choice));
        Ok((conjuncts != formulas).then_some((symbols, conjuncts)))
    }

    /// Reverses what it can, innermost first, and lists those symbols in the order in which they went.
    pub fn reverse(&mut self, mut formula: Formula, symbols: &[Symbol]) -> Result<(Formula, Vec<Symbol>), Stop> {
        let mut waiting: Vec<Symbol> =
            symbols.iter().rev().copied().filter(|symbol| !self.hidden.contains(symbol)).collect();
        waiting.sort_by_key(|&symbol| std::cmp::Reverse(self.store.arity(symbol)));
        let (mut reversed, mut position) = (Vec::new(), 0);
        while let Some(&symbol) = waiting.get(position) {
            position += 1;
            if let Some(first_order) = reverse_skolemisation(self.store, formula, symbol, self.budget)? {
                formula = first_order;
                reversed.push(waiting.remove(position - 1));
                position = 0;
            }
        }
        Ok((formula, reversed))
    }
}

/// The outermost closed proper subformula that has the signed predicate, without a leading negation.
fn closed_part(store: &Store, formula: Formula, (predicate, sign): Signed) -> Option<Formula> {
    let node = store.node(formula);
    if matches!(node, Node::Not(_)) {
        return None;
    }
    let both = matches!(node, Node::Iff(..));
    let mut children = node.children();
    children.retain(|child| store.occurs_with(predicate, sign, *child) || both && store.mentions(predicate, *child));
    let closed = children.iter().find(|&&child| store.free_variables(child).is_empty());
    match closed {
        Some(&part) => Some(if let Node::Not(body) = store.node(part) { body } else { part }),
        None => children.iter().find_map(|&child| closed_part(store, child, (predicate, sign))),
    }
}
