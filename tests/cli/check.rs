use expect_test::expect;
use serde_json::json;

use crate::{ENDLESS, folder_with, wscan, wscan_in};

#[test]
fn a_clean_file_passes_in_silence_without_elimination() {
    let run = wscan("check -", ENDLESS);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "", ""));
}

#[test]
fn an_error_shows_its_line_and_the_place_that_explains_it() {
    let folder = folder_with(&[("a.soqe", "include \"b.soqe\".\r\n\té(a) & P(a, b).\r\n"), ("b.soqe", "P(a).")]);
    let run = wscan_in(folder.path(), "check a.soqe", "");
    assert_eq!(run.status, 2);
    expect![[r#"
        error: `P` has arity 2 here, but arity 1 where it is first used
         --> a.soqe:2:9
          |
        2 |     é(a) & P(a, b).
          |            ^
          |
        note: first use
         --> b.soqe:1:1
          |
        1 | P(a).
          | ^

    "#]]
    .assert_eq(&run.stderr);
}

#[test]
fn a_warning_names_its_fix_and_does_not_fail() {
    let run = wscan("check -", "P(X).");
    assert_eq!(run.status, 0);
    expect![[r#"
        warning: `X` is a constant here; variables are `u` to `z`, or bound by a quantifier
         --> <stdin>:1:3
          |
        1 | P(X).
          |   ^
          |
          = help: Make it the variable `u`

    "#]]
    .assert_eq(&run.stderr);
}

#[test]
fn json_gives_line_and_column_in_characters() {
    let run = wscan("check --format json -", "A.\né & & B.");
    let diagnostic = &run.json()["diagnostics"][0];
    assert_eq!((run.status, &diagnostic["severity"]), (2, &json!("error")));
    assert_eq!(diagnostic["place"], json!({"file": null, "line": 2, "column": 5}));
}

#[test]
fn a_huge_line_and_a_flood_of_errors_give_short_messages() {
    let run = wscan("check -", &format!("{}& B.", "A & ".repeat(5_000)));
    assert!(run.stderr.contains("<stdin>:1:20001") && run.stderr.len() < 1_000, "{}", run.stderr);
    let run = wscan("check -", &"A & .\n".repeat(150));
    assert!(run.stderr.ends_with("50 more messages not shown; `--format json` lists all\n"), "{}", run.stderr);
}

#[test]
fn an_error_at_the_very_end_is_shown() {
    for text in ["P(", "P(a) &\n", "/* open", "'é"] {
        let run = wscan("check -", text);
        assert!(run.status == 2 && run.stderr.contains('^'), "{text:?}: {}", run.stderr);
    }
}
