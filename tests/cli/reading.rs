//! Every command and the library open every format, within the limits.

use std::fs;
use std::io::Write;
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{SMALL, folder_with, wscan, wscan_in};

const CLAUSES: &str = "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n";

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn clauses_are_a_file_an_include_a_text_and_compressed() {
    let folder = folder_with(&[
        ("a.cnf", CLAUSES),
        ("b.soqe", "include \"a.cnf.gz\". expect true."),
        ("cut.cnf", &CLAUSES[..28]),
    ]);
    fs::write(folder.path().join("a.cnf.gz"), gzip(CLAUSES)).unwrap();
    for name in ["a.cnf", "a.cnf.gz", "b.soqe"] {
        let run = wscan_in(folder.path(), &format!("solve --format json {name}"), "");
        assert_eq!((run.status, &run.json()["problems"][0]["witnesses"][0]["formula"]), (0, &"~p1".into()), "{name}");
    }
    assert_eq!(wscan::solve(CLAUSES, &Default::default()).problems[0].witnesses[0].to_string(), "p2 := ~p1");
    assert_eq!(wscan::check(&CLAUSES[..28], &Default::default())[0].place.as_ref().unwrap().line, 4);
    assert_eq!(wscan::format(CLAUSES, wscan::Language::Soqe), CLAUSES);
    let included = wscan_in(folder.path(), "check -", "include \"cut.cnf\".");
    assert!(
        included.stderr.contains("cannot include `cut.cnf`: line 4: the file seems cut short"),
        "{}",
        included.stderr
    );
}

#[test]
fn a_compressed_file_is_not_formatted_into_a_plain_one() {
    let (folder, packed) = (folder_with(&[]), gzip(&SMALL.replace('\n', "  ")));
    fs::write(folder.path().join("a.soqe.gz"), &packed).unwrap();
    assert!(wscan_in(folder.path(), "fmt a.soqe.gz", "").stderr.contains("is compressed"));
    assert_eq!(fs::read(folder.path().join("a.soqe.gz")).unwrap(), packed);
}

#[test]
fn a_quoted_name_is_not_the_object_that_it_looks_like() {
    for (object, quoted) in [("\"a\"", "'\"a\"'"), ("2", "'2'")] {
        let text = format!("fof(a, axiom, p({quoted})). fof(b, axiom, ~p({object})).");
        let axioms = wscan("solve - --input tptp --eliminate p --format tptp-axioms", &text).stdout;
        let either_way = [format!("{quoted} != {object}"), format!("{object} != {quoted}")];
        assert!(either_way.iter().any(|result| axioms.contains(result)), "{axioms}");
    }
}

/// More items than are read whatever the limits.
fn large_texts() -> Vec<String> {
    let lines = |line: fn(usize) -> String| String::from_iter((1..=9000).map(line));
    let mut texts =
        vec![lines(|at| format!("P{at}.\n")), format!("p cnf 9000 9000\n{}", lines(|at| format!("{at} 0\n")))];
    if cfg!(feature = "owl") {
        texts.extend([
            format!("Ontology(<urn:o>\n{})", lines(|at| format!("SubClassOf(<urn:{at}> <urn:0>)\n"))),
            format!("@prefix : <urn:> .\n{}", lines(|at| format!(":c{at} rdfs:subClassOf :c .\n"))),
            format!("Prefix: : <urn:>\n{}", lines(|at| format!("Class: c{at}\n"))),
            format!("format-version: 1.2\n{}", lines(|at| format!("[Term]\nid: A:{at}\n"))),
            format!(
                "<Ontology>{}</Ontology>",
                lines(|at| format!("<Declaration><Class IRI='urn:{at}'/></Declaration>"))
            ),
        ]);
    }
    texts
}

#[test]
fn a_cancel_and_the_time_limit_end_the_reading_of_every_format() {
    let [cancelled, mut late] = [(); 2].map(|()| wscan::Options::default());
    cancelled.cancel.cancel();
    late.time_limit = Some(Duration::from_nanos(1));
    for text in large_texts() {
        for (options, reason) in [(&cancelled, "before a request to stop"), (&late, "within the time limit")] {
            let answers = wscan::solve(&text, options);
            assert!(answers.problems.is_empty() && answers.diagnostics[0].message.contains(reason), "{}", &text[..40]);
        }
    }
    let run = wscan("solve - --time-limit 0.000001", &large_texts()[0]);
    assert_eq!((run.status, &run.stderr[..]), (1, "error: <stdin> was not read within the time limit of 0.000001 s\n"));
    assert_eq!(wscan::solve(SMALL, &cancelled).problems[0].limit.as_ref().unwrap().name, "cancelled");
}

#[test]
fn the_memory_limit_ends_the_reading() {
    let run = wscan("solve - --memory-limit 20", &"P.".repeat(200_000));
    assert_eq!((run.status, &run.stderr[..]), (1, "error: <stdin> was not read within the memory limit of 20 MB\n"));
}

#[test]
fn an_empty_file_of_clauses_or_axioms_is_an_error() {
    let folder = folder_with(&[("a.qdimacs", ""), ("b.cnf", "c cut in its comm"), ("c.owl", "\n")]);
    for (name, cause) in [("a.qdimacs", "lacks a header"), ("b.cnf", "lacks a header"), ("c.owl", "is no ontology")] {
        let run = wscan_in(folder.path(), &format!("solve {name}"), "");
        assert!(run.status == 2 && run.stderr.contains(cause) || name == "c.owl" && !cfg!(feature = "owl"), "{name}");
    }
}
