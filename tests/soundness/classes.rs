//! Seeded random members of the classes on which wscan is complete.

use fastrand::Rng;

use crate::problems::Problem;

pub struct Class {
    pub name: &'static str,
    pub member: fn(&mut Rng) -> Problem,
    /// The worst grade that a member may get.
    pub grade: &'static str,
}

pub const DEFINED: Class = Class { name: "defined in pieces", member: defined, grade: "witness" };
pub const TRANSITIVE: Class =
    Class { name: "closed along a transitive relation", member: transitive, grade: "witness" };
pub const LOCAL: Class = Class { name: "changed at finitely many points", member: local, grade: "witness" };
pub const CLOSED_DOMAIN: Class = Class { name: "closed domain", member: closed_domain, grade: "witness" };
pub const LISTED: Class = Class { name: "listed graph", member: listed, grade: "witness" };
pub const MONADIC: Class = Class { name: "monadic", member: monadic, grade: "choice-witness" };
pub const HORN: Class = Class { name: "Horn up to signs", member: horn, grade: "fixpoint" };

const CONSTANTS: [&str; 3] = ["a", "b", "c"];

fn pick<'a>(rng: &mut Rng, items: &[&'a str]) -> &'a str {
    items[rng.usize(..items.len())]
}

fn sign(rng: &mut Rng) -> &'static str {
    pick(rng, &["", "~"])
}

fn about_x(formulas: Vec<String>, assumptions: Vec<String>) -> Problem {
    Problem { block: vec![("X", 1)], formulas, assumptions, is_universal: false }
}

/// Clauses on X along `E`, of any signs, so that no routine step applies.
fn along_edges(rng: &mut Rng) -> Vec<String> {
    let clause = |rng: &mut Rng| {
        let guard = pick(rng, &["E(u, v)", "E(v, u)", "E(u, v) & A(u)"]);
        format!("forall u, v: {guard} -> {}X(u) | {}X(v)", sign(rng), sign(rng))
    };
    let mut clauses = vec!["forall u, v: E(u, v) & X(u) -> X(v) | B(v)".to_owned()];
    clauses.extend((0..rng.usize(1..=2)).map(|_| clause(rng)));
    clauses
}

fn defined(rng: &mut Rng) -> Problem {
    let guard = pick(rng, &["A(u)", "E(u, u)", "u = a", "(exists v: E(u, v))"]);
    let mut formulas = along_edges(rng);
    for side in ["", "~"] {
        let value = pick(rng, &["B(u)", "~B(u)", "E(u, b)", "A(u) & B(u)"]);
        formulas.push(format!("forall u: {side}({guard}) -> (X(u) <-> {value})"));
    }
    about_x(formulas, Vec::new())
}

fn transitive(rng: &mut Rng) -> Problem {
    let (edge, x) = (pick(rng, &["E(u, v)", "E(v, u)"]), sign(rng));
    let formulas = vec![
        format!("forall u, v: {x}X(u) & {edge} -> {x}X(v)"),
        format!("forall u: {} -> {x}X(u)", pick(rng, &["A(u)", "u = a", "A(u) & ~B(u)"])),
        format!("forall u, v: {x}X(u) & {x}X(v) -> {}", pick(rng, &["B(u)", "E(u, v) | B(v)", "u = v | A(u)"])),
    ];
    about_x(formulas, vec!["forall u, v, w: E(u, v) & E(v, w) -> E(u, w)".to_owned()])
}

fn local(rng: &mut Rng) -> Problem {
    let (mut formulas, elsewhere) = (along_edges(rng), pick(rng, &["u != a", "u != a & u != b"]));
    formulas.push(format!("forall u: {elsewhere} -> (X(u) <-> {}A(u))", sign(rng)));
    about_x(formulas, Vec::new())
}

fn closed_domain(rng: &mut Rng) -> Problem {
    let cases: Vec<String> = CONSTANTS[..rng.usize(2..=3)].iter().map(|name| format!("u = {name}")).collect();
    let (mut formulas, domain) = (along_edges(rng), format!("forall u: {}", cases.join(" | ")));
    formulas.push(format!("{}X({})", sign(rng), pick(rng, &CONSTANTS[..2])));
    if rng.bool() {
        return about_x(formulas, vec![domain]);
    }
    formulas.push(domain);
    about_x(formulas, Vec::new())
}

fn listed(rng: &mut Rng) -> Problem {
    let edge = |rng: &mut Rng| format!("u = {} & v = {}", pick(rng, &CONSTANTS), pick(rng, &CONSTANTS));
    let edges = (0..rng.usize(2..=4)).map(|_| edge(rng)).collect::<Vec<_>>().join(" | ");
    let mut formulas: Vec<String> = (along_edges(rng).iter())
        .map(|clause| clause.replace("E(v, u)", "E(u, v)").replace("E(u, v)", &format!("({edges})")))
        .collect();
    formulas.extend(["X(a)".to_owned(), format!("{}X(c)", sign(rng))]);
    about_x(formulas, Vec::new())
}

fn monadic(rng: &mut Rng) -> Problem {
    fn formula(rng: &mut Rng, terms: &[&str], depth: usize) -> String {
        let unused = ["u", "v", "w"].into_iter().find(|variable| !terms.contains(variable));
        match (depth, unused) {
            (0, _) if rng.u8(..4) == 0 => {
                format!("{} {} {}", pick(rng, terms), pick(rng, &["=", "!="]), pick(rng, terms))
            }
            (0, _) => format!("{}{}({})", sign(rng), pick(rng, &["X", "X", "Y", "A", "B"]), pick(rng, terms)),
            (_, Some(variable)) if terms.len() < 3 || rng.bool() => {
                let body = formula(rng, &[terms, &[variable]].concat(), depth - 1);
                format!("({} {variable}: {body})", pick(rng, &["forall", "exists"]))
            }
            _ => {
                let [left, right] = [(); 2].map(|()| formula(rng, terms, depth - 1));
                format!("({left} {} {right})", pick(rng, &["&", "|", "->", "<->"]))
            }
        }
    }
    let formulas = (0..rng.usize(1..=3)).map(|_| formula(rng, &["a"], 4)).collect();
    Problem { block: vec![("X", 1), ("Y", 1)], formulas, ..Problem::default() }
}

fn horn(rng: &mut Rng) -> Problem {
    let signed = ["X", "Y", "Z"].map(|name| format!("{}{name}", sign(rng)));
    let literal = |rng: &mut Rng, terms: &[&str]| format!("{}({})", signed[rng.usize(..3)], pick(rng, terms));
    let mut formulas = vec![literal(rng, &["a"]), literal(rng, &["b"]), format!("~({})", literal(rng, &["c"]))];
    for _ in 0..rng.usize(8..=20) {
        let [first, second, head] =
            [&["u"][..], &["u", "v", "a"], &["v", "v", "f(v)"]].map(|terms| literal(rng, terms));
        formulas.push(format!("forall u, v: {first} & {second} & {} -> {head}", pick(rng, &["E(u, v)", "E(v, u)"])));
    }
    Problem { block: vec![("X", 1), ("Y", 1), ("Z", 1)], formulas, ..Problem::default() }
}
