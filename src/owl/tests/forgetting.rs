//! The form that the output takes.

use expect_test::{Expect, expect};

use super::*;
use crate::owl::model::local_name;

fn shown(input: &str, classes: &str, profile: Profile, growth: f64) -> String {
    let input = ontology(input);
    let Forgotten { ontology, went, stayed, .. } = forgotten(&input, classes, profile, growth);
    let printer = Manchester(&|iri| local_name(iri).to_owned());
    let mut lines: Vec<String> = ontology.logical_axioms().map(|it| printer.axiom(it)).collect();
    lines.extend(
        went.iter().map(|(class, witness)| format!("{} := {}", local_name(class), printer.expression(witness))),
    );
    for stayed in stayed {
        let faults: Vec<String> = stayed.axioms.iter().map(|&at| printer.axiom(&input.axioms[at].component)).collect();
        lines.push(format!("{} stays, {:?}: {}", local_name(&stayed.class), stayed.cause, faults.join("; ")));
    }
    lines.join("\n") + "\n"
}

fn check(input: &str, classes: &str, expected: Expect) {
    expected.assert_eq(&shown(input, classes, Profile::Dl, 1.6));
}

#[test]
fn links_that_ran_through_a_class_stay() {
    let input = "SubClassOf(:A :X) SubClassOf(:X :Y) SubClassOf(:Y :B) SubClassOf(:X ObjectSomeValuesFrom(:r :C))
        SubClassOf(:D ObjectSomeValuesFrom(:r :X))";
    check(
        input,
        "X Y",
        expect![[r#"
        A SubClassOf B
        A SubClassOf r some C
        D SubClassOf r some (B and (r some C))
        X := B and (r some C)
        Y := B
    "#]],
    );
}

#[test]
fn a_leaf_is_defined_by_what_was_known_of_it() {
    check(
        "SubClassOf(:X :Y) SubClassOf(:Y :A) Declaration(Class(:Z))",
        "X Y Z",
        expect![[r#"
        X := A
        Y := A
        Z := Thing
    "#]],
    );
}

#[test]
fn a_definition_takes_the_place_of_its_class() {
    let input = "EquivalentClasses(:X ObjectIntersectionOf(:A ObjectSomeValuesFrom(:r :B))) SubClassOf(:X :C)
        EquivalentClasses(:D ObjectIntersectionOf(:X :E)) SubClassOf(:E ObjectExactCardinality(2 :s :X))";
    check(
        input,
        "X",
        expect![[r#"
        D EquivalentTo A and E and (r some B)
        E SubClassOf s exactly 2 (A and (r some B))
        A and (r some B) SubClassOf C
        X := A and (r some B)
    "#]],
    );
}

#[test]
fn domains_ranges_and_assertions_keep_their_form() {
    let input = "ObjectPropertyDomain(:r :X) ObjectPropertyRange(:r :X) DataPropertyDomain(:p :X) ClassAssertion(:X :a)
        ClassAssertion(:X _:b) SubClassOf(:X ObjectIntersectionOf(:A :B))";
    check(
        input,
        "X",
        expect![[r#"
        r Domain A
        r Domain B
        r Range A
        r Range B
        p Domain A
        p Domain B
        a Types A
        a Types B
        _:genid1 Types A
        _:genid1 Types B
        X := A and B
    "#]],
    );
}

#[test]
fn what_is_left_of_a_disjointness_stays_one_axiom() {
    check(
        "DisjointClasses(:X :A :B :C) SubClassOf(:D :X)",
        "X",
        expect![[r#"
        A DisjointWith D
        B DisjointWith D
        C DisjointWith D
        DisjointClasses: A, B, C
        X := (not A) and (not B) and (not C)
    "#]],
    );
    check(
        "DisjointUnion(:X :A :B) SubClassOf(:X :C)",
        "X",
        expect![[r#"
        A SubClassOf C
        A DisjointWith B
        B SubClassOf C
        X := A or B
    "#]],
    );
    check(
        "DisjointClasses(ObjectUnionOf(:A :X) :B :C)",
        "X",
        expect![[r#"
        A DisjointWith B
        A DisjointWith C
        B DisjointWith C
        X := (not B) and (not C)
    "#]],
    );
}

#[test]
fn counting_is_monotone_or_antitone() {
    check(
        "SubClassOf(:A ObjectMinCardinality(2 :r :X)) SubClassOf(:X :B)",
        "X",
        expect![[r#"
        A SubClassOf r min 2 B
        X := B
    "#]],
    );
    check(
        "SubClassOf(:A ObjectMaxCardinality(2 :r :X)) SubClassOf(:B :X)",
        "X",
        expect![[r#"
        A SubClassOf r max 2 B
        X := B
    "#]],
    );
    check(
        "SubClassOf(:A ObjectExactCardinality(2 :r :X)) SubClassOf(:X :B)",
        "X",
        expect![[r#"
        A SubClassOf r exactly 2 X
        X SubClassOf B
        X stays, NoBound: A SubClassOf r exactly 2 X
    "#]],
    );
}

#[test]
fn a_class_that_cannot_go_stays_with_its_reason() {
    check(
        "SubClassOf(:A :X) SubClassOf(:X ObjectSomeValuesFrom(:r :X))",
        "X",
        expect![[r#"
        A SubClassOf X
        X SubClassOf r some X
        X stays, Cycle: X SubClassOf r some X
    "#]],
    );
    check(
        "HasKey(:X (:r) ()) SubClassOf(:X :Y) SubClassOf(:A :Z) ClassAssertion(:A :Z)",
        "X Y Z",
        expect![[r#"
        A SubClassOf Z
        X HasKey r
        Z Types A
        Y := Thing
        X stays, RuleOrKey: X HasKey r
        Z stays, Pun: Z Types A
    "#]],
    );
}

#[test]
fn a_cycle_of_subclasses_loses_nothing() {
    check(
        "SubClassOf(:X :Y) SubClassOf(:Y :X) SubClassOf(:A :X) SubClassOf(:Y :B)",
        "X Y",
        expect![[r#"
        A SubClassOf B
        X := B
        Y := B
    "#]],
    );
}

#[test]
fn el_keeps_a_class_that_needs_an_inverse() {
    let input = "SubClassOf(:A ObjectSomeValuesFrom(:r :X)) SubClassOf(ObjectSomeValuesFrom(:r :X) :B)
        SubClassOf(ObjectSomeValuesFrom(:s :Y) :B) SubClassOf(:C :Y) SubClassOf(:D :Y)";
    check(
        input,
        "X Y",
        expect![[r#"
        A SubClassOf r some (inverse (r) only B)
        s some C SubClassOf B
        s some D SubClassOf B
        X := inverse (r) only B
        Y := inverse (s) only B
    "#]],
    );
    expect![[r#"
        A SubClassOf r some X
        r some X SubClassOf B
        s some C SubClassOf B
        s some D SubClassOf B
        Y := inverse (s) only B
        X stays, Profile: A SubClassOf r some X
    "#]]
    .assert_eq(&shown(input, "X Y", Profile::El, 1.6));
}

#[test]
fn growth_is_limited() {
    let input: String = (0..20).map(|at| format!("SubClassOf(:A{at} :X) SubClassOf(:X :B{at})")).collect();
    let input = ontology(&input);
    assert!(matches!(forgotten(&input, "X", Profile::Dl, 1.6).stayed[0].cause, Cause::Growth(720)));
    assert_eq!(forgotten(&input, "X", Profile::Dl, 10.0).derived.len(), 400);
}

#[test]
fn a_contradiction_stays_one() {
    let shown = shown("EquivalentClasses(:X ObjectComplementOf(:X))", "X", Profile::Dl, 1.6);
    assert_eq!(shown, "Thing SubClassOf Nothing\nX := Nothing\n");
}

#[test]
fn nested_exact_counts_are_not_multiplied_out() {
    let nested = "ObjectExactCardinality(2 :r ".repeat(60) + ":Y" + &")".repeat(60);
    let output = forgotten(&ontology(&format!("SubClassOf(:A {nested}) SubClassOf(:X :Y)")), "X Y", Profile::Dl, 1.6);
    assert_eq!((output.went.len(), output.stayed[0].cause), (1, Cause::TooLarge));
}

#[test]
fn large_witnesses_use_each_other_and_no_axiom_is_too_deep_to_read() {
    let link = |at: usize| {
        format!(
            "SubClassOf(:X{at} ObjectSomeValuesFrom(:r :X{0})) SubClassOf(:X{at} ObjectSomeValuesFrom(:s :X{0}))",
            at + 1
        )
    };
    let input = ontology(&(0..60).map(link).collect::<String>());
    let classes: String = (0..60).map(|at| format!("X{at} ")).collect();
    let Forgotten { went, .. } = forgotten(&input, &classes, Profile::Dl, 1.6);
    assert_eq!(went.len(), 60);
    assert!(witness_ontology(&input, &went).size() < 60 * 4000);

    let link = |at: usize| format!("SubClassOf(:X{at} ObjectSomeValuesFrom(:r :X{}))", at + 1);
    let input = ontology(&(0..450).map(link).collect::<String>());
    let classes: String = (1..450).map(|at| format!("X{at} ")).collect();
    let output = crate::library::on_large_stack(|| forgotten(&input, &classes, Profile::Dl, 1.6));
    assert!((2..=5).contains(&output.stayed.len()), "{}", output.stayed.len());
}

#[test]
fn a_class_that_went_leaves_no_trace() {
    let input = ontology(
        r#"Annotation(:see :X) Declaration(Class(:X)) AnnotationAssertion(rdfs:label :X "x") AnnotationAssertion(:see :A :X)
        AnnotationPropertyRange(:see :X) SubClassOf(Annotation(:see :X) Annotation(Annotation(:see :X) :see :B) :A :B)
        AnnotationAssertion(Annotation(:see :X) rdfs:label :A "a")"#,
    );
    let output = forgotten(&input, "X", Profile::Dl, 1.6).ontology;
    assert!(!written(&output, Syntax::Functional).contains(":X"));
    expect![[r#"
        AnnotationAssertion(rdfs:label :A "a")
        SubClassOf(Annotation(:see :B) :A :B)
    "#]]
    .assert_eq(&axioms(&output));
}
