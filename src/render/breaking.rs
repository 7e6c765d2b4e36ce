//! Breaks printed formulas, witnesses and definitions into lines by their structure.
//!
//! It reads what [`super::Printer`] wrote in .soqe or in Unicode, and only turns spaces into line ends, so the text
//! means what it did. A text that was cut off is broken as far as it goes.

use pretty::{Arena, DocAllocator, DocBuilder};

const INDENT: isize = 2;
/// What nests deeper stays on one line, since its indentation would leave no room for it.
const DEEPEST: usize = 16;
/// Quantifiers of up to this many characters get no line of their own.
const SHORT_HEAD: usize = 3;
/// Loosest first, each in both notations.
const CONNECTIVES: [[&str; 2]; 4] = [[" <-> ", " ↔ "], [" -> ", " → "], [" | ", " ∨ "], [" & ", " ∧ "]];

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// The text in lines of at most `width` columns, where its atoms allow that.
pub fn broken(text: &str, width: usize) -> String {
    broken_after("", text, width)
}

/// As [`broken`], after some words that are no part of the formula.
pub fn broken_after(lead: &str, text: &str, width: usize) -> String {
    let lead = if lead.is_empty() { String::new() } else { format!("{lead} ") };
    if lead.len() + text.len() <= width {
        return lead + text;
    }
    let arena = Arena::new();
    let mut reader = PrintedText { arena: &arena, rest: text };
    let mut equations = vec![reader.formula(0)];
    while let Some(rest) = reader.rest.strip_prefix("; ") {
        reader.rest = rest;
        equations.push(reader.formula(0));
    }
    let body = arena.intersperse(equations, arena.text(";").append(arena.hardline())).append(reader.rest);
    let indent = if lead.is_empty() { 0 } else { 2 * INDENT };
    arena.text(lead).append(body.nest(indent)).pretty(width).to_string()
}

struct PrintedText<'a> {
    arena: &'a Arena<'a>,
    rest: &'a str,
}

struct Operand<'a> {
    /// The connective before it, with its position in [`CONNECTIVES`].
    after: Option<(usize, &'a str)>,
    doc: Doc<'a>,
    is_literal: bool,
}

