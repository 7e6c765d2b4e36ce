//! Tokens, names, literals and annotations.

use std::collections::BTreeMap;

use horned_owl::model::{AnnotationValue, AnonymousIndividual, Individual};
use rustc_hash::FxHashSet;

use crate::owl::error::{Flaw, Read, too_deep};
use crate::owl::model::{self, Annotation, Annotations, Entity, EntityKind, Iri, Iris, OwlLiteral, Text};
use crate::owl::read::tokens::{OPEN_STRING, first_token};
use crate::owl::vocabulary::{self, OWL, XSD};
use crate::syntax::{MAX_DEPTH, code};

pub const SWRL_BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

/// The words that start a frame or a clause, with a colon after them.
const KEYWORDS: &str = "Prefix Ontology Import Annotations Class ObjectProperty DataProperty AnnotationProperty \
    Individual Datatype Rule EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties SameIndividual \
    DifferentIndividuals SubClassOf SuperClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey SubPropertyOf \
    SuperPropertyOf SubPropertyChain InverseOf Domain Range Characteristics Types Facts SameAs DifferentFrom";
const OPERATORS: &str = "and or not that some only value min max exactly Self inverse o";

#[derive(Default)]
pub struct ManchesterParser<'a> {
    text: &'a str,
    /// The start of the next token.
    pub at: usize,
    pub prefixes: BTreeMap<String, String>,
    pub declared: FxHashSet<Entity>,
    iris: Iris,
    depth: usize,
}

