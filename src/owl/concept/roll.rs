//! From a formula back to a concept, where its variables are linked as a tree.
//!
//! `∀y ∀z (¬r(y, z) ∨ ¬s(z, x) ∨ A(y))` is a tree with the root x, and rolls up to `∀s⁻.∀r⁻.A`.

use smallvec::SmallVec;

use super::{Atom, Concept, Inclusion, Role};
use crate::logic::{Formula, Junction, Node, Quantifier, Sign, Store, Symbol, Term, Var, signed_parts};

/// The most ways in which one block of quantifiers is distributed over its body.
const MOST_BRANCHES: usize = 4096;

/// What a binary predicate stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Role(Role),
    /// From an individual to each set of its successors that has one more than so many members.
    Sets(Role, u32),
    /// From such a set to its members.
    Member,
}

pub trait Symbols {
    /// For an atom with one variable.
    fn atom(&mut self, store: &Store, atom: Term) -> Option<Atom>;
    fn link(&mut self, store: &Store, predicate: Symbol) -> Option<Link>;
}

/// The concept of those values of its one free variable that make the formula true.
pub fn roll(store: &Store, formula: Formula, symbols: &mut impl Symbols) -> Option<Concept> {
    Roller { store, symbols, branches: 0 }.concept(formula, Sign::Positive)
}

/// Inclusions that together say what a closed formula does.
pub fn roll_closed(store: &Store, formula: Formula, symbols: &mut impl Symbols) -> Option<Vec<Inclusion>> {
    let mut roller = Roller { store, symbols, branches: 0 };
    let everywhere = |concept| Some(vec![Inclusion::Sub(Concept::TOP, concept)]);
    match store.node(formula) {
        Node::True | Node::False => everywhere(roller.concept(formula, Sign::Positive)?),
        Node::And(parts) => {
            let each: Option<Vec<_>> = parts.iter().map(|&part| roll_closed(store, part, symbols)).collect();
            each.map(|each| each.concat())
        }
        Node::Forall(_, body) => match store.node(body) {
            Node::Iff(a, b) => Some(vec![Inclusion::Equivalent(
                roller.concept(a, Sign::Positive)?,
                roller.concept(b, Sign::Positive)?,
            )]),
            _ => everywhere(roller.concept(body, Sign::Positive)?),
        },
        Node::Not(inner) => match store.node(inner) {
            Node::Exists(_, body) => everywhere(roller.concept(body, Sign::Negative)?),
            _ => None,
        },
        _ => None,
    }
}

struct Roller<'a, S> {
    store: &'a Store,
    symbols: &'a mut S,
    branches: usize,
}

/// The variables in scope with their nodes, innermost last.
type Binders = SmallVec<[(Var, usize); 4]>;

/// A disjunction under universal quantifiers. Node 0 is the free variable.
#[derive(Clone, Default)]
struct QuantifiedClause {
    open: Vec<(Formula, Sign, Binders)>,
    /// For each node, the disjuncts that are about it alone.
    labels: Vec<Vec<(Formula, Sign)>>,
    /// The negative literals with two variables.
    edges: Vec<(usize, Link, usize)>,
}