impl<'a> PrintedText<'a> {
    /// Reads up to a closing bracket or the end of an equation.
    fn formula(&mut self, depth: usize) -> Doc<'a> {
        let mut operands = vec![self.operand(None, depth)];
        while let Some((level, connective)) = connective_at(self.rest) {
            self.rest = &self.rest[connective.len()..];
            operands.push(self.operand(Some((level, connective.trim_start())), depth));
        }
        self.joined(&operands, 0)
    }

    fn operand(&mut self, after: Option<(usize, &'a str)>, depth: usize) -> Operand<'a> {
        let arena = self.arena;
        let hanging =
            |head: &'a str, body: Doc<'a>| arena.text(head).append(arena.line().append(body).nest(INDENT)).group();
        let head = self.flat(depth >= DEEPEST);
        let doc = if let Some(rest) = self.rest.strip_prefix(' ').filter(|_| opens_body(head)) {
            self.rest = rest;
            hanging(head, self.formula(depth + 1))
        } else if let Some(rest) = self.rest.strip_prefix('(') {
            self.rest = rest;
            let inside = self.formula(depth + 1).nest(1);
            let bracketed = arena.text("(").append(inside).append(self.flat_end());
            match head.strip_suffix(' ').filter(|head| head.chars().nth(SHORT_HEAD).is_some()) {
                Some(quantifiers) => hanging(quantifiers, bracketed),
                None => arena.text(head).append(bracketed.align()),
            }
        } else {
            return Operand { after, doc: arena.text(head), is_literal: true };
        };
        Operand { after, doc, is_literal: false }
    }

    /// The closing bracket, and the full stop of a definition.
    fn flat_end(&mut self) -> &'a str {
        let end = [").", ")"].into_iter().find(|end| self.rest.starts_with(end)).unwrap_or("");
        self.rest = &self.rest[end.len()..];
        end
    }

    /// Reads what has no break in it: atoms, negations and the heads of quantifiers. With `is_deep`, whole formulas.
    fn flat(&mut self, is_deep: bool) -> &'a str {
        let (text, mut open, mut quote) = (self.rest, 0, None);
        let mut characters = text.char_indices();
        let mut end = text.len();
        while let Some((at, character)) = characters.next() {
            let (before, here) = text.split_at(at);
            let starts_formula = || before.is_empty() || before.ends_with([' ', '~', '¬']);
            let ends = match (quote, character) {
                (Some(_), '\\') => characters.next().is_none(),
                (Some(mark), _) => {
                    quote = Some(mark).filter(|&mark| mark != character);
                    false
                }
                // After a letter, `'` is a prime.
                (None, '\'' | '"') if starts_formula() || before.ends_with(['(', '∀', '∃']) => {
                    quote = Some(character);
                    false
                }
                (None, '(') if open == 0 && !is_deep && starts_formula() => true,
                (None, '(') => {
                    open += 1;
                    false
                }
                (None, ')') if open > 0 => {
                    open -= 1;
                    false
                }
                (None, ')' | ';') => true,
                (None, ' ') => open == 0 && !is_deep && (opens_body(before) || connective_at(here).is_some()),
                _ => false,
            };
            if ends {
                end = at;
                break;
            }
        }
        self.rest = &text[end..];
        &text[..end]
    }

    /// Operands between which no connective is looser than `level`. Literals fill their lines, and others get one each.
    fn joined(&self, operands: &[Operand<'a>], level: usize) -> Doc<'a> {
        let arena = self.arena;
        if let [only] = operands {
            return only.doc.clone();
        }
        let runs: Vec<_> = operands.chunk_by(|_, next| next.after.is_some_and(|after| after.0 != level)).collect();
        let fills = runs.iter().all(|run| matches!(run, [only] if only.is_literal));
        let later = runs[1..].iter().map(|run| {
            let connective = run[0].after.map_or("", |after| after.1);
            let piece = arena.line().append(connective).append(self.joined(run, level + 1).align());
            if fills { piece.group() } else { piece }
        });
        self.joined(runs[0], level + 1).append(arena.concat(later)).group()
    }
}

/// Whether the text ends the head of a quantifier or of an equation, whose body reaches as far as it can.
fn opens_body(text: &str) -> bool {
    text.ends_with(':') || text.ends_with(":=")
}

fn connective_at(text: &str) -> Option<(usize, &'static str)> {
    let spelled =
        |(level, both): (usize, [&'static str; 2])| Some((level, both.into_iter().find(|it| text.starts_with(it))?));
    CONNECTIVES.into_iter().enumerate().find_map(spelled)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    #[test]
    fn lines_follow_the_structure() {
        let texts = [
            "forall x, t: firm(x) & young(x, t) -> (exists y: owner(y, x) & rich(y)) | ~(small(x) & poor(x, t))",
            "∀x ∀t (firm(x) ∧ young(x, t) → ∃y (owner(y, x) ∧ rich(y)) ∨ ¬(small(x) ∧ poor(x, t)))",
            "X(u) := u = a1 | u = a2 | u = a3 | u = a4 | u = a5 | u = a6 | u = a7 | u = a8",
            "least D(u) := u = a | exists v: Edge(v, u) & E(v); E(u) := D(u) & ('a & b: (' | C).",
        ];
        expect![[r#"
            forall x, t:
              firm(x) & young(x, t)
              -> (exists y:
                    owner(y, x) & rich(y))
                 | ~(small(x) & poor(x, t))

            ∀x ∀t
              (firm(x) ∧ young(x, t)
               → ∃y (owner(y, x) ∧ rich(y))
                 ∨ ¬(small(x) ∧ poor(x, t)))

            X(u) :=
              u = a1 | u = a2 | u = a3 | u = a4
              | u = a5 | u = a6 | u = a7
              | u = a8

            least D(u) :=
              u = a
              | exists v: Edge(v, u) & E(v);
            E(u) := D(u) & ('a & b: (' | C).
        "#]]
        .assert_eq(&(texts.map(|text| broken(text, 36)).join("\n\n") + "\n"));
    }

    #[test]
    fn only_spaces_change_even_in_deep_or_cut_off_text() {
        let deep = format!("{}Z{}", "P(x') & ~(forall u: 'it\\'s (' | ".repeat(2000), ")".repeat(2000));
        for text in [&deep, &deep[..777], "A & (B | C) D ) & E", "A & 'open | B"] {
            let lines = broken(text, 4);
            assert_eq!(lines.split_whitespace().collect::<Vec<_>>(), text.split_whitespace().collect::<Vec<_>>());
            assert!(lines.len() < 2 * text.len() + 5000);
        }
    }
}
