//! `wscan forget`, and ontologies in .soqe files.

use std::fs;
use std::path::Path;

use expect_test::expect;
use serde_json::json;
use wscan::ontology::{Options, Profile, Syntax, forget, forget_text};

use crate::{folder_with, wscan_in};

const ORCHARD: &str = include_str!("../../docs/orchard.ofn");
const PARTS: &str = "format-version: 1.2\nontology: parts\n\n[Term]\nid: P:1\nname: spoke\nrelationship: part_of P:2\n\n\
    [Term]\nid: P:2\nname: wheel, front\nis_a: P:3\n\n[Term]\nid: P:3\nname: round thing\n\n[Typedef]\nid: part_of\n";

fn text(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

/// The logical axioms of a file in functional syntax.
fn logic(folder: &Path, name: &str) -> String {
    let is_logical = |line: &&str| ["SubClassOf", "Equivalent", "Import"].iter().any(|word| line.starts_with(word));
    text(folder, name).split_inclusive('\n').filter(is_logical).collect()
}

#[test]
fn the_example_of_the_manual() {
    let folder = folder_with(&[("orchard.ofn", ORCHARD), ("terms.txt", "pome\norchard tree\nseason\n")]);
    let arguments = "forget orchard.ofn --eliminate-file terms.txt --output small.ofn --witness-output witnesses.ofn";
    let run = wscan_in(folder.path(), arguments, "");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    let manual = include_str!("../../docs/ontologies.md");
    for shown in [run.stdout, logic(folder.path(), "small.ofn"), logic(folder.path(), "witnesses.ofn")] {
        assert!(shown.lines().count() > 1 && manual.contains(&shown), "the manual lacks:\n{shown}");
    }
}

#[test]
fn the_output_is_the_same_through_every_syntax_and_on_any_threads() {
    let folder = folder_with(&[("orchard.ofn", ORCHARD)]);
    let run = |arguments: String| assert_eq!(wscan_in(folder.path(), &arguments, "").status, 0, "{arguments}");
    run("forget orchard.ofn --eliminate Pome,OrchardTree -o direct.ofn".to_owned());
    for (extension, threads) in ["owl", "ttl", "owx", "ofn", "omn"].into_iter().zip(1..) {
        run(format!("forget orchard.ofn -o copy.{extension}"));
        // The syntax of an input is found from its content.
        fs::rename(folder.path().join(format!("copy.{extension}")), folder.path().join("input.owl")).unwrap();
        run(format!("forget input.owl --eliminate Pome,OrchardTree -o again.ofn --threads {threads}"));
        assert_eq!(logic(folder.path(), "again.ofn"), logic(folder.path(), "direct.ofn"), "{extension}");
    }
}

#[test]
fn terms_go_by_iri_curie_or_label() {
    let lists = [
        ("iri.txt", "http://purl.obolibrary.org/obo/P_2"),
        ("robot.txt", "\u{FEFF}# to go\r\n\r\nP:2 # wheel\r\n"),
        ("table.txt", "P:2\twheel, front\n"),
        ("label.txt", "'Wheel, front'\n"),
        ("keep.txt", "P:1\nround thing\npart_of\nowl:Thing\n"),
    ];
    let folder = folder_with(&[&lists[..], &[("parts.obo", PARTS)]].concat());
    let files = lists[..4].iter().map(|list| format!("--eliminate-file {}", list.0));
    let others =
        ["--eliminate obo:P_2", "--keep spoke,P:3", "--keep-file keep.txt", "--eliminate P:1,P:2 --keep spoke"];
    for terms in files.chain(others.map(str::to_owned)) {
        let run = wscan_in(folder.path(), &format!("forget parts.obo {terms} -o out.ofn --format json"), "");
        let went =
            json!([{"iri": "http://purl.obolibrary.org/obo/P_2", "label": "wheel, front", "witness": "obo:P_3"}]);
        assert_eq!((run.status, &run.json()["went"]), (0, &went), "{terms}");
    }
}

#[test]
fn bad_input_gets_one_error_and_leaves_the_output_whole() {
    let files = [
        ("parts.obo", PARTS),
        ("cut.ofn", &ORCHARD[..300]),
        ("letter.owl", "Dear reader,"),
        ("terms.txt", "P:1\nP:22\nP:33\n"),
        ("out.ofn", "old"),
    ];
    let folder = folder_with(&files);
    let errors = [
        "cut.ofn -o out.ofn",
        "letter.owl -o out.ofn",
        "none.owl -o out.ofn",
        "parts.obo -o out.ofn --eliminate spokes",
        "parts.obo -o out.ofn --eliminate-file terms.txt",
        "parts.obo -o out.ofn --eliminate part_of",
        "parts.obo -o out.ofn --witness-output out.ofn",
        "parts.obo -o out.ofn --witness-output none/w.ofn",
    ];
    let errors = errors.map(|arguments| {
        let run = wscan_in(folder.path(), &format!("forget {arguments}"), "");
        assert_eq!((run.status, run.stdout.as_str(), text(folder.path(), "out.ofn").as_str()), (2, "", "old"));
        run.stderr
    });
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), files.len());
    expect![[r#"
        error: the file is cut short, or lacks a `)`: it ends inside `SubClassOf`
        --> cut.ofn:7:20
        error: this is no ontology in RDF/XML, Turtle, OWL/XML, or functional, Manchester or OBO syntax
        --> letter.owl:1:1
        error: cannot read none.owl: there is no such file
        error: the ontology has no term `spokes`; did you mean `spoke`?
        error: the ontology has no term `P:22`; did you mean `P:2`? (and 1 more)
        --> terms.txt:2:1
        error: cannot forget `part_of`: it is a property, which only `wscan solve` can eliminate
        error: --witness-output must name a file of its own
        error: cannot write none/w.ofn: there is no such folder
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn the_report_traces_each_new_axiom() {
    let folder = folder_with(&[("orchard.ofn", ORCHARD)]);
    let report =
        wscan_in(folder.path(), "forget orchard.ofn --eliminate OrchardTree,Season -o o.ttl --format json", "").json();
    expect![[r#"
        {
          "after": {
            "axioms": 17,
            "logical_axioms": 6,
            "size": 16
          },
          "before": {
            "axioms": 19,
            "logical_axioms": 7,
            "size": 18
          },
          "derived": [
            {
              "axiom": ":Pome SubClassOf :grows_on some (:Tree and (:stands_in some :Orchard))",
              "more_sources": 0,
              "sources": [
                ":OrchardTree EquivalentTo :Tree and (:stands_in some :Orchard)",
                ":Pome SubClassOf :grows_on some :OrchardTree"
              ]
            }
          ],
          "diagnostics": [],
          "stayed": [
            {
              "axioms": [
                ":Season SubClassOf :followed_by some :Season"
              ],
              "iri": "http://example.org/orchard#Season",
              "label": "season",
              "message": "its axioms describe it in terms of itself, in a cycle",
              "reason": "cycle"
            }
          ],
          "version": 1,
          "went": [
            {
              "iri": "http://example.org/orchard#OrchardTree",
              "label": "orchard tree",
              "witness": ":Tree and (:stands_in some :Orchard)"
            }
          ]
        }"#]]
    .assert_eq(&serde_json::to_string_pretty(&report).unwrap());
}

#[test]
fn imports_are_found_on_the_disk_and_merged_only_if_they_must_be() {
    let ontology = |body: &str| format!("Prefix(:=<http://e/>) Ontology({body})");
    let main = ontology("Import(<http://e/listed>) SubClassOf(:A :X) SubClassOf(:A :Y) SubClassOf(:Y :D)");
    let listed = ontology("Import(<http://e/beside.owl>) SubClassOf(:X :B)");
    // Only the import says what kind of property this is.
    let beside = "<http://e/> owl:imports <http://e/main> . <http://e/r> rdfs:domain <http://e/X> .";
    let catalog = r#"<catalog><group><uri name="http://e/listed" uri="in%20here.ofn"/></group></catalog>"#;
    let listed = listed.replace("SubClassOf", "Declaration(ObjectProperty(:r)) SubClassOf");
    let files = [("main.ofn", &*main), ("in here.ofn", &listed), ("beside.owl", beside), ("catalog-v001.xml", catalog)];
    let folder = folder_with(&files);
    let run = |flags: &str| wscan_in(folder.path(), &format!("forget main.ofn -o out.ofn {flags}"), "");

    assert!(run("--eliminate X").stderr.contains("the output holds the axioms of 2 imported files"));
    assert_eq!(logic(folder.path(), "out.ofn"), "SubClassOf(:A :B)\nSubClassOf(:A :Y)\nSubClassOf(:Y :D)\n");
    assert!(text(folder.path(), "out.ofn").contains("ObjectPropertyDomain(:r :B)"));
    assert_eq!(run("--eliminate Y").stderr, "");
    assert_eq!(logic(folder.path(), "out.ofn"), "Import(<http://e/listed>)\nSubClassOf(:A :D)\nSubClassOf(:A :X)\n");

    fs::remove_file(folder.path().join("beside.owl")).unwrap();
    let missing = run("--eliminate Y");
    assert!(missing.status == 2 && missing.stderr.contains("<http://e/beside.owl> is neither"), "{}", missing.stderr);
    assert_eq!(run("--eliminate X --no-imports").status, 0);
    assert!(logic(folder.path(), "out.ofn").starts_with("Import(<http://e/listed>)\n"));
}

#[test]
fn a_label_stays_text_in_the_summary() {
    let input = "Ontology(SubClassOf(<urn:x> <urn:a>) AnnotationAssertion(rdfs:label <urn:x> \"a\u{1B}[2J\nb\"))";
    let mut options = Options::default();
    options.eliminate = vec!["urn:x".to_owned()];
    let forgetting = forget_text(input, &options).unwrap();
    assert!(forgetting.to_string().contains("'a\u{FFFD}[2J b' EquivalentTo a"), "{forgetting}");
    assert!(forgetting.witnesses(Syntax::RdfXml).unwrap_err().message.contains("XML cannot hold"));
}

#[test]
fn the_library_stops_when_it_is_cancelled_and_what_it_gives_is_still_exact() {
    let (path, mut options) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/orchard.ofn"), Options::default());
    let copy = forget(&path, &options).unwrap().ontology(Syntax::Turtle).unwrap();
    (options.eliminate, options.profile) = (vec!["pome".to_owned()], Profile::El);
    assert!(forget(&path, &options).unwrap().is_complete());
    options.cancel.cancel();
    let stopped = forget(&path, &options).unwrap();
    assert_eq!((stopped.report().stayed[0].reason, stopped.ontology(Syntax::Turtle).unwrap()), ("limit", copy));
}

#[test]
fn solve_forgets_classes_and_properties_of_an_included_ontology() {
    let folder =
        folder_with(&[("orchard.ofn", ORCHARD), ("q.soqe", "include \"orchard.ofn\". eliminate OrchardTree.")]);
    let report = wscan_in(folder.path(), "solve q.soqe --format json", "").json();
    assert_eq!(report["problems"][0]["witnesses"][0]["formula"], "tree(u) & exists v: 'stands in'(u, v) & orchard(v)");
    let report = wscan_in(folder.path(), "solve orchard.ofn --eliminate grows_on --format json", "").json();
    assert_eq!(report["problems"][0]["outcome"], "first-order");
}

fn named(iri: &str, body: &str) -> String {
    format!("Prefix(:=<http://e/>) Ontology(<{iri}> {body})")
}

#[test]
fn a_file_that_is_only_named_like_an_import_must_be_that_ontology() {
    let main = named("http://e/mine/core.ofn", "Import(<http://other/core.ofn>) SubClassOf(:A :X)");
    let folder = folder_with(&[("core.ofn", &main)]);
    let run = || wscan_in(folder.path(), "forget core.ofn --eliminate X -o out.ofn", "");
    assert!(run().stderr.contains("the import <http://other/core.ofn> is neither"));
    fs::write(folder.path().join("core.ofn.owl"), named("http://third/core", "SubClassOf(:X :Wrong)")).unwrap();
    assert!(run().stderr.contains("core.ofn.owl is the ontology <http://third/core>"));
    let right = "Import(<http://e/mine/core.ofn>) SubClassOf(:X :B)";
    fs::write(folder.path().join("core.ofn.ttl"), named("https://other/core", right)).unwrap();
    assert_eq!((run().status, logic(folder.path(), "out.ofn")), (0, "SubClassOf(:A :B)\n".to_owned()));
}

#[test]
fn a_catalog_may_rewrite_lead_on_and_have_a_base() {
    let first = "<catalog xml:base='lib/'><rewriteURI uriStartString='http://e/' rewritePrefix='wrong/'/>
        <group xml:base='deep/'><rewriteURI uriStartString='http://e/v1/' rewritePrefix='./'/></group>
        <nextCatalog catalog='absent.xml'/><nextCatalog catalog='next.xml'/></catalog>";
    let next = "<catalog><uri name='urn:two' uri='deep/b.ofn'/><nextCatalog catalog='../catalog-v001.xml'/></catalog>";
    let main = named("urn:main", "Import(<http://e/v1/a.ofn>) Import(<urn:two>) SubClassOf(:A :X)");
    let folder = folder_with(&[("main.ofn", &main), ("catalog-v001.xml", first)]);
    fs::create_dir_all(folder.path().join("lib/deep")).unwrap();
    let [a, b] = ["SubClassOf(:X :B)", "SubClassOf(:X :C)"].map(|body| named("urn:any", body));
    for (name, text) in [("lib/next.xml", next), ("lib/deep/a.ofn", &a), ("lib/deep/b.ofn", &b)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(wscan_in(folder.path(), "forget main.ofn --eliminate X -o out.ofn", "").status, 0);
    assert_eq!(logic(folder.path(), "out.ofn"), "SubClassOf(:A :B)\nSubClassOf(:A :C)\n");
}

#[test]
fn no_output_is_written_over_an_input() {
    let (main, lower) = (named("urn:main", "Import(<urn:lower>) SubClassOf(:A :X)"), named("urn:lower", ""));
    let files = [("main.ofn", &*main), ("lower.ofn", &lower), ("terms.ttl", "X")];
    let folder = folder_with(&files);
    for (name, before) in files {
        for flags in [format!("-o ./{name}"), format!("-o out.ofn --witness-output {name}")] {
            let run = wscan_in(folder.path(), &format!("forget main.ofn --eliminate-file terms.ttl {flags}"), "");
            assert!(run.status == 2 && run.stderr.contains("it is one of the inputs"), "{flags}: {}", run.stderr);
            assert!(text(folder.path(), name) == before && !folder.path().join("out.ofn").exists());
        }
    }
}

#[test]
fn two_ontologies_share_no_anonymous_individual_and_their_clashes_are_told() {
    let one = named("urn:one", "ClassAssertion(:X _:a) SubClassOf(:X <http://e/C>)");
    let two = named("urn:two", "ClassAssertion(ObjectComplementOf(:X) _:a) SubClassOf(<http://f/C> :D)");
    let folder = folder_with(&[("one.ofn", &one), ("two.ofn", &two)]);
    let run =
        wscan_in(folder.path(), "solve - --format json", "include \"one.ofn\". include \"two.ofn\". eliminate X.");
    assert!(run.json()["problems"][0]["result"].as_str().unwrap().contains("!="), "{}", run.stdout);
    assert!(run.stderr.contains("`C` names `http://f/C` here and `http://e/C` in an earlier"), "{}", run.stderr);
}

#[test]
fn solve_tells_what_it_leaves_out_of_an_ontology_and_where_an_error_is() {
    let folder = folder_with(&[
        ("odd.ttl", "<urn:a> a owl:Class .\n[] owl:onProperty <urn:r> ."),
        ("cut.ofn", "Ontology(\nSubClassOf(<urn:a>))"),
    ]);
    let first = |file: &str, text| {
        wscan_in(folder.path(), &format!("check {file} --format json"), text).json()["diagnostics"][0].take()
    };
    assert_eq!(first("cut.ofn", "")["place"], json!({"file": "cut.ofn", "line": 2, "column": 19}));
    assert!(
        first("-", "include \"odd.ttl\".")["message"]
            .as_str()
            .unwrap()
            .starts_with("in `odd.ttl`, line 2: this triple")
    );
}

#[test]
fn a_disjointness_is_not_taken_apart_past_the_memory_limit() {
    let classes = Vec::from_iter((0..400).map(|at| format!(":C{at}")));
    let mut options = Options::default();
    (options.eliminate, options.memory_limit) = (classes[..200].to_vec(), Some(20));
    let input = named("urn:main", &format!("DisjointClasses({})", classes.join(" ")));
    let report = forget_text(&input, &options).unwrap().report();
    assert!(report.stayed.len() == 200 && report.stayed[0].message.contains("memory limit of 20 MB"));
}
