//! Every file in `examples/` says what its answers are, and wscan proves it.

use std::fs;

use wscan::{Options, Outcome, Verdict};

use crate::wscan;

#[test]
fn every_claim_is_proved() {
    let mut claims = 0;
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        let (text, mut options) = (fs::read_to_string(&path).unwrap(), Options::default());
        if path.ends_with("endless.soqe") || path.ends_with("questions.soqe") {
            continue;
        }
        options.path = Some(path.clone());
        let answers = wscan::solve(&text, &options);
        assert_eq!(answers.diagnostics, [], "{path:?}");
        for report in answers.problems {
            assert_eq!(report.outcome, Outcome::FirstOrder, "{path:?}\n{report}");
            assert!(report.claims.iter().any(|claim| claim.kind == "expect"), "{path:?} has no `expect`");
            assert!(report.claims.iter().all(|claim| claim.verdict == Verdict::Proved), "{path:?}\n{report}");
            claims += report.claims.len();
        }
    }
    assert!(claims >= 10);
}

#[test]
fn the_endless_searches_end_in_a_fixpoint_and_at_a_limit() {
    let run = wscan("solve --format json --step-limit 500 examples/endless.soqe", "");
    let problems = &run.json()["problems"];
    assert_eq!((run.status, &*run.stderr), (1, ""));
    assert_eq!([&problems[0]["outcome"], &problems[1]["outcome"]], ["fixpoint", "limit"]);
}

#[test]
fn the_equations_get_their_verdicts() {
    let report = wscan("solve --format json examples/invariant.soqe examples/unification.soqe", "").json();
    assert_eq!(
        [0, 1, 2].map(|position| report["problems"][position]["valid"].as_bool()),
        [true, true, false].map(Some)
    );
}
