//! The names of every reader map to ours one to one, and back.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;

use crate::eliminate::Problem;
use crate::formats::{Disk, recognise};
use crate::logic::{Node, Symbol};
use crate::problem::{Overrides, analyze};
use crate::render::{Notation, Printer, tptp};
use crate::syntax::quote;

/// The first error, if there is one.
fn read(name: &str, text: &str) -> Result<Problem, String> {
    let (disk, path, mut overrides) = (Disk::default(), Some(Path::new(name)), Overrides::default());
    let contents = disk.contents(recognise(text.into(), path, None, &disk.meter).unwrap(), path, &mut overrides);
    let unit = analyze(contents.unwrap(), path, &disk, &overrides).units.remove(0);
    unit.build().ok_or_else(|| unit.error_message.unwrap())
}

/// Of each formula, the last symbol.
fn last_symbols(problem: &Problem) -> Vec<Symbol> {
    let last = |&formula| match problem.store.node(formula) {
        Node::Atom(atom) => problem.store.head(problem.store.args(atom).last().copied().unwrap_or(atom)),
        other => panic!("{other:?}"),
    };
    problem.formulas.iter().map(last).collect()
}

/// For each item, the position of the first that equals it.
fn pattern<T: PartialEq>(items: &[T]) -> Vec<usize> {
    items.iter().map(|item| items.iter().position(|other| other == item).unwrap()).collect()
}

/// The symbols differ as `meant` does, also once they are printed and read again.
fn check<T: PartialEq>(problem: &Problem, meant: &[T], text: &str) {
    let symbols = last_symbols(problem);
    assert_eq!(pattern(&symbols), pattern(meant), "{text}");
    for notation in [Notation::Soqe, Notation::Unicode] {
        let printer = Printer::new(&problem.store, notation);
        let printed = String::from_iter(problem.formulas.iter().map(|&formula| printer.formula(formula) + " .\n"));
        let again = read("again.soqe", &printed).unwrap_or_else(|error| panic!("{error} in {printed}"));
        assert_eq!(pattern(&last_symbols(&again)), pattern(meant), "{text}\n{printed}");
    }
}

fn word(random: &mut Rng, pieces: &[&str]) -> String {
    (0..random.usize(1..4)).map(|_| *random.choice(pieces).unwrap()).collect()
}

#[test]
fn those_of_tptp() {
    let (mut random, mut twins) = (Rng::with_seed(1), 0);
    for _ in 0..1500 {
        // Whether it is an object or a numeral, and its text.
        let mut meant = Vec::new();
        let mut text = String::new();
        for _ in 0..6 {
            let inner = if random.u8(..4) > 0 {
                word(&mut random, &["2"])
            } else {
                word(&mut random, &["u", "\"", "'", "\\", "2"])
            };
            let object = format!("\"{}\"", inner.replace('\\', "\\\\").replace('"', "\\\""));
            let (spelling, meaning) = match random.u8(..5) {
                0 => (object, (true, format!("\"{inner}\""))),
                1 => (quote(&format!("\"{inner}\"")), (false, format!("\"{inner}\""))),
                2 if inner.parse::<u32>().is_ok() => (format!("+{inner}"), (true, inner)),
                3 if inner == "u" => (inner.clone(), (false, inner)),
                _ => (quote(&inner), (false, inner)),
            };
            text += &format!("fof(a, axiom, p({spelling})).\n");
            meant.push(meaning);
        }
        let problem = read("a.p", &text).unwrap_or_else(|error| panic!("{error} in {text}"));
        check(&problem, &meant, &text);
        let objects: BTreeSet<Symbol> = problem.distinct.iter().flatten().copied().collect();
        assert!(last_symbols(&problem).iter().zip(&meant).all(|(it, meant)| objects.contains(it) == meant.0), "{text}");
        for (&formula, line) in problem.formulas.iter().zip(text.lines()) {
            let back = tptp::formula(&problem.store, &problem.distinct, formula);
            let plain = |it: &str| it.replace(['+', '\''], "");
            let is_lower_word = line.contains("('u") && plain(line) == format!("fof(a, axiom, {back}).");
            assert!(is_lower_word || line.replace('+', "") == format!("fof(a, axiom, {back})."), "{back} in {text}");
        }
        twins += usize::from(meant.iter().any(|(is_object, name)| meant.contains(&(!is_object, name.clone()))));
    }
    assert!(twins > 100, "{twins}");
}

#[test]
fn those_of_soqe() {
    let mut random = Rng::with_seed(2);
    for _ in 0..500 {
        let pieces = ["u", "1", "'", "\"", "\\", "𝑢", "′", "λ", "true", "keep", " ", "%", "."];
        let meant: Vec<String> = (0..8).map(|_| word(&mut random, &pieces)).collect();
        let text = String::from_iter(meant.iter().map(|name| format!("P({}).\n", quote(name))));
        check(&read("a.soqe", &text).unwrap(), &meant, &text);
    }
}

#[test]
fn those_of_dimacs() {
    let mut random = Rng::with_seed(3);
    for _ in 0..100 {
        let meant: Vec<i32> = (0..8).map(|_| random.choice([1, 7, 10, 70, 1 << 24, i32::MAX]).unwrap()).collect();
        let lines = meant.iter().map(|number| format!("{}{number} 0\n", random.choice(["", "00", "+"]).unwrap()));
        let text = format!("p cnf {} 8\n{}", i32::MAX, String::from_iter(lines));
        let problem = read("a.cnf", &text).unwrap();
        check(&problem, &meant, &text);
        let names = last_symbols(&problem).into_iter().map(|symbol| problem.store.name(symbol)[1..].parse().unwrap());
        assert_eq!(names.collect::<Vec<i32>>(), meant);
    }
}

#[test]
#[cfg(feature = "owl")]
fn those_of_owl() {
    let mut random = Rng::with_seed(4);
    let individuals = ["<http://e/a>", "<http://f/a>", "<http://e/b>", "<http://e/C>", "<http://e/u>", "_:x", "_:y"];
    let literals =
        ["\"a\"", "\"a\"@en", "\"a\n\"", "\"a\\\\n\"", "\"a \"", "\"a\"^^<http://e/t>", "\"a\"^^<http://f/t>"];
    let labels =
        ["a", "C", "p", "_:genid1", "literal \\\"a\\\"", "http://e/a", "a (a)", "http://f/a (Individual)", "a\t"];
    for _ in 0..150 {
        let (mut text, mut meant) = ("Ontology(\n".to_owned(), BTreeSet::new());
        for _ in 0..8 {
            let (individual, literal) = (random.choice(individuals).unwrap(), random.choice(literals).unwrap());
            let (named, label) = (random.choice(&individuals[..5]).unwrap(), random.choice(labels).unwrap());
            text += &format!(
                "ClassAssertion(<http://e/C> {individual}) AnnotationAssertion(rdfs:label {named} \"{label}\")\n"
            );
            text += &format!("DataPropertyAssertion(<http://e/p> <http://e/subject> {literal})\n");
            meant.extend([individual, literal]);
        }
        let problem = read("a.ofn", &format!("{text})")).unwrap_or_else(|error| panic!("{error} in {text}"));
        // Each is in one formula.
        check(&problem, &Vec::from_iter(meant), &text);
    }
}
