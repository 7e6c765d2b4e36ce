//! What `tptp`, `tptp-axioms`, `thf` and `soqe` say, and what other provers make of it.

use std::process::Command;

use expect_test::expect;

use crate::{ENDLESS, SMALL, folder_with, wscan};

/// The SZS status that a prover gives, or `None` where it is not installed and `required` is not set.
fn status(command: &[&str], required: &str, problem: &str) -> Option<String> {
    let folder = folder_with(&[("problem.p", problem)]);
    let run = Command::new(command[0]).args(&command[1..]).arg(folder.path().join("problem.p")).output();
    assert!(run.is_ok() || std::env::var_os(required).is_none(), "{} is not installed", command[0]);
    let output = run.ok()?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    Some(text.split("SZS status ").nth(1).and_then(|rest| rest.split_whitespace().next()).unwrap_or(&text).to_owned())
}

fn by_e(problem: &str) -> Option<String> {
    status(&["eprover", "--auto", "--cpu-limit=60"], "WSCAN_REQUIRE_E", problem)
}

/// Whether cvc5 proves the conjecture. It must at least read the problem.
fn cvc5_proves(problem: &str) -> Option<bool> {
    let command = ["cvc5", "--lang=tptp", "--ho-elim", "--full-saturate-quant", "--rlimit=200000"];
    let status = status(&command, "WSCAN_REQUIRE_CVC5", problem)?;
    assert!(status.chars().all(char::is_alphabetic), "{status}\n{problem}");
    Some(matches!(&*status, "Theorem" | "Unsatisfiable"))
}

fn export(format: &str, text: &str) -> String {
    let input = if text.contains("fof(") { "tptp" } else { "soqe" };
    wscan(&format!("solve --format {format} --input {input} --step-limit 500 -"), text).stdout
}

const OBJECTS: &str = r#"% wscan: eliminate x.
fof(in, axiom, x("a") & x(1)). fof(out, axiom, ~ x("b \" c") & ~ x("1")). fof(bound, axiom, ! [U] : (x(U) => ok(U)))."#;

#[test]
fn a_free_symbol_keeps_its_name_beside_a_bound_one() {
    let axioms = export("tptp-axioms", "modal []p -> p. p(a).");
    assert!(axioms.contains("axiom, p(a))") && !axioms.contains("p_2"), "{axioms}");
}

#[test]
fn a_name_that_has_to_change_is_listed() {
    let axioms = export("tptp-axioms", "problem one. u00e9(é). problem two. u00e9(a).");
    expect![[r#"
        % Problem one: first-order result.
        % Written here: u00e9_2 for \u{e9}.
        fof(result, axiom, u00e9(u00e9_2)).

        % Problem two: first-order result.
        % Written here: u00e9_3 for u00e9.
        fof(result_2, axiom, u00e9_3(a)).
    "#]]
    .assert_eq(&axioms);
}

#[test]
fn distinct_names_stay_distinct() {
    expect![[r#"
        % Problem main: first-order result and witness.
        fof(assumption, axiom, "a" != 1 & 1 != "b \" c" & "b \" c" != "1").
        fof(result, axiom, ok("a")).
        fof(result_2, axiom, ok(1)).
        % Witnesses:
        %   x(u) := u = '"a"' | u = 1
        problem main. % first-order result and witness
        distinct '"a"', 1, '"b " c"', '"1"'.
        ok('"a"').
        ok(1).
        % Witnesses:
        %   x(u) := u = '"a"' | u = 1
    "#]]
    .assert_eq(&(export("tptp-axioms", OBJECTS) + &export("soqe", OBJECTS)));
    let listed = "distinct a, b, c. eliminate X. X(a). ~X(b). X(u) -> u != c.";
    for problem in [export("tptp", OBJECTS), export("tptp", listed)] {
        assert_eq!(by_e(&problem).as_deref().unwrap_or("Theorem"), "Theorem", "{problem}");
    }
}

#[test]
fn choices_are_checked_through_their_condition() {
    let problem = export("tptp", "modal []p -> [][]p.");
    assert!(problem.contains("(~ result => choices_exist)") && !problem.contains("one direction"), "{problem}");
    assert_eq!(by_e(&problem).as_deref().unwrap_or("Theorem"), "Theorem", "{problem}");
    for format in ["soqe", "tptp-axioms"] {
        let theory = export(format, "modal []p -> [][]p.");
        assert!(theory.contains("%   for any ") && theory.contains(" with "), "{theory}");
    }
}

#[test]
fn a_partial_answer_has_its_witnesses() {
    let text = format!("{ENDLESS}eliminate Y. Y(a). Y(u) -> X(u).");
    let problem = export("tptp", &text);
    assert!(problem.contains("(input => partial)") && problem.contains("(partial => input_at_witness)"), "{problem}");
    assert_eq!(by_e(&problem).as_deref().unwrap_or("Theorem"), "Theorem", "{problem}");
    for format in ["soqe", "tptp-axioms"] {
        let theory = export(format, &text);
        assert!(theory.contains("% Witnesses for what went, in terms of X:\n%   Y(u) := "), "{theory}");
    }
}

#[test]
fn thf_claims_that_problem_and_result_are_equivalent() {
    expect![[r#"
        % Problem main: first-order result and witness.
        thf(declaration, type, a: $i).
        thf(declaration_2, type, 'B': $i > $o).
        thf(declaration_3, type, witness_X: $i > $o).
        thf(declaration_4, type, problem: $o).
        thf(declaration_5, type, problem_at_witness: $o).
        thf(declaration_6, type, result: $o).
        thf(witness, definition, ! [U: $i] : ((witness_X @ U) <=> ('B' @ U))).
        thf(problem, definition, problem <=> (? [X: $i > $o] : (
            (X @ a)
          & (! [U: $i] : ((X @ U) => ('B' @ U)))))).
        thf(problem_at_witness, definition, problem_at_witness <=> (
            (witness_X @ a)
          & (! [U: $i] : ((witness_X @ U) => ('B' @ U))))).
        % A law of logic, whatever the witness is. It saves a prover from guessing the instance.
        thf(instance, lemma, (problem_at_witness => problem)).
        thf(result, definition, result <=> ('B' @ a)).

        thf(obligations, conjecture,
            (problem <=> result)).
    "#]]
    .assert_eq(&export("thf", SMALL));
}

#[test]
fn cvc5_proves_the_equivalences_and_not_a_wrong_one() {
    let examples = ["first.soqe", "forgetting.soqe", "update.soqe", "separation.p", "rooms.p"];
    let mut problems = examples.map(|name| wscan(&format!("solve --format thf examples/{name}"), "").stdout).to_vec();
    problems.extend(
        [OBJECTS, "modal []p -> p.", "eliminate 'é x'. 'é x'(0). ~'é x'('U')."].map(|text| export("thf", text)),
    );
    for problem in &problems {
        assert_ne!(cvc5_proves(problem), Some(false), "{problem}");
    }
    assert_ne!(cvc5_proves(&export("thf", SMALL).replace("result <=> ('B' @ a)", "result <=> $true")), Some(true));
    // Fixpoints and partial answers are beyond it, but must be well-formed.
    cvc5_proves(&wscan("solve --format thf --step-limit 200 examples/endless.soqe", "").stdout);
}
