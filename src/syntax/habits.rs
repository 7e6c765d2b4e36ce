//! Syntax errors that a slip of the keys or another tool's syntax explains, each with its fix.

use super::lexer::Mode;
use super::parser::Parser;
use super::{KEYWORDS, Kind, Lexeme, Span, SpanDiagnostic, Token, code, is_near};

/// Words that other tools have for connectives and quantifiers.
const WORDS: [(&str, &str); 8] = [
    ("and", "&"),
    ("or", "|"),
    ("not", "~"),
    ("implies", "->"),
    ("iff", "<->"),
    ("all", "forall"),
    ("some", "exists"),
    ("exist", "exists"),
];

/// A word this long may be the beginning of a keyword, as `circum` is.
const SHORTEST_PREFIX: usize = 4;

/// The keywords that a word may be meant as, the likeliest first.
fn meant(word: &str, keywords: impl Iterator<Item = &'static str> + Clone) -> Vec<&'static str> {
    if keywords.clone().any(|keyword| keyword == word) {
        return Vec::new();
    }
    let lower = word.to_lowercase();
    let word = if matches!(&*lower, "forget" | "remove") { "eliminate" } else { &lower };
    if let Some(same) = keywords.clone().find(|&keyword| keyword == word) {
        return vec![same];
    }
    keywords
        .filter(|keyword| is_near(word, keyword) || (word.len() >= SHORTEST_PREFIX && keyword.starts_with(word)))
        .collect()
}

impl Parser<'_> {
    /// The error for a word that is nearly one of `keywords`. Each fix writes `prefix` before its keyword.
    fn slip(
        &self,
        word: Lexeme,
        keywords: impl Iterator<Item = &'static str> + Clone,
        prefix: &str,
    ) -> Option<SpanDiagnostic> {
        let spelling = Some(self.spelling(word)).filter(|_| word.token == Token::Name)?;
        let meant: Vec<String> = meant(spelling, keywords).iter().map(|keyword| format!("{prefix}{keyword}")).collect();
        let message = format!("{} is no keyword; did you mean {}?", code(spelling), code(meant.first()?));
        Some(
            meant
                .iter()
                .fold(SpanDiagnostic::error("syntax", word.span, message), |error, text| error.with_replacement(text)),
        )
    }

    /// The error for `eliminat X.`, `Assume (A | B).`, `Forall x: A.` and `circumscribe P Vary Z.`
    fn misspelt_keyword(&self, after_formula: bool) -> Option<SpanDiagnostic> {
        let after_first = &self.text[self.first.span.end..self.current.span.start.max(self.first.span.end)];
        let seemed_atom = after_first.starts_with([' ', '\t']) && after_first.trim_start().starts_with('(');
        let is_word = self.current.token == Token::Name;
        let opens = (self.previous == self.first && after_formula) || seemed_atom;
        let joiner = match self.spelling(self.first) {
            "circumscribe" => Some("vary"),
            "sufficient" | "necessary" => Some("over"),
            _ => None,
        };
        let statement = || self.slip(self.first, KEYWORDS.iter().map(|entry| entry.0), "").filter(|_| opens);
        let quantifier =
            || self.slip(self.previous, ["forall", "exists"].into_iter(), "").filter(|_| after_formula && is_word);
        statement().or_else(quantifier).or_else(|| self.slip(self.current, joiner.into_iter(), ""))
    }

    /// The error for a .soqe statement that stands bare in a TPTP file.
    pub(super) fn outside_its_comment(&mut self) -> Option<SpanDiagnostic> {
        if self.keyword().is_none() {
            let slip = self.slip(self.current, KEYWORDS.iter().map(|entry| entry.0), "% wscan: ");
            return slip.filter(|_| !self.following().starts_with('('));
        }
        let message = "in a TPTP file, this statement goes into a `% wscan:` comment";
        let error = SpanDiagnostic::error("syntax", self.current.span, message);
        Some(error.with_fix("Insert `% wscan:`", [Span::at(self.current.span.start)], "% wscan: "))
    }

    pub(super) fn foreign_word(&self, word: &str) -> Option<&'static str> {
        let entry = WORDS.iter().find(|entry| entry.0.eq_ignore_ascii_case(word))?;
        (self.mode != Mode::Tptp).then_some(entry.1)
    }

    /// The error for what another tool's syntax would explain.
    pub(super) fn habit(&mut self, what: &str) -> Option<SpanDiagnostic> {
        if self.mode == Mode::Tptp {
            return None;
        }
        let (after_formula, span) = (matches!(what, "`.`" | "`)`"), self.current.span);
        for lexeme in [self.current, self.previous].into_iter().filter(|_| after_formula) {
            if let Some(sign) = self.foreign_word(self.spelling(lexeme)) {
                let message = format!("{} is written {}", code(self.spelling(lexeme)), code(sign));
                return Some(SpanDiagnostic::error("syntax", lexeme.span, message).with_replacement(sign));
            }
        }
        if let Some(error) = self.misspelt_keyword(after_formula) {
            return Some(error);
        }
        let listing =
            self.nodes.last().is_some_and(|node| matches!(node.kind, Kind::Declared | Kind::Varied | Kind::Nominal));
        let message = match self.current.token {
            Token::Colon if self.following().starts_with('-') => return Some(prolog_rule(span)),
            Token::Name | Token::Quoted if listing => {
                let error = SpanDiagnostic::error("syntax", span, "names in a list need commas between them");
                return Some(error.with_fix("Insert `,`", [Span::at(self.previous.span.end)], ","));
            }
            Token::Open if listing => "this list has names without arguments; only `eliminate` takes atoms",
            Token::Open if self.in_modal && after_formula => "the letters of a modal formula take no arguments",
            Token::Close if what == "a term" && self.previous.token == Token::Open => {
                "a constant or a proposition is written without brackets"
            }
            Token::Close if what == "`.`" => "this `)` closes nothing",
            Token::ImpliedBy => "there is no reverse implication; write `body -> head`",
            Token::Comma if after_formula => "formulas are joined with `&` or `|`, and a statement ends with `.`",
            Token::Not if after_formula && self.spelling(self.current) == "-" => {
                "`-` is negation; a name with a hyphen needs quotes, as in `'has-part'`"
            }
            Token::Box | Token::Diamond | Token::OpenSquare | Token::OpenAngle if what == "a formula" => {
                "boxes and diamonds need a `modal` statement; brackets around a formula are round"
            }
            Token::String if self.text[..span.start].ends_with("include(") => {
                "an include is written without brackets, as in `include \"path\".`"
            }
            Token::String if what != "`.`" => "a name is quoted with single quotes",
            _ => return None,
        };
        Some(SpanDiagnostic::error("syntax", span, message))
    }

    /// Fails at the `:` of `:-`, which after a bare name would read as a label and a negation.
    pub(super) fn prolog_rule(&mut self) {
        self.fail(prolog_rule(self.current.span));
    }
}

fn prolog_rule(colon: Span) -> SpanDiagnostic {
    let message = "`:-` is Prolog; write `body -> head`, or `label: ~formula` with a space";
    SpanDiagnostic::error("syntax", Span::new(colon.start, colon.end + 1), message)
}
