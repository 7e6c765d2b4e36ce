//! Reads DIMACS and QDIMACS as solvers accept them: comments anywhere, any counts in the header, clauses over
//! several lines or several on one, and no `0` after the last.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::aiger;
use super::clauses::{Circuit, Specification};
use super::wire::Wire;

/// Variables are renumbered densely, so a large number costs nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dimacs {
    pub specification: Specification,
    /// The file's number for each of the specification's variables, in ascending order.
    pub numbers: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    /// In bytes.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quantifier {
    Forall,
    Exists,
}

/// The words of each line that is no comment, with their offsets. A line of `%` ends the files of SATLIB.
fn lines(text: &str) -> impl Iterator<Item = Vec<(usize, &str)>> {
    let offset = |word: &str| word.as_ptr() as usize - text.as_ptr() as usize;
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    let words = move |line| str::split(line, is_space).filter(|word| !word.is_empty()).map(move |w| (offset(w), w));
    let uncommented =
        move |line| words(line).enumerate().take_while(|(at, (_, w))| !w.starts_with('c') || (*at == 1 && *w == "cnf"));
    let lines = text.split(['\n', '\r']).map(move |line| Vec::from_iter(uncommented(line).map(|(_, word)| word)));
    lines.filter(|words| !words.is_empty()).take_while(|words| words[0].1 != "%")
}

/// The offset of the first line that is no comment, if that starts with `p cnf`.
pub fn header(text: &str) -> Option<usize> {
    if let [(start, "p"), (_, "cnf"), ..] = lines(text).next()?[..] { Some(start) } else { None }
}

fn error((start, word): (usize, &str), message: impl Into<String>) -> Error {
    Error { message: message.into(), span: start..start + word.len() }
}

fn literal(word: (usize, &str)) -> Result<i32, Error> {
    let shown: String = word.1.chars().take(24).flat_map(char::escape_debug).collect();
    let is_number = word.1.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()) && word.1.len() > 9;
    word.1.parse().ok().filter(|&number| number != i32::MIN).ok_or_else(|| match is_number {
        true => error(word, format!("`{shown}` is too large: variables are numbered up to {}", i32::MAX)),
        false => error(word, format!("expected a number, found `{shown}`")),
    })
}

pub fn read(text: &str) -> Result<Dimacs, Error> {
    let mut lines = lines(text);
    let header = lines.next().unwrap_or_else(|| vec![(0, "")]);
    let is_count = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    if !matches!(header[..], [(_, "p"), (_, "cnf"), (_, a), (_, b)] if is_count(a) && is_count(b)) {
        return Err(error(
            header[0],
            "expected a header such as `p cnf 3 2`, with the counts of variables and clauses",
        ));
    }
    let (mut bound, mut outputs) = (FxHashMap::default(), Vec::new());
    let (mut clauses, mut clause) = (Vec::new(), Vec::new());
    // The quantifier whose line has not come to its `0`.
    let mut open = None;
    for word in lines.flatten() {
        match word.1 {
            "a" | "e" if !clauses.is_empty() || !clause.is_empty() => {
                return Err(error(word, "quantifiers must come before the first clause"));
            }
            "a" => open = Some(Quantifier::Forall),
            "e" => open = Some(Quantifier::Exists),
            "p" => return Err(error(word, "a file has only one header")),
            _ => match (literal(word)?, open) {
                (0, Some(_)) => open = None,
                (0, None) => clauses.push(std::mem::take(&mut clause)),
                (literal, None) => clause.push(literal),
                (..0, Some(_)) => {
                    return Err(error(word, "a quantifier binds no negative number; is a `0` missing before it?"));
                }
                (_, Some(Quantifier::Forall)) if !outputs.is_empty() => {
                    let message = "a universal variable follows an existential one, but only the prefixes \
                                   forall-exists and exists can be solved";
                    return Err(error(word, message));
                }
                (variable, Some(quantifier)) => match bound.insert(variable.unsigned_abs(), quantifier) {
                    None if quantifier == Quantifier::Exists => outputs.push(variable),
                    Some(before) if before != quantifier => {
                        return Err(error(word, format!("variable {variable} is both universal and existential")));
                    }
                    _ => {}
                },
            },
        }
    }
    clauses.extend((!clause.is_empty()).then_some(clause));
    let mut numbers: Vec<u32> = clauses.iter().flatten().map(|l| l.unsigned_abs()).chain(bound.into_keys()).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let wire =
        |&literal: &i32| Wire::of(numbers.partition_point(|&n| n <= literal.unsigned_abs())).negated_if(literal < 0);
    let specification = Specification {
        variables: numbers.len(),
        outputs: outputs.iter().map(|output| wire(output).node()).collect(),
        clauses: clauses.iter().map(|clause| clause.iter().map(wire).collect()).collect(),
    };
    Ok(Dimacs { specification, numbers })
}

impl Dimacs {
    /// The file's number for a variable.
    pub fn number(&self, variable: usize) -> u32 {
        self.numbers[variable - 1]
    }

    /// The same problem as a .soqe text, in which variable 7 is `p7`.
    pub fn soqe(&self) -> String {
        let name = |variable| format!("p{}", self.number(variable));
        let literal = |wire: &Wire| if wire.is_negated() { "~".to_owned() } else { String::new() } + &name(wire.node());
        let outputs = self.specification.outputs.iter().map(|&output| name(output) + "/0");
        let mut text = String::from_iter(outputs.map(|output| format!("eliminate {output}.\n")));
        for clause in &self.specification.clauses {
            let literals: Vec<String> = clause.iter().map(literal).collect();
            text += &if literals.is_empty() { "false".to_owned() } else { literals.join(" | ") };
            text += ".\n";
        }
        text
    }

    pub fn aiger(&self, circuit: &Circuit) -> String {
        let name = |variable| self.number(variable).to_string();
        let inputs = (1..=self.numbers.len()).filter(|&variable| !circuit.graph.is_open(Wire::of(variable)));
        let inputs: Vec<_> = inputs.map(|input| (Wire::of(input), name(input))).collect();
        let names = self.specification.outputs.iter().copied().map(name).chain(["result".to_owned()]);
        aiger::write(&circuit.graph, &inputs, &Vec::from_iter(circuit.roots().into_iter().zip(names)))
    }
}
