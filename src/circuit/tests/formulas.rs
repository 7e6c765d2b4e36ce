use expect_test::{Expect, expect};

use crate::circuit::{Synthesis, entails};
use crate::eliminate::Problem;
use crate::logic::{Budget, Formula, Store};
use crate::problem::{NoFiles, Overrides, analyze};
use crate::render::{Notation, Printer};
use crate::syntax::{Document, Language};

fn problem(text: &str) -> Problem {
    analyze(Document::new(Language::Soqe, text), None, &NoFiles, &Overrides::default()).units[0].build().unwrap()
}

struct Solved {
    store: Store,
    formulas: Vec<Formula>,
    unknowns: Vec<Formula>,
    synthesis: Synthesis,
}

impl Solved {
    fn new(text: &str) -> Self {
        let problem = problem(text);
        let (mut store, formulas) = (problem.store, problem.formulas);
        let unknowns: Vec<Formula> = problem.eliminate.iter().map(|&predicate| store.atom(predicate, &[])).collect();
        let synthesis = Synthesis::find(&mut store, &formulas, &unknowns, &Budget::unlimited()).unwrap();
        let mut solved = Self { store, formulas, unknowns, synthesis };
        assert!(solved.holds(), "{text}");
        solved
    }

    fn holds(&mut self) -> bool {
        self.synthesis.holds(&mut self.store, &self.formulas, &self.unknowns, &Budget::unlimited()).unwrap()
    }

    fn size(&self) -> u32 {
        let Synthesis { definitions, values, .. } = &self.synthesis;
        definitions.iter().map(|definition| &definition.body).chain(values).map(|&f| self.store.size(f)).sum()
    }
}

fn check(text: &str, expected: Expect) {
    let Solved { store, synthesis, .. } = Solved::new(text);
    let print = |&formula| Printer::new(&store, Notation::Soqe).formula(formula);
    let values: Vec<String> = synthesis.values.iter().map(print).collect();
    expected.assert_eq(&format!("{} if {}", values.join("; "), print(&synthesis.result)));
}

#[test]
fn small_problems_have_witnesses_that_can_be_read() {
    check("eliminate X. A -> X. X -> B.", expect!["A if ~A | B"]);
    check("eliminate X, Y. X | Y. ~X | ~Y. A -> X. B -> Y.", expect!["A; ~A if ~A | ~B"]);
    check("eliminate X. (X <-> A) <-> B.", expect!["A <-> B if true"]);
    check("eliminate X, Y. X & A | Y & B. ~(X & Y).", expect!["A; ~A if A | B"]);
    check("eliminate X. X. ~X | false.", expect!["true if false"]);
    check("eliminate X, Y. A | B -> X & Y. X & Y -> C.", expect!["A | B; A | B if C | ~A & ~B"]);
}

#[test]
fn quantified_formulas_are_inputs() {
    check("eliminate X. (exists u: P(u)) -> X. X -> Q(a).", expect!["exists u: P(u) if ~(exists u: P(u)) | Q(a)"]);
    check(
        "eliminate X. forall u: X & P(u) | ~X & Q(u).",
        expect!["~forall u: Q(u) if (forall u: Q(u)) | forall u: P(u)"],
    );
}

#[test]
fn the_check_refuses_wrong_values_and_wrong_results() {
    let text = "eliminate X, Y. A -> X. X -> B. Y <-> X & C.";
    let damages: [fn(&mut Solved); 6] = [
        |solved| solved.synthesis.values[0] = Formula::TRUE,
        |solved| solved.synthesis.values[1] = Formula::FALSE,
        |solved| solved.synthesis.values[0] = solved.unknowns[0],
        |solved| solved.synthesis.values.truncate(1),
        |solved| solved.synthesis.result = Formula::TRUE,
        |solved| solved.synthesis.result = Formula::FALSE,
    ];
    for (number, damage) in damages.iter().enumerate() {
        let mut solved = Solved::new(text);
        damage(&mut solved);
        assert!(!solved.holds(), "damage {number}");
    }
}

#[test]
fn the_witnesses_of_a_subtraction_grow_linearly() {
    let size = |bits: usize| {
        let names: Vec<String> = (0..bits).map(|i| format!("b{i}, c{}", i + 1)).collect();
        let bit =
            |i| format!("s{i} <-> ((a{i} <-> b{i}) <-> c{i}). c{} <-> a{i} & b{i} | c{i} & (a{i} | b{i}).\n", i + 1);
        Solved::new(&format!("eliminate {}. {}", names.join(", "), String::from_iter((0..bits).map(bit)))).size()
    };
    let (small, large) = (size(16), size(64));
    assert!(large < 5 * small && large < 64 * 40, "{small} and {large}");
}

#[test]
fn entailment_reads_defined_propositions_as_their_bodies() {
    let follows = |conclusion: &str| {
        let mut problem = problem(&format!("let D := A <-> P(a). let E := D & B. E. A. {conclusion}."));
        let conclusion = problem.formulas.pop().unwrap();
        entails(&mut problem.store, &problem.definitions, &problem.formulas, conclusion, &Budget::unlimited()).unwrap()
    };
    assert_eq!(["P(a) & B", "D", "P(b)", "~E"].map(follows), [true, true, false, false]);
}
