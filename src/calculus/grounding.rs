//! Grounding: quantifiers that range over a list become conjunctions and disjunctions.

use rustc_hash::FxHashMap;

use super::lists::{Lists, Tuple};
use crate::logic::{
    Blocking, Budget, Equation, Formula, Node, Parts, Quantifier, Sign, Stop, Store, Symbol, Term, Var,
};

/// Whether a formula does more than bound the predicates: it has two of their atoms, or one that needs a choice.
pub fn is_entangled(store: &Store, formula: Formula, predicates: &[Symbol]) -> bool {
    let mut count = 0;
    store.each_atom(formula, &mut |atom| count += usize::from(predicates.contains(&store.head(atom))));
    count > 1 || Sign::BOTH.iter().any(|&sign| Blocking { predicates, sign }.occurs_in(store, formula))
}

/// Equivalent formulas under the hypotheses of `lists`, with the entangled ones as ground as those allow.
pub fn ground(
    store: &mut Store,
    formulas: &[Formula],
    predicates: &[Symbol],
    lists: Lists<'_>,
) -> Result<Vec<Formula>, Stop> {
    let (domain, mut listed, mut grounded) = (lists.domain(store)?, FxHashMap::default(), Vec::new());
    for &formula in formulas {
        if !is_entangled(store, formula, predicates) {
            grounded.push(formula);
            continue;
        }
        let mut open = Vec::new();
        store.each_atom(formula, &mut |atom| open.extend((!store.is_ground(atom)).then(|| store.head(atom))));
        for predicate in open {
            if predicate != Symbol::EQUALITY && !predicates.contains(&predicate) && !listed.contains_key(&predicate) {
                listed.insert(predicate, listing(store, predicate, lists)?);
            }
        }
        let expanded = store.expand(
            formula,
            &|store, part| !store.free_variables(part).is_empty() || !is_atom(store, part),
            &|p| listed.get(&p)?.as_ref(),
        );
        let normal = store.nnf(expanded, Sign::Positive);
        let spread = Spreader { predicates, domain: domain.as_deref(), budget: lists.budget }.spread(store, normal)?;
        store.conjuncts(spread, &mut grounded);
    }
    Ok(grounded)
}

fn is_atom(store: &Store, formula: Formula) -> bool {
    matches!(store.node(formula), Node::Atom(_))
}

/// `E(u) := u = t₁ ∧ E(t₁) ∨ … ∨ u = tₙ ∧ E(tₙ)`, if E holds nowhere else.
fn listing(store: &mut Store, predicate: Symbol, lists: Lists<'_>) -> Result<Option<Equation>, Stop> {
    let (atom, arity) = (store.at_parameters(predicate), store.arity(predicate));
    let Some(tuples) = lists.tuples(store, atom, arity)? else { return Ok(None) };
    let (parameters, mut cases): (Tuple, _) = ((0..arity).map(|i| Var::parameter(i).term()).collect(), Vec::new());
    for tuple in tuples {
        let holds =
            if lists.holds_at(store, predicate, &tuple)? { Formula::TRUE } else { store.atom(predicate, &tuple) };
        let is_there = store.tuples_equal(&parameters, &tuple);
        cases.push(store.and(&[is_there, holds]));
    }
    let body = store.or(&cases);
    Ok(Some(store.over_parameters(predicate, body)))
}

/// The conjuncts of a formula, with the quantifiers above the predicates spread over the lists that it has itself,
/// and with the `known` literals true.
pub fn spread(
    store: &mut Store,
    formula: Formula,
    predicates: &[Symbol],
    known: &[Formula],
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    let normal = store.nnf(formula, Sign::Positive);
    let spread = Spreader { predicates, domain: None, budget }.spread(store, normal)?;
    let values: FxHashMap<Term, bool> = (known.iter().copied())
        .filter_map(|fact| {
            Some(store.ordered(store.as_literal(fact)?)).map(|literal| (literal.atom(), literal.is_positive()))
        })
        .collect();
    let (simple, mut conjuncts) =
        (if values.is_empty() { spread } else { evaluated(store, spread, &values) }, Vec::new());
    store.conjuncts(simple, &mut conjuncts);
    Ok(conjuncts)
}

