//! Version 1 of the .soqe language and of the JSON report. Add to these tests; change nothing that is in them.

use serde_json::{Value, json};

use crate::{ENDLESS, SMALL, folder_with, wscan, wscan_in};

/// Each problem has one construct, and an `expect` in the plainest ASCII that says what it means.
const LANGUAGE: &str = r#"
set time_limit = 600.  % Statements above the first problem are part of all.
problem precedence.   ~A & B | C -> D <-> E.  expect ((((~A) & B) | C) -> D) <-> E.
problem to_the_right. A -> B -> C.  expect ~A | ~B | C.
problem symbols.      ¬A ∧ ⊤ ∨ -B → a ≃ b ↔ a ≠ c ∨ ⊥.  expect (~A | ~B -> a = b) <-> a != c.
problem arrows.       (A => B) <=> a ≄ b.  expect (~A | B) <-> ~(a = b).
problem far_reach.    exists x: P(x) & Q(x).  expect exists y. (P(y) & Q(y)).
problem short_reach.  ∀x P(x) → A.  expect (forall x: P(x)) -> A.
problem variables.    name: R(u, z1') /* both free */ & P(zero).  expect (forall x, y: R(x, y)) & P(zero).
problem quotes.       eliminate X. X('x'). ~X(0).  expect 'x' != 0.
problem numerals.     eliminate X. X(1). ~X(2).  expect 1 != 2.
problem keywords.     eliminate set. set(a). set(u) -> keep(u).  expect keep(a).
problem arities.      eliminate X/2. A.  expect A.
problem keeping.      keep B. X(a). X(u) -> B(u).  expect B(a).
problem equation.     solve X. X <-> A.  expect true. witness X := A.
problem assumption.   assume a != b. eliminate X. X(a). ~X(b).  expect true.
problem second_order. forall X: X(a) -> X(b).  expect a = b.
problem definition.   let D(u) := P(u) | u = a. D(b).  expect P(b) | b = a.
problem box.          modal []p -> p.  expect R(u, u).
problem diamond.      modal p → ◇p.  expect R(u, u).
problem labelled.     modal [a]p -> [b]p.  expect R_b(u, v) -> R_a(u, v).
problem minimal.      P(a). circumscribe P.  expect P(u) <-> u = a.
problem included.     include "part.soqe". include "part.p".  expect B(a) & q(c).
"#;

#[test]
fn files_keep_their_meaning() {
    let tptp = "% wscan: eliminate p.\nfof(one, axiom, p(c) & ! [X] : (q(X) <= p(X))).\n";
    let folder = folder_with(&[("all.soqe", LANGUAGE), ("part.soqe", SMALL), ("part.p", tptp)]);
    let run = wscan_in(folder.path(), "solve --format json all.soqe", "");
    let report = run.json();
    let problems = report["problems"].as_array().unwrap();
    assert_eq!((run.status, problems.len()), (0, 21), "{}", run.stderr);
    for problem in problems {
        assert!(problem["claims"].as_array().unwrap().iter().all(|claim| claim["verdict"] == "proved"), "{problem}");
    }
}

#[test]
fn fixpoint_definitions_keep_their_meaning() {
    let verdict = |kind: &str, claim: &str| {
        let text = format!("{kind} D(u) := E(u); E(u) := D(u).\nD(a).\nexpect {claim}.");
        wscan("solve --format json -", &text).json()["problems"][0]["claims"][0]["verdict"].take()
    };
    assert_eq!([verdict("least", "true"), verdict("greatest", "false")], ["refuted", "refuted"]);
}

/// Fields may be added. In `pinned`, `"string"` and `"number"` stand for any such value, and a list for its start.
fn assert_covers(actual: &Value, pinned: &Value, path: &str) {
    match pinned {
        Value::Object(fields) => {
            for (key, field) in fields {
                let path = format!("{path}.{key}");
                assert_covers(actual.get(key).unwrap_or_else(|| panic!("{path} is missing")), field, &path);
            }
        }
        Value::Array(items) if !items.is_empty() => {
            items.iter().enumerate().for_each(|(at, item)| assert_covers(&actual[at], item, &format!("{path}[{at}]")));
        }
        _ if pinned == "string" => assert!(actual.is_string(), "{path} is {actual}"),
        _ if pinned == "number" => assert!(actual.is_number(), "{path} is {actual}"),
        _ => assert_eq!(actual, pinned, "{path}"),
    }
}

fn assert_report(flags: &str, text: &str, status: i32, problem: Value) {
    let run = wscan(&format!("solve --format json {flags}"), text);
    assert_covers(&run.json(), &json!({"version": 1, "problems": [problem]}), "");
    assert_eq!(run.status, status);
}

#[test]
fn the_report_on_an_answer() {
    let place = json!({"file": "examples/first.soqe", "line": "number", "column": 1});
    let step = json!({"rule": "string", "title": "string", "depth": 0});
    let problem = json!({
        "name": "main", "file": "examples/first.soqe", "outcome": "first-order", "grade": "witness", "result": "string",
        "witnesses": [{"predicate": "X", "variables": ["u"], "formula": "u = a"}],
        "definitions": [], "parameters": [], "choices": [], "universal": false, "other_witnesses": [],
        "valid": null, "countermodel": null, "limit": null, "partial": null, "errors": [],
        "claims": [{"kind": "expect", "verdict": "proved", "countermodel": null, "place": place}, {"kind": "witness"}],
        "derivation": {"initial": [{"number": 1, "formula": "string", "input": 0}], "steps": [step], "definitions": []},
        "statistics": {"micros": "number", "steps": "number"},
    });
    assert_report("--derivation examples/first.soqe", "", 0, problem);
}

#[test]
fn the_report_on_lesser_answers() {
    let choices = json!([{"name": "string", "arity": 0}]);
    let problem = json!({"outcome": "first-order", "grade": "choice-witness", "choices": choices});
    assert_report("-", "exists X: exists u, v: X(u) & ~X(v).", 0, problem);
    let problem = json!({"outcome": "fixpoint", "grade": "fixpoint", "definitions": ["string"]});
    assert_report("--step-limit 200 --problem no_path examples/endless.soqe", "", 0, problem);
}

#[test]
fn the_report_on_an_equation_without_a_solution() {
    let countermodel = json!({
        "size": 1,
        "functions": [{"name": "a", "arity": 0, "values": [0]}],
        "predicates": [{"name": "B", "arity": 1, "tuples": []}],
    });
    assert_report("-", &SMALL.replace("eliminate", "solve"), 0, json!({"valid": false, "countermodel": countermodel}));
}

#[test]
fn the_report_on_a_limit_and_on_an_error() {
    let inputs = json!([{"formula": "string", "place": {"file": null, "line": "number"}}]);
    let problem = json!({
        "outcome": "limit", "grade": "limit", "result": null, "witnesses": [],
        "limit": {"name": "step_limit", "value": 50.0, "message": "string", "inputs": inputs, "resolvents": ["string"]},
        "partial": {"eliminated": [], "remaining": ["X"], "formula": "string"},
    });
    assert_report("--step-limit 50 -", ENDLESS, 1, problem);
    let errors = json!([{"severity": "error", "message": "string", "place": {"line": 1, "column": "number"}}]);
    assert_report("-", "P(.", 2, json!({"outcome": "error", "grade": null, "result": null, "errors": errors}));
}

/// Each problem has one construct that version 1 had no reading for. `soft` has their words as ordinary names.
const EXTENSIONS: &str = r#"
set time_limit = 600.
problem soft.     nominal(a). distinct (a, b). sufficient. necessary -> interpolate.
                  expect nominal(a) & distinct(a, b) & sufficient & (necessary -> interpolate).
problem named.    modal [U]p -> [forall]p.  expect R_forall(u, v) -> R_U(u, v).
problem nominal.  nominal i. modal i -> ~<>i.  expect ~R(u, u).
problem converse. modal [a^]p -> [b]p.  expect R_b(u, v) -> R_a(v, u).
problem all.      modal []p -> [*]p.  expect R(u, v).
problem others.   modal <>p -> <!=>p.  expect ~R(u, u).
problem atom.     eliminate P(a). P(a). ~P(b).  expect a != b & ~P(b). witness 'P(a)' := true.
problem priority. P(a) | Q(a). circumscribe P > Q.  expect ~P(u) & (Q(u) <-> u = a).
problem maximal.  P(u) -> A(u). circumscribe ~P.  expect P(u) <-> A(u).
problem unequal.  distinct a, b. eliminate X. X(a). ~X(b).  expect true.
"#;

#[test]
fn extensions_keep_their_meaning() {
    let run = wscan("solve --format json -", EXTENSIONS);
    let report = run.json();
    let problems = report["problems"].as_array().unwrap();
    assert_eq!((run.status, problems.len()), (0, 10), "{}", run.stderr);
    for problem in problems {
        assert!(problem["claims"].as_array().unwrap().iter().all(|claim| claim["verdict"] == "proved"), "{problem}");
    }
}

#[test]
fn the_report_on_checks_changes_and_conditions() {
    let change = json!({"went": [0], "came": [{"formula": "string", "sources": [0]}], "unchanged": 0});
    let problem = json!({
        "check": "proved", "change": change, "frame_conditions": ["transitive"], "stuck": [], "findings": [],
        "choice_condition": "string", "short_choice_condition": "string", "statistics": {"proof_micros": "number"},
    });
    assert_report("-", "modal []p -> [][]p.", 0, problem);
}

#[test]
fn the_report_on_a_partial_answer() {
    let witnesses = json!([{"predicate": "Z", "variables": [], "formula": "string"}]);
    let problem = json!({"partial": {"eliminated": ["Z"], "witnesses": witnesses}, "stuck": [{"predicates": ["X"]}]});
    assert_report("--step-limit 50 -", &format!("{ENDLESS} eliminate Z. Z <-> Other."), 1, problem);
}

#[test]
fn dimacs_takes_only_text_that_was_an_error() {
    let dimacs = "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n";
    assert_report("-", dimacs, 0, json!({"witnesses": [{"predicate": "p2", "variables": []}]}));
    let circuit = wscan("solve --format aiger -", dimacs);
    assert!(circuit.status == 0 && circuit.stdout.contains("\ni0 1\no0 2\no1 result\n"), "{}", circuit.stdout);
    let folder = folder_with(&[("old.cnf", "cat -> X. /*\np cnf 1 1\n*/ eliminate X.")]);
    let report = wscan_in(folder.path(), "solve --format json old.cnf", "").json();
    assert_eq!(report["problems"][0]["witnesses"][0]["predicate"], "X");
}

#[test]
#[cfg(feature = "owl")]
fn the_report_on_an_ontology() {
    let ontology = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:A :X) SubClassOf(:X :B) SubClassOf(:A :Y)
        SubClassOf(:Y ObjectSomeValuesFrom(:r :Y)))";
    let folder = folder_with(&[("in.ofn", ontology)]);
    let run = wscan_in(folder.path(), "forget in.ofn --eliminate X,Y -o out.ofn --format json", "");
    let counts = json!({"axioms": "number", "logical_axioms": "number", "size": "number"});
    let report = json!({
        "version": 1, "before": counts, "after": counts, "diagnostics": [],
        "went": [{"iri": "http://example.org/X", "label": null, "witness": "string"}],
        "stayed": [{"iri": "http://example.org/Y", "label": null, "reason": "cycle", "message": "string", "axioms": ["string"]}],
    });
    assert_covers(&run.json(), &report, "");
    assert_eq!(run.status, 1);
    assert!(std::fs::read_to_string(folder.path().join("out.ofn")).unwrap().contains("SubClassOf(:A :B)"));
}

#[test]
fn a_quoted_name_of_tptp_keeps_its_name_in_soqe_where_no_object_has_it() {
    let text = "fof(a, axiom, p('\"a\"', '2')).\n% wscan: expect p('\"a\"', 2).\n";
    assert_eq!(
        wscan("solve --format json --input tptp -", text).json()["problems"][0]["claims"][0]["verdict"],
        "proved"
    );
}
