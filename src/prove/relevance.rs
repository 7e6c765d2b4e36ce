//! Orders many premises by their distance from a goal, after SInE (Hoder and Voronkov).

use rustc_hash::FxHashSet;

use crate::logic::{Budget, Formula, Stop, Store, Symbol};

/// A symbol triggers a premise if it is at most this many times as common as the premise's rarest.
const TOLERANCE: usize = 2;

pub struct Relevance {
    /// The symbols of each premise.
    symbols: Vec<Vec<Symbol>>,
    /// For each symbol, the premises that it triggers, and the others in which it occurs.
    premises: Vec<[Vec<usize>; 2]>,
}

impl Relevance {
    pub fn new(store: &Store, formulas: &[Formula], budget: &Budget) -> Result<Self, Stop> {
        let mut counts = vec![0; store.symbols().len()];
        let mut symbols = Vec::with_capacity(formulas.len());
        for &formula in formulas {
            budget.spend(store.size(formula) as usize)?;
            let mut own = store.symbols_of(&[formula]).into_vec();
            // Every goal has equality, which so triggers the premises that may close the domain.
            if is_about_equality_alone(store, formula) {
                own.push(Symbol::EQUALITY);
            }
            own.iter().for_each(|symbol| counts[symbol.index()] += 1);
            symbols.push(own);
        }
        counts[Symbol::EQUALITY.index()] = 0;
        let mut premises = vec![[Vec::new(), Vec::new()]; counts.len()];
        for (premise, own) in symbols.iter().enumerate() {
            budget.spend(own.len())?;
            let rarest = own.iter().map(|symbol| counts[symbol.index()]).filter(|&count| count > 0).min().unwrap_or(0);
            for symbol in own {
                premises[symbol.index()][usize::from(counts[symbol.index()] > TOLERANCE * rarest)].push(premise);
            }
        }
        Ok(Self { symbols, premises })
    }

    /// Up to `limit` premises that are linked to the goal by symbols, those linked by triggers first.
    pub fn nearest(&self, store: &Store, goal: &[Formula], limit: usize) -> Vec<usize> {
        let mut reached = store.symbols_of(goal).into_vec();
        reached.retain(|symbol| symbol.index() < self.premises.len());
        reached.push(Symbol::EQUALITY);
        reached.sort_by_key(|symbol| self.premises[symbol.index()][0].len());
        let mut seen: FxHashSet<Symbol> = reached.iter().copied().collect();
        let (mut chosen, mut taken) = (Vec::new(), FxHashSet::default());
        let mut followed = [0; 2];
        while let Some(kind) = (0..2).find(|&kind| followed[kind] < reached.len()) {
            for &premise in &self.premises[reached[followed[kind]].index()][kind] {
                if chosen.len() == limit {
                    return chosen;
                }
                if taken.insert(premise) {
                    chosen.push(premise);
                    reached.extend(self.symbols[premise].iter().filter(|&&symbol| seen.insert(symbol)));
                }
            }
            followed[kind] += 1;
        }
        chosen
    }
}

/// Whether the formula may bound the size of the domain, and so bears on every other.
pub fn is_about_equality_alone(store: &Store, formula: Formula) -> bool {
    let mut alone = true;
    store.each_atom(formula, &mut |atom| alone &= store.sides(atom).is_some_and(|(a, b)| a.is_var() || b.is_var()));
    alone
}
