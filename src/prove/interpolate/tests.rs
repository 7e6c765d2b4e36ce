use expect_test::expect;
use fastrand::Rng;

use super::{from_a_proof, interpolant};
use crate::logic::{Budget, Formula, Store, Symbol};
use crate::problem::{NoFiles, Overrides, analyze};
use crate::prove::{Goal, countermodel, prove};
use crate::render::{Notation, Printer};
use crate::syntax::{Document, Language};

const WORK: u64 = 2_000_000;

fn read(a: &str, b: &str) -> (Store, Formula, Formula) {
    let analysis = analyze(Document::new(Language::Soqe, &format!("{a}. {b}.")), None, &NoFiles, &Overrides::default());
    let problem = analysis.units[0].build().unwrap_or_else(|| panic!("{:?}", analysis.findings));
    (problem.store, problem.formulas[0], problem.formulas[1])
}

fn symbols(store: &Store, formula: Formula) -> Vec<Symbol> {
    let mut symbols = vec![Symbol::EQUALITY];
    store.each_symbol(formula, &mut |symbol| symbols.push(symbol));
    symbols
}

#[test]
fn interpolants_are_short() {
    let cases = [
        ("P & Q", "Q | R"),
        ("P(a) & (P(x) -> Q(x))", "exists x: Q(x) | R(x)"),
        ("R(x, f(x))", "exists y: R(b, y)"),
        ("f(a) = c & f(b) = d", "a = b -> c = d"),
        ("P(a) & ~P(b)", "~forall x, y: x = y"),
        ("g(f(x)) = x & f(a) != a", "exists x: f(x) != x"),
        ("g(f(x)) = x", "f(a) = f(b) -> a = b"),
        ("a = b & P(a) & (P(x) -> S(h(x)))", "(forall x: S(x) -> T(x)) -> T(h(b))"),
        ("c = f(a) & d = f(b)", "g(e) = a & g(k) = b & e = k -> g(c) = g(d)"),
        ("(exists y: R(x, y)) & (R(x, y) & R(y, z) -> R(x, z)) & ~R(x, x)", "exists x, y, z: x != y & y != z & x != z"),
        ("P & ~P", "Q"),
        ("P", "Q"),
    ];
    let line = |(a, b)| {
        let (mut store, a, b) = read(a, b);
        let found = interpolant(&mut store, a, b, WORK, &Budget::unlimited()).unwrap();
        found.map_or("none".to_owned(), |found| Printer::new(&store, Notation::Soqe).formula(found)) + "\n"
    };
    expect![[r#"
        Q
        exists u: Q(u)
        forall u: exists v: R(u, v)
        a = b -> c = d
        exists u, v: u != v
        exists u: u != f(u)
        forall u, v: f(u) = f(v) -> u = v
        S(h(b))
        a = b -> c = d
        exists x, y: x != y & exists z: y != z & x != z
        false
        none
    "#]]
    .assert_eq(&cases.map(line).concat());
}

/// A conjunction of short clauses with quantifiers of both kinds. `own` names the symbols that one side alone has.
fn theory(rng: &mut Rng, own: [&str; 3]) -> String {
    fn term(rng: &mut Rng, own: [&str; 3], depth: usize) -> String {
        match rng.usize(..if depth == 0 { 5 } else { 8 }) {
            5 => format!("f({})", term(rng, own, depth - 1)),
            6 | 7 => format!("{}({})", own[1], term(rng, own, depth - 1)),
            leaf => ["x", "x", "y", "c", own[2]][leaf].to_owned(),
        }
    }
    let literal = |rng: &mut Rng| {
        let (sign, s, t) = (["", "~"][rng.usize(..2)], term(rng, own, 2), term(rng, own, 1));
        match rng.usize(..6) {
            0 => format!("{sign}R({s}, {t})"),
            1 => format!("{sign}S({s})"),
            2 => format!("{sign}{}({s})", own[0]),
            _ => format!("{sign}({s} = {t})"),
        }
    };
    let clause = |rng: &mut Rng| {
        let literals: Vec<String> = (0..rng.usize(1..=2)).map(|_| literal(rng)).collect();
        format!("(forall x: {} y: {})", ["forall", "exists", "exists"][rng.usize(..3)], literals.join(" | "))
    };
    (0..rng.usize(2..=4)).map(|_| clause(rng)).collect::<Vec<_>>().join(" & ")
}

/// The formula is tested as it comes from the proof, before shrinking and confirming could hide a fault.
#[test]
fn whatever_the_prover_proves_has_an_interpolant() {
    let (budget, mut proper) = (Budget::unlimited(), 0);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let texts = (theory(&mut rng, ["P", "g", "a"]), format!("~({})", theory(&mut rng, ["Q", "h", "b"])));
        let (mut store, a, b) = read(&texts.0, &texts.1);
        let goal = |hypotheses, conclusion| Goal { definitions: &[], hypotheses, conclusion };
        let premise = [a];
        if prove(&mut store, goal(&premise, b), 3_000, &budget).unwrap().is_none() {
            continue;
        }
        let found = budget.within(WORK, || from_a_proof(&mut store, a, b, WORK, &budget)).unwrap().flatten();
        let found = [found.unwrap_or_else(|| panic!("no interpolant for {texts:?}"))];
        let shared = [symbols(&store, a), symbols(&store, b)];
        assert!(symbols(&store, found[0]).iter().all(|it| shared.iter().all(|side| side.contains(it))), "{texts:?}");
        for goal in [goal(&premise, found[0]), goal(&found, b)] {
            if prove(&mut store, goal, 20_000, &budget).unwrap().is_none() {
                assert_eq!(countermodel(&mut store, goal, 3, WORK, &budget).unwrap(), None, "{texts:?}");
            }
        }
        proper += usize::from(store.size(found[0]) > 1);
    }
    assert!(proper > 100, "only {proper} interpolants were more than a truth value");
}
