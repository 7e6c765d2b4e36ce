//! A second reader for the ASCII formulas that wscan prints, written apart from its parser.

use std::collections::HashMap;

/// Names are positions in a [`Signature`].
#[derive(Clone, Debug)]
pub enum Term {
    /// The position of its binder, counted from the outside.
    Variable(usize),
    Apply(usize, Vec<Term>),
}

#[derive(Clone, Debug)]
pub enum Formula {
    Atom(usize, Vec<Term>),
    Equal(Term, Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Exists(Box<Formula>),
    ExistsPredicate(usize, Box<Formula>),
}

/// A predicate and its body, whose first variables are the arguments.
pub type Equation = (usize, Formula);

#[derive(Clone, Debug)]
pub struct Definition {
    /// Where the iteration starts; `None` for a `let`.
    pub start: Option<bool>,
    pub equations: Vec<Equation>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    pub name: String,
    pub arity: usize,
    pub is_predicate: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub symbols: Vec<Symbol>,
    positions: HashMap<String, usize>,
}

impl Signature {
    pub fn declare(&mut self, name: &str, arity: usize, is_predicate: bool) -> usize {
        let symbol = Symbol { name: name.to_owned(), arity, is_predicate };
        let position = *self.positions.entry(name.to_owned()).or_insert(self.symbols.len());
        if position == self.symbols.len() {
            self.symbols.push(symbol.clone());
        }
        assert_eq!(self.symbols[position], symbol, "one name for two symbols");
        position
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// Every variable must be bound, or be one of `variables`.
    pub fn formula(&mut self, text: &str, variables: &[String]) -> Formula {
        let mut reader = Reader { signature: self, tokens: tokens(text), at: 0, bound: variables.to_vec() };
        let formula = reader.formula();
        assert_eq!(reader.at, reader.tokens.len(), "text is left over in {text}");
        formula
    }

    pub fn definition(&mut self, text: &str) -> Definition {
        let (keyword, rest) = text.strip_suffix('.').and_then(|text| text.split_once(' ')).expect("a statement");
        let start = match keyword {
            "let" => None,
            "least" => Some(false),
            "greatest" => Some(true),
            _ => panic!("not a definition: {text}"),
        };
        let equation = |text: &str| {
            let (head, body) = text.split_once(":=").expect("an equation");
            let names: Vec<String> = tokens(head).into_iter().filter(|token| !"(,)".contains(token)).collect();
            (self.declare(&names[0], names.len() - 1, true), self.formula(body, &names[1..]))
        };
        Definition { start, equations: rest.split(';').map(equation).collect() }
    }
}

pub fn not(formula: Formula) -> Formula {
    Formula::Not(Box::new(formula))
}

fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        let word = text.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '\'')).unwrap_or(text.len());
        let operator = ["<->", "->", "!="].iter().find(|operator| text.starts_with(**operator));
        let length = match word {
            _ if text.is_empty() => return tokens,
            0 => operator.map_or(1, |operator| operator.len()),
            word => word,
        };
        tokens.push(text[..length].to_owned());
        text = &text[length..];
    }
}

struct Reader<'a> {
    signature: &'a mut Signature,
    tokens: Vec<String>,
    at: usize,
    bound: Vec<String>,
}

impl Reader<'_> {
    fn take(&mut self) -> String {
        self.at += 1;
        self.tokens[self.at - 1].clone()
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.tokens.get(self.at).is_some_and(|next| next == token);
        self.at += usize::from(is_next);
        is_next
    }

    fn separated<T>(&mut self, separator: &str, item: fn(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(separator) {
            items.push(item(self));
        }
        items
    }

    fn formula(&mut self) -> Formula {
        let left = self.implication();
        if self.eat("<->") { Formula::Iff(Box::new(left), Box::new(self.formula())) } else { left }
    }

    fn implication(&mut self) -> Formula {
        let conjunction = |reader: &mut Self| junction(reader.separated("&", Self::unary), Formula::And);
        let left = junction(self.separated("|", conjunction), Formula::Or);
        if self.eat("->") { Formula::Or(vec![not(left), self.implication()]) } else { left }
    }

    fn unary(&mut self) -> Formula {
        match self.take().as_str() {
            "~" => not(self.unary()),
            "true" => Formula::And(Vec::new()),
            "false" => Formula::Or(Vec::new()),
            "exists" => self.existential(|body| body),
            "forall" => not(self.existential(not)),
            "(" => {
                let inner = self.formula();
                assert!(self.eat(")"));
                inner
            }
            name => self.atom(name),
        }
    }

    /// A bound name is a predicate if it starts with a capital, as in the generated problems.
    fn existential(&mut self, around_body: fn(Formula) -> Formula) -> Formula {
        let names = self.separated(",", Self::take);
        assert!(self.eat(":"));
        let is_predicate = |name: &String| name.starts_with(char::is_uppercase);
        let outer = self.bound.len();
        self.bound.extend(names.iter().filter(|name| !is_predicate(name)).cloned());
        let body = around_body(self.formula());
        self.bound.truncate(outer);
        names.iter().rev().fold(body, |body, name| match self.signature.find(name) {
            Some(predicate) if is_predicate(name) => Formula::ExistsPredicate(predicate, Box::new(body)),
            None if is_predicate(name) => body,
            _ => Formula::Exists(Box::new(body)),
        })
    }

    fn atom(&mut self, name: &str) -> Formula {
        let arguments = self.arguments();
        let is_equal = self.eat("=");
        if !is_equal && !self.eat("!=") {
            return Formula::Atom(self.signature.declare(name, arguments.len(), true), arguments);
        }
        let equation = Formula::Equal(self.application(name, arguments), self.term());
        if is_equal { equation } else { not(equation) }
    }

    fn arguments(&mut self) -> Vec<Term> {
        if !self.eat("(") {
            return Vec::new();
        }
        let arguments = self.separated(",", Self::term);
        assert!(self.eat(")"));
        arguments
    }

    fn term(&mut self) -> Term {
        let (name, arguments) = (self.take(), self.arguments());
        self.application(&name, arguments)
    }

    fn application(&mut self, name: &str, arguments: Vec<Term>) -> Term {
        match self.bound.iter().rposition(|bound| bound == name) {
            Some(position) if arguments.is_empty() => Term::Variable(position),
            _ => Term::Apply(self.signature.declare(name, arguments.len(), false), arguments),
        }
    }
}

fn junction(mut parts: Vec<Formula>, join: fn(Vec<Formula>) -> Formula) -> Formula {
    if parts.len() == 1 { parts.remove(0) } else { join(parts) }
}
