//! DIMACS files in, and circuits out.

use std::collections::BTreeMap;

use expect_test::expect;

use super::{SMALL, folder_with, wscan, wscan_in};

/// 3 is the conjunction of 1 and 2. One of 4 and 5 is true: 4 only with 1, and 5 only with 2.
const GATES: &str = "p cnf 5 7\na 1 2 0\ne 3 4 5 0\n-3 1 0\n-3 2 0\n3 -1 -2 0\n4 5 0\n-4 -5 0\n-4 1 0\n-5 2 0\n";

/// The named outputs of an ASCII AIGER circuit, where just the named inputs are true.
fn evaluate(circuit: &str, true_inputs: &[&str]) -> BTreeMap<String, bool> {
    let rows: Vec<Vec<&str>> = circuit.lines().map(|line| line.split(' ').collect()).collect();
    let number = |row: usize, column: usize| rows[row][column].parse::<usize>().unwrap();
    let [top, inputs, latches, outputs, gates] = [1, 2, 3, 4, 5].map(|column| number(0, column));
    assert_eq!((rows[0][0], latches, top), ("aag", 0, inputs + gates));
    let (first_gate, names) = (1 + inputs + outputs, &rows[1 + inputs + outputs + gates..]);
    let mut values = vec![false; top + 1];
    let value = |values: &[bool], literal: usize| values[literal / 2] != (literal % 2 == 1);
    (0..inputs).for_each(|input| values[number(1 + input, 0) / 2] = true_inputs.contains(&names[input][1]));
    for row in first_gate..first_gate + gates {
        values[number(row, 0) / 2] = value(&values, number(row, 1)) && value(&values, number(row, 2));
    }
    (0..outputs).map(|at| (names[inputs + at][1].to_owned(), value(&values, number(1 + inputs + at, 0)))).collect()
}

fn circuit(flags: &str, text: &str) -> String {
    let run = wscan(format!("solve - --format aiger {flags}").trim_end(), text);
    assert_eq!((run.status, &run.stderr[..]), (0, ""), "{text}");
    run.stdout
}

fn refusal(flags: &str, text: &str) -> String {
    let run = wscan(format!("solve - --format aiger {flags}").trim_end(), text);
    assert_eq!((run.status, &run.stdout[..]), (2, ""), "{text}");
    run.stderr
}

#[test]
fn a_circuit_meets_the_clauses_wherever_anything_does() {
    let circuit = circuit("", GATES);
    for inputs in [&[][..], &["1"], &["2"], &["1", "2"]] {
        let (outputs, [one, two]) = (evaluate(&circuit, inputs), ["1", "2"].map(|input| inputs.contains(&input)));
        let is_met = outputs["3"] == (one && two) && outputs["4"] != outputs["5"];
        let is_met = is_met && (one || !outputs["4"]) && (two || !outputs["5"]);
        assert_eq!((is_met, outputs["result"]), (one || two, one || two), "{inputs:?}");
    }
}

#[test]
fn files_are_read_as_solvers_read_them() {
    let forms = [
        format!("c a comment\n\nc\n{GATES}c the end"),
        GATES.replace("p cnf 5 7", "p  cnf\t900 7 "),
        GATES.replace("3 -1 -2 0\n", "3\nc within a clause\n-1\n -2 0 "),
        GATES.replace("e 3 4 5 0", "e 3 0 c the gate\ne 4 5 0"),
        format!("\u{feff}{}", GATES.replace('\n', "\r\n")),
        GATES.trim_end().to_owned(),
    ];
    let clean = circuit("", GATES);
    forms.iter().for_each(|form| assert_eq!(circuit("", form), clean, "{form}"));
    let plain = GATES.replace("a 1 2 0\ne 3 4 5 0\n", "");
    for flags in ["--eliminate 3,4,5", "--eliminate 3-99", "--eliminate p3 --eliminate 4-5", "--keep 1,2"] {
        assert_eq!(circuit(flags, &plain), clean, "{flags}");
    }
}

#[test]
fn a_large_variable_keeps_its_number() {
    let circuit = circuit("", "p cnf 2000000000 2\na 7 0\ne 2000000000 0\n2000000000 7 0\n-2000000000 -7 0\n");
    assert!(evaluate(&circuit, &[])["2000000000"] && !evaluate(&circuit, &["7"])["2000000000"]);
}

#[test]
fn clauses_without_a_model_have_the_result_false() {
    for clauses in ["0\n", "1 0\n-1 0\n", "1 2 0 1 -2 0 -1 2 0 -1 -2 0"] {
        assert!(
            !evaluate(&circuit("", &format!("p cnf 2 {}\ne 1 2 0\n{clauses}", clauses.matches('0').count())), &[])["result"]
        );
    }
}

