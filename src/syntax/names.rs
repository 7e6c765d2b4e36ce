//! How names are spelled and read.

use std::borrow::Cow;

use super::{Kind, StatementKind, numeral};

/// Whether a name may go on with this character. Word processors and PDF files have their own primes.
pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '′' | '’' | '\u{300}'..='\u{337}')
}

fn is_index(character: char) -> bool {
    matches!(character, '0'..='9' | '_' | '\'' | '₀'..='₉')
}

/// Whether a free, unquoted name is a variable: a letter from `u` to `z`, then digits, `_`, subscripts or primes.
pub fn is_variable_name(name: &str) -> bool {
    matches!(name.as_bytes().first(), Some(b'u'..=b'z')) && name[1..].chars().all(is_index)
}

/// Whether a name is one capital with an index, as Prolog and TPTP users write variables.
pub(super) fn is_capital_variable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase()) && name[1..].chars().all(is_index)
}

/// Whether a Prolog or TPTP user would take a constant under `head` for a variable: `P(X)` and `parent(Child, _)`, but
/// not `Person(Alice)`, whose writer capitalises everything.
pub fn looks_like_variable(name: &str, head: &str) -> bool {
    name.starts_with('_')
        || is_capital_variable(name)
        || (name.starts_with(char::is_uppercase) && head.starts_with(char::is_lowercase))
}

/// The `u` of `λu`, which starts the parameters of a predicate as the paper writes it.
pub(super) fn lambda_variable(name: &str) -> Option<&str> {
    name.strip_prefix('λ').filter(|rest| !rest.starts_with('\'') && is_variable_name(&read(rest, Kind::Binder)))
}

/// `u`, `v`, …, `z`, `u1`, `v1`, …
pub fn variable_name(index: usize) -> String {
    let letter = char::from(b'u' + (index % 6) as u8);
    if index < 6 { letter.to_string() } else { format!("{letter}{}", index / 6) }
}

/// The name that a token spells.
pub(super) fn read(spelling: &str, kind: Kind) -> Cow<'_, str> {
    if kind == Kind::Distinct && !spelling.starts_with('"') {
        return numeral::normal_form(spelling).map_or(spelling.into(), Cow::Owned);
    }
    if spelling.len() < 2 || !spelling.starts_with(['\'', '"']) {
        let is_plain = spelling.chars().all(|character| upright(character) == character);
        return if is_plain { spelling.into() } else { spelling.chars().map(upright).collect() };
    }
    let inner = if kind == Kind::Distinct { spelling } else { &spelling[1..spelling.len() - 1] };
    if !inner.contains('\\') {
        return inner.into();
    }
    // A path keeps the backslashes that separate its folders.
    let is_escaped = |next: &char| kind != Kind::Path || matches!(next, '\\' | '\'' | '"');
    let mut characters = inner.chars().peekable();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next_if(is_escaped).or(Some('\\')),
        other => Some(other),
    })
    .collect()
}

/// Text copied from a typeset formula has mathematical italics, which stand for the plain letters.
fn upright(character: char) -> char {
    const ITALIC_CAPITAL_A: u32 = 0x1D434;
    match character {
        '′' | '’' => '\'',
        'ℎ' => 'h',
        '𝐴'..='𝑍' => char::from(b'A' + (character as u32 - ITALIC_CAPITAL_A) as u8),
        '𝑎'..='𝑧' => char::from(b'a' + (character as u32 - ITALIC_CAPITAL_A - 26) as u8),
        _ => character,
    }
}

/// Whether a symbol's name must be quoted to read back as itself in .soqe. `bare` says that no `(` follows.
pub fn needs_quotes(name: &str, bare: bool) -> bool {
    let is_word = name.starts_with(|first: char| first.is_alphanumeric() || first == '_')
        && name.chars().all(|character| continues_name(character) && upright(character) == character);
    !is_word
        || matches!(name, "true" | "false" | "forall" | "exists")
        || (bare && (is_variable_name(name) || StatementKind::of_keyword(name).is_some_and(|kind| !kind.is_soft())))
        || lambda_variable(name).is_some()
}

/// A name in single quotes, which is the same in .soqe and TPTP.
pub fn quote(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}

/// A symbol's name as .soqe writes it. `bare` says that no `(` follows.
pub fn spell(name: &str, bare: bool) -> Cow<'_, str> {
    if needs_quotes(name, bare) { quote(name).into() } else { name.into() }
}

/// Source text for a message: between backticks, cut short, and with nothing that could steer a terminal.
pub fn code(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut characters = text.chars().map(|character| if character.is_control() { '\u{FFFD}' } else { character });
    let shown: String = characters.by_ref().take(LONGEST).collect();
    format!("`{shown}{}`", if characters.next().is_some() { "…" } else { "" })
}

/// Whether one insertion, deletion, replacement or swap of neighbours, or a change of case, turns `a` into `b`.
pub fn is_near(a: &str, b: &str) -> bool {
    if a.eq_ignore_ascii_case(b) {
        return true;
    }
    let same = |(x, y): (char, char)| (x == y).then_some(x.len_utf8());
    let prefix: usize = a.chars().zip(b.chars()).map_while(same).sum();
    let (a, b) = (&a[prefix..], &b[prefix..]);
    let suffix: usize = a.chars().rev().zip(b.chars().rev()).map_while(same).sum();
    let (a, b) = (&a[..a.len() - suffix], &b[..b.len() - suffix]);
    match (a.chars().count(), b.chars().count()) {
        (0..=1, 0..=1) => true,
        (2, 2) => a.chars().eq(b.chars().rev()),
        _ => false,
    }
}
