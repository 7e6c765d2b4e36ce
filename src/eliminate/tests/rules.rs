//! The inferences on clauses and the two subsumption tests, each with cases where it must not fire.

use super::{print, problem};
use crate::calculus::{Denial, eliminate_constraint, factor, is_one_sided, literals_of, resolvent};
use crate::logic::{Budget, Clause, Literal, Store, Target};

fn clauses(text: &str) -> (Store, Vec<Clause>) {
    let mut problem = problem(text);
    let store = &mut problem.store;
    let clause = |&formula| literals_of(store, formula).map(|literals| Clause::new(store, &literals)).unwrap();
    let clauses = problem.formulas.iter().map(clause).collect();
    (problem.store, clauses)
}

fn infer(text: &str, rule: impl FnOnce(&mut Store, &[Clause]) -> Option<Clause>) -> Option<String> {
    let (mut store, clauses) = clauses(text);
    let disjunction = rule(&mut store, &clauses)?.disjunction(&mut store);
    Some(print(&store, disjunction))
}

#[test]
fn constraint_resolution() {
    let resolve = |text| infer(text, |store, clauses| resolvent(store, (&clauses[0], 0), (&clauses[1], 0)));
    assert_eq!(resolve("X(a). ~X(u) | B(u).").unwrap(), "B(a)");
    assert_eq!(resolve("X(a) | A. ~X(b) | B.").unwrap(), "a != b | B | A");
    assert_eq!(resolve("X(f(u)) | A(u). ~X(f(u)) | B(u).").unwrap(), "f(u) != f(v) | B(u) | A(v)");
    assert_eq!(resolve("X(u, u). ~X(u, f(u)).").unwrap(), "u != f(u)");
    assert_eq!(resolve("X(a) | A(a). ~X(b) | A(b).").unwrap(), "a != b | A(a)");
    assert_eq!(resolve("X(a) | f(a) = f(b). ~X(b)."), None);
}

#[test]
fn constraint_factoring() {
    let first_two = |text| infer(text, |store, clauses| factor(store, &clauses[0], [0, 1]));
    assert_eq!(first_two("X(u) | X(v) | R(u, v).").unwrap(), "X(u) | R(u, u)");
    assert_eq!(first_two("X(a) | X(b).").unwrap(), "a != b | X(a)");
}

#[test]
fn constraint_elimination() {
    let first = |text| infer(text, |store, clauses| eliminate_constraint(store, &clauses[0], 0));
    assert_eq!(first("f(u) != f(a) | A(u).").unwrap(), "A(a)");
    assert_eq!(
        [first("f(u) != g(u) | A(u)."), first("f(u) != f(g(u)) | A(u)."), first("f(u) = f(a).")],
        [None, None, None]
    );
}

#[test]
fn one_sided_pointed_clauses() {
    let (store, clauses) = clauses("X(a) | X(b) | ~A(a). X(a) | ~X(b).");
    assert!(is_one_sided(&store, &clauses[0], 0) && !is_one_sided(&store, &clauses[1], 0));
}

#[test]
fn the_solver_and_the_checker_agree_on_subsumption() {
    // Whether the first clause subsumes the second, and whether it does so one to one.
    for (text, plain, one_to_one) in [
        ("X(u) | A(u). X(a) | B | A(a).", true, true),
        ("X(u) | A(u). X(a) | A(b).", false, false),
        ("X(u) | X(v). X(a) | B.", true, false),
        ("X(u) | X(v) | R(u, v). X(a) | X(b) | R(b, a).", true, true),
        ("R(u, u). R(u, v).", false, false),
        ("a = u | A(u). b = a | A(b).", true, true),
        ("X(a). a != b | X(b).", true, true),
        ("X(a). a = b | X(b).", false, false),
        ("X(f(u)) | A(u). f(a) != b | X(b) | A(a).", true, true),
        ("R(u, u). f(a) != f(b) | R(a, b).", false, false),
        ("a != c. a != b | b != c.", true, true),
        ("a != c. a != b | d != c.", false, false),
    ] {
        let ((store, clauses), budget) = (clauses(text), Budget::unlimited());
        for (marked, expected) in [(false, plain), (true, one_to_one)] {
            let marks = |_: Literal| marked;
            let solver = Target::of(&store, &clauses[1]).is_subsumed_by(&clauses[0], &marks, &budget);
            let checker = Denial::new(&store, clauses[1].literals(), &budget)
                .unwrap()
                .refutes(clauses[0].literals(), &|l| marked && store.constraint(l).is_none());
            assert_eq!((solver, checker), (Ok(expected), Ok(expected)), "{text}");
        }
    }
}