#[test]
fn errors_name_their_cause_and_place() {
    let texts =
        ["p cnf 2\n", "p cnf 2 1\n1 two 0\n", "p cnf 3 1\ne 1 0\na 2 0\ne 3 0\n1 2 3 0\n", "p cnf 1 1\na 1 0\ne 1 0\n"];
    expect![[r#"
        error: expected a header such as `p cnf 3 2`, with the counts of variables and clauses
         --> <stdin>:1:1
          |
        1 | p cnf 2
          | ^

        error: expected a number, found `two`
         --> <stdin>:2:3
          |
        2 | 1 two 0
          |   ^^^

        error: a universal variable follows an existential one, but only the prefixes forall-exists and exists can be solved
         --> <stdin>:3:3
          |
        3 | a 2 0
          |   ^

        error: variable 1 is both universal and existential
         --> <stdin>:3:3
          |
        3 | e 1 0
          |   ^

    "#]].assert_eq(&texts.map(|text| refusal("", text)).concat());
    let flags = ["--eliminate X", "--eliminate 6-9", "other.cnf"].map(|flags| refusal(flags, GATES));
    let problems = [SMALL, "problem one. eliminate X. X. problem two. eliminate X. ~X."].map(|text| refusal("", text));
    expect![[r#"
        error: `X` is no variable of a DIMACS file: write numbers, as in `3,7-9`
        error: `6-9` names no variable that occurs in the file
        error: --format aiger writes one circuit, so it takes one file
        error: --format aiger needs a propositional problem, whose predicates have no arguments
        error: --format aiger writes one circuit: choose one problem with --problem
    "#]]
    .assert_eq(&(flags.concat() + &problems.concat()));
}

#[test]
fn an_empty_file_has_no_circuit() {
    assert!(refusal("", "").contains("there is nothing to make a circuit of"));
}

#[test]
fn a_limit_prints_no_circuit() {
    let run = wscan("solve - --format aiger --step-limit 1", GATES);
    assert_eq!((run.status, &run.stdout[..]), (1, ""));
    assert_eq!(run.stderr, "note: no circuit was found within the step limit of 1\n");
}

#[test]
fn a_file_is_known_by_its_header_and_not_by_its_name() {
    let commented = "cat -> X. /*\np cnf 1 1\n*/ eliminate X.";
    let folder = folder_with(&[("clauses.txt", GATES), ("theory.cnf", SMALL), ("commented.cnf", commented)]);
    let report = wscan_in(folder.path(), "solve clauses.txt theory.cnf commented.cnf --format json", "").json();
    let first_witnesses = [0, 1, 2].map(|problem| report["problems"][problem]["witnesses"][0]["predicate"].clone());
    assert_eq!(first_witnesses, ["p3", "X", "X"]);
    assert_eq!(wscan_in(folder.path(), "check clauses.txt", "").status, 0);
    assert_eq!(wscan_in(folder.path(), "fmt clauses.txt", "").status, 2);
    assert_eq!(std::fs::read_to_string(folder.path().join("clauses.txt")).unwrap(), GATES);
}

#[test]
fn a_propositional_problem_has_a_circuit_too() {
    let circuit = circuit("", "eliminate X, Y. let Both := A & B. X <-> Both. Y <-> ~X. C -> X.");
    for inputs in [&[][..], &["A", "B"], &["A", "C"], &["A", "B", "C"]] {
        let (outputs, both) = (evaluate(&circuit, inputs), inputs.contains(&"B"));
        assert_eq!(outputs["result"], both || !inputs.contains(&"C"));
        assert!(!outputs["result"] || (outputs["X"], outputs["Y"]) == (both, !both));
    }
}

#[test]
fn a_free_variable_is_an_input_and_the_output_says_so() {
    let report = wscan("solve - --format json", "p cnf 3 2\na 2 0\ne 3 0\n1 0\n2 3 0\n").json();
    assert_eq!(report["problems"][0]["result"], "p1");
    assert!(report["diagnostics"][0]["message"].as_str().unwrap().starts_with("variable 1 is in no quantifier line"));
}

/// The ASCII form of a binary AIGER file.
fn as_ascii(bytes: &[u8]) -> String {
    let mut bytes = bytes.iter().copied();
    let mut line = || String::from_iter(bytes.by_ref().take_while(|&byte| byte != b'\n').map(char::from)) + "\n";
    let header = line();
    let counts: Vec<usize> =
        header.strip_prefix("aig ").unwrap().split_whitespace().map(|it| it.parse().unwrap()).collect();
    let mut text = header.replace("aig", "aag");
    text.extend((1..=counts[1]).map(|input| format!("{}\n", 2 * input)).chain((0..counts[3]).map(|_| line())));
    for gate in (counts[1] + 1..=counts[0]).map(|node| 2 * node) {
        let mut number = || {
            let mut groups = vec![bytes.next().unwrap()];
            while groups[0] >= 0x80 {
                groups.insert(0, bytes.next().unwrap());
            }
            groups.iter().fold(0, |number, &group| number << 7 | usize::from(group & 0x7F))
        };
        let larger = gate - number();
        text += &format!("{gate} {larger} {}\n", larger - number());
    }
    text + &String::from_iter(bytes.map(char::from))
}

#[test]
fn an_output_file_is_binary_or_ascii_by_its_name() {
    // Enough gates for differences of two bytes.
    let gates = (1..=90).map(|at| format!("-{0} {at} 0\n-{0} 91 0\n{0} -{at} -91 0\n", at + 100));
    let text = format!("p cnf 190 270\n{}", String::from_iter(gates));
    let folder = folder_with(&[("in.aag", &text), ("in.soqe", "include \"in.aag\".")]);
    let run = |flags: &str| wscan_in(folder.path(), &format!("solve {flags} --keep 1-91"), "");
    let file = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    assert_eq!([run("in.aag -o out.aig").status, run("in.aag --format aiger -o out.aag").status], [0, 0]);
    let ascii = run("in.aag --format aiger").stdout;
    assert_eq!([as_ascii(&file("out.aig")), String::from_utf8(file("out.aag")).unwrap()], [ascii.clone(), ascii]);
    for input in ["in.aag", "in.soqe"] {
        assert!(run(&format!("{input} -o in.aag")).stderr.contains("cannot write in.aag: it is one of the inputs"));
    }
    assert_eq!((file("in.aag"), run("in.aag -o out.aig --format json").status), (text.into_bytes(), 2));
}
