use std::path::Path;

use expect_test::{Expect, expect};

use super::{Files, findings, show};
use crate::problem::Overrides;

fn check(files: &[(&str, &str)], expected: Expect) {
    expected.assert_eq(&show(&Files(files).analyze(&Overrides::default())));
}

#[test]
fn a_file_is_included_once_and_relative_to_its_includer() {
    let files = [
        ("/a/main.soqe", "include \"lib/one.soqe\". include \"./two.ax\". eliminate p."),
        ("/a/lib/one.soqe", "include \"../two.ax\". One."),
        ("/a/two.ax", "fof(two, axiom, p(a))."),
    ];
    check(
        &files,
        expect![[r#"
        problem main
          eliminate p/1
          p(a)
          One
    "#]],
    );
    let analysis = Files(&files).analyze(&Overrides::default());
    let file = &analysis.files[analysis.units[0].formula_places()[0].file];
    assert_eq!(file.path.as_deref(), Some(Path::new("/a/two.ax")));
    assert_eq!(&files[0].1[file.via.unwrap().range()], "\"lib/one.soqe\"");
}

#[test]
fn tptp_looks_in_the_folders_above_and_selects_by_name() {
    let axioms = ("/t/Axioms/x.ax", "fof(a, axiom, p). fof(b, axiom, q). include('y.ax').");
    let more = ("/t/y.ax", "fof(c, axiom, r). fof(d, axiom, s).");
    check(
        &[("/t/Problems/X/x.p", "include('Axioms/x.ax', [a, d])."), axioms, more],
        expect![[r#"
        problem main
          p
          s
    "#]],
    );
    check(
        &[("/t/x.p", "include('y.ax', [e])."), more],
        expect![[r#"
        Error at «e»: `y.ax` has no formula named `e`
        problem main is broken
    "#]],
    );
}

#[test]
fn faults_stop_only_the_problem_that_includes_them() {
    let main = "problem missing. include \"none.soqe\". problem cycle. include \"a.soqe\".
        problem named. include \"named.soqe\". problem typed. include \"typed.ax\". problem fine. P.";
    let files = [
        ("/main.soqe", main),
        ("/a.soqe", "include \"main.soqe\"."),
        ("/named.soqe", "problem inner."),
        ("/typed.ax", "tff(a, type, c: $int). tff(b, type, c: $int)."),
    ];
    check(
        &files,
        expect![[r#"
            Error at «"none.soqe"»: cannot include `none.soqe`: there is no such file
            Error at «"main.soqe"»: cannot include `main.soqe`: it would include itself, in a cycle
            Error at «problem inner.»: an included file cannot start a problem
            Error at «$int»: the sort `$int` is not supported; wscan reads first-order TPTP and quantifiers over predicates, without sorts or arithmetic
            problem missing is broken
            problem cycle is broken
            problem named is broken
            problem typed is broken
            problem fine
              P
        "#]],
    );
}

#[test]
fn deep_and_multiplying_includes_are_refused() {
    for (count, copies, limit) in [(40, 1, "deeper than the limit of 32"), (30, 2, "10000 includes")] {
        let text =
            |next| if next == count { String::new() } else { format!("include('{next}.p', [a]).").repeat(copies) };
        let files: Vec<_> = (0..count).map(|n| (format!("/{n}.p"), text(n + 1) + "fof(a, axiom, p).")).collect();
        let files: Vec<_> = files.iter().map(|(path, text)| (path.as_str(), text.as_str())).collect();
        let found = findings(&Files(&files).analyze(&Overrides::default()));
        assert!(found.contains(limit) && found.lines().count() == 1, "{found}");
    }
}
