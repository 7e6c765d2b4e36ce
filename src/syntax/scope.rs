//! Settles, in one pass over a statement, what each name refers to and the polarity of each formula.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::tree::{NEGATIVE, NONE, POSITIVE, Raw};
use super::{Kind, MAX_VARIABLES, SpanDiagnostic, code, is_variable_name};

/// A name that is local to the statement.
struct Local<'a> {
    name: Cow<'a, str>,
    /// The node that introduces it.
    node: usize,
    /// The first node outside its scope.
    end: usize,
    role: NameRole,
}

#[derive(Clone, Copy, PartialEq)]
enum NameRole {
    Unused,
    Variable,
    Predicate(usize),
}

struct Resolver<'a, 'n> {
    text: &'a str,
    nodes: &'n mut [Raw],
    bound: SmallVec<[Local<'a>; 8]>,
    /// Free variables and modal letters.
    free: SmallVec<[Local<'a>; 8]>,
    error: Option<SpanDiagnostic>,
}

/// Sets the binder and polarity of nodes, and tells variables from constants and bound predicates from bound
/// variables. Gives the first error.
pub(super) fn resolve(text: &str, nodes: &mut [Raw], is_tptp: bool) -> Option<SpanDiagnostic> {
    nodes[0].flags |= POSITIVE;
    let mut resolver = Resolver { text, nodes, bound: SmallVec::new(), free: SmallVec::new(), error: None };
    for index in 1..resolver.nodes.len() {
        while resolver.bound.last().is_some_and(|local| local.end <= index) {
            resolver.bound.pop();
        }
        resolver.nodes[index].flags |= polarity(resolver.nodes, index);
        match resolver.nodes[index].kind {
            Kind::Equation => resolver.free.clear(),
            Kind::Binder | Kind::PredicateBinder => resolver.bind(index),
            Kind::Variable => resolver.term(index),
            Kind::Function if !is_tptp => resolver.term(index),
            Kind::Atom | Kind::Letter if !is_tptp => resolver.predicate(index),
            Kind::Atom if text.as_bytes()[resolver.nodes[index].start as usize].is_ascii_uppercase() => {
                resolver.predicate(index);
                if resolver.nodes[index].binder == NONE {
                    resolver.fail(index, "scope", "is a variable, but no quantifier binds it as a predicate");
                }
            }
            _ => {}
        }
        if resolver.bound.len() + resolver.free.len() > MAX_VARIABLES {
            let message = format!("more than the limit of {MAX_VARIABLES} variables are in scope here");
            return Some(SpanDiagnostic::error("limit", resolver.nodes[index].name_span(), message));
        }
    }
    resolver.error
}

fn polarity(nodes: &[Raw], index: usize) -> u8 {
    let parent = nodes[index].parent as usize;
    let (same, is_first) = (nodes[parent].flags & (POSITIVE | NEGATIVE), index == parent + 1);
    let flipped = (same & POSITIVE) << 1 | same >> 1;
    match nodes[parent].kind {
        Kind::Not | Kind::Nor | Kind::Nand => flipped,
        Kind::Implies if is_first => flipped,
        Kind::ImpliedBy if !is_first => flipped,
        Kind::Iff | Kind::Xor => POSITIVE | NEGATIVE,
        _ => same,
    }
}

impl<'a> Resolver<'a, '_> {
    fn fail(&mut self, index: usize, error_code: &'static str, complaint: &str) {
        let node = &self.nodes[index];
        let message = || format!("{} {complaint}", code(&node.name(self.text)));
        self.error.get_or_insert_with(|| SpanDiagnostic::error(error_code, node.name_span(), message()));
    }

    fn bind(&mut self, index: usize) {
        let (name, parent) = (self.nodes[index].name(self.text), self.nodes[index].parent as usize);
        let is_parameter = self.nodes[parent].kind == Kind::Defined;
        if is_parameter && self.bound.iter().any(|local| local.name == name) {
            self.fail(index, "scope", "is already a parameter; parameters must differ");
        }
        let scope = if is_parameter { self.nodes[parent].parent as usize } else { parent };
        let sorts = self.nodes[index].size as usize - 1;
        let role = match self.nodes[index].kind {
            Kind::PredicateBinder => NameRole::Predicate(sorts.saturating_sub(1)),
            _ if is_parameter || sorts > 0 => NameRole::Variable,
            _ => NameRole::Unused,
        };
        self.bound.push(Local { name, node: index, end: scope + self.nodes[scope].size as usize, role });
        self.nodes[index].binder = index as u32;
    }

    fn is_quoted(&self, index: usize) -> bool {
        self.text.as_bytes()[self.nodes[index].start as usize] == b'\''
    }

    fn term(&mut self, index: usize) {
        let (node, is_quoted) = (self.nodes[index], self.is_quoted(index));
        let name = node.name(self.text);
        // Quotes make a constant, so `'x'` is not captured by `forall x`.
        let binds = |local: &Local<'_>| local.name == name && (!is_quoted || self.is_quoted(local.node));
        match self.bound.iter().rposition(binds) {
            _ if node.kind == Kind::Variable && node.size > 1 => self.fail(index, "kind", "is used as a function"),
            Some(_) if node.size > 1 => {
                self.fail(
                    index,
                    "scope",
                    "is bound, and used as a function; only variables and predicates can be bound",
                );
            }
            Some(position) => {
                self.nodes[index].kind = Kind::Variable;
                self.refer(index, position, NameRole::Variable);
            }
            None if node.kind == Kind::Variable || (node.size == 1 && !is_quoted && is_variable_name(&name)) => {
                self.nodes[index].kind = Kind::Variable;
                self.refer_to_free(index, name);
            }
            None => {}
        }
    }

    fn predicate(&mut self, index: usize) {
        let node = self.nodes[index];
        if self.bound.is_empty() && node.kind == Kind::Atom {
            return;
        }
        let name = node.name(self.text);
        match self.bound.iter().rposition(|local| local.name == name) {
            Some(position) => {
                let arguments = self.nodes[index + 1..index + node.size as usize].iter();
                let arity = arguments.filter(|below| below.parent as usize == index).count();
                self.refer(index, position, NameRole::Predicate(arity));
            }
            None if node.kind == Kind::Letter => self.refer_to_free(index, name),
            None => {}
        }
    }

    fn refer(&mut self, index: usize, position: usize, role: NameRole) {
        let local = &mut self.bound[position];
        self.nodes[index].binder = local.node as u32;
        match (local.role, role) {
            (NameRole::Unused, _) => {
                local.role = role;
                if role != NameRole::Variable {
                    self.nodes[local.node].kind = Kind::PredicateBinder;
                }
            }
            (known, _) if known == role => {}
            (NameRole::Predicate(known), NameRole::Predicate(arity)) => {
                self.fail(index, "arity", &format!("has arity {arity} here, but arity {known} where it is first used"));
            }
            _ => self.fail(index, "kind", "is bound, and used both as a variable and as a predicate"),
        }
    }

    fn refer_to_free(&mut self, index: usize, name: Cow<'a, str>) {
        let first = self.free.iter().find(|local| local.name == name).map(|local| local.node);
        if first.is_none() {
            self.free.push(Local { name, node: index, end: usize::MAX, role: NameRole::Variable });
        }
        self.nodes[index].binder = first.unwrap_or(index) as u32;
    }
}
