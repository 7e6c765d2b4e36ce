//! How TPTP spells names and comments.

use std::borrow::Cow;

use crate::syntax::quote;

/// One comment line, whatever the text holds.
pub fn comment(text: &str) -> String {
    format!("% {}\n", printable(text))
}

/// TPTP has printable ASCII only. Any other character is written by its code point.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_printable = |c: char| matches!(c, ' '..='~');
    if text.chars().all(is_printable) {
        return text.into();
    }
    text.chars().map(|c| if is_printable(c) { c.to_string() } else { format!("u{:04x}", u32::from(c)) }).collect()
}

fn is_alphanumeric_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Numerals are quoted too: bare ones would be pairwise unequal.
pub fn atomic_word(name: &str) -> Cow<'_, str> {
    if is_lower_word(name) { name.into() } else { quote(&printable(name)).into() }
}

pub fn variable(name: &str) -> Option<String> {
    is_alphanumeric_word(name).then(|| name[..1].to_ascii_uppercase() + &name[1..])
}

pub fn is_lower_word(name: &str) -> bool {
    is_alphanumeric_word(name) && name.starts_with(|c: char| c.is_ascii_lowercase())
}

/// What stands between the quotes, if the name is that of a distinct object.
pub fn object_text(name: &str) -> Option<&str> {
    name.strip_prefix('"')?.strip_suffix('"')
}

pub fn distinct_object(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
