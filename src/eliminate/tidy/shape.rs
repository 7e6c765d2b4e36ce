//! What the shape of formulas says about the use of tidying them.

use smallvec::SmallVec;

use crate::calculus::{Derivation, Inference, Step};
use crate::logic::{Definition, Formula, Junction, Node, Quantifier, Sign, Store, Style, Symbol};
use crate::prove::Hypotheses;

/// Guessing reads its formulas many times, so for more symbols than this its work would end before the first guess.
pub const MOST_SYMBOLS: u64 = 8000;

/// Whether the prover is likely to find what rewriting does not, within the work that it has. Routine steps on plain
/// implications only chain them, and leave nothing to be found but subsumption.
pub fn invites_guesses(store: &Store, derivation: &Derivation, hypotheses: &Hypotheses) -> bool {
    let given = derivation.members[..derivation.given].iter().map(|member| member.formula);
    let mut formulas = given.chain(hypotheses.near().iter().copied());
    let is_routine = |step: &Step| !matches!(step.inference, Inference::Route(_) | Inference::InnerBlock(_));
    derivation.given as u64 <= MOST_SYMBOLS
        && formulas.clone().map(|formula| u64::from(store.size(formula))).sum::<u64>() <= MOST_SYMBOLS
        && (hypotheses.has_assumption
            || !derivation.steps.iter().all(is_routine)
            || !formulas.all(|f| is_plain(store, f)))
}

/// Whether a formula is a universal one over different predicates, without equations and equivalences.
fn is_plain(store: &Store, formula: Formula) -> bool {
    let (mut seen, mut is_plain) = (SmallVec::<[Symbol; 8]>::from_slice(&[Symbol::EQUALITY]), true);
    store.each_atom(formula, &mut |atom| {
        is_plain = is_plain && !seen.contains(&store.head(atom));
        seen.push(store.head(atom));
    });
    let is_complex = |node: Node<'_>| matches!(node, Node::Iff(..) | Node::Forall(..) | Node::Exists(..));
    is_plain && !has(store, store.prefix(Quantifier::Forall, formula).1, &is_complex)
}

/// Whether the formula or a subformula passes the test.
pub fn has(store: &Store, formula: Formula, test: &impl Fn(Node<'_>) -> bool) -> bool {
    test(store.node(formula)) || store.node(formula).any_child(|child| has(store, child, test))
}

pub fn negates_compound(store: &Store, formula: Formula) -> bool {
    match store.node(formula) {
        Node::Not(_) => store.as_literal(formula).is_none(),
        node => node.any_child(|child| negates_compound(store, child)),
    }
}

pub fn is_clause(store: &Store, formula: Formula) -> bool {
    let matrix = store.prefix(Quantifier::Forall, formula).1;
    let parts: SmallVec<[Formula; 8]> = store.parts(Junction::Or, matrix);
    parts.iter().all(|&part| store.as_literal(part).is_some())
}

/// The body of a witness or a definition, as a person would write it.
pub fn readable_body(store: &mut Store, body: Formula) -> Formula {
    let may_change = |node: Node<'_>| match node {
        Node::Or(parts) => parts.iter().any(|&part| !matches!(store.node(part), Node::Atom(_))),
        Node::Not(body) => !matches!(store.node(body), Node::Atom(_)),
        Node::Atom(atom) => store.sides(atom).is_some(),
        _ => false,
    };
    if store.as_literal(body).is_some() || !has(store, body, &may_change) {
        return body;
    }
    let normal = if negates_compound(store, body) { store.miniscoped(body, Sign::Positive) } else { body };
    let normal = if store.size(normal) <= store.size(body) + 1 { normal } else { body };
    store.readable(normal, Style::WITNESS)
}

pub fn readable_definitions(store: &mut Store, definitions: &mut [Definition]) {
    for equation in definitions.iter_mut().flat_map(|definition| &mut definition.equations) {
        equation.body = readable_body(store, equation.body);
    }
}
