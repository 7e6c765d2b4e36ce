//! Which sizes of the cells can be shared out among the kinds so that the formula holds, and how.

use std::collections::BTreeMap;

use super::diagram::{Space, Variable};
use crate::circuit::Bdd;
use crate::logic::{Junction, Stop};

/// How to share out a cell of any size.
#[derive(Clone)]
pub struct Allotment {
    /// The kinds of its first elements.
    pub first: Vec<usize>,
    /// The kind of all others.
    pub rest: usize,
}

/// Values for the predicates, and where they make the formula true.
pub struct Sharing {
    pub splits: Vec<Allotment>,
    /// The numbers of the closed atoms that are true.
    pub unknowns: Vec<usize>,
    pub works: Bdd,
}

pub struct Shares {
    formula: Bdd,
    /// For each cell and kind, the highest count that the formula asks about.
    caps: Vec<Vec<usize>>,
    /// For each cell, that its shares add up to its size.
    sums: Vec<Bdd>,
}

impl Shares {
    pub fn new(space: &mut Space<'_>, formula: Bdd) -> Result<Self, Stop> {
        let mut shares = Self { formula, caps: vec![vec![0; space.kinds]; space.cells], sums: Vec::new() };
        for variable in space.support(formula)? {
            if let Variable::Share { cell, kind, count } = variable {
                shares.caps[cell][kind] = count;
            }
        }
        shares.sums = (0..space.cells).map(|cell| shares.sum(space, cell)).collect::<Result<_, _>>()?;
        Ok(shares)
    }

    /// All sizes of the cell from this one on are alike.
    fn largest(&self, cell: usize) -> usize {
        self.caps[cell].iter().sum()
    }

    /// That a kind has this many elements, or more if that is its cap.
    fn exactly(&self, space: &mut Space<'_>, cell: usize, kind: usize, share: usize) -> Result<Bdd, Stop> {
        (1..=self.caps[cell][kind]).rev().try_fold(Bdd::TRUE, |others, count| {
            let has = space.test(Variable::Share { cell, kind, count })?;
            space.junction(Junction::And, has.negated_if(count > share), others)
        })
    }

    fn sum(&self, space: &mut Space<'_>, cell: usize) -> Result<Bdd, Stop> {
        // By the total so far, and whether some kind may take any number more.
        let mut totals = BTreeMap::from([((0, false), Bdd::TRUE)]);
        for (kind, &cap) in self.caps[cell].iter().enumerate().rev() {
            for ((total, is_open), way) in std::mem::take(&mut totals) {
                for share in 0..=cap {
                    let own = self.exactly(space, cell, kind, share)?;
                    let (own, all) = (
                        space.junction(Junction::And, own, way)?,
                        totals.entry((total + share, is_open || share == cap)).or_insert(Bdd::FALSE),
                    );
                    *all = space.junction(Junction::Or, *all, own)?;
                }
            }
        }
        totals.into_iter().try_fold(Bdd::FALSE, |sum, ((total, is_open), way)| {
            let has = space.test(Variable::Size { cell, count: total })?;
            let has_more = if is_open { Bdd::FALSE } else { space.test(Variable::Size { cell, count: total + 1 })? };
            let size = space.junction(Junction::And, has, !has_more)?;
            let own = space.junction(Junction::And, size, way)?;
            space.junction(Junction::Or, sum, own)
        })
    }

    /// What holds of all sizes: a cell that has some number of elements has each smaller one.
    pub fn order(&self, space: &mut Space<'_>) -> Result<Bdd, Stop> {
        let mut sizes =
            (0..space.cells).flat_map(|cell| (2..=self.largest(cell)).map(move |count| (cell, count))).rev();
        sizes.try_fold(Bdd::TRUE, |others, (cell, count)| {
            let [fewer, more] = [count - 1, count].map(|count| space.test(Variable::Size { cell, count }));
            let law = space.junction(Junction::Or, fewer?, !more?)?;
            space.junction(Junction::And, law, others)
        })
    }

    /// Where some values of the predicates make the formula true.
    pub fn possible(&self, space: &mut Space<'_>) -> Result<Bdd, Stop> {
        let mut possible = self.formula;
        for (own, &sum) in self.sums.iter().enumerate().rev().filter(|(cell, _)| self.largest(*cell) > 0) {
            let both = space.junction(Junction::And, possible, sum)?;
            possible =
                space.exists(both, &|variable| matches!(variable, Variable::Share { cell, .. } if cell == own))?;
        }
        space.exists(possible, &|variable| matches!(variable, Variable::Unknown(_)))
    }

