//! Times `wscan solve --format aiger` on generated problems: `cargo bench --bench circuits`.
//!
//! With `-- FILE…` it times those QDIMACS files instead.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// A DIMACS literal. Variable 1 is true.
type Bit = i32;
const FALSE: Bit = -1;

/// A circuit as clauses, by Tseitin's translation.
struct Clauses {
    variables: Bit,
    inputs: Vec<Bit>,
    clauses: Vec<Vec<Bit>>,
}

impl Clauses {
    fn bit(&mut self) -> Bit {
        self.variables += 1;
        self.variables
    }

    /// Lowest bit first.
    fn output(&mut self, bits: usize) -> Vec<Bit> {
        (0..bits).map(|_| self.bit()).collect()
    }

    fn input(&mut self, bits: usize) -> Vec<Bit> {
        let word = self.output(bits);
        self.inputs.extend(&word);
        word
    }

    fn all(&mut self, bits: &[Bit]) -> Bit {
        let gate = self.bit();
        self.clauses.extend(bits.iter().map(|&bit| vec![-gate, bit]));
        self.clauses.push(bits.iter().map(|bit| -bit).chain([gate]).collect());
        gate
    }

    fn any(&mut self, bits: &[Bit]) -> Bit {
        -self.all(&Vec::from_iter(bits.iter().map(|bit| -bit)))
    }

    fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let gate = self.bit();
        self.clauses.extend([[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]].map(Vec::from));
        gate
    }

    fn majority(&mut self, a: Bit, b: Bit, c: Bit) -> Bit {
        let either = self.any(&[a, b]);
        let ways = [self.all(&[a, b]), self.all(&[either, c])];
        self.any(&ways)
    }

    /// Without the last carry.
    fn sum(&mut self, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
        let mut carry = FALSE;
        let digit = |(&a, &b): (&Bit, &Bit)| {
            let half = self.xor(a, b);
            let digit = self.xor(half, carry);
            carry = self.majority(a, b, carry);
            digit
        };
        a.iter().zip(b).map(digit).collect()
    }

    fn less(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        a.iter().zip(b).fold(FALSE, |lower, (&a, &b)| self.majority(-a, b, lower))
    }

    fn equal(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let same: Vec<Bit> = a.iter().zip(b).map(|(&a, &b)| -self.xor(a, b)).collect();
        self.all(&same)
    }

    fn qdimacs(&self) -> String {
        let outputs: Vec<Bit> = (1..=self.variables).filter(|bit| self.inputs.binary_search(bit).is_err()).collect();
        let mut text = format!("p cnf {} {}\n", self.variables, self.clauses.len());
        let clauses = self.clauses.iter().map(|clause| ("", clause));
        for (start, bits) in [("a ", &self.inputs), ("e ", &outputs)].into_iter().chain(clauses) {
            text += start;
            bits.iter().for_each(|bit| _ = write!(text, "{bit} "));
            text += "0\n";
        }
        text
    }
}

/// Gives the bits that must be true.
type Family = fn(&mut Clauses, usize) -> Vec<Bit>;

fn difference(circuit: &mut Clauses, bits: usize) -> Vec<Bit> {
    let (a, b, y) = (circuit.input(bits), circuit.input(bits), circuit.output(bits));
    let sum = circuit.sum(&b, &y);
    vec![circuit.equal(&sum, &a)]
}

fn maximum(circuit: &mut Clauses, bits: usize) -> Vec<Bit> {
    let (a, b, y) = (circuit.input(bits), circuit.input(bits), circuit.output(bits));
    let is_one = [circuit.equal(&y, &a), circuit.equal(&y, &b)];
    vec![circuit.any(&is_one), -circuit.less(&y, &a), -circuit.less(&y, &b)]
}

fn between(circuit: &mut Clauses, bits: usize) -> Vec<Bit> {
    let (a, b, y) = (circuit.input(bits), circuit.input(bits), circuit.output(bits));
    vec![circuit.less(&a, &y), circuit.less(&y, &b)]
}

fn factors(circuit: &mut Clauses, bits: usize) -> Vec<Bit> {
    let (number, p, q) = (circuit.input(bits), circuit.output(bits / 2), circuit.output(bits / 2));
    let mut product = vec![FALSE; bits];
    for (shift, &digit) in q.iter().enumerate() {
        let mut row = vec![FALSE; bits];
        p.iter().zip(&mut row[shift..]).for_each(|(&bit, place)| *place = circuit.all(&[digit, bit]));
        product = circuit.sum(&product, &row);
    }
    vec![circuit.equal(&product, &number), circuit.any(&p[1..]), circuit.any(&q[1..])]
}

const PROBLEMS: [(&str, Family, [usize; 2]); 4] = [
    ("difference", difference, [1024, 16384]),
    ("maximum", maximum, [128, 1024]),
    ("between", between, [128, 1024]),
    ("factors", factors, [8, 14]),
];

fn generate(folder: &Path) -> Vec<PathBuf> {
    let file = |name: &str, family: Family, bits: usize| {
        let mut circuit = Clauses { variables: 1, inputs: Vec::new(), clauses: vec![vec![-FALSE]] };
        let goals = family(&mut circuit, bits);
        circuit.clauses.extend(goals.into_iter().map(|goal| vec![goal]));
        let path = folder.join(format!("{name} of {bits} bits.qdimacs"));
        fs::write(&path, circuit.qdimacs()).expect("the folder can be written to");
        path
    };
    PROBLEMS.iter().flat_map(|&(name, family, sizes)| sizes.map(|bits| file(name, family, bits))).collect()
}

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let named: Vec<PathBuf> = std::env::args().skip(1).filter(|a| !a.starts_with("--")).map(PathBuf::from).collect();
    println!("| Problem | Seconds | Gates |\n|---|---|---|");
    for path in if named.is_empty() { generate(folder.path()) } else { named } {
        let (mut command, start) = (Command::new(env!("CARGO_BIN_EXE_wscan")), Instant::now());
        let run = command.args(["solve", "--format", "aiger", "--time-limit", "10"]).arg(&path).output();
        let (seconds, output) = (start.elapsed().as_secs_f64(), run.expect("wscan runs").stdout);
        let circuit = String::from_utf8_lossy(&output);
        let gates = circuit.split_whitespace().nth(5).unwrap_or("no answer");
        println!("| {} | {seconds:.2} | {gates} |", path.file_stem().unwrap_or_default().to_string_lossy());
    }
}
