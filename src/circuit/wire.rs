//! The edges of an and-inverter graph.

use std::ops::Not;

/// A node or its negation, numbered as in AIGER.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    pub const FALSE: Wire = Wire(0);
    pub const TRUE: Wire = Wire(1);

    pub fn of(node: usize) -> Wire {
        Wire((node as u32) << 1)
    }

    pub fn constant(value: bool) -> Wire {
        Wire(value.into())
    }

    pub fn node(self) -> usize {
        self.code() >> 1
    }

    pub fn code(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_constant(self) -> bool {
        self.node() == 0
    }

    pub fn negated_if(self, condition: bool) -> Wire {
        Wire(self.0 ^ u32::from(condition))
    }

    /// What the wire becomes when each node becomes its entry of `images`.
    pub fn under(self, images: &[Wire]) -> Wire {
        images[self.node()].negated_if(self.is_negated())
    }

    /// The wire's value in 64 assignments at once, given each node's.
    pub fn lanes(self, values: &[u64]) -> u64 {
        if self.is_negated() { !values[self.node()] } else { values[self.node()] }
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

/// `[condition, high, low]`, if the wire is a choice between two others by a third.
pub fn as_choice(wire: Wire, operands: impl Fn(Wire) -> Option<[Wire; 2]>) -> Option<[Wire; 3]> {
    let [left, right] = operands(wire).filter(|both| both.iter().all(|operand| operand.is_negated()))?;
    let ([a, b], [c, d]) = (operands(left)?, operands(right)?);
    let arms = [(a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)];
    let (condition, high, _, low) = arms.into_iter().find(|(one, _, other, _)| *one == !*other)?;
    Some([condition, high.negated_if(!wire.is_negated()), low.negated_if(!wire.is_negated())])
}
