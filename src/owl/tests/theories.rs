//! Ontologies as formulas, and witnesses as class expressions.

use expect_test::expect;

use super::*;
use crate::problem::{NoFiles, Overrides, Translation, analyze};
use crate::render::{Notation, Printer};
use crate::syntax::{Document, Language};

fn translated(ontology: &Ontology) -> Translation {
    translation(ontology, &Meter::default()).unwrap()
}

fn formulas(translation: &Translation) -> String {
    let printer = Printer::new(&translation.store, Notation::Soqe);
    translation.formulas.iter().map(|&formula| printer.formula(formula) + ".\n").collect()
}

#[test]
fn every_construct_is_a_formula() {
    let all = translated(&read(&ALL.replace("rdfs:label :A", "rdfs:comment :A")));
    expect![[r#"
        forall u: Small(u) <-> 'xsd:integer[<= "5"^^xsd:integer]'(u).
        forall u, v: r(u, v) -> s(u, v).
        forall u, v: t(u, v) -> ~r(u, v).
        forall u, v: r(u, v) <-> s(v, u).
        forall u, v: r(u, v) -> A(u).
        forall u, v: r(u, v) -> A(v) | B(v).
        forall u, v, w: r(u, v) & r(u, w) -> v = w.
        forall u, v, w: r(u, w) & r(v, w) -> u = v.
        forall u: ~r(u, u).
        forall u, v: r(u, v) -> ~r(v, u).
        forall u, v: s(u, v) <-> t(u, v).
        forall u: s(u, u).
        forall u, v: s(u, v) -> s(v, u).
        forall u, v, w: r(u, v) & s(w, v) -> t(u, w).
        forall u, v, w: t(u, v) & t(v, w) -> t(u, w).
        forall u, v: o(u, v) <-> q(u, v).
        forall u, v: p(u, v) -> ~o(u, v).
        forall u, v: p(u, v) -> q(u, v).
        forall u, v: p(u, v) -> A(u).
        forall u, v: p(u, v) -> 'xsd:integer'(v).
        forall u, v, w: p(u, v) & p(u, w) -> v = w.
        forall u: A(u) -> B(u).
        forall u: A(u) -> exists v: r(u, v) & B(v) & ~C(v).
        forall u: D(u) -> ~A(u).
        forall u, v, w, x: 'owl:NamedIndividual'(u) & A(u) & 'owl:NamedIndividual'(w) & r(u, w) & p(u, x) & 'owl:NamedIndividual'(v) & A(v) & r(v, w) & p(v, x) -> u = v.
        forall u: B(u) -> r(u, u).
        forall u: B(u) -> exists v, w: v != w & r(v, u) & C(v) & r(w, u) & C(w).
        forall u: B(u) -> ~exists v, w, x, y: v != w & v != x & w != x & v != y & w != y & x != y & r(u, v) & r(u, w) & r(u, x) & r(u, y).
        forall u: B(u) -> (exists v: s(u, v) & A(v)) & ~exists v, w: v != w & s(u, v) & A(v) & s(u, w) & A(w).
        forall u: B(u) <-> C(u) | D(u).
        forall u: D(u) -> ~C(u).
        forall u: C(u) -> exists v: p(u, v) & 'xsd:integer[>= "1"^^xsd:integer, < "9"^^xsd:integer]'(v).
        forall u: C(u) -> exists v: q(u, v) & Small(v).
        forall u: C(u) -> forall v: q(u, v) -> Small(v) | ~'xsd:string'(v) | v = 'literal "x"' | v = 'literal "y"'.
        forall u: C(u) -> p(u, 'literal "1.5"^^xsd:decimal').
        forall u: C(u) -> exists v: p(u, v).
        forall u: C(u) -> ~exists v, w, x: v != w & v != x & w != x & p(u, v) & 'xsd:integer'(v) & p(u, w) & 'xsd:integer'(w) & p(u, x) & 'xsd:integer'(x).
        forall u: C(u) -> (exists v: q(u, v) & Small(v) & 'xsd:integer'(v)) & ~exists v, w: v != w & q(u, v) & Small(v) & 'xsd:integer'(v) & q(u, w) & Small(w) & 'xsd:integer'(w).
        forall u: D(u) <-> u = a | u = b.
        a = b.
        a != c.
        A(a).
        r(a, '_:genid1').
        r(a, b).
        p(a, 'literal "7"^^xsd:integer').
        ~p(a, 'literal "8"^^xsd:integer').
        exists u: r(b, u) & B(u).
        ~r(b, a).
        forall u: r(u, a) -> D(u).
        forall u: (exists v: r(u, v) & A(v)) -> forall v: s(v, u) -> B(v) | C(v).
        forall u: (exists v: s(u, v) & C(v)) <-> exists v: t(u, v) & C(v).
        forall u: C(u) -> ~A(u).
        forall u: (exists v: t(u, v) & D(v)) -> ~A(u) & ~C(u).
        forall u, v: r(v, u) -> t(u, v).
        forall u, v: s(u, v) -> ~r(u, v).
        forall u, v: t(u, v) -> ~r(u, v) & ~s(u, v).
        forall u, v: p(u, v) -> ~o(u, v).
        forall u, v: q(u, v) -> ~o(u, v) & ~p(u, v).
        a != b & a != c & b != c.
        B('_:genid1').
        forall u, v, w: 'owl:NamedIndividual'(u) & 'owl:NamedIndividual'(v) & A(u) & r(u, v) & p(u, w) & 'http://www.w3.org/2003/11/swrlb#lessThan/2'(w, 'literal "3"^^xsd:integer') & u != a -> (exists x: s(v, x) & B(x)) & u = v.
        'owl:NamedIndividual'(a).
        'owl:NamedIndividual'(b).
        'owl:NamedIndividual'(c).
    "#]].assert_eq(&formulas(&all));
}

#[test]
fn predicates_go_by_their_labels_and_never_share_a_name() {
    let input = r#"SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:C <http://f/D>) SubClassOf(:D :E) ClassAssertion(:E :E)
        AnnotationAssertion(rdfs:label :A "Apfel"@de) AnnotationAssertion(rdfs:label :A "cook's apple"@en)
        AnnotationAssertion(rdfs:label :B "tree") AnnotationAssertion(rdfs:label :C "tree") AnnotationAssertion(rdfs:label :r "grows on")"#;
    let all = translated(&ontology(input));
    expect![[r#"
        forall u: 'cook\'s apple'(u) -> exists v: 'grows on'(u, v) & 'tree (B)'(v).
        forall u: 'tree (C)'(u) -> 'http://f/D'(u).
        forall u: 'http://e/D'(u) -> E(u).
        E('http://e/E').
    "#]]
    .assert_eq(&formulas(&all));
    let aliases: Vec<_> = all.aliases.iter().map(|(other, own)| (&other[..], &own[..])).collect();
    let apple = "cook's apple";
    assert_eq!(aliases, [("A", apple), ("Apfel", apple), ("B", "tree (B)"), ("C", "tree (C)"), ("r", "grows on")]);
}

#[test]
fn what_would_grow_without_bound_is_refused() {
    let nested =
        |count: u32, depth| format!("ObjectExactCardinality({count} :r ").repeat(depth) + ":B" + &")".repeat(depth);
    for expression in [nested(1, 40), nested(90, 4), nested(101, 1), "DataMaxCardinality(4294967295 :p)".to_owned()] {
        let error = translation(&ontology(&format!("SubClassOf(:A {expression})")), &Meter::default()).unwrap_err();
        assert!(error.message.contains("too large to write out"), "{error}");
    }
}

#[test]
fn a_witness_is_shown_as_a_class_expression_if_it_is_one() {
    let shown = |body: &str| {
        let document = Document::new(Language::Soqe, &format!("eliminate X. X(u) <-> ({body})."));
        let problem = analyze(&document, None, &NoFiles, &Overrides::default()).units[0].build().unwrap();
        let answer = crate::eliminate::solve(problem, &Default::default(), &Default::default(), &InTurn);
        class_expression(&answer.problem.store, &answer.solutions[0].witnesses[0])
    };
    assert_eq!(shown("A(u) & exists v: r(u, v) & 'b c'(v)").unwrap(), "A and (r some 'b c')");
    assert_eq!(shown("forall v, w: r(v, w) & s(w, u) -> A(v)").unwrap(), "inverse (s) only (inverse (r) only A)");
    assert_eq!(shown("r(u, a) | u = b").unwrap(), "{b} or (r value a)");
    assert_eq!(shown("exists v: r(u, v) & s(u, v)"), None);
    assert_eq!(shown("A(u) & B(a)"), None);
}
