use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use expect_test::expect;
use serde_json::{Value, json};

use crate::{ENDLESS, SMALL, folder_with, wscan, wscan_in};

fn first_problem(flags: &str, text: &str) -> Value {
    wscan(&format!("solve --format json {flags} -"), text).json()["problems"][0].take()
}

fn spawn(arguments: &str, stdin: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wscan"));
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(stdin.as_bytes()).unwrap();
    child
}

#[test]
fn the_running_example_gives_the_witness_of_the_paper() {
    let run = wscan("solve examples/first.soqe", "");
    assert_eq!((run.status, &*run.stderr), (0, ""));
    expect![[r#"
        main: first-order result and witness
          witness: X(u) := u = a
          result:  (forall v: B(a, v)) & a != c
          check:   proved as printed
          claim:   expect on line 11 is proved
          claim:   witness on line 12 is proved
    "#]]
    .assert_eq(&run.stdout);
}

#[test]
fn a_refuted_claim_fails_and_shows_a_countermodel() {
    let run = wscan("solve -", &format!("{SMALL}expect true.\n"));
    assert_eq!(run.status, 1);
    let claim: Vec<&str> = run.stdout.lines().skip(4).map(str::trim).collect();
    assert_eq!(claim[0], "claim:   expect on line 4 is refuted by this structure:");
    let sides = "Here the expected formula is true, and the result is false.";
    assert_eq!(claim[1..], ["domain = {#0}", "a = #0", "B = {}", sides]);
}

#[test]
fn a_limit_is_named_with_the_clauses_that_feed_the_growth() {
    let run = wscan("solve --format json --step-limit 50 -", ENDLESS);
    let limit = &run.json()["problems"][0]["limit"];
    assert_eq!((run.status, &limit["name"], &limit["value"]), (1, &json!("step_limit"), &json!(50.0)));
    assert!(matches!(limit["inputs"][0]["place"]["line"].as_u64(), Some(2 | 3)), "{limit}");
    assert!(wscan("solve --step-limit 50 -", ENDLESS).stdout.contains("within the step limit of 50."));
}

#[test]
fn a_flag_wins_over_a_set_statement() {
    let text = format!("set step_limit = 40.\n{ENDLESS}");
    assert_eq!(first_problem("--threads 1", &text)["limit"]["value"], 40.0);
    assert_eq!(first_problem("--step-limit 30", &text)["limit"]["value"], 30.0);
    assert_eq!(first_problem("--step-limit 1000000000000 --time-limit 0.05", &text)["limit"]["name"], "time_limit");
}

#[test]
fn a_partial_answer_names_what_went_and_what_stayed() {
    let problem = first_problem("--step-limit 50", &format!("{ENDLESS}eliminate Y.\nY(a).\nY(u) -> B(u).\n"));
    assert_eq!([&problem["partial"]["eliminated"], &problem["partial"]["remaining"]], [&json!(["Y"]), &json!(["X"])]);
    assert!(problem["partial"]["formula"].as_str().unwrap().contains("B(a)"), "{problem}");
}

#[test]
fn a_partial_answer_keeps_namesakes_apart() {
    let colours =
        |fact: &str, edge: &str| format!("exists Y: {fact} & forall u, v: {edge}(u, v) -> (Y(u) <-> ~Y(v)).\n");
    let text = format!("~Y(a).\n{}{}", colours("Y(a)", "E"), colours("~Y(a)", "F"));
    for filler in [String::new(), (0..400).map(|number| format!("P({number}).\n")).collect()] {
        let partial = &first_problem("--step-limit 50", &format!("{text}{filler}"))["partial"];
        assert_eq!(partial["remaining"], json!(["Y_1", "Y_2"]));
        let formula = partial["formula"].as_str().unwrap();
        assert!(["~Y(a) &", "& Y_1(a) &", "& ~Y_2(a) &"].iter().all(|part| formula.contains(part)), "{formula}");
    }
}

#[test]
fn a_broken_problem_or_file_does_not_stop_the_others() {
    let folder = folder_with(&[("a.soqe", &format!("problem broken.\nP(a.\nproblem fine.\n{SMALL}"))]);
    let run = wscan_in(folder.path(), "solve --format json missing.soqe a.soqe", "");
    let report = run.json();
    assert_eq!(run.status, 2);
    assert!(run.stderr.starts_with("error: cannot read missing.soqe: there is no such file\n"), "{}", run.stderr);
    assert_eq!([&report["problems"][0]["outcome"], &report["problems"][1]["result"]], ["error", "B(a)"]);
    assert_eq!(report["problems"][0]["errors"][0]["place"]["line"], 2);
    let run = wscan_in(folder.path(), "solve --problem fine a.soqe", "");
    assert_eq!((run.status, &*run.stderr), (0, ""));
    let run = wscan_in(folder.path(), "solve --problem other a.soqe", "");
    assert_eq!((run.status, &*run.stderr), (2, "error: there is no problem named `other`\n"));
}

#[test]
fn flags_choose_the_language_and_what_to_eliminate() {
    let text = "cnf(one, axiom, p(a)).\ncnf(two, axiom, ~p(X) | q(X)).\n";
    assert_eq!(first_problem("--input tptp --eliminate p", text)["result"], "q(a)");
    assert_eq!(first_problem("--input tptp --keep q", text)["result"], "q(a)");
    assert_eq!(first_problem("--input tptp --keep=", text)["result"], "true");
    assert!(wscan("solve --input tptp -", text).stderr.starts_with("note: `main` eliminates nothing"));
}

#[test]
fn further_witnesses_are_listed_on_request() {
    let problem = first_problem("--witnesses 2", SMALL);
    let mut formulas = [&problem, &problem["other_witnesses"][0]].map(|set| set["witnesses"][0]["formula"].as_str());
    formulas.sort();
    assert_eq!(formulas, [Some("B(u)"), Some("u = a")]);
}

#[test]
fn the_number_of_threads_does_not_change_the_answer() {
    let groups: String = (0..300).map(|n| format!("X{n}(a{n}).\nX{n}(u) -> B(u).\n")).collect();
    let [one, four] = ["1", "4"].map(|threads| wscan(&format!("solve --keep B --threads {threads} -"), &groups));
    assert_eq!((one.status, one.stdout.matches(":=").count()), (0, 300));
    assert_eq!(one.stdout, four.stdout);
}

#[test]
fn bad_usage_has_status_2_and_names_the_flag() {
    for (flags, named) in [
        ("--time-limit soon", "--time-limit"),
        ("--time-limit=-1", "--time-limit"),
        ("--witnesses 0", "--witnesses"),
        ("--eliminate X --keep B", "--keep"),
        ("--prover-time 1", "--prover"),
        ("--derivation --format tptp", "--derivation"),
    ] {
        let run = wscan(&format!("solve {flags} examples/first.soqe"), "");
        assert!(run.status == 2 && run.stderr.contains(named) && run.stdout.is_empty(), "{flags}: {}", run.stderr);
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(wscan(&format!("completions {shell}"), "").stdout.contains("witness-limit"), "{shell}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    // More than a pipe holds, and then a search that would never end.
    let padding = "x".repeat(2_000);
    let many: String = (0..100).map(|n| format!("problem p{n}{padding}.\n{SMALL}")).collect();
    let mut child = spawn("solve --step-limit 1000000000000 -", &format!("{many}problem last.\n{ENDLESS}"));
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_answers_so_far() {
    let text = format!("problem first.\n{SMALL}problem second.\n{ENDLESS}problem third.\n{SMALL}");
    let mut child = spawn("solve --step-limit 1000000000000 -", &text);
    let (mut stdout, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    stdout.read_line(&mut text).unwrap();
    rustix::process::kill_process(rustix::process::Pid::from_child(&child), rustix::process::Signal::INT).unwrap();
    stdout.read_to_string(&mut text).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(text.contains("B(a)") && !text.contains("third"), "{text}");
}
