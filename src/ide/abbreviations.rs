//! Typing a logical symbol by its LaTeX name: `\forall` and a space gives `∀`.

use crate::syntax::{Document, Edit, Language, Span, Token};

/// Each name with its symbol.
pub const SYMBOLS: [(&str, &str); 27] = [
    ("forall", "∀"),
    ("exists", "∃"),
    ("neg", "¬"),
    ("lnot", "¬"),
    ("not", "¬"),
    ("and", "∧"),
    ("land", "∧"),
    ("wedge", "∧"),
    ("or", "∨"),
    ("lor", "∨"),
    ("vee", "∨"),
    ("to", "→"),
    ("rightarrow", "→"),
    ("implies", "→"),
    ("iff", "↔"),
    ("leftrightarrow", "↔"),
    ("simeq", "≃"),
    ("nsimeq", "≄"),
    ("neq", "≠"),
    ("ne", "≠"),
    ("top", "⊤"),
    ("bot", "⊥"),
    ("lambda", "λ"),
    ("box", "□"),
    ("Box", "□"),
    ("diamond", "◇"),
    ("Diamond", "◇"),
];

const LONGEST_NAME: usize = 20;

/// The backslash and the letters that end at `offset`, unless they are in a comment, in quotes or in TPTP.
pub(super) fn before(document: &Document, offset: usize) -> Option<Span> {
    let text = document.text(Span::new(offset.saturating_sub(LONGEST_NAME), offset));
    let rest = text.trim_end_matches(|last: char| last.is_ascii_alphabetic()).strip_suffix('\\')?;
    let span = Span::new(offset - (text.len() - rest.len()), offset);
    let statement = document.statements_in(span).find(|it| it.extent().range().contains(&span.start))?;
    let lexeme = statement.tokens().find(|lexeme| lexeme.span.range().contains(&span.start))?;
    let is_comment =
        matches!(lexeme.token, Token::Comment | Token::ForeignComment | Token::BlockComment | Token::UnclosedComment);
    let is_quoted = statement.text(lexeme.span).starts_with(['\'', '"']);
    let is_tptp = document.language() == Language::Tptp && statement.is_tptp();
    (!is_comment && !is_quoted && !is_tptp).then_some(span)
}

/// The edit for a space that was just typed, and ends at `offset`.
pub fn after_space(document: &Document, offset: usize) -> Option<Edit> {
    let span = before(document, offset.checked_sub(1)?)?;
    let typed = document.text(Span::new(span.start + 1, offset));
    let (_, symbol) = SYMBOLS.iter().find(|(name, _)| typed.strip_suffix(' ') == Some(name))?;
    Some(Edit { span, text: (*symbol).to_owned() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn converted(text: &str) -> Option<String> {
        after_space(&Document::new(Language::Soqe, text), text.len())
            .map(|edit| format!("{}{}", &text[..edit.span.start], edit.text))
    }

    #[test]
    fn a_name_converts_outside_comments_and_quotes() {
        assert_eq!(converted("P. \\forall ").as_deref(), Some("P. ∀"));
        assert_eq!(converted("∀u P(u) \\land ").as_deref(), Some("∀u P(u) ∧"));
        for text in ["P. % \\forall ", "P('a \\to ", "/* \\to ", "\\forallx ", "P forall ", " "] {
            assert_eq!(converted(text), None, "{text}");
        }
    }

    #[test]
    fn every_symbol_is_one_of_the_language() {
        for (_, symbol) in SYMBOLS {
            let forms = ["# x P(x).", "#P.", "P # Q.", "a # b.", "#.", "modal #p.", "witness X := #u. P(u)."];
            let reads = |form: &&str| {
                Document::new(Language::Soqe, &form.replace('#', symbol)).diagnostics().all(|it| !it.is_error())
            };
            assert!(forms.iter().any(reads), "{symbol}");
        }
    }
}
