//! Ontologies as .soqe, and witnesses as class expressions.

use expect_test::expect;

use super::*;
use crate::problem::{NoFiles, Overrides, analyze};
use crate::syntax::{Document, Language};

fn formulas(theory: &str) -> String {
    theory.split_inclusive('\n').filter(|line| alias(line).is_none()).collect()
}

#[test]
fn every_construct_is_a_formula_without_a_warning() {
    let text = theory_of(&read(&ALL.replace("rdfs:label :A", "rdfs:comment :A"))).unwrap();
    let analysis = analyze(&Document::new(Language::Soqe, &text), None, &NoFiles, &Overrides::default());
    assert_eq!(analysis.findings.iter().map(|it| &it.diagnostic.message).collect::<Vec<_>>(), [""; 0], "{text}");
    expect![[r#"
        Small(u) <-> 'xsd:integer[<= "5"^^xsd:integer]'(u).
        r(u, v) -> s(u, v).
        t(u, v) -> ~r(u, v).
        r(u, v) <-> s(v, u).
        r(u, v) -> A(u).
        r(u, v) -> (A(v) | B(v)).
        r(u, v) & r(u, w) -> v = w.
        r(u, w) & r(v, w) -> u = v.
        ~r(u, u).
        r(u, v) -> ~r(v, u).
        s(u, v) <-> t(u, v).
        s(u, u).
        s(u, v) -> s(v, u).
        (r(u, v) & s(w, v)) -> t(u, w).
        t(u, v) & t(v, w) -> t(u, w).
        o(u, v) <-> q(u, v).
        p(u, v) -> ~o(u, v).
        p(u, v) -> q(u, v).
        p(u, v) -> A(u).
        p(u, v) -> 'xsd:integer'(v).
        p(u, v) & p(u, w) -> v = w.
        A(u) -> B(u).
        A(u) -> (exists v: (r(u, v) & (B(v) & ~C(v)))).
        D(u) -> ~A(u).
        ('owl:NamedIndividual'(u) & A(u) & ('owl:NamedIndividual'(w) & r(u, w)) & p(u, x) & 'owl:NamedIndividual'(v) & A(v) & ('owl:NamedIndividual'(w) & r(v, w)) & p(v, x)) -> u = v.
        B(u) -> r(u, u).
        B(u) -> (exists v, w: ((v != w) & r(v, u) & C(v) & r(w, u) & C(w))).
        B(u) -> ~(exists v, w, x, y: ((v != w) & (v != x) & (w != x) & (v != y) & (w != y) & (x != y) & r(u, v) & r(u, w) & r(u, x) & r(u, y))).
        B(u) -> ((exists v: (s(u, v) & A(v))) & ~(exists v, w: ((v != w) & s(u, v) & A(v) & s(u, w) & A(w)))).
        B(u) <-> (C(u) | D(u)).
        D(u) -> ~C(u).
        C(u) -> (exists v: (p(u, v) & 'xsd:integer[>= "1"^^xsd:integer, < "9"^^xsd:integer]'(v))).
        C(u) -> (exists v: (q(u, v) & Small(v))).
        C(u) -> (forall v: q(u, v) -> (Small(v) | ~'xsd:string'(v) | ((v = 'literal "x"') | (v = 'literal "y"')))).
        C(u) -> p(u, 'literal "1.5"^^xsd:decimal').
        C(u) -> (exists v: p(u, v)).
        C(u) -> ~(exists v, w, x: ((v != w) & (v != x) & (w != x) & p(u, v) & 'xsd:integer'(v) & p(u, w) & 'xsd:integer'(w) & p(u, x) & 'xsd:integer'(x))).
        C(u) -> ((exists v: (q(u, v) & (Small(v) & 'xsd:integer'(v)))) & ~(exists v, w: ((v != w) & q(u, v) & (Small(v) & 'xsd:integer'(v)) & q(u, w) & (Small(w) & 'xsd:integer'(w))))).
        D(u) <-> ((u = 'a') | (u = 'b')).
        'a' = 'b'.
        ('a' != 'c').
        A('a').
        r('a', '_:genid1').
        r('a', 'b').
        p('a', 'literal "7"^^xsd:integer').
        ~p('a', 'literal "8"^^xsd:integer').
        (exists u: (r('b', u) & B(u))).
        ~r('b', 'a').
        r(u, 'a') -> D(u).
        (exists v: (r(u, v) & A(v))) -> (forall v: s(v, u) -> (B(v) | C(v))).
        (exists v: (s(u, v) & C(v))) <-> (exists v: (t(u, v) & C(v))).
        C(u) -> ~A(u).
        (exists v: (t(u, v) & D(v))) -> (~A(u) & ~C(u)).
        r(v, u) -> t(u, v).
        s(u, v) -> ~r(u, v).
        t(u, v) -> (~r(u, v) & ~s(u, v)).
        p(u, v) -> ~o(u, v).
        q(u, v) -> (~o(u, v) & ~p(u, v)).
        (('a' != 'b') & ('a' != 'c') & ('b' != 'c')).
        B('_:genid1').
        ('owl:NamedIndividual'(u') & 'owl:NamedIndividual'(v') & A(u') & r(u', v') & p(u', w') & 'http://www.w3.org/2003/11/swrlb#lessThan/2'(w', 'literal "3"^^xsd:integer') & (u' != 'a')) -> ((exists u: (s(v', u) & B(u))) & (u' = v')).
        'owl:NamedIndividual'('a').
        'owl:NamedIndividual'('b').
        'owl:NamedIndividual'('c').
    "#]].assert_eq(&formulas(&text));
}

#[test]
fn predicates_go_by_their_labels_and_never_share_a_name() {
    let input = r#"SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:C <http://f/D>) SubClassOf(:D :E) ClassAssertion(:E :E)
        AnnotationAssertion(rdfs:label :A "Apfel"@de) AnnotationAssertion(rdfs:label :A "cook's apple"@en)
        AnnotationAssertion(rdfs:label :B "tree") AnnotationAssertion(rdfs:label :C "tree") AnnotationAssertion(rdfs:label :r "grows on")"#;
    let text = theory_of(&ontology(input)).unwrap();
    expect![[r#"
        'cook\'s apple'(u) -> (exists v: ('grows on'(u, v) & 'tree (B)'(v))).
        'tree (C)'(u) -> 'http://f/D'(u).
        'http://e/D'(u) -> E(u).
        E('http://e/E').
    "#]]
    .assert_eq(&formulas(&text));
    let aliases: Vec<_> = text.lines().filter_map(alias).collect();
    let apple = "cook's apple";
    assert_eq!(aliases, [("A", apple), ("Apfel", apple), ("B", "tree (B)"), ("C", "tree (C)"), ("r", "grows on")]);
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