impl<S: Symbols> Roller<'_, S> {
    /// For the formula if `positive`, and else for its negation.
    fn concept(&mut self, formula: Formula, positive: Sign) -> Option<Concept> {
        let store = self.store;
        match store.node(formula) {
            Node::True | Node::False if Sign::of(formula == Formula::TRUE) == positive => Some(Concept::TOP),
            Node::True | Node::False => Some(Concept::BOTTOM),
            _ if store.free_variables(formula).len() != 1 => None,
            Node::Atom(atom) => {
                self.symbols.atom(store, atom).map(if positive.is_positive() { Concept::Is } else { Concept::Not })
            }
            Node::Not(body) => self.concept(body, !positive),
            Node::Iff(a, b) => {
                let (a, b) = (self.concept(a, Sign::Positive)?, self.concept(b, positive)?);
                Some(Concept::and([Concept::or([a.negated(), b.clone()]), Concept::or([a, b.negated()])]))
            }
            node @ (Node::Forall(..) | Node::Exists(..)) => {
                // An existential block is the negation of a universal one.
                let sign = Sign::of(node.quantifier() == Quantifier::Forall);
                let scope = Binders::from_slice(&[(store.free_variables(formula)[0], 0)]);
                let mut block = QuantifiedClause { labels: vec![Vec::new()], ..QuantifiedClause::default() };
                block.bind(store, formula, sign, scope);
                let universal = self.block(block)?;
                Some(if sign == positive { universal } else { universal.negated() })
            }
            node => {
                let (junction, parts) = signed_parts(node, positive)?;
                let parts: Vec<_> =
                    parts.iter().map(|&(part, sign)| self.concept(part, sign)).collect::<Option<_>>()?;
                Some(if junction == Junction::And { Concept::and(parts) } else { Concept::or(parts) })
            }
        }
    }

    fn block(&mut self, mut block: QuantifiedClause) -> Option<Concept> {
        let store = self.store;
        while let Some((formula, sign, scope)) = block.open.pop() {
            let node_of = |var: Var| scope.iter().rev().find(|entry| entry.0 == var).map(|entry| entry.1);
            if let [only] = store.free_variables(formula) {
                block.labels[node_of(*only)?].push((formula, sign));
                continue;
            }
            match store.node(formula) {
                Node::Not(body) => block.open.push((body, !sign, scope)),
                Node::Forall(..) if sign.is_positive() => block.bind(store, formula, sign, scope),
                Node::Exists(..) if !sign.is_positive() => block.bind(store, formula, sign, scope),
                Node::Atom(atom) if !sign.is_positive() => {
                    let &[from, to] = store.args(atom) else { return None };
                    let link = self.symbols.link(store, store.head(atom))?;
                    block.edges.push((node_of(from.as_var()?)?, link, node_of(to.as_var()?)?));
                }
                node => {
                    let (junction, parts) = signed_parts(node, sign)?;
                    let parts = parts.iter().map(|&(part, sign)| (part, sign, scope.clone()));
                    if junction == Junction::Or {
                        block.open.extend(parts);
                        continue;
                    }
                    let branches = parts.map(|part| {
                        self.branches += 1;
                        let mut branch = block.clone();
                        branch.open.push(part);
                        if self.branches > MOST_BRANCHES { None } else { self.block(branch) }
                    });
                    return branches.collect::<Option<Vec<_>>>().map(Concept::and);
                }
            }
        }
        let mut seen = vec![false; block.labels.len()];
        let concept = self.tree(&block, 0, None, &mut seen)?;
        let is_unused =
            |node: usize| block.labels[node].is_empty() && block.edges.iter().all(|it| it.0 != node && it.2 != node);
        (0..seen.len()).all(|node| seen[node] || is_unused(node)).then_some(concept)
    }

    /// The disjunction at a node, which was reached along the edge `from`.
    fn tree(
        &mut self,
        block: &QuantifiedClause,
        node: usize,
        from: Option<usize>,
        seen: &mut [bool],
    ) -> Option<Concept> {
        if std::mem::replace(&mut seen[node], true) {
            return None;
        }
        let labels = block.labels[node].iter().map(|&(formula, sign)| self.concept(formula, sign));
        let mut disjuncts: Vec<Concept> = labels.collect::<Option<_>>()?;
        for (position, &(start, link, end)) in block.edges.iter().enumerate().filter(|edge| Some(edge.0) != from) {
            let mut below = |next| self.tree(block, next, Some(position), seen);
            disjuncts.push(match link {
                _ if start != node && end != node => continue,
                Link::Role(role) if start == node => Concept::all(role, 0, below(end)?),
                Link::Role(role) => Concept::all(role.inverse(), 0, below(start)?),
                Link::Member if start == node => Concept::all(MEMBER, 0, below(end)?),
                Link::Sets(role, but) if start == node => Concept::all(role, but, some_member(below(end)?)?),
                _ => return None,
            });
        }
        Some(Concept::or(disjuncts))
    }
}

/// Stands in a concept only until the set that it starts from is read.
const MEMBER: Role = Role { property: u32::MAX, is_inverse: false };

/// C, for a concept which says of a set that some member is in C.
fn some_member(of_set: Concept) -> Option<Concept> {
    match of_set {
        _ if of_set == Concept::TOP => Some(of_set),
        Concept::Some(MEMBER, 0, filler) => Some(*filler),
        Concept::Or(parts) => parts.into_iter().map(some_member).collect::<Option<Vec<_>>>().map(Concept::or),
        _ => None,
    }
}

impl QuantifiedClause {
    /// Opens a quantifier that is universal under its sign.
    fn bind(&mut self, store: &Store, formula: Formula, sign: Sign, mut scope: Binders) {
        if let Node::Forall(var, body) | Node::Exists(var, body) = store.node(formula) {
            scope.push((var, self.labels.len()));
            self.labels.push(Vec::new());
            self.open.push((body, sign, scope));
        }
    }
}