impl<'a> ManchesterParser<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut parser = Self { text, ..Self::default() };
        parser.advance(0);
        parser
    }

    /// Empty at the end.
    pub fn peek(&self) -> &'a str {
        let token = first_token(&self.text[self.at..]).unwrap_or("");
        let is_keyword = |word: &str| {
            word.starts_with(|first: char| first.is_ascii_uppercase())
                && KEYWORDS.split_whitespace().any(|known| known == word)
                && (word.len() + 1 == token.len() || !self.prefixes.contains_key(word))
        };
        token.find(':').filter(|&colon| is_keyword(&token[..colon])).map_or(token, |colon| &token[..=colon])
    }

    /// Passes so many bytes, and then white space and comments.
    pub fn advance(&mut self, length: usize) {
        let mut rest = self.text[self.at + length..].trim_start();
        while rest.starts_with('#') {
            rest = rest.find('\n').map_or("", |end| rest[end..].trim_start());
        }
        self.at = self.text.len() - rest.len();
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let is_there = self.peek().eq_ignore_ascii_case(token);
        self.advance(if is_there { token.len() } else { 0 });
        is_there
    }

    /// For a sign that need not be a whole token.
    pub fn eat_sign(&mut self, sign: &str) -> bool {
        let is_there = self.text[self.at..].starts_with(sign);
        self.advance(if is_there { sign.len() } else { 0 });
        is_there
    }

    pub fn expect(&mut self, sign: &str) -> Read<()> {
        if self.eat_sign(sign) { Ok(()) } else { self.expected(&format!("`{sign}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        Err(match self.peek() {
            "" => Flaw::new(self.text.trim_end().len(), format!("the file is cut short: expected {what}")),
            "\"" => Flaw::new(self.at, OPEN_STRING),
            found => Flaw::new(
                self.at,
                format!("this is not valid Manchester syntax: expected {what}, but found {}", code(found)),
            ),
        })
    }

    /// What `read` gives, without moving on.
    pub fn ahead<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let at = self.at;
        let found = read(self);
        self.at = at;
        found
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= MAX_DEPTH {
            return Err(too_deep(self.at));
        }
        self.depth += 1;
        let found = read(self);
        self.depth -= 1;
        found
    }

    pub fn separated<T>(&mut self, signs: &[&str], mut read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![read(self)?];
        while signs.iter().any(|sign| self.eat(sign)) {
            items.push(read(self)?);
        }
        Ok(items)
    }

    pub fn is_at_name(&self) -> bool {
        let token = self.peek();
        token.len() > 1 && token.starts_with('<')
            || token.starts_with(|first: char| first.is_alphanumeric() || first == ':' || first == '_')
                && !token.ends_with(':')
                && !OPERATORS.split(' ').any(|operator| operator == token && operator != "o")
    }

    pub fn name<T: From<Iri>>(&mut self) -> Read<T> {
        if !self.is_at_name() {
            return self.expected("a name");
        }
        let token = self.peek();
        let (prefix, local) = token.split_once(':').unwrap_or(("", token));
        let whole = match (token, self.prefixes.get(prefix)) {
            _ if token.starts_with('<') => token[1..token.len() - 1].to_owned(),
            ("integer" | "decimal" | "float" | "string", _) => format!("{XSD}{token}"),
            ("Thing" | "Nothing", _) => format!("{OWL}{token}"),
            (_, Some(namespace)) => format!("{namespace}{local}"),
            _ if prefix == "swrlb" => format!("{SWRL_BUILT_INS}{local}"),
            _ => vocabulary::iri_of(token)
                .ok_or_else(|| Flaw::new(self.at, format!("the prefix of {} is not declared", code(token))))?,
        };
        self.advance(token.len());
        Ok(self.iris.get(&whole).into())
    }

    /// Whether the next token names an entity of this kind.
    pub fn is_at(&mut self, kind: EntityKind) -> bool {
        self.ahead(Self::name::<Iri>).is_ok_and(|iri| {
            vocabulary::word(&iri).and_then(|word| vocabulary::kind_of(&word)) == Some(kind)
                || self.declared.contains(&(kind, iri))
        })
    }

    pub fn individual(&mut self) -> Read<Individual<Text>> {
        let token = self.peek();
        if !token.starts_with("_:") {
            return self.name();
        }
        self.advance(token.len());
        Ok(AnonymousIndividual(token.into()).into())
    }

    /// The datatype of a literal without quotes.
    fn bare_datatype(&self) -> Option<&'static str> {
        let token = self.peek();
        let digits = token.strip_prefix(['+', '-']).unwrap_or(token);
        let is_number =
            |text: &str| text.starts_with(|it: char| it.is_ascii_digit() || it == '.') && text.parse::<f64>().is_ok();
        match token {
            "true" | "false" => Some("boolean"),
            _ if is_number(digits) && digits.bytes().all(|byte| byte.is_ascii_digit()) => Some("integer"),
            _ if is_number(digits) => Some(if digits.contains(['e', 'E']) { "double" } else { "decimal" }),
            _ => digits.strip_suffix(['f', 'F']).is_some_and(is_number).then_some("float"),
        }
    }

    pub fn is_at_literal(&self) -> bool {
        self.peek().starts_with('"') || self.bare_datatype().is_some()
    }

    pub fn literal(&mut self) -> Read<OwlLiteral> {
        let token = self.peek();
        if let Some(datatype) = self.bare_datatype() {
            self.advance(token.len());
            let literal = token.trim_end_matches(['f', 'F']).to_owned();
            return Ok(OwlLiteral::Datatype { literal, datatype_iri: self.iris.get(&format!("{XSD}{datatype}")) });
        } else if token.len() < 2 || !token.starts_with('"') {
            return self.expected("a literal");
        }
        self.advance(token.len());
        let mut characters = token[1..token.len() - 1].chars().peekable();
        let next = || match characters.next()? {
            '\\' => characters.next_if(|it| matches!(it, '\\' | '"' | '\'')).or(Some('\\')),
            other => Some(other),
        };
        let literal: String = std::iter::from_fn(next).collect();
        Ok(if let Some(lang) = self.peek().strip_prefix('@') {
            if !lang.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
                return self.expected("a language tag");
            }
            self.advance(1 + lang.len());
            OwlLiteral::Language { literal, lang: lang.to_owned() }
        } else if self.eat_sign("^^") {
            OwlLiteral::Datatype { literal, datatype_iri: self.name()? }
        } else {
            OwlLiteral::Simple { literal }
        })
    }

    /// `Annotations: …`, if it stands here.
    pub fn annotations(&mut self) -> Read<Annotations> {
        if !self.eat("Annotations:") {
            return Ok(Annotations::new());
        }
        self.nested(|it| it.separated(&[","], Self::annotation)).map(Annotations::from_iter)
    }

    pub fn annotation(&mut self) -> Read<Annotation> {
        let (ann, property) = (self.annotations()?, self.name()?);
        let value: AnnotationValue<Text> = match self.is_at_literal() {
            true => self.literal()?.into(),
            false => match self.individual()? {
                Individual::Named(name) => name.0.into(),
                Individual::Anonymous(name) => name.into(),
            },
        };
        Ok(Annotation { ann, ..model::annotation(property, value) })
    }
}
