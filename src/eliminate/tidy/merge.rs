//! Rewrites that take conjuncts apart or put them together. They keep equivalence without any hypothesis.

use smallvec::SmallVec;

use crate::logic::{Budget, Formula, Junction, Node, Parts, Quantifier, Sign, Stop, Store, Var};

/// Conjuncts are merged only if they share so many symbols. Two plain implications read better than one long one.
const WORTH_SHARING: u32 = 6;

/// A universal formula as its variables and its disjuncts.
pub struct Disjunction {
    pub variables: SmallVec<[Var; 4]>,
    pub parts: Parts,
}

impl Disjunction {
    pub fn of(store: &mut Store, formula: Formula) -> Self {
        let normal = store.miniscoped(formula, Sign::Positive);
        let (variables, matrix) = store.universals_in_front(normal);
        Self { variables, parts: store.parts(Junction::Or, matrix) }
    }

    /// The variables that an inequation fixes are gone from it.
    fn formula(&self, store: &mut Store) -> Formula {
        let mut matrix = store.or(&self.parts);
        for &var in &self.variables {
            let closed = store.quantify(Quantifier::Forall, var, matrix);
            if store.quantifier(closed) != Some((Quantifier::Forall, var, matrix)) {
                matrix = closed;
            }
        }
        let closed = store.quantify_all(Quantifier::Forall, &self.variables, matrix);
        store.miniscoped(closed, Sign::Positive)
    }
}

/// `∀x (A ∧ B) ∨ C` as `∀x A ∨ C` and `∀x B ∨ C`, where equations then make these smaller.
pub fn split(store: &mut Store, formula: Formula, budget: &Budget) -> Result<Option<Vec<Formula>>, Stop> {
    let mut has_equation = false;
    store.each_atom(formula, &mut |atom| has_equation |= store.sides(atom).is_some());
    if !has_equation {
        return Ok(None);
    }
    let Disjunction { variables, mut parts } = Disjunction::of(store, formula);
    for place in 0..parts.len() {
        let (whole, mut pieces) = (parts[place], Vec::new());
        let cases = store.parts(Junction::And, whole);
        if cases.len() < 2 {
            continue;
        }
        for case in cases {
            budget.spend(4 * store.size(formula) as usize)?;
            parts[place] = case;
            let matrix = store.or(&parts);
            let closed = store.quantify_all(Quantifier::Forall, &variables, matrix);
            let piece = Disjunction::of(store, closed).formula(store);
            store.conjuncts(piece, &mut pieces);
        }
        parts[place] = whole;
        if store.total_size(&pieces) + (pieces.len() as u64) < u64::from(store.size(formula)) {
            return Ok(Some(pieces));
        }
    }
    Ok(None)
}

/// `∀x A ∨ C` and `∀y B ∨ C` as `∀x (A ∧ B) ∨ C`: one conclusion for two premises, or the other way round.
pub fn merged(
    store: &mut Store,
    first: &Disjunction,
    second: &Disjunction,
    budget: &Budget,
) -> Result<Option<Formula>, Stop> {
    let mut best: Option<(u32, Disjunction)> = None;
    for (&a, &b) in first.parts.iter().flat_map(|a| second.parts.iter().map(move |b| (a, b))) {
        budget.spend(1)?;
        let (ours, theirs) = (in_order(store, a), in_order(store, b));
        if store.size(a) != store.size(b) || ours.len() != theirs.len() {
            continue;
        }
        budget.spend(2 * store.total_size(&second.parts) as usize)?;
        let mut variables = first.variables.clone();
        let mut spare = first.variables.iter().copied().filter(|var| !ours.contains(var));
        let mut pairs = Vec::new();
        for &var in &second.variables {
            let image = theirs.iter().position(|&other| other == var).map(|place| ours[place]).or_else(|| spare.next());
            let image = image.unwrap_or_else(|| {
                variables.push(Var::first_unused(|new| variables.contains(&new)));
                variables[variables.len() - 1]
            });
            pairs.push((var, image.term()));
        }
        let renamed: Parts = second.parts.iter().map(|&part| store.substitute(part, &pairs)).collect();
        let mut keys = |parts: &Parts| -> Parts {
            parts.iter().map(|&part| canonical(store, part, &mut variables.to_vec())).collect()
        };
        let (own_keys, other_keys) = (keys(&first.parts), keys(&renamed));
        let select = |parts: &Parts, keys: &Parts, others: &Parts, is_shared: bool| -> Parts {
            parts.iter().zip(keys).filter(|(_, key)| others.contains(key) == is_shared).map(|(&part, _)| part).collect()
        };
        let mut parts = select(&first.parts, &own_keys, &other_keys, true);
        let shared = store.total_size(&parts) as u32;
        if shared >= WORTH_SHARING && best.as_ref().is_none_or(|best| best.0 < shared) {
            let rests =
                [select(&first.parts, &own_keys, &other_keys, false), select(&renamed, &other_keys, &own_keys, false)];
            let rests = rests.map(|rest| store.or(&rest));
            parts.push(store.and(&rests));
            best = Some((shared, Disjunction { variables, parts }));
        }
    }
    Ok(best.map(|(_, rule)| rule.formula(store)))
}

/// The free variables, as they first occur.
fn in_order(store: &Store, formula: Formula) -> SmallVec<[Var; 4]> {
    let mut variables = SmallVec::new();
    store.each_atom(formula, &mut |atom| {
        store.each_variable(atom, &mut |var| {
            if store.is_free(var, formula) && !variables.contains(&var) {
                variables.push(var);
            }
        });
    });
    variables
}

/// The same for formulas that differ only in the names of bound variables and in the order of parts and sides. All
/// free variables are in `scope`.
fn canonical(store: &mut Store, formula: Formula, scope: &mut Vec<Var>) -> Formula {
    if let Node::Atom(atom) = store.node(formula) {
        let level = |var: Var| Var::numbered(scope.iter().rposition(|&bound| bound == var).unwrap_or(scope.len()));
        let atom = store.map_variables(atom, &mut |var| level(var).term());
        return match store.sides(atom) {
            Some((left, right)) => store.equation(left.min(right), left.max(right)),
            None => store.formula(Node::Atom(atom)),
        };
    }
    if let Some((quantifier, var, body)) = store.quantifier(formula) {
        let level = Var::numbered(scope.len());
        scope.push(var);
        let body = canonical(store, body, scope);
        scope.pop();
        return store.formula(Node::quantified(quantifier, level, body));
    }
    let mut children = store.node(formula).children();
    children.iter_mut().for_each(|child| *child = canonical(store, *child, scope));
    if !matches!(store.node(formula), Node::Implies(..)) {
        children.sort_unstable();
    }
    store.with_children(formula, &children)
}
