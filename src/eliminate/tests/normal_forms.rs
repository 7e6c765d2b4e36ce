//! The rewrites on formulas that the engine and the replay share.

use super::{print, problem};
use crate::calculus::{background, reverse_skolemisation, split};
use crate::logic::{Budget, Context, Formula, Sign, Store, Style, Symbol};

/// Rewrites the first formula of the text, which also gets the others.
fn rewritten(text: &str, rewrite: impl FnOnce(&mut Store, Formula, &[Formula]) -> Option<Formula>) -> String {
    let mut problem = problem(text);
    let formula = rewrite(&mut problem.store, problem.formulas[0], &problem.formulas[1..]);
    formula.map_or("none".into(), |formula| print(&problem.store, formula))
}

fn named(store: &Store, name: &str) -> Symbol {
    store.symbols().find(|&symbol| store.name(symbol) == name).unwrap()
}

#[test]
fn miniscoping_and_the_one_point_rule() {
    let miniscoped = |text| rewritten(text, |store, formula, _| Some(store.miniscoped(formula, Sign::Positive)));
    assert_eq!(miniscoped("forall x: A(x) & (P -> B(x))."), "(forall x: A(x)) & (~P | forall x: B(x))");
    assert_eq!(miniscoped("forall x: x = a | x = b -> A(x)."), "A(a) & A(b)");
    assert_eq!(miniscoped("forall x, y: x != f(y) | R(x, y)."), "forall y: R(f(y), y)");
    assert_eq!(miniscoped("forall x: x != f(x) | A(x)."), "forall x: x != f(x) | A(x)");
    assert_eq!(
        miniscoped("forall x: exists y: x != f(y) | R(x, y)."),
        "forall x: (exists y: x != f(y)) | exists y: R(x, y)"
    );
}

#[test]
fn simplification_in_context() {
    let simplified = |text| {
        rewritten(text, |store, formula, facts| {
            let facts = background(store, facts);
            Context::new(store, &facts, &Budget::unlimited()).simplify(formula).ok()
        })
    };
    assert_eq!(simplified("a = b & A(a) & (~A(b) | P)."), "a = b & A(a) & P");
    assert_eq!(simplified("A(a) & B(a) | P. ~A(u) | B(u)."), "A(a) | P");
    assert_eq!(simplified("P & Q | P & S."), "P & (Q | S)");
    assert_eq!(simplified("exists x: A(x) & exists x: ~A(x)."), "exists x: A(x) & exists u: ~A(u)");
}

#[test]
fn bounds_are_split_off_only_where_they_are_conjunctive() {
    let upper = |text| {
        rewritten(text, |store, formula, _| {
            let split =
                split(store, formula, (named(store, "X"), Sign::Negative), false, &Budget::unlimited()).unwrap()?;
            Some(store.readable(split.condition, Style::WITNESS))
        })
    };
    assert_eq!(upper("P -> forall x: X(f(x)) -> A(x)."), "P -> forall x: u = f(x) -> A(x)");
    for text in ["exists x: ~X(x).", "~X(a) | ~X(b).", "X(u) -> X(f(u))."] {
        assert_eq!(upper(text), "none", "{text}");
    }
}

#[test]
fn skolem_functions_are_reversed_only_where_their_arguments_allow() {
    let reversed = |text| {
        rewritten(text, |store, f, _| {
            reverse_skolemisation(store, f, named(store, "sk"), &Budget::unlimited()).unwrap()
        })
    };
    assert_eq!(reversed("(forall x: R(x, sk(x))) & A(sk(a))."), "forall u: exists v: R(u, v) & (u != a | A(v))");
    assert_eq!(reversed("forall x, y: R(sk(x), sk(y))."), "none");
    assert_eq!(reversed("forall x: A(sk(sk(x)))."), "none");
    assert_eq!(reversed("exists x: A(sk(x))."), "none");
}
