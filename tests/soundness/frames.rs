//! Every Sahlqvist and inductive axiom gets its first-order condition, and it holds in exactly the frames of the axiom.
//!
//! The axioms are those of Goranko and Vakarelov, with nominals and every kind of modality. Each is made together
//! with its standard translation, which the judge evaluates for all valuations in random frames.

use fastrand::Rng;
use serde_json::Value;

use crate::judge::{Evidence, judge};
use crate::problems::Problem;

/// In the order of dependency: what stands before a letter in a box has only earlier letters.
const LETTERS: [&str; 3] = ["X", "Y", "Z"];

/// Each with its relation between `#from` and `#to`.
const MODALITIES: [(&str, &str); 8] = [
    ("", "R(#from, #to)"),
    ("", "R(#from, #to)"),
    ("", "R(#from, #to)"),
    ("^", "R(#to, #from)"),
    ("a", "R_a(#from, #to)"),
    ("a^", "R_a(#to, #from)"),
    ("*", "true"),
    ("!=", "#from != #to"),
];

/// A modal formula, and what it says of the world `w0`.
struct Modal {
    text: String,
    meaning: String,
}

fn joined(left: Modal, connective: &str, right: Modal) -> Modal {
    let join = |left, right| format!("({left} {connective} {right})");
    Modal { text: join(left.text, right.text), meaning: join(left.meaning, right.meaning) }
}

fn not(body: Modal) -> Modal {
    Modal { text: format!("~{}", body.text), meaning: format!("~({})", body.meaning) }
}

struct Maker {
    rng: Rng,
    /// How many modalities stand around the formula that is being made.
    world: usize,
    is_inductive: bool,
}

impl Maker {
    fn letter(&self, letter: usize) -> Modal {
        Modal { text: LETTERS[letter].to_owned(), meaning: format!("{}(w{})", LETTERS[letter], self.world) }
    }

    fn pure(&mut self) -> Modal {
        let name = ["i", "i", "j", "true", "false"][self.rng.usize(..5)];
        let meaning = if name.len() == 1 { format!("w{} = {name}", self.world) } else { name.to_owned() };
        let atom = Modal { text: name.to_owned(), meaning };
        if self.rng.usize(..3) == 0 { not(atom) } else { atom }
    }

    fn modality(&mut self, is_box: bool, body: impl FnOnce(&mut Self) -> Modal) -> Modal {
        let (mark, relation) = MODALITIES[self.rng.usize(..MODALITIES.len())];
        let (from, to) = (format!("w{}", self.world), format!("w{}", self.world + 1));
        let step = relation.replace("#from", &from).replace("#to", &to);
        self.world += 1;
        let Modal { text, meaning } = body(self);
        self.world -= 1;
        match is_box {
            true => Modal { text: format!("[{mark}]{text}"), meaning: format!("(forall {to}: {step} -> {meaning})") },
            false => Modal { text: format!("<{mark}>{text}"), meaning: format!("(exists {to}: {step} & {meaning})") },
        }
    }

    fn junction(&mut self, part: impl Fn(&mut Self) -> Modal) -> Modal {
        joined(part(self), ["&", "&", "|"][self.rng.usize(..3)], part(self))
    }

    /// Positive in the first `letters`.
    fn positive(&mut self, letters: usize, depth: usize) -> Modal {
        match self.rng.usize(..if depth == 0 { 4 } else { 10 }) {
            1..4 if letters > 0 => {
                let letter = self.rng.usize(..letters);
                self.letter(letter)
            }
            0..4 => self.pure(),
            kind @ 4..8 => self.modality(kind < 6, |maker| maker.positive(letters, depth - 1)),
            _ => self.junction(|maker| maker.positive(letters, depth - 1)),
        }
    }

    /// A letter under boxes, and in an inductive axiom also behind positive conditions.
    fn boxed(&mut self, letter: usize, depth: usize) -> Modal {
        match self.rng.usize(..if depth == 0 { 1 } else { 4 }) {
            0 => self.letter(letter),
            1 if self.is_inductive => joined(self.positive(letter, 1), "->", self.boxed(letter, depth - 1)),
            _ => self.modality(true, |maker| maker.boxed(letter, depth - 1)),
        }
    }

    fn antecedent(&mut self, letters: usize, depth: usize) -> Modal {
        match self.rng.usize(..if depth == 0 { 5 } else { 14 }) {
            0 => not(self.positive(letters, 2)),
            1..5 => {
                let letter = self.rng.usize(..letters);
                self.boxed(letter, 3)
            }
            5..8 => self.modality(false, |maker| maker.antecedent(letters, depth - 1)),
            _ => self.junction(|maker| maker.antecedent(letters, depth - 1)),
        }
    }

    fn axiom(&mut self, letters: usize, depth: usize) -> Modal {
        match self.rng.usize(..if depth == 0 { 1 } else { 8 }) {
            ..6 => joined(self.antecedent(letters, 2), "->", self.positive(letters, 3)),
            6 => self.modality(true, |maker| maker.axiom(letters, depth - 1)),
            _ => self.junction(|maker| maker.axiom(letters, depth - 1)),
        }
    }
}

fn check(is_inductive: bool) {
    let (mut evidence, mut faults, seeds) = (Evidence::default(), Vec::new(), crate::seeds(60));
    for seed in seeds.clone() {
        let mut maker = Maker { rng: Rng::with_seed(seed), world: 0, is_inductive };
        let letters = maker.rng.usize(1 + usize::from(is_inductive)..=LETTERS.len());
        let Modal { text, meaning } = maker.axiom(letters, 1);
        let block = LETTERS.into_iter().filter(|letter| text.contains(letter)).map(|letter| (letter, 1)).collect();
        let formulas = vec![format!("forall i, j, w0: {meaning}")];
        let problem = Problem { block, formulas, is_universal: true, ..Problem::default() };
        let text = format!("nominal i, j. modal {text}.");
        let report: Value = serde_json::from_str(&wscan::solve(&text, &wscan::Options::default()).to_json()).unwrap();
        let answer = &report["problems"][0];
        let verdict = match answer["grade"].as_str() {
            Some("witness" | "choice-witness") => judge(&problem, answer, &mut maker.rng, &mut evidence),
            grade => Err(format!("the grade is {grade:?}")),
        };
        faults.extend(verdict.err().map(|fault| format!("{text} % seed {seed}: {fault}")));
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} axioms fail, among them:\n{}",
        faults.len(),
        faults[..faults.len().min(12)].join("\n")
    );
    assert!(evidence.solvable.min(evidence.unsolvable) >= 2 * seeds.count(), "too little was checked: {evidence:?}");
}

#[test]
fn sahlqvist_axioms() {
    check(false);
}

#[test]
fn inductive_axioms() {
    check(true);
}
