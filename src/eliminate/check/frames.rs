//! Recognises a result as a conjunction of well-known conditions on relations.

use crate::eliminate::answer::Answer;
use crate::logic::{Budget, Formula, Node, Quantifier, Reach, Stop, Store, Symbol, SymbolKind, Var};
use crate::prove::Oracle;

/// A name, the steps that are given, and what then holds. `xy` is a step from `x` to `y`, and `w` is some world.
const CONDITIONS: [(&str, &str, &str); 16] = [
    ("reflexive", "", "xx"),
    ("transitive", "xy yz", "xz"),
    ("symmetric", "xy", "yx"),
    ("serial", "", "xw"),
    ("Euclidean", "xy xz", "yz"),
    ("empty", "xy", "|"),
    ("coreflexive", "xy", "x=y"),
    ("partially functional", "xy xz", "y=z"),
    ("shift reflexive", "xy", "yy"),
    ("dense", "xy", "xw wy"),
    ("confluent", "xy xz", "yw zw"),
    ("piecewise connected", "xy xz", "yz|zy"),
    ("weakly connected", "xy xz", "yz|zy|y=z"),
    ("irreflexive", "xx", "|"),
    ("antisymmetric", "xy yx", "x=y"),
    ("universal", "", "xy"),
];
/// A longer result, or one with more relations or assumptions, is none of these.
const MOST: (u32, usize, u64) = (300, 3, 1000);
/// The prover's work for one entailment, and for all.
const WORK: (u64, u64) = (8_000, 200_000);

/// The fewest conditions that are proved equivalent to the result of a universal block, under the assumptions.
pub fn frame_conditions(answer: &mut Answer, budget: &Budget) -> Vec<String> {
    let (store, assumptions) = (&mut answer.problem.store, &answer.problem.assumptions);
    let Some(result) = answer.result.filter(|&result| answer.universal && store.size(result) <= MOST.0) else {
        return Vec::new();
    };
    let mut relations = store.symbols_of(&[result]);
    relations.retain(|&mut symbol| symbol != Symbol::EQUALITY);
    let is_relation = |&symbol: &Symbol| store.kind(symbol) == SymbolKind::Predicate && store.arity(symbol) == 2;
    if !(1..=MOST.1).contains(&relations.len())
        || !relations.iter().all(is_relation)
        || store.total_size(assumptions) > MOST.2
        || Reach::of(store, &answer.definitions, [result]).has_fixpoint
    {
        return Vec::new();
    }
    let found =
        budget.within(WORK.1, || store.scratch(|store| equivalent(store, result, &relations, assumptions, budget)));
    let name = |(relation, name): (Symbol, &str)| match relations.len() {
        1 => name.to_owned(),
        _ => format!("{} {name}", store.name(relation)),
    };
    found.ok().flatten().unwrap_or_default().into_iter().map(name).collect()
}

fn equivalent(
    store: &mut Store,
    result: Formula,
    relations: &[Symbol],
    assumptions: &[Formula],
    budget: &Budget,
) -> Result<Vec<(Symbol, &'static str)>, Stop> {
    let given = [assumptions, &[result]].concat();
    let (mut oracle, mut held) = (Oracle::new(store, &[], &given, budget)?, Vec::new());
    for (&relation, (name, premises, cases)) in relations.iter().flat_map(|r| CONDITIONS.map(|row| (r, row))) {
        let formula = condition(store, relation, premises, cases);
        if oracle.entails(store, formula, WORK.0)?.is_some() {
            held.push(((relation, name), formula));
        }
    }
    let mut suffice = |conditions: &[((Symbol, &str), Formula)]| {
        let given: Vec<Formula> = assumptions.iter().copied().chain(conditions.iter().map(|row| row.1)).collect();
        Oracle::new(store, &[], &given, budget)?.entails(store, result, WORK.0).map(|proof| proof.is_some())
    };
    if held.is_empty() || !suffice(&held)? {
        return Ok(Vec::new());
    }
    for single in held.chunks(1) {
        if held.len() == 1 || suffice(single)? {
            return Ok(vec![single[0].0]);
        }
    }
    for position in (0..held.len()).rev() {
        let row = held.remove(position);
        if !suffice(&held)? {
            held.insert(position, row);
        }
    }
    Ok(held.into_iter().map(|row| row.0).collect())
}

fn condition(store: &mut Store, relation: Symbol, premises: &str, cases: &str) -> Formula {
    let var = |letter: u8| Var::numbered(usize::from(letter - b'w'));
    let mut all = |steps: &str| {
        let atom = |step: &str| match *step.as_bytes() {
            [from, to] => store.atom(relation, &[var(from).term(), var(to).term()]),
            ref sides => store.equation(var(sides[0]).term(), var(sides[2]).term()),
        };
        let atoms: Vec<Formula> = steps.split_whitespace().map(atom).collect();
        store.and(&atoms)
    };
    let (premise, cases): (_, Vec<_>) = (all(premises), cases.split('|').filter(|c| !c.is_empty()).map(all).collect());
    let conclusion = store.or(&cases);
    let conclusion = store.quantify(Quantifier::Exists, var(b'w'), conclusion);
    let rule = store.simple(Node::Implies(premise, conclusion));
    store.close(rule, &[])
}
