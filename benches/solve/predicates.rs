//! Finds the predicates of a TPTP file, to draw some at random.

use std::collections::BTreeSet;

/// The unquoted predicate names of the file's own CNF and FOF formulas.
pub fn predicates(text: &str) -> BTreeSet<&str> {
    let tokens: Vec<&str> = text.lines().flat_map(|line| tokens(line.split('%').next().unwrap_or(line))).collect();
    let mut found = BTreeSet::new();
    let mut at = 0;
    while let Some(&token) = tokens.get(at) {
        if matches!(token, "fof" | "cnf") && (at == 0 || tokens[at - 1] == ".") {
            at += ["fof", "(", "name", ",", "role", ","].len();
        } else if token.starts_with(|first: char| first.is_ascii_lowercase()) {
            let end = after_arguments(&tokens, at + 1);
            let is_term = |neighbour: Option<&&str>| matches!(neighbour, Some(&("=" | "!=")));
            if token != "include" && !is_term(tokens.get(end)) && !is_term(tokens[..at].last()) {
                found.insert(token);
            }
            at = end;
        } else if token.starts_with('\'') {
            at = after_arguments(&tokens, at + 1);
        } else {
            at += 1;
        }
    }
    found
}

fn after_arguments(tokens: &[&str], start: usize) -> usize {
    let mut depth = 0;
    for (at, &token) in tokens.iter().enumerate().skip(start) {
        match token {
            "(" => depth += 1,
            _ if depth == 0 => return at,
            ")" if depth == 1 => return at + 1,
            ")" => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

fn tokens(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        line = line.trim_start();
        let first = line.chars().next()?;
        let length = match first {
            '\'' | '"' => line[1..].find(first).map_or(line.len(), |end| end + 2),
            '$' | 'a'..='z' | 'A'..='Z' | '0'..='9' => {
                line[1..].find(|c: char| !c.is_ascii_alphanumeric() && c != '_').map_or(line.len(), |end| end + 1)
            }
            _ => ["<=>", "=>", "<=", "!="]
                .iter()
                .find(|it| line.starts_with(**it))
                .map_or(first.len_utf8(), |it| it.len()),
        };
        let token;
        (token, line) = line.split_at(length);
        Some(token)
    })
}
