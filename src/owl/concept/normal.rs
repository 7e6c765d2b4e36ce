//! Concepts, kept in their normal form by their constructors.

/// In a longer junction, parts are not compared with each other.
const MOST_COMPARED: usize = 48;

/// A class or an opaque expression, by its number in a [`super::Lexicon`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    pub property: u32,
    pub is_inverse: bool,
}

impl Role {
    pub fn inverse(self) -> Role {
        Role { is_inverse: !self.is_inverse, ..self }
    }
}

/// The parts of a junction are sorted. `Some` and `All` are dual, and both are monotone in their filler.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Concept {
    Is(Atom),
    Not(Atom),
    /// More than so many successors are in the filler.
    Some(Role, u32, Box<Concept>),
    /// All but so many successors are in the filler.
    All(Role, u32, Box<Concept>),
    And(Vec<Concept>),
    Or(Vec<Concept>),
}

use Concept::{All, And, Is, Not, Or};

impl Concept {
    pub const TOP: Concept = And(Vec::new());
    pub const BOTTOM: Concept = Or(Vec::new());

    pub fn some(role: Role, beyond: u32, filler: Concept) -> Concept {
        if filler == Self::BOTTOM { filler } else { Concept::Some(role, beyond, filler.into()) }
    }

    pub fn all(role: Role, but: u32, filler: Concept) -> Concept {
        if filler == Self::TOP { filler } else { All(role, but, filler.into()) }
    }

    pub fn and(parts: impl IntoIterator<Item = Concept>) -> Concept {
        junction(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Concept>) -> Concept {
        junction(false, parts)
    }

    pub fn disjuncts(self) -> Vec<Concept> {
        if let Or(parts) = self { parts } else { vec![self] }
    }

    pub fn negated(&self) -> Concept {
        let each = |parts: &[Concept]| {
            let mut parts: Vec<Concept> = parts.iter().map(Concept::negated).collect();
            parts.sort_unstable();
            parts
        };
        match self {
            Is(atom) => Not(*atom),
            Not(atom) => Is(*atom),
            Concept::Some(role, count, filler) => All(*role, *count, filler.negated().into()),
            All(role, count, filler) => Concept::Some(*role, *count, filler.negated().into()),
            And(parts) => Or(each(parts)),
            Or(parts) => And(each(parts)),
        }
    }

    /// Whether the shapes alone show that every instance of this is one of `other`.
    pub fn implies(&self, other: &Concept) -> bool {
        self.implies_within(other, &mut 2000)
    }

    fn implies_within(&self, other: &Concept, work: &mut u32) -> bool {
        *work = work.saturating_sub(1);
        match (self, other) {
            _ if *work == 0 => false,
            (Is(a), Is(b)) | (Not(a), Not(b)) => a == b,
            (_, And(parts)) => parts.iter().all(|part| self.implies_within(part, work)),
            (Or(parts), _) => parts.iter().all(|part| part.implies_within(other, work)),
            (And(parts), _) if parts.iter().any(|part| part.implies_within(other, work)) => true,
            (_, Or(parts)) => parts.iter().any(|part| self.implies_within(part, work)),
            (Concept::Some(r, m, a), Concept::Some(s, n, b)) => r == s && m >= n && a.implies_within(b, work),
            (All(r, m, a), All(s, n, b)) => r == s && m <= n && a.implies_within(b, work),
            _ => false,
        }
    }

    pub fn parts(&self) -> &[Concept] {
        match self {
            Is(_) | Not(_) => &[],
            Concept::Some(_, _, filler) | All(_, _, filler) => std::slice::from_ref(filler),
            And(parts) | Or(parts) => parts,
        }
    }

    pub fn each_atom(&self, visit: &mut impl FnMut(Atom)) {
        match self {
            Is(atom) | Not(atom) => visit(*atom),
            _ => self.parts().iter().for_each(|part| part.each_atom(visit)),
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Concept::depth).max().unwrap_or(0)
    }

    /// Puts each atom's value in its place, if it has one.
    pub fn substituted<'a>(&self, value: &impl Fn(Atom) -> Option<&'a Concept>) -> Concept {
        match self {
            Is(atom) => value(*atom).unwrap_or(self).clone(),
            Not(atom) => value(*atom).map_or(Not(*atom), Concept::negated),
            Concept::Some(role, count, filler) => Concept::some(*role, *count, filler.substituted(value)),
            All(role, count, filler) => Concept::all(*role, *count, filler.substituted(value)),
            And(parts) => Concept::and(parts.iter().map(|part| part.substituted(value))),
            Or(parts) => Concept::or(parts.iter().map(|part| part.substituted(value))),
        }
    }

    /// The part among `parts` with which this one says `exactly`.
    pub fn other_half<'a>(&self, parts: &'a [Concept]) -> Option<&'a Concept> {
        let fits = |least: &Concept, most: &Concept| match (least, most) {
            (Concept::Some(r, m, a), All(s, n, b)) => r == s && m.checked_add(1) == Some(*n) && **a == b.negated(),
            _ => false,
        };
        let is_counting = matches!(self, Concept::Some(..) | All(_, 1.., _));
        let counting = &parts[parts.partition_point(|part| matches!(part, Is(_) | Not(_)))..];
        counting.iter().take_while(|_| is_counting).find(|other| fits(self, other) || fits(other, self))
    }
}

/// The intersection or the union, without the parts that add nothing.
fn junction(conjunctive: bool, given: impl IntoIterator<Item = Concept>) -> Concept {
    let mut parts = Vec::new();
    for part in given {
        match (part, conjunctive) {
            (And(inner), true) | (Or(inner), false) => parts.extend(inner),
            (other, _) => parts.push(other),
        }
    }
    if parts.len() > 1 {
        parts.sort_unstable();
        parts.dedup();
        let zero = if conjunctive { Concept::BOTTOM } else { Concept::TOP };
        let clashes = |part: &Concept| matches!(part, Is(_) | Not(_)) && parts.binary_search(&part.negated()).is_ok();
        if parts.iter().any(|part| *part == zero || clashes(part)) {
            return zero;
        }
        // `A ⊓ (¬A ⊔ B)` is `A ⊓ B`, and dually.
        let is_reducible = |part: &Concept| matches!(part, And(inner) | Or(inner) if inner.iter().any(clashes));
        if parts.iter().any(is_reducible) {
            let rest = |part: &Concept| {
                junction(!conjunctive, part.parts().iter().filter(|it| !clashes(it)).cloned().collect::<Vec<_>>())
            };
            let reduced = parts.iter().map(|part| if is_reducible(part) { rest(part) } else { part.clone() });
            return junction(conjunctive, reduced.collect::<Vec<_>>());
        }
    }
    if parts.len() <= MOST_COMPARED && parts.last().is_some_and(|last| !matches!(last, Is(_) | Not(_))) {
        let absorbs = |a: &Concept, b: &Concept| if conjunctive { a.implies(b) } else { b.implies(a) };
        for position in (0..parts.len()).rev() {
            if (0..parts.len()).any(|other| other != position && absorbs(&parts[other], &parts[position])) {
                parts.remove(position);
            }
        }
    }
    match (parts.len(), conjunctive) {
        (1, _) => parts.remove(0),
        (_, true) => And(parts),
        (_, false) => Or(parts),
    }
}
