//! The three dual pairs: signs, junctions and quantifiers. `!` gives the dual.

use std::ops::{Index, IndexMut, Not};

/// Whether something stands as it is or negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    Negative,
    Positive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Junction {
    Or,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Exists,
    Forall,
}

macro_rules! dual {
    ($pair:ident, $first:ident, $second:ident) => {
        impl Not for $pair {
            type Output = Self;

            fn not(self) -> Self {
                if self == Self::$first { Self::$second } else { Self::$first }
            }
        }

        impl $pair {
            /// What it becomes when a negation is pushed through it, if the sign is negative.
            pub fn under(self, sign: Sign) -> Self {
                if sign.is_positive() { self } else { !self }
            }
        }
    };
}

dual!(Sign, Negative, Positive);
dual!(Junction, Or, And);
dual!(Quantifier, Exists, Forall);

impl Sign {
    pub const BOTH: [Sign; 2] = [Sign::Negative, Sign::Positive];

    /// The sign with which an atom of this truth value is true.
    pub fn of(value: bool) -> Self {
        if value { Sign::Positive } else { Sign::Negative }
    }

    pub fn is_positive(self) -> bool {
        self == Sign::Positive
    }
}

/// A pair with an entry for each sign has the negative one first.
impl<T> Index<Sign> for [T; 2] {
    type Output = T;

    fn index(&self, sign: Sign) -> &T {
        &self[sign as usize]
    }
}

impl<T> IndexMut<Sign> for [T; 2] {
    fn index_mut(&mut self, sign: Sign) -> &mut T {
        &mut self[sign as usize]
    }
}

impl Junction {
    /// The truth value of the junction of no parts. A part with the other value decides it.
    pub fn unit(self) -> bool {
        self == Junction::And
    }

    /// The junction that a part with this truth value decides.
    pub fn decided_by(value: bool) -> Self {
        if value { Junction::Or } else { Junction::And }
    }

    /// The quantifier that distributes over it.
    pub fn quantifier(self) -> Quantifier {
        if self == Junction::And { Quantifier::Forall } else { Quantifier::Exists }
    }
}

impl Quantifier {
    /// The junction of its instances.
    pub fn junction(self) -> Junction {
        if self == Quantifier::Forall { Junction::And } else { Junction::Or }
    }
}
