//! The stanzas of an OBO file, and the parts of their lines.

use rustc_hash::FxHashMap;

use crate::owl::error::Flaw;
use crate::syntax::code;

pub struct Stanza<'a> {
    /// `Term`, `Typedef` or `Instance`; empty for the header.
    pub kind: &'a str,
    pub id: String,
    pub lines: Vec<OboLine<'a>>,
}

/// `tag: value {qualifiers} ! comment`.
#[derive(Clone, Copy)]
pub struct OboLine<'a> {
    pub tag: &'a str,
    /// What is yet to be read.
    pub rest: &'a str,
    pub at: usize,
}

/// The header, then the others. Stanzas with one id are one.
pub fn stanzas(text: &str) -> Result<Vec<Stanza<'_>>, Flaw> {
    let (mut written, mut next) = (vec![(0, Stanza { kind: "", id: String::new(), lines: Vec::new() })], 0);
    for whole in text.split_inclusive('\n') {
        let (at, line) = (next, whole.trim());
        next += whole.len();
        if let Some((kind, _)) = line.strip_prefix('[').and_then(|line| line.split_once(']')) {
            if !matches!(kind, "Term" | "Typedef" | "Instance") {
                return Err(Flaw::new(at, format!("OBO has no stanza {}", code(kind))));
            }
            written.push((at, Stanza { kind, id: String::new(), lines: Vec::new() }));
        } else if let Some((tag, rest)) = line.split_once(':').filter(|parts| is_tag(parts.0.trim_end())) {
            let last = written.len() - 1;
            written[last].1.lines.push(OboLine { tag: tag.trim_end(), rest, at });
        } else if !line.is_empty() && !line.starts_with('!') {
            let cause = if whole.ends_with('\n') { "this is not valid OBO" } else { "the file is cut short" };
            return Err(Flaw::new(at, format!("{cause}: expected `tag: value`, but found {}", code(line))));
        }
    }
    let (mut stanzas, mut places) = (Vec::<Stanza<'_>>::new(), FxHashMap::default());
    for (at, mut stanza) in written {
        if !stanza.kind.is_empty() {
            let line = stanza.lines.iter().find(|line| line.tag == "id");
            stanza.id = { *line.ok_or_else(|| Flaw::new(at, "this stanza has no `id`"))? }.word()?;
        }
        match *places.entry((stanza.kind, stanza.id.clone())).or_insert(stanzas.len()) {
            place if place < stanzas.len() => stanzas[place].lines.extend(stanza.lines),
            _ => stanzas.push(stanza),
        }
    }
    Ok(stanzas)
}

fn is_tag(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('!') && !text.contains(char::is_whitespace)
}

/// A cross-reference, with its description.
pub type Xref = (String, Option<String>);

impl OboLine<'_> {
    pub fn fault<T>(&self, what: &str) -> Result<T, Flaw> {
        Err(Flaw::new(self.at, format!("this {} line is cut short or not valid OBO: expected {what}", code(self.tag))))
    }

    fn eat(&mut self, sign: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Up to the first place at which `ends` holds of the rest, with escapes resolved.
    fn until(&mut self, ends: impl Fn(&str) -> bool) -> String {
        let (mut text, mut characters) = (String::new(), self.rest.chars());
        while !ends(characters.as_str()) {
            text.push(match characters.next() {
                None => break,
                Some('\\') => match characters.next() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some('W') => ' ',
                    escaped => escaped.unwrap_or('\\'),
                },
                Some(character) => character,
            });
        }
        self.rest = characters.as_str();
        text
    }

    pub fn optional_word(&mut self) -> Option<String> {
        self.rest = self.rest.trim_start();
        let is_list = self.rest.starts_with('[');
        let word = self.until(|rest| is_list || rest.starts_with(|it: char| it.is_whitespace() || "!{".contains(it)));
        Some(word).filter(|word| !word.is_empty())
    }

    pub fn word(&mut self) -> Result<String, Flaw> {
        self.optional_word().map_or_else(|| self.fault("an identifier"), Ok)
    }

    /// Up to the qualifiers or the comment. A brace that starts no qualifiers is text.
    pub fn text(&mut self) -> String {
        self.rest = self.rest.trim_start();
        let line = *self;
        let text = self.until(|rest| rest.starts_with('!') || OboLine { rest, ..line }.is_at_qualifiers());
        text.trim_end().to_owned()
    }

    /// All the rest, in which nothing starts a comment.
    pub fn whole(&mut self) -> String {
        self.until(|_| false)
    }

    fn is_at_qualifiers(&self) -> bool {
        let name = self.rest.strip_prefix('{').and_then(|rest| Some(&rest[rest.find(['=', '{', '}'])?..]));
        name.is_some_and(|after| after.starts_with('='))
    }

    pub fn optional_quoted(&mut self) -> Result<Option<String>, Flaw> {
        if !self.eat('"') {
            return Ok(None);
        }
        let text = self.until(|rest| rest.starts_with('"'));
        if self.eat('"') { Ok(Some(text)) } else { self.fault("a closing quote") }
    }

    pub fn quoted(&mut self) -> Result<String, Flaw> {
        self.optional_quoted()?.map_or_else(|| self.fault("text in quotes"), Ok)
    }

    /// `ends` has the characters that end its identifier. A description that does not end is part of that.
    pub fn xref(&mut self, ends: &str) -> Xref {
        self.rest = self.rest.trim_start();
        let line = *self;
        let is_end =
            |rest: &str| rest.starts_with(|it| ends.contains(it)) || OboLine { rest, ..line }.is_at_qualifiers();
        let mut id = self.until(|rest| rest.starts_with('"') || is_end(rest));
        let mut ahead = *self;
        match ahead.optional_quoted() {
            Ok(description) if description.is_none() || id.ends_with(' ') || ahead.rest.trim_start().is_empty() => {
                *self = ahead;
                (id.trim_end().to_owned(), description)
            }
            _ => {
                id += &self.until(is_end);
                (id.trim_end().to_owned(), None)
            }
        }
    }

    /// `[xref, …]`, which may be missing.
    pub fn xrefs(&mut self) -> Result<Vec<Xref>, Flaw> {
        let mut xrefs = Vec::new();
        if self.eat('[') {
            while !self.eat(']') {
                let xref = self.xref(",]");
                xrefs.extend(Some(xref).filter(|xref| !xref.0.is_empty()));
                self.qualifiers()?;
                if !self.eat(',') && !self.rest.starts_with(']') {
                    return self.fault("`]`");
                }
            }
        }
        Ok(xrefs)
    }

    fn qualifiers(&mut self) -> Result<Vec<(String, String)>, Flaw> {
        let mut qualifiers = Vec::new();
        if self.eat('{') {
            while !self.eat('}') {
                let name = self.until(|rest| rest.starts_with('='));
                if !self.eat('=') {
                    return self.fault("`name=\"value\"` or `}`");
                }
                let value = self.optional_quoted()?.unwrap_or_else(|| self.until(|rest| rest.starts_with([',', '}'])));
                qualifiers.push((name.trim().to_owned(), value));
                self.eat(',');
            }
        }
        Ok(qualifiers)
    }

    /// The qualifiers, after which only a comment may stand.
    pub fn end(&mut self) -> Result<Vec<(String, String)>, Flaw> {
        let qualifiers = self.qualifiers()?;
        if self.rest.trim_start().is_empty() || self.eat('!') {
            Ok(qualifiers)
        } else {
            self.fault("the end of the line")
        }
    }
}
