//! Writes circuits as formulas, with `let` definitions that keep them of the circuit's size.

use super::cone::Cone;
use super::wire::Wire;
use crate::logic::{Equation, Formula, Store, Symbol};

/// A shared gate gets a name if that saves more symbols than this. Fewer are easier to read in place.
const WORTH_A_NAME: u32 = 12;
/// A gate gets a name when its formula is nested deeper than this.
const DEEPEST: u32 = 10;

/// The definitions, and a formula for each root. `name` gives a new proposition.
pub fn write(
    store: &mut Store,
    cone: &Cone,
    leaves: &[Formula],
    name: &mut dyn FnMut(&mut Store) -> Symbol,
) -> (Vec<Equation>, Vec<Formula>) {
    let gates = cone.wide_gates();
    let mut uses = vec![0_u32; cone.nodes.len()];
    let mut signs = vec![0_i32; cone.nodes.len()];
    for wire in gates.iter().flat_map(|(_, operands)| operands).chain(&cone.roots) {
        uses[wire.node()] += 1;
        signs[wire.node()] += if wire.is_negated() { -1 } else { 1 };
    }
    // A choice that is no parity is written with its condition twice.
    for [condition, high, low] in gates.iter().filter_map(|&(gate, _)| cone.as_choice(gate)) {
        uses[condition.node()] += u32::from(high != !low);
    }
    // For each wire's code, its formula with negations on leaves only.
    let mut formulas = vec![Formula::FALSE, Formula::TRUE];
    formulas.extend(leaves.iter().flat_map(|&leaf| [leaf, store.not(leaf)]));
    formulas.resize(2 * cone.nodes.len(), Formula::FALSE);
    let mut depths = vec![0; cone.nodes.len()];
    let mut definitions = Vec::new();
    for (gate, mut operands) in gates {
        let choice = cone.as_choice(gate);
        operands.sort_unstable();
        depths[gate.node()] = 1 + operands.iter().map(|operand| depths[operand.node()]).max().unwrap_or(0);
        let parts = |is_negated| Vec::from_iter(operands.iter().map(|o| formulas[o.negated_if(is_negated).code()]));
        let mut both = match choice {
            Some([condition, high, low]) => {
                [[high, low], [!high, !low]].map(|[high, low]| write_choice(store, &formulas, [condition, high, low]))
            }
            None => [store.and(&parts(false)), store.or(&parts(true))],
        };
        let saved = store.size(both[0]).saturating_sub(1).saturating_mul(uses[gate.node()] - 1);
        if saved > WORTH_A_NAME || depths[gate.node()] > DEEPEST {
            let named = usize::from(signs[gate.node()] < 0);
            let predicate = name(store);
            definitions.push(Equation { predicate, variables: Default::default(), body: both[named] });
            both[named] = store.atom(predicate, &[]);
            both[1 - named] = store.not(both[named]);
            depths[gate.node()] = 0;
        }
        formulas[gate.code()..][..2].copy_from_slice(&both);
    }
    (definitions, cone.roots.iter().map(|root| formulas[root.code()]).collect())
}

fn write_choice(store: &mut Store, formulas: &[Formula], [condition, high, low]: [Wire; 3]) -> Formula {
    let of = |wire: Wire| formulas[wire.code()];
    if high == !low {
        let (first, second) = (condition.min(high), condition.max(high));
        return store.iff(of(Wire::of(first.node())), of(second.negated_if(first.is_negated())));
    }
    let cases = [store.and(&[of(condition), of(high)]), store.and(&[of(!condition), of(low)])];
    store.or(&cases)
}
