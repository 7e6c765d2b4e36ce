//! The Knuth-Bendix order on terms, and its extension to literals.
//!
//! Every symbol and variable weighs 1. Newer symbols come later in the precedence.
//! `None` means that the order of the instances depends on the instance.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Literal, Store, Term, Var};

impl Store {
    pub fn compare_terms(&self, left: Term, right: Term) -> Option<Ordering> {
        if left == right {
            return Some(Ordering::Equal);
        }
        let order = match self.weight(left).cmp(&self.weight(right)) {
            Ordering::Equal if left.is_var() || right.is_var() => return None,
            Ordering::Equal if self.head(left) == self.head(right) => {
                let (&a, &b) = self.args(left).iter().zip(self.args(right)).find(|(a, b)| a != b)?;
                self.compare_terms(a, b)?
            }
            Ordering::Equal => self.head(left).cmp(&self.head(right)),
            order => order,
        };
        let (larger, smaller) = if order == Ordering::Greater { (left, right) } else { (right, left) };
        self.has_variables_of(larger, smaller).then_some(order)
    }

    pub fn is_greater(&self, left: Term, right: Term) -> bool {
        self.weight(left) >= self.weight(right) && self.compare_terms(left, right) == Some(Ordering::Greater)
    }

    /// Equations lie below other atoms. Among themselves, `s = t` counts as {s, t} and `s ≠ t` as {s, s, t, t}.
    pub fn is_greater_literal(&self, left: Literal, right: Literal) -> bool {
        let by_sign = !left.is_positive() && right.is_positive();
        match (self.sides(left.atom()), self.sides(right.atom())) {
            _ if left.atom() == right.atom() => by_sign,
            (None, None) => self.is_greater(left.atom(), right.atom()),
            (None, Some(_)) => true,
            (Some(_), None) => false,
            (Some((s, t)), Some((u, v))) => {
                let multiset = |a, b, literal: Literal| -> SmallVec<[Term; 4]> {
                    SmallVec::from_slice(&[a, b, a, b][..if literal.is_positive() { 2 } else { 4 }])
                };
                let (mut above, mut below) = (multiset(s, t, left), multiset(u, v, right));
                below.retain(|term| above.iter().position(|other| other == term).map(|i| above.remove(i)).is_none());
                !above.is_empty() && below.iter().all(|&low| above.iter().any(|&high| self.is_greater(high, low)))
            }
        }
    }

    /// Whether each variable occurs in `larger` at least as often as in `smaller`.
    fn has_variables_of(&self, larger: Term, smaller: Term) -> bool {
        let mut missing = SmallVec::<[Var; 16]>::new();
        self.each_variable(smaller, &mut |var| missing.push(var));
        if !missing.is_empty() {
            self.each_variable(larger, &mut |var| {
                if let Some(position) = missing.iter().position(|&other| other == var) {
                    missing.swap_remove(position);
                }
            });
        }
        missing.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::SymbolKind;

    #[test]
    fn associativity_is_oriented_and_commutativity_is_not() {
        let mut store = Store::new();
        let f = store.add_symbol("f", 2, SymbolKind::Function);
        let [x, y, z] = [0, 1, 2].map(|index| Var::numbered(index).term());
        let [xy, yx, yz] = [[x, y], [y, x], [y, z]].map(|arguments| store.apply(f, &arguments));
        let (left, right) = (store.apply(f, &[xy, z]), store.apply(f, &[x, yz]));
        assert_eq!(store.compare_terms(left, right), Some(Ordering::Greater));
        assert_eq!(store.compare_terms(x, xy), Some(Ordering::Less));
        assert_eq!(store.compare_terms(xy, yx), None);
        assert_eq!(store.compare_terms(xy, z), None);
    }
}
