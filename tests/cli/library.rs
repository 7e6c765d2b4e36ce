use wscan::{Grade, Language, Options, Outcome, Severity};

use crate::{ENDLESS, SMALL, folder_with};

#[test]
fn an_answer_is_plain_data() {
    let mut options = Options::default();
    options.derivation = true;
    let report = wscan::solve(SMALL, &options).problems.remove(0);
    assert_eq!((report.outcome, report.grade), (Outcome::FirstOrder, Some(Grade::Witness)));
    assert_eq!(report.result.as_deref(), Some("B(a)"));
    assert_eq!((&*report.witnesses[0].predicate, report.witnesses[0].variables.len()), ("X", 1));
    assert_eq!(report.derivation.unwrap().initial.len(), 2);
}

#[test]
fn a_cancel_stops_a_search_without_limits() {
    let mut options = Options::default();
    (options.step_limit, options.time_limit) = (Some(u64::MAX), Some(std::time::Duration::ZERO));
    let cancel = options.cancel.clone();
    let search = std::thread::spawn(move || wscan::solve(ENDLESS, &options));
    cancel.cancel();
    let report = search.join().unwrap().problems.remove(0);
    assert_eq!((report.outcome, report.limit.unwrap().name), (Outcome::Limit, "cancelled"));
}

#[test]
fn only_a_text_with_a_path_includes_files() {
    let folder = folder_with(&[("base.soqe", SMALL)]);
    let text = format!("include {:?}.", folder.path().join("base.soqe"));
    let mut options = Options::default();
    let errors = wscan::check(&text, &options);
    assert!(errors[0].severity == Severity::Error && errors[0].message.contains("without a path"), "{errors:?}");
    options.path = Some(folder.path().join("main.soqe"));
    assert_eq!(wscan::solve(&text, &options).problems[0].result.as_deref(), Some("B(a)"));
}

#[test]
fn the_deepest_input_needs_no_stack_from_the_caller() {
    let text = format!("eliminate X.\nX({}a{}).\nX(u) -> B(u).", "f(".repeat(990), ")".repeat(990));
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    let answers = thread.spawn(move || wscan::solve(&text, &Options::default())).unwrap().join().unwrap();
    assert_eq!(answers.problems[0].result.as_ref().unwrap().matches("f(").count(), 990);
}

#[test]
fn format_takes_either_language() {
    assert_eq!(wscan::format("A&B .", Language::Soqe), "A & B.\n");
    assert_eq!(wscan::format("cnf(a, axiom, p|q).", Language::Tptp), "cnf(a, axiom, p | q).\n");
}
