//! The tokens that functional and Manchester syntax share.

pub const OPEN_STRING: &str = "the file is cut short: this string does not end";

/// A string, an IRI, a comment, a word or one other character. A string without an end is its quote alone.
pub fn first_token(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    let is_word = |character: char| !character.is_whitespace() && !"()<>\"#,[]{}".contains(character);
    let length = match first {
        '"' => {
            let mut escaped = false;
            let end = text.bytes().skip(1).position(|byte| {
                let is_end = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                is_end
            });
            end.map(|end| end + 2)
        }
        // The facets `<` and `<=` of Manchester syntax start no IRI.
        '<' if !text[1..].starts_with(|it: char| " \t\n=\"+-".contains(it) || it.is_ascii_digit()) => {
            text[1..].find(['>', '<', '\n']).map(|end| end + 2).filter(|&end| text[..end].ends_with('>'))
        }
        '#' => Some(text.find('\n').unwrap_or(text.len())),
        _ if is_word(first) => Some(text.find(|character| !is_word(character)).unwrap_or(text.len())),
        _ => None,
    };
    Some(&text[..length.unwrap_or(first.len_utf8())])
}
