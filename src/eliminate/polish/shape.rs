//! What the shape of formulas says about the use of polishing them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Definition, Formula, Node, Store, Style, Symbol};

/// Guessing reads its formulas many times, so for more symbols than this its work would end before the first guess.
const MOST_SYMBOLS: u64 = 8000;

/// Whether the prover could find anything in the formulas that rewriting does not, within the work that it has.
/// It needs an equation, a predicate twice in a formula, or one with both signs that is not `eliminated`.
pub fn invites_guesses(store: &Store, formulas: &[Formula], eliminated: &[Symbol]) -> bool {
    if formulas.len() as u64 > MOST_SYMBOLS || store.total_size(formulas) > MOST_SYMBOLS {
        return false;
    }
    let mut seen = FxHashMap::<Symbol, ([bool; 2], usize)>::default();
    let mut invites = false;
    for (position, &formula) in formulas.iter().enumerate() {
        store.each_occurrence(formula, &mut |predicate, own| {
            let (signs, last) = seen.entry(predicate).or_insert(([false; 2], usize::MAX));
            *signs = [signs[0] | own[0], signs[1] | own[1]];
            invites = invites
                || predicate == Symbol::EQUALITY
                || std::mem::replace(last, position) == position
                || *signs == [true; 2] && !eliminated.contains(&predicate);
        });
    }
    invites
}

pub fn negates_compound(store: &Store, formula: Formula) -> bool {
    match store.node(formula) {
        Node::Not(_) => store.as_literal(formula).is_none(),
        node => node.any_child(|child| negates_compound(store, child)),
    }
}

pub fn is_clause(store: &Store, formula: Formula) -> bool {
    let matrix = store.prefix(true, formula).1;
    let parts: SmallVec<[Formula; 8]> = store.parts(false, matrix);
    parts.iter().all(|&part| store.as_literal(part).is_some())
}

/// The body of a witness or a definition, as a person would write it.
pub fn readable_body(store: &mut Store, body: Formula) -> Formula {
    if store.as_literal(body).is_some() {
        return body;
    }
    let normal = if negates_compound(store, body) { store.miniscoped(body, true) } else { body };
    let normal = if store.size(normal) <= store.size(body) + 1 { normal } else { body };
    store.readable(normal, Style::WITNESS)
}

pub fn readable_definitions(store: &mut Store, definitions: &mut [Definition]) {
    for equation in definitions.iter_mut().flat_map(|definition| &mut definition.equations) {
        equation.body = readable_body(store, equation.body);
    }
}
