//! Puts the witnesses of the parts together. Those of an earlier part may mention predicates that a later one has.

use rustc_hash::FxHashMap;

use crate::eliminate::solution::{Condition, Solution};
use crate::eliminate::split::Elimination;
use crate::logic::{Definition, DefinitionKind, Equation, Formula, Store, Symbol, SymbolKind, SymbolSet};

/// A witness with more symbols than this is used by name in those of other parts.
const SHARING_SIZE: u32 = 16;

/// Witnesses for all predicates that went.
#[derive(Clone, Default)]
pub struct Composed {
    /// In the order of the problem.
    pub solution: Solution,
    /// For each part, the position of the solution that it gave.
    pub taken: Vec<usize>,
}

/// Up to `wanted` solutions, smallest first. Each but the first differs from that in one part.
pub fn solutions(elimination: &mut Elimination, predicates: &[Symbol], wanted: usize) -> Vec<Composed> {
    let size =
        |solution: &Solution| solution.witnesses.iter().map(|w| i64::from(elimination.store.size(w.body))).sum::<i64>();
    let mut others = Vec::new();
    for (part, placed) in elimination.placed.iter().enumerate() {
        let mut extra = 0;
        for (position, other) in placed.outcome.witnessed.solutions.iter().enumerate().skip(1) {
            extra = extra.max(size(other) - size(&placed.outcome.witnessed.solutions[0]));
            others.push((extra, part, position));
        }
    }
    others.sort_unstable();
    let variants = [None].into_iter().chain(others.into_iter().map(Some)).take(wanted.max(1));
    let composed = variants.map(|variant| {
        let mut taken = vec![0; elimination.placed.len()];
        variant.into_iter().for_each(|(_, part, position)| taken[part] = position);
        Composed { solution: compose(elimination, predicates, &taken), taken }
    });
    composed.collect()
}

fn compose(elimination: &mut Elimination, predicates: &[Symbol], taken: &[usize]) -> Solution {
    let Elimination { store, definitions, placed, members, open, .. } = elimination;
    let mut witnesses: Vec<Option<Equation>> = vec![None; store.symbols().len()];
    let stays = SymbolSet::of(open);
    let (mut choices, mut shorts, mut wholes, mut covered) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (placed, &position) in placed.iter().zip(taken).rev() {
        let solution = &placed.outcome.witnessed.solutions[position];
        let mut values = Witnessing::default();
        for &predicate in placed.outcome.witnessed.remaining.iter().filter(|&&predicate| !stays.has(predicate)) {
            let witness =
                witnesses[predicate.index()].get_or_insert_with(|| store.over_parameters(predicate, Formula::FALSE));
            *witness = by_name(store, definitions, witness.clone());
            values.insert(predicate, witness.clone());
        }
        if !values.is_empty() {
            placed.definitions.clone().for_each(|position| redefine(store, definitions, position, &mut values));
        }
        for witness in &solution.witnesses {
            witnesses[witness.predicate.index()] =
                Some(Equation { body: at(store, witness.body, &values), ..witness.clone() });
        }
        if let Some(Condition { short, whole }) = solution.condition {
            choices.extend(solution.choices.iter().rev());
            shorts.push(short);
            wholes.push(whole);
            covered.push(placed.record.left.clone());
        }
    }
    let condition = (!shorts.is_empty()).then(|| {
        let mut is_needed: Vec<bool> = members.iter().map(|member| member.is_live).collect();
        covered.into_iter().for_each(|left| is_needed[left].fill(false));
        [&mut shorts, &mut wholes].into_iter().for_each(|formulas| formulas.reverse());
        wholes.extend(
            members.iter().zip(is_needed).filter_map(|(member, is_needed)| is_needed.then_some(member.formula)),
        );
        Condition { short: store.and(&shorts), whole: store.and(&wholes) }
    });
    choices.reverse();
    // A predicate that occurs nowhere may have any value.
    let witness = |&p: &Symbol| witnesses[p.index()].take().unwrap_or_else(|| store.over_parameters(p, Formula::FALSE));
    let witnesses = predicates.iter().filter(|&&predicate| !stays.has(predicate)).map(witness).collect();
    Solution { witnesses, parameters: Vec::new(), choices, condition }
}

type Witnessing = FxHashMap<Symbol, Equation>;

fn at(store: &mut Store, formula: Formula, values: &Witnessing) -> Formula {
    if mentions(store, formula, values) { store.expand(formula, &|_, _| true, &|p| values.get(&p)) } else { formula }
}

fn mentions(store: &Store, formula: Formula, values: &Witnessing) -> bool {
    let mut found = false;
    if !values.is_empty() {
        store.each_atom(formula, &mut |atom| found = found || values.contains_key(&store.head(atom)));
    }
    found
}

fn by_name(store: &mut Store, definitions: &mut Vec<Definition>, witness: Equation) -> Equation {
    if store.size(witness.body) <= SHARING_SIZE.max(2 * witness.variables.len() as u32 + 2) {
        return witness;
    }
    let name = store.invent("D", witness.variables.len(), SymbolKind::Predicate);
    definitions.push(Definition {
        kind: DefinitionKind::Let,
        equations: vec![Equation { predicate: name, ..witness.clone() }],
    });
    let body = store.at_parameters(name);
    store.over_parameters(witness.predicate, body)
}

/// If a definition mentions one of the values, makes it again at them, under new names that become values too.
fn redefine(store: &mut Store, definitions: &mut Vec<Definition>, position: usize, values: &mut Witnessing) {
    if !definitions[position].equations.iter().any(|equation| mentions(store, equation.body, values)) {
        return;
    }
    let mut definition = definitions[position].clone();
    for equation in &mut definition.equations {
        let name = store.invent_like(equation.predicate, equation.variables.len());
        let (old, body) = (std::mem::replace(&mut equation.predicate, name), store.at_parameters(name));
        values.insert(old, store.over_parameters(old, body));
    }
    definition.equations.iter_mut().for_each(|equation| equation.body = at(store, equation.body, values));
    definitions.push(definition);
}
