//! Splits formulas into parts: sets of eliminated predicates that occur together, with their formulas.

use crate::logic::{Formula, Store, Symbol, SymbolMap};

const NONE: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub struct Part {
    pub predicates: Vec<Symbol>,
    /// Positions among the formulas, in ascending order.
    pub formulas: Vec<usize>,
}

/// The parts in order of their first formulas. A second-order formula without one of the predicates is a part too.
/// All other formulas are context, and predicates that do not occur are in no part.
pub fn parts(store: &Store, formulas: &[Formula], predicates: &[Symbol]) -> Vec<Part> {
    let slots: SymbolMap<Option<u32>> =
        predicates.iter().zip(0..).map(|(&predicate, slot)| (predicate, Some(slot))).collect();
    let mut parent = Vec::from_iter(0..predicates.len());
    let mut firsts = Vec::with_capacity(formulas.len());
    for &formula in formulas {
        let mut first = NONE;
        store.each_atom(formula, &mut |atom| {
            if let Some(slot) = slots.get(store.head(atom)) {
                let found = root(&mut parent, slot as usize);
                first = if first == NONE { found } else { first };
                parent[found] = first;
            }
        });
        firsts.push(first);
    }
    let (mut parts, mut part_of) = (Vec::<Part>::new(), vec![NONE; parent.len()]);
    for (position, first) in firsts.into_iter().enumerate() {
        if first != NONE {
            let place = &mut part_of[root(&mut parent, first)];
            *place = (*place).min(parts.len());
            parts.resize_with(parts.len().max(*place + 1), Part::default);
            parts[*place].formulas.push(position);
        } else if store.is_second_order(formulas[position]) {
            parts.push(Part { predicates: Vec::new(), formulas: vec![position] });
        }
    }
    for (slot, &predicate) in predicates.iter().enumerate() {
        if let Some(part) = parts.get_mut(part_of[root(&mut parent, slot)]) {
            part.predicates.push(predicate);
        }
    }
    parts
}

fn root(parent: &mut [usize], mut index: usize) -> usize {
    while parent[index] != index {
        parent[index] = parent[parent[index]];
        index = parent[index];
    }
    index
}
