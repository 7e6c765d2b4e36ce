//! Truth tables, which confirm in a microsecond that a witness is what its definition says.

use smallvec::SmallVec;

use crate::logic::{Equation, Formula, Node, Quantifier, Store, Symbol};

/// The columns of the truth table of six propositions.
pub const COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];
/// The most propositions, and the most symbols, of a formula that is tried.
const MOST_LEAVES: usize = 10;
const MOST_SYMBOLS: u32 = 200;
/// How many predicates may be replaced by their definitions.
const UNFOLDINGS: usize = 2;

type Propositions = SmallVec<[Formula; MOST_LEAVES]>;

/// Whether the matrix of a formula is a tautology, as it stands or with its latest `let`s unfolded. `definition` gives
/// a `let` with its position. Atoms and quantified subformulas count as propositions, so such a formula is valid
/// wherever the definitions hold.
pub fn is_tautology<'a>(
    store: &mut Store,
    formula: Formula,
    definition: &dyn Fn(Symbol) -> Option<(usize, &'a Equation)>,
) -> bool {
    let (mut matrix, mut unfoldings) = (store.prefix(Quantifier::Forall, formula).1, 0..UNFOLDINGS);
    while store.size(matrix) <= MOST_SYMBOLS {
        let (mut leaves, mut block) = (Propositions::new(), 0);
        while table(store, matrix, block, &mut leaves) == Some(!0) {
            block += 1;
            if block >= 1 << leaves.len().saturating_sub(COLUMNS.len()) {
                return true;
            }
        }
        let defined = leaves.iter().filter_map(|&leaf| definition(store.predicate(store.as_literal(leaf)?)));
        let Some((_, (_, latest))) = unfoldings.next().zip(defined.max_by_key(|found| found.0)) else { break };
        matrix = store.expand_all(matrix, std::slice::from_ref(latest));
    }
    false
}

/// Sixty-four rows of the truth table. The bits of `block` are the values of the propositions past the sixth.
fn table(store: &Store, formula: Formula, block: usize, leaves: &mut Propositions) -> Option<u64> {
    let mut of = |part| table(store, part, block, leaves);
    Some(match store.node(formula) {
        Node::True => !0,
        Node::False => 0,
        Node::Not(body) => !of(body)?,
        Node::And(parts) => parts.iter().try_fold(!0, |all, &part| Some(all & of(part)?))?,
        Node::Or(parts) => parts.iter().try_fold(0, |any, &part| Some(any | of(part)?))?,
        Node::Implies(a, b) => !of(a)? | of(b)?,
        Node::Iff(a, b) => !(of(a)? ^ of(b)?),
        _ => {
            leaves.extend((!leaves.contains(&formula)).then_some(formula));
            let place = leaves.iter().take(MOST_LEAVES).position(|&leaf| leaf == formula)?;
            COLUMNS
                .get(place)
                .copied()
                .unwrap_or_else(|| if block >> (place - COLUMNS.len()) & 1 == 1 { !0 } else { 0 })
        }
    })
}
