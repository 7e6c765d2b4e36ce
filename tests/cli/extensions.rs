//! The problems that people bring from other tools, from the text to the answer.

use serde_json::Value;

use crate::wscan;

fn answer(flags: &str, text: &str) -> Value {
    let run = wscan(&format!("solve --format json {flags}-"), text);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    run.json()["problems"][0].take()
}

/// The text has an `expect`, and perhaps a `witness`.
fn assert_proved(flags: &str, text: &str) {
    let answer = answer(flags, text);
    let claims = answer["claims"].as_array().unwrap();
    assert!(!claims.is_empty() && claims.iter().all(|claim| claim["verdict"] == "proved"), "{text}\n{answer}");
}

#[test]
fn an_axiom_without_letters_reads_as_its_condition() {
    assert_eq!(answer("", "nominal i. modal i -> ~<>i.")["result"], "forall u: ~R(u, u)");
}

#[test]
fn a_forgotten_atom_has_a_witness() {
    let text = "Student(a) | Teacher(a). Student(x) -> Young(x).
        expect (Young(a) | Teacher(a)) & (x != a & Student(x) -> Young(x)). witness 'Student(a)' := Young(a).";
    assert_proved("", &format!("eliminate Student(a). {text}"));
    assert_proved("--eliminate Student(a) ", text);
    assert_eq!(answer("--eliminate Student(a) ", text)["witnesses"][0]["predicate"], "Student(a)");
}

#[test]
fn forgotten_atoms_may_be_the_same_atom() {
    assert_proved("", "eliminate P(a), P(b). P(a). ~P(b). P(c). expect a != b & c != b & (c = a | P(c)).");
    assert_proved("", "eliminate Q(a, b), Z. Q(u, v) -> Z(u). Z(u) -> S(u). expect Q(u, v) -> S(u) | u = a & v = b.");
}

#[test]
fn a_priority_decides_between_minimal_models() {
    assert_proved("", "P(a) | Q(a). circumscribe P > Q. expect ~P(x) & (Q(x) <-> x = a).");
    assert_proved("", "P(a) | Q(a). circumscribe Q > P. expect ~Q(x) & (P(x) <-> x = a).");
    assert_proved("", "P -> Q. circumscribe ~P > Q. expect P & Q.");
    assert_proved("", "P -> Q. circumscribe ~P, Q. expect P <-> Q.");
}

#[test]
fn numerals_differ_in_tptp_only() {
    let tptp = "% wscan: eliminate x.\nfof(a, axiom, x(1) & ~ x(2) & ~ x(1.0) & ~ x(\"1\")).";
    assert_eq!(answer("--input tptp ", tptp)["result"], "true");
    assert_eq!(answer("--input tptp ", &tptp.replace("x(2)", "x(+01)"))["result"], "false");
    assert_eq!(answer("", "eliminate X. X(1). ~X(2).")["result"], "1 != 2");
}

#[test]
fn all_distinct_means_the_same_for_few_and_for_many() {
    for count in [3, 17, 40] {
        let names: Vec<String> = (0..count).map(|number| format!("c{number}")).collect();
        let all = format!("fof(all, axiom, $distinct({})).\n", names.join(", "));
        for (a, b) in [(0, 1), (0, count - 1), (count / 2 - 1, count / 2), (count - 2, count - 1)] {
            assert_proved("--input tptp ", &format!("{all}fof(same, axiom, c{a} = c{b}).\n% wscan: expect false."));
        }
    }
}

#[test]
fn many_numerals_are_no_limit() {
    let facts: String = (0..5000).map(|number| format!("fof(f{number}, axiom, item({number})).\n")).collect();
    let answer = answer("--input tptp ", &format!("% wscan: eliminate x.\n{facts}fof(x, axiom, x(7) & ~ x(4999))."));
    assert_eq!(answer["grade"], "witness");
    assert!(!answer["result"].as_str().unwrap().contains("!="), "{}", answer["result"]);
}

#[cfg(feature = "owl")]
#[test]
fn an_ontology_is_included_and_its_predicates_go_by_label_or_by_id() {
    let ontology = r#"Prefix(:=<http://example.org/>) Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)
        Ontology(<http://example.org/o> Declaration(Class(:C1)) Declaration(Class(:Mammal)) Declaration(Class(:Animal))
        AnnotationAssertion(rdfs:label :C1 "dog") SubClassOf(:C1 :Mammal) SubClassOf(:Mammal :Animal))"#;
    let text = "C1(rex).
        problem by_id. include \"zoo.ofn\". eliminate C1, Mammal. expect Animal(rex).
        witness C1(u) := u = rex. witness Mammal(u) := u = rex.
        problem clash. include \"zoo.ofn\". eliminate dog. expect C1(rex).
        problem arity. Animal. include \"zoo.ofn\".
        problem plain. include \"notes.owl\". expect C1(rex) & P.";
    let folder = crate::folder_with(&[("zoo.ofn", ontology), ("notes.owl", "P."), ("main.soqe", text)]);
    let report = crate::wscan_in(folder.path(), "solve --format json main.soqe", "").json();
    let [by_id, clash, arity, plain] = [0, 1, 2, 3].map(|position| &report["problems"][position]);
    for claim in [&by_id["claims"][0], &by_id["claims"][1], &plain["claims"][0]] {
        assert_eq!(claim["verdict"], "proved", "{report}");
    }
    assert_eq!(by_id["witnesses"][0]["predicate"], "dog");
    assert_eq!(clash["errors"][0]["message"], "`C1` is eliminated, so `expect` cannot use it");
    let place = &arity["errors"][0]["place"];
    assert_eq!((place["file"].as_str(), place["line"].as_u64()), (Some("main.soqe"), Some(5)));
}

#[test]
fn the_example_questions_get_their_answers() {
    let run = wscan("solve --format json examples/questions.soqe", "");
    assert_eq!((run.status, &*run.stderr), (0, ""));
    let report = run.json();
    let expected = [
        (0, 0, "Walked & (Rain | Sprinkler)", false),
        (0, 1, "~Walked | ~Rain", false),
        (1, 0, "Mother(u) | Father(u)", true),
        (2, 0, "exists v: Knows(ann, v)", false),
    ];
    for (problem, position, formula, is_definition) in expected {
        let found = &report["problems"][problem]["findings"][position];
        assert_eq!(found["definable"] == true, is_definition, "{found}");
        assert_proved("", &format!("({}) <-> ({formula}). expect true.", found["formula"].as_str().unwrap()));
    }
}

#[test]
fn an_implication_that_is_not_valid_has_a_countermodel() {
    let run = wscan("solve --format json -", "interpolate P(a) -> P(b).");
    let found = &run.json()["problems"][0]["findings"][0];
    assert_eq!((run.status, &found["valid"], &found["countermodel"]["size"]), (1, &false.into(), &2.into()));
}