    /// Strategies of which one works wherever `wanted` holds, which implies [`Shares::possible`] and the order.
    pub fn cover(&self, space: &mut Space<'_>, wanted: Bdd) -> Result<Option<Vec<Sharing>>, Stop> {
        let (mut strategies, mut left) = (Vec::new(), wanted);
        while left != Bdd::FALSE {
            let strategy = self.strategy(space, left)?;
            let rest = space.junction(Junction::And, left, !strategy.works)?;
            if std::mem::replace(&mut left, rest) == rest {
                return Ok(None);
            }
            strategies.push(strategy);
        }
        for position in 0..strategies.len() {
            let mut others = strategies.iter().enumerate().filter(|(other, _)| *other != position);
            if others.try_fold(wanted, |left, (_, other)| space.junction(Junction::And, left, !other.works))?
                == Bdd::FALSE
            {
                strategies[position].works = Bdd::FALSE;
            }
        }
        strategies.retain(|strategy| strategy.works != Bdd::FALSE);
        Ok(Some(strategies))
    }

    /// One that works somewhere in `wanted`. It is made for large cells, since it then mostly serves small ones too.
    fn strategy(&self, space: &mut Space<'_>, wanted: Bdd) -> Result<Sharing, Stop> {
        let (mut point, mut sizes) = (wanted, vec![0; space.cells]);
        for (cell, size) in sizes.iter_mut().enumerate() {
            while *size < self.largest(cell)
                && prefer(space, &mut point, Variable::Size { cell, count: *size + 1 }, true)?
            {
                *size += 1;
            }
        }
        let mut leaves = Vec::new();
        for variable in
            space.support(self.formula)?.into_iter().filter(|variable| matches!(variable, Variable::Leaf(_)))
        {
            leaves.push((variable, !prefer(space, &mut point, variable, false)?));
        }
        let at_point = |_: &mut Space<'_>, variable: Variable| {
            Ok(match variable {
                Variable::Size { cell, count } => Some(count <= sizes[cell]),
                _ => leaves.iter().find(|leaf| leaf.0 == variable).map(|leaf| leaf.1),
            }
            .map(|value| Bdd::FALSE.negated_if(value)))
        };
        let mut ways = space.compose(self.formula, &at_point)?;
        for &sum in &self.sums {
            let sum = space.compose(sum, &at_point)?;
            ways = space.junction(Junction::And, ways, sum)?;
        }
        let splits = (0..space.cells)
            .map(|cell| self.split(space, &mut ways, cell, sizes[cell]))
            .collect::<Result<Vec<_>, _>>()?;
        let mut unknowns = Vec::new();
        for variable in space.support(ways)? {
            if let Variable::Unknown(number) = variable
                && !prefer(space, &mut ways, variable, false)?
            {
                unknowns.push(number);
            }
        }
        let works = space.compose(self.formula, &|space, variable| match variable {
            Variable::Unknown(number) => Ok(Some(Bdd::FALSE.negated_if(unknowns.contains(&number)))),
            Variable::Share { cell, kind, count } => {
                let Allotment { first, rest } = &splits[cell];
                let kinds = first.iter().chain(std::iter::repeat_n(rest, count)).zip(1..);
                let position = kinds.filter(|entry| *entry.0 == kind).nth(count - 1).map(|entry| entry.1);
                position.map_or(Ok(Bdd::FALSE), |count| space.test(Variable::Size { cell, count })).map(Some)
            }
            _ => Ok(None),
        })?;
        Ok(Sharing { splits, unknowns, works })
    }

    /// Narrows the ways to one share of the cell for each kind. All of one kind is best, since it needs no choice.
    fn split(&self, space: &mut Space<'_>, ways: &mut Bdd, cell: usize, size: usize) -> Result<Allotment, Stop> {
        let caps = &self.caps[cell];
        for rest in 0..space.kinds {
            let share = |kind: usize| if kind == rest { size.min(caps[kind]) } else { 0 };
            let narrowed = (0..space.kinds).try_fold(*ways, |ways, kind| {
                let own = self.exactly(space, cell, kind, share(kind))?;
                space.junction(Junction::And, ways, own)
            })?;
            if narrowed != Bdd::FALSE {
                *ways = narrowed;
                return Ok(Allotment { first: Vec::new(), rest });
            }
        }
        let mut shares = vec![0; space.kinds];
        for (kind, share) in shares.iter_mut().enumerate() {
            while *share < caps[kind] && !prefer(space, ways, Variable::Share { cell, kind, count: *share + 1 }, false)?
            {
                *share += 1;
            }
        }
        let rest = (0..space.kinds).max_by_key(|&kind| (shares[kind] == caps[kind], shares[kind])).unwrap_or_default();
        let first =
            (0..space.kinds).filter(|&kind| kind != rest).flat_map(|kind| std::iter::repeat_n(kind, shares[kind]));
        Ok(Allotment { first: first.collect(), rest })
    }
}

/// Gives the variable this value if the diagram allows it, and says whether it did.
fn prefer(space: &mut Space<'_>, bdd: &mut Bdd, variable: Variable, value: bool) -> Result<bool, Stop> {
    let literal = space.test(variable)?.negated_if(!value);
    let narrowed = space.junction(Junction::And, *bdd, literal)?;
    *bdd = if narrowed == Bdd::FALSE { *bdd } else { narrowed };
    Ok(narrowed != Bdd::FALSE)
}