fn evaluated(store: &mut Store, formula: Formula, values: &FxHashMap<Term, bool>) -> Formula {
    match store.node(formula) {
        Node::Atom(atom) => values.get(&atom).map_or(formula, |&value| Formula::constant(value)),
        _ => store.rebuild(formula, |store, child| evaluated(store, child, values)),
    }
}

struct Spreader<'a> {
    predicates: &'a [Symbol],
    domain: Option<&'a [Term]>,
    budget: &'a Budget,
}

impl Spreader<'_> {
    fn concerns(&self, store: &Store, formula: Formula) -> Result<bool, Stop> {
        let mut found = false;
        self.budget.spend(1 + store.size(formula) as usize * (1 + self.predicates.len() / 32) / 2)?;
        store.each_atom(formula, &mut |atom| found = found || self.predicates.contains(&store.head(atom)));
        Ok(found)
    }

    fn spread(&self, store: &mut Store, formula: Formula) -> Result<Formula, Stop> {
        if store.as_literal(formula).is_some() || !self.concerns(store, formula)? {
            return Ok(formula);
        }
        let mut children = store.node(formula).children();
        for child in &mut children {
            *child = self.spread(store, *child)?;
        }
        match store.quantifier(formula) {
            Some((quantifier, var, _)) => self.bind(store, quantifier, var, children[0]),
            None => Ok(store.simple(store.node(formula).over(&children))),
        }
    }

    fn bind(&self, store: &mut Store, quantifier: Quantifier, var: Var, body: Formula) -> Result<Formula, Stop> {
        if !store.is_free(var, body) || !self.concerns(store, body)? {
            return Ok(store.quantify_inside(quantifier, var, body));
        }
        let mut cases = store.parts(quantifier.junction(), body);
        if cases.len() == 1 {
            let whole = store.quantify(quantifier, var, body);
            if store.quantifier(whole) != Some((quantifier, var, body)) {
                return Ok(whole);
            }
            let mut parts = store.parts(!quantifier.junction(), body);
            let is_list = |&part: &Formula| {
                store.parts(quantifier.junction(), part).len() > 1
                    && is_finite(store, var, part, quantifier.junction().unit())
            };
            cases = match (parts.iter().position(is_list), self.domain) {
                (Some(place), _) => (store.parts(quantifier.junction(), parts[place]).into_iter())
                    .map(|case| {
                        parts[place] = case;
                        store.junction(!quantifier.junction(), &parts)
                    })
                    .collect(),
                (None, Some(domain)) => {
                    let (inside, mut outside): (Parts, Parts) =
                        parts.iter().copied().partition(|&part| store.is_free(var, part));
                    let scope = store.junction(!quantifier.junction(), &inside);
                    if !self.concerns(store, scope)? {
                        return Ok(store.quantify_inside(quantifier, var, body));
                    }
                    self.budget.spend(2 * domain.len() * store.size(body) as usize)?;
                    let instances = domain.iter().map(|&term| store.instance(scope, &[(var, term)])).collect::<Parts>();
                    outside.push(store.junction(quantifier.junction(), &instances));
                    return Ok(store.junction(!quantifier.junction(), &outside));
                }
                (None, None) => return Ok(store.quantify_inside(quantifier, var, body)),
            };
        }
        for case in &mut cases {
            *case = self.bind(store, quantifier, var, *case)?;
        }
        Ok(store.junction(quantifier.junction(), &cases))
    }
}

/// Whether the formula has this truth value at all but finitely many values of the variable, which it names.
fn is_finite(store: &Store, var: Var, formula: Formula, value: bool) -> bool {
    match (store.node(formula), value) {
        (Node::And(parts), true) | (Node::Or(parts), false) => {
            parts.iter().all(|&part| is_finite(store, var, part, value))
        }
        (Node::And(parts) | Node::Or(parts), _) => parts.iter().any(|&part| is_finite(store, var, part, value)),
        _ => store.point(var, formula, value).is_some(),
    }
}
