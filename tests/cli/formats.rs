use std::process::Command;

use expect_test::expect;

use crate::{ENDLESS, SMALL, folder_with, wscan};

const AWKWARD: &str = r"problem '\\input{x} $_# ``` <b>'.
eliminate 'X %'.
'X %'('é', 0) | '$true'(1, '日本').
'X %'(u, v') -> '\\end{document}'(u, v') & u != α.
";

/// The SZS status that E gives a problem, or `None` where E is not installed.
fn status_by_e(problem: &str) -> Option<String> {
    let folder = folder_with(&[("problem.p", problem)]);
    let run = Command::new("eprover").args(["--auto", "--cpu-limit=30"]).arg(folder.path().join("problem.p")).output();
    assert!(run.is_ok() || std::env::var_os("WSCAN_REQUIRE_E").is_none(), "eprover is not installed");
    let output = run.ok()?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    Some(text.split("SZS status ").nth(1).and_then(|rest| rest.split_whitespace().next()).unwrap_or(&text).to_owned())
}

#[test]
fn the_derivation_reads_as_text() {
    expect![[r#"
        main: first-order result and witness
          witness: X(u) := u = a
          result:  a != b
          check:   proved as printed
          derivation:
            (1) X(a)
            (2) ~X(b)
            Step 1. Ackermann's lemma for X: 1, 2
              The occurrences of one sign only bound the predicate, and that bound suits all others best.
              adds (3) a != b
              removes 1, 2
              witness before: X(u) := u = a
    "#]]
    .assert_eq(&wscan("solve --derivation -", "eliminate X.\nX(a).\n~X(b).\n").stdout);
}

#[test]
fn markdown_uses_the_symbols_of_the_paper() {
    let markdown = wscan("solve --format markdown --derivation examples/first.soqe", "").stdout;
    assert!(markdown.contains("**Witness**\n\n```soqe\nX(u) := u ≃ a\n```\n"), "{markdown}");
    assert!(markdown.contains("## Derivation\n\n### Start\n\n```soqe\n(1) "), "{markdown}");
    assert!(wscan("solve --format markdown -", AWKWARD).stdout.starts_with(r"# \\input{x} \$\_\# \`\`\` \<b\>"));
}

#[test]
fn latex_is_a_whole_document_in_which_names_stay_text() {
    expect![[r#"
        \documentclass{article}
        \begin{document}
        \section*{\texttt{\char92}input\{x\} \$\_\# \texttt{\char96}\texttt{\char96}\texttt{\char96} \texttt{\char60}b\texttt{\char62}}
        First-order result and witness.
        \begin{description}\raggedright\binoppenalty=0 \relpenalty=3000
        \item[Witness] $\textit{X \%}(u, v) := u \not\simeq {\alpha} \land \textit{\texttt{\char92}end\{document\}}(u, v)$
        \item[Result] $\textit{\texttt{\char92}end\{document\}}(\textit{é}, 0) \land \textit{é} \not\simeq {\alpha} \lor \textit{\$true}(1,
        \textit{\texttt{[U+65E5]}\texttt{[U+672C]}})$
        \item[Check] proved as printed
        \end{description}
        \end{document}
    "#]].assert_eq(&wscan("solve --format latex -", AWKWARD).stdout);
}

#[test]
fn tptp_states_the_obligations() {
    expect![[r#"
        % Problem main: first-order result and witness.
        fof(result, definition, result <=> (! [V] : 'B'(a, V) & a != c)).
        fof(input, definition, input <=> (
            (! [V] : 'B'(a, V))
          & ('X'(a))
          & (! [U, V] : ('B'(U, V) | ~ 'X'(U) | 'X'(V)))
          & (~ 'X'(c)))).
        fof(witness, definition, ! [U] : (witness_X(U) <=> (U = a))).
        fof(input_at_witness, definition, input_at_witness <=> (
            (! [V] : 'B'(a, V))
          & (witness_X(a))
          & (! [U, V] : ('B'(U, V) | ~ witness_X(U) | witness_X(V)))
          & (~ witness_X(c)))).

        fof(obligations, conjecture,
            (input => result)
          & (result => input_at_witness)).
    "#]]
    .assert_eq(&wscan("solve --format tptp examples/first.soqe", "").stdout);
}

#[test]
fn e_proves_the_obligations_and_refutes_those_of_a_wrong_witness() {
    let examples = ["first", "forgetting", "abduction", "invariant", "unification", "correspondence"];
    let mut problems =
        examples.map(|name| wscan(&format!("solve --format tptp examples/{name}.soqe"), "").stdout).to_vec();
    problems.push(wscan("solve --format tptp --witnesses 3 - examples/first.soqe", AWKWARD).stdout);
    for problem in &problems {
        let Some(status) = status_by_e(problem) else { return };
        assert_eq!(status, "Theorem", "{problem}");
    }
    let wrong = problems[0].replace("(U = a)", "(U = c)");
    assert_eq!(status_by_e(&wrong).unwrap(), "CounterSatisfiable", "{wrong}");
}

#[test]
fn what_first_order_logic_cannot_say_is_no_obligation() {
    let problem = wscan("solve --format tptp --step-limit 200 examples/endless.soqe", "").stdout;
    assert!(problem.contains("% No obligation for the witness: it rests on a fixpoint"), "{problem}");
    assert!(
        problem.contains("% Problem two_colours: no result found.") && !problem.contains("conjecture"),
        "{problem}"
    );
}

#[test]
fn a_result_can_be_the_next_input() {
    let text = "eliminate X.\nassume a != b.\nA(u) -> X(u).\nX(u) -> Y(u).\nY(u) -> B(u).\n";
    let theory = wscan("solve --format soqe -", text).stdout;
    let run = wscan("solve -", &format!("{theory}eliminate Y.\nexpect a != b & (A(u) -> B(u)).\n"));
    assert!(run.status == 0 && run.stdout.contains("is proved"), "{theory}{}{}", run.stdout, run.stderr);
    let axioms = wscan("solve --format tptp-axioms -", SMALL).stdout;
    assert_eq!(wscan("solve --format json --input tptp -", &axioms).json()["problems"][0]["result"], "B(a)");
}

#[test]
fn after_a_limit_the_theory_still_names_what_is_left() {
    let theory = wscan("solve --format soqe --step-limit 20 -", ENDLESS).stdout;
    let again = wscan("solve --format json --step-limit 20 -", &theory).json();
    assert_eq!(again["problems"][0]["partial"]["remaining"][0], "X", "{theory}");
}

#[test]
fn questions_are_answered_without_the_theory_and_an_invalid_one_fails() {
    let run = wscan("solve -", "P -> Q.\nnecessary P over Q.\ninterpolate A -> B.\n");
    expect![[r#"
        main: answers to its questions
          goal:        P
          necessary:   Q
                       The strongest necessary condition over Q.
          premise:     A
          conclusion:  B
          interpolant: The implication is not valid, so it has no interpolant.
                         domain = {#0}
                         P = false
                         Q = false
                         A = true
                         B = false
                       Here the premise is true, and the conclusion is false.
    "#]]
    .assert_eq(&run.stdout);
    assert_eq!(run.status, 1);
}

#[test]
fn a_theory_reads_as_a_change_and_json_keeps_the_result_whole() {
    let text = "eliminate X.\nstays: Other(c).\nup: A(u) -> X(u).\nX(u) -> B(u).\n";
    let text = format!("{text}{}", (0..9).map(|n| format!("Fact(c{n}).\n")).collect::<String>());
    let run = wscan("solve -", &text).stdout;
    expect![[r#"
        went:    up  (line 3, column 1)
                 forall u: X(u) -> B(u)  (line 4, column 1)
        came:    forall u: A(u) -> B(u)
                     from up, line 4
        rest:    10 formulas unchanged
        check:   proved as printed
    "#]]
    .assert_eq(&run[run.find("went:").unwrap()..].replace("\n  ", "\n"));
    let problem = wscan("solve --format json -", &text).json()["problems"][0].take();
    let change = &problem["change"];
    assert!(problem["result"].as_str().unwrap().contains("Fact(c8)"));
    assert_eq!([&change["went"], &change["came"][0]["sources"]], [&serde_json::json!([1, 2]); 2]);
    assert!(
        change["inputs"][0]["label"] == "up" && change["inputs"][1]["place"]["line"] == 4 && change["unchanged"] == 10
    );
}

#[test]
fn a_link_in_markdown_stays_a_link_whatever_the_file_is_called() {
    let folder = folder_with(&[("a (b)#.soqe", "eliminate X.\nOther.\n'[up]': X.\n")]);
    let markdown = assert_cmd::Command::new(env!("CARGO_BIN_EXE_wscan"))
        .current_dir(folder.path())
        .args(["solve", "--format", "markdown", "a (b)#.soqe"])
        .output();
    let markdown = String::from_utf8(markdown.unwrap().stdout).unwrap();
    assert!(markdown.contains(r"- [\[up\]](a%20%28b%29%23.soqe#L3)"), "{markdown}");
}
