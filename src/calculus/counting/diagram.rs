//! The variables of the diagrams, and operations on whole sets of them.

use rustc_hash::FxHashMap;

use crate::circuit::{Bdd, Diagrams};
use crate::logic::{Budget, Junction, Stop};

/// Room for the variables of one sort. The budget ends long before any is full.
const ROOM: usize = 1 << 28;

/// In the order in which the diagrams test them. Counts start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// A closed formula without the predicates.
    Leaf(usize),
    /// A closed atom of the predicates.
    Unknown(usize),
    /// The cell has at least `count` elements.
    Size { cell: usize, count: usize },
    /// It has at least `count` of this kind.
    Share { cell: usize, kind: usize, count: usize },
    /// A formula about the argument of a witness.
    Test(usize),
}

pub struct Space<'a> {
    pub diagrams: Diagrams<'a>,
    pub budget: &'a Budget,
    pub cells: usize,
    pub kinds: usize,
    /// The most elements of a kind that the formula can tell apart.
    pub rank: usize,
}

impl Space<'_> {
    fn level(&self, variable: Variable) -> usize {
        let half = self.kinds * self.rank;
        match variable {
            Variable::Leaf(number) => number,
            Variable::Unknown(number) => ROOM + number,
            Variable::Size { cell, count } => 2 * ROOM + 2 * half * cell + count - 1,
            Variable::Share { cell, kind, count } => 2 * ROOM + 2 * half * cell + half + self.rank * kind + count - 1,
            Variable::Test(number) => 3 * ROOM + number,
        }
    }

    pub fn variable_at(&self, level: usize) -> Variable {
        let (number, half) = (level % ROOM, self.kinds * self.rank);
        match (level / ROOM, number / (2 * half), number % (2 * half)) {
            (0, ..) => Variable::Leaf(number),
            (1, ..) => Variable::Unknown(number),
            (2, cell, offset) if offset < half => Variable::Size { cell, count: offset + 1 },
            (2, cell, offset) => {
                Variable::Share { cell, kind: (offset - half) / self.rank, count: offset % self.rank + 1 }
            }
            _ => Variable::Test(number),
        }
    }

    /// Whether the variables of the cells have room.
    pub fn fits(&self) -> bool {
        self.cells.checked_mul(2 * self.kinds * self.rank).is_some_and(|count| count < ROOM)
    }

    pub fn test(&mut self, variable: Variable) -> Result<Bdd, Stop> {
        match variable {
            Variable::Size { count: 0, .. } => Ok(Bdd::TRUE),
            _ => self.diagrams.node(self.level(variable), Bdd::FALSE, Bdd::TRUE),
        }
    }

    pub fn junction(&mut self, junction: Junction, a: Bdd, b: Bdd) -> Result<Bdd, Stop> {
        if junction == Junction::And { self.diagrams.and(a, b) } else { self.diagrams.or(a, b) }
    }

    pub fn iff(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Stop> {
        self.diagrams.choose(a, b, !b)
    }

    pub fn support(&self, bdd: Bdd) -> Result<Vec<Variable>, Stop> {
        Ok(self.diagrams.support(bdd)?.0.into_iter().map(|level| self.variable_at(level)).collect())
    }

    /// Rebuilds a diagram from the bottom up. `join` is given each variable with its two branches, false first.
    fn fold(
        &mut self,
        bdd: Bdd,
        known: &mut FxHashMap<Bdd, Bdd>,
        join: &impl Fn(&mut Self, Variable, [Bdd; 2]) -> Result<Bdd, Stop>,
    ) -> Result<Bdd, Stop> {
        if let Some(image) = bdd.is_constant().then_some(bdd).or_else(|| known.get(&bdd).copied()) {
            return Ok(image);
        }
        self.budget.spend(4)?;
        let level = self.diagrams.level(bdd);
        let [low, high] = self.diagrams.branches(bdd, level);
        let branches = [self.fold(low, known, join)?, self.fold(high, known, join)?];
        let image = join(self, self.variable_at(level), branches)?;
        known.insert(bdd, image);
        Ok(image)
    }

    /// Puts other diagrams for some variables.
    pub fn compose(
        &mut self,
        bdd: Bdd,
        image: &impl Fn(&mut Self, Variable) -> Result<Option<Bdd>, Stop>,
    ) -> Result<Bdd, Stop> {
        self.fold(bdd, &mut FxHashMap::default(), &|space, variable, [low, high]| {
            let condition = image(space, variable)?.map_or_else(|| space.test(variable), Ok)?;
            space.diagrams.choose(condition, high, low)
        })
    }

    pub fn exists(&mut self, bdd: Bdd, is_bound: &impl Fn(Variable) -> bool) -> Result<Bdd, Stop> {
        self.fold(bdd, &mut FxHashMap::default(), &|space, variable, [low, high]| match is_bound(variable) {
            true => space.diagrams.or(low, high),
            false => space.diagrams.node(space.level(variable), low, high),
        })
    }
}
