mod errors;
mod formatting;
mod grammar;
mod incremental;

use super::{Document, Fix, Language, Span, SpanDiagnostic};

/// Valid files that use every kind of statement. They seed the fuzzers too.
pub(crate) const SAMPLES: [(Language, &str); 2] =
    [(Language::Soqe, include_str!("samples/all.soqe")), (Language::Tptp, include_str!("samples/all.p"))];

/// A short range, and pieces of text that open and close things to put there.
pub(crate) fn random_edit(random: &mut fastrand::Rng, length: usize) -> (Span, String) {
    const PIECES: [&str; 42] = [
        ".",
        ".\n",
        "\n",
        "\r",
        " ",
        "%",
        "/*",
        "*/",
        "'",
        "\"",
        "(",
        ")",
        ",",
        ":",
        "-",
        ">",
        "<",
        "1",
        "u",
        "X(a)",
        "|",
        "forall x",
        "problem p",
        "keep ",
        "% wscan: ",
        "fof(",
        "😀",
        "∀",
        "λu",
        ":=",
        "#",
        "[",
        "]",
        "\\",
        "=",
        "$",
        "^",
        "@",
        "*",
        "$o",
        " over ",
        "interpolate (",
    ];
    let start = random.usize(..=length);
    let removed = [0, 0, 1, 1, 3, 40][random.usize(..6)];
    let text = (0..random.usize(..3)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
    (Span::new(start, start + removed), text)
}

fn fixed(text: &str, fix: &Fix) -> String {
    let mut text = text.to_owned();
    fix.edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

/// The marked text and the message, then the lines that each fix changes.
pub(crate) fn describe(text: &str, diagnostic: &SpanDiagnostic) -> String {
    let SpanDiagnostic { severity, span, message, fixes, .. } = diagnostic;
    let mut out = format!("{severity:?} at «{}»: {message}\n", &text[span.range()]);
    for fix in fixes {
        let after = fixed(text, fix);
        let changed: Vec<&str> = after.lines().filter(|line| !text.lines().any(|old| old == *line)).collect();
        out += &format!("  fix: {}\n", changed.join(" ⏎ "));
    }
    out
}

fn diagnostics(language: Language, text: &str) -> String {
    Document::new(language, text).diagnostics().map(|diagnostic| describe(text, &diagnostic)).collect()
}
