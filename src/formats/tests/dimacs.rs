//! A damaged file is an error at its line, or the problem that the whole file was.

use expect_test::expect;

use crate::formats::dimacs::{Dimacs, read};
use crate::formats::{Recognised, open};
use crate::problem::{Meter, Overrides};

const CHOICE: &str = "p cnf 4 4\na 1 2 0\ne 3 4 0\n3 4 0\n-3 -4 0\n-3 1 0\n-4 2 0\n";

/// The clauses, and each message after its line.
fn opened(bytes: &[u8]) -> (Option<Dimacs>, String) {
    let Recognised::Dimacs(text, guess) = open(bytes.to_vec(), None, None, &Meter::default()).unwrap().text else {
        panic!("no DIMACS: {}", String::from_utf8_lossy(bytes))
    };
    let (clauses, found) = read(&text, guess, &Overrides::default(), &Meter::default()).unwrap();
    let line = |at| 1 + text[..at].matches('\n').count();
    (clauses, found.iter().map(|it| format!("{:?} {}: {}\n", it.severity, line(it.span.start), it.message)).collect())
}

#[test]
fn what_has_one_meaning_is_read_with_a_warning() {
    let texts = [
        format!("{CHOICE}%\n0\n\n").into_bytes(),
        CHOICE.replace("-3 1", "% note\n-3 1").into(),
        format!("% made by hand\n{CHOICE}").into(),
        CHOICE.replace("cnf 4 4", "cnf 3 2").into(),
        CHOICE.replace("-4 2 0", "-4 2").into(),
        CHOICE.replace("a 1 2 0", "a 1 2").into(),
        CHOICE.replace("e 3 4 0", "e 3\n4 0").into(),
        [b"c Jos\xE9\n", CHOICE.as_bytes()].concat(),
        CHOICE.replace("a 1 2 0", "a 2 0").into(),
    ];
    let clean = opened(CHOICE.as_bytes()).0.unwrap().specification;
    let messages = texts.map(|text| {
        let (clauses, messages) = opened(&text);
        assert_eq!(clauses.unwrap().specification, clean, "{messages}");
        messages
    });
    expect![[r#"
        Warning 8: `%` is no part of DIMACS, and is taken for the end of the file
        Warning 6: this line is taken for a comment, which in DIMACS starts with `c`
        Warning 1: this line is taken for a comment, which in DIMACS starts with `c`
        Warning 1: the header promises 2 clauses, and the file has 4; all are read
        Warning 3: the header counts 3 variables, but this is number 4
        Warning 7: this clause has no closing `0`
        Warning 2: this quantifier line has no closing `0`
        Warning 3: this quantifier line has no closing `0`, so it goes on in the next line
        Warning 1: this comment is not in UTF-8
        Note 6: variable 1 is in no quantifier line. Free variables are inputs here, so the result is a condition on them; by the QDIMACS standard, the file is true if some value of them makes the result valid
    "#]].assert_eq(&messages.concat());
}

#[test]
fn what_could_mean_two_problems_is_an_error() {
    let texts = [
        CHOICE.replace("-3 1 0\n-4 2 0\n", ""),
        CHOICE.trim_end_matches(" 0\n").to_owned(),
        CHOICE.replace("-3 -4 0", "-3 -4"),
        CHOICE.replace("-3 -4 0", "-3 -4").replace("cnf 4 4", "cnf 4 2"),
        CHOICE.replace("e 3 4 0", "e 3 4"),
        CHOICE.replace("e 3 4 0", "e 3").replace("\n3 4 0", "\n4 0"),
        format!("{CHOICE}0\n"),
        CHOICE.replace("-3 1", "%\n-3 1").replace("cnf 4 4", "cnf 4 2"),
        CHOICE.replace("-3 1 0", "-3 1 -0"),
        CHOICE.replace("p cnf 4 4\n", "c no header\n"),
        "1 -2 0\n".to_owned(),
        "p wcnf 2 1 9\n9 1 2 0\n".to_owned(),
        "h 1 2 0\n3 -1 0\n".to_owned(),
        "p edge 2 1\ne 1 2\n".to_owned(),
    ];
    let messages = texts.map(|text| {
        let (clauses, messages) = opened(text.as_bytes());
        assert_eq!(clauses, None, "{text}");
        messages
    });
    expect![[r#"
        Error 5: the file seems cut short: the header promises 4 clauses, and the file has 2
        Error 7: this clause has no closing `0`, so the file may be cut short
        Error 5: this clause may lack its `0`: the header promises 4 clauses, and the file has 3
        Error 5: this clause may lack its `0`: the header promises 2 clauses, and the file has 3
        Error 3: this quantifier line has no closing `0`
        Error 3: this quantifier line may lack its `0`: the header promises 4 clauses, and the file has 3
        Error 8: this `0` may be a stray one, or an empty clause: the header promises 4 clauses, and the file has 5
        Error 6: this line may be a comment, or the end of the file: the header promises 2 clauses, and the file has 4
        Error 6: `-0` is no literal; a clause ends in `0`
        Error 2: this DIMACS file lacks a header such as `p cnf 3 2`, with the counts of variables and clauses
        Error 1: this DIMACS file lacks a header such as `p cnf 3 2`, with the counts of variables and clauses
        Error 1: this is weighted CNF, for MaxSAT; wscan reads `p cnf` files, whose clauses have no weights
        Error 1: this is weighted CNF, for MaxSAT; wscan reads `p cnf` files, whose clauses have no weights
        Error 1: this file is of the kind `edge`; of the DIMACS formats, wscan reads `cnf`
    "#]]
    .assert_eq(&messages.concat());
}

#[test]
fn no_cut_and_no_lost_or_stray_zero_gives_another_problem() {
    let mut random = fastrand::Rng::with_seed(18);
    for _ in 0..40 {
        let count = random.usize(1..6);
        let mut text = format!("p cnf 30 {count}\na 1 10 0\ne 2 20 0\n");
        for _ in 0..count {
            (0..random.usize(1..4))
                .for_each(|_| text += random.choice(["1 ", "-10 ", "2 ", "-20 ", "20 ", "30 "]).unwrap());
            text += "0\n";
        }
        let cuts = ("p cnf".len()..text.len()).map(|end| text[..end].to_owned());
        let zeros = text.match_indices(" 0\n").flat_map(|(at, _)| {
            ["\n", " 0 0\n", " 0\n0\n", " 0\n%\n"].map(|new| format!("{}{new}{}", &text[..at], &text[at + 3..]))
        });
        let whole = opened(text.as_bytes()).0.unwrap().specification;
        for damaged in cuts.chain(zeros) {
            assert!(opened(damaged.as_bytes()).0.is_none_or(|it| it.specification == whole), "{damaged}");
        }
    }
}
