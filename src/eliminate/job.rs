//! Copies a part, with the hypotheses and definitions that bear on it, into a store of its own.
//!
//! So parts run side by side, each costs what it alone costs, and equal jobs are equal whatever file they came from.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::problem::Options;
use super::runner::fingerprint;
use crate::calculus::Derivation;
use crate::logic::{Definition, Formula, Store, Symbol, Transfer};
use crate::search::{Hypotheses, Relevance, Search, Width};

/// The most symbols in the definitions that a job gets. To it, any other defined predicate is an ordinary one.
const DEFINITIONS_SIZE: u64 = 20_000;
/// Up to so many distinct constants have all their inequations as hypotheses: in the first rounds, and in the last.
const FEW_DISTINCT: [usize; 2] = [8, 24];

/// Definitions, by the predicates that they define.
pub struct Glossary<'a> {
    definitions: &'a [Definition],
    positions: FxHashMap<Symbol, usize>,
}

impl<'a> Glossary<'a> {
    pub fn new(definitions: &'a [Definition]) -> Self {
        let named = |(position, definition): (usize, &'a Definition)| {
            definition.equations.iter().map(move |equation| (equation.predicate, position))
        };
        Self { definitions, positions: definitions.iter().enumerate().flat_map(named).collect() }
    }

    pub fn defines(&self, predicate: Symbol) -> bool {
        self.positions.contains_key(&predicate)
    }

    /// The definitions that the formulas use, in their order: nearest first, as far as `size` symbols go.
    pub fn used(&self, store: &Store, formulas: &[Formula], mut size: u64) -> Vec<&'a Definition> {
        if self.positions.is_empty() {
            return Vec::new();
        }
        let (mut pending, mut seen, mut used, mut next) = (formulas.to_vec(), FxHashSet::default(), Vec::new(), 0);
        while let Some(&formula) = pending.get(next) {
            store.each_atom(formula, &mut |atom| {
                let Some(&position) = self.positions.get(&store.head(atom)).filter(|&&at| seen.insert(at)) else {
                    return;
                };
                let bodies = self.definitions[position].equations.iter().map(|equation| equation.body);
                if let Some(left) = size.checked_sub(bodies.clone().map(|body| u64::from(store.size(body))).sum()) {
                    size = left;
                    pending.extend(bodies);
                    used.push(position);
                }
            });
            next += 1;
        }
        used.sort_unstable();
        used.into_iter().map(|position| &self.definitions[position]).collect()
    }
}

/// Which constants are assumed to differ.
#[derive(Clone, Debug, Default)]
pub struct Distinct(FxHashMap<Symbol, SmallVec<[usize; 1]>>);

impl Distinct {
    pub fn new(groups: &[Vec<Symbol>]) -> Self {
        let mut distinct = Self::default();
        for (number, group) in groups.iter().enumerate() {
            group.iter().for_each(|&constant| distinct.0.entry(constant).or_default().push(number));
        }
        distinct
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn differ(&self, a: Symbol, b: Symbol) -> bool {
        let (Some(first), Some(second)) = (self.0.get(&a), self.0.get(&b)) else { return false };
        a != b && first.iter().any(|group| second.contains(group))
    }

    /// The constants in ascending order.
    pub fn constants(&self) -> Vec<Symbol> {
        let mut constants: Vec<Symbol> = self.0.keys().copied().collect();
        constants.sort_unstable();
        constants
    }

    /// All that is assumed of these constants.
    pub fn inequations(&self, store: &mut Store, constants: &[Symbol]) -> Vec<Formula> {
        let pairs =
            constants.iter().enumerate().flat_map(|(count, &b)| constants[..count].iter().map(move |&a| (a, b)));
        let inequation = |(a, b)| {
            let (a, b) = (store.apply(a, &[]), store.apply(b, &[]));
            let equation = store.equals(a, b);
            store.not(equation)
        };
        pairs.filter(|&(a, b)| self.differ(a, b)).map(inequation).collect()
    }

    fn copied(&self, transfer: &Transfer) -> Self {
        let pairs = transfer.symbol_pairs().filter(|_| !self.0.is_empty());
        Self(pairs.filter_map(|(from, to)| Some((to, self.0.get(&from)?.clone()))).collect())
    }
}

/// What all jobs of one round are made from.
pub struct Surroundings<'a> {
    pub store: &'a Store,
    pub relevance: Relevance,
    pub glossary: Glossary<'a>,
    pub distinct: &'a Distinct,
    pub width: Width,
}

#[derive(Clone)]
pub struct Job {
    pub search: Search,
    pub distinct: Distinct,
    /// The inequations among the hypotheses that come from `distinct`.
    pub inequations: Vec<Formula>,
}

/// What ties a job to the whole problem.
#[derive(Clone)]
pub struct Tie {
    /// Copies from the job's store to the problem's.
    pub back: Transfer,
    pub hypotheses: Vec<Formula>,
}

impl Surroundings<'_> {
    pub fn job(&self, predicates: &[Symbol], formulas: &[Formula]) -> (Job, Tie) {
        let (whole, mut store, mut transfer) = (self.store, Store::new(), Transfer::default());
        let chosen = self.hypotheses(formulas);
        let given: Vec<Formula> =
            formulas.iter().map(|&formula| transfer.formula(whole, &mut store, formula)).collect();
        let predicates: Vec<Symbol> = predicates.iter().map(|&p| transfer.symbol(whole, &mut store, p)).collect();
        let all = chosen.all.iter().map(|&formula| transfer.formula(whole, &mut store, formula)).collect();
        let mut hypotheses = Hypotheses { all, ..chosen };
        let definitions = self.glossary.used(whole, &[formulas, &chosen.all].concat(), DEFINITIONS_SIZE);
        let definitions = definitions.iter().map(|used| transfer.definition(whole, &mut store, used)).collect();
        let distinct = self.distinct.copied(&transfer);
        let constants = distinct.constants();
        let inequations =
            distinct.inequations(&mut store, if constants.len() <= FEW_DISTINCT[1] { &constants } else { &[] });
        hypotheses.all.splice(hypotheses.near..hypotheses.near, inequations.iter().copied());
        hypotheses.near += if constants.len() <= FEW_DISTINCT[0] { inequations.len() } else { 0 };
        let search = Search::new(store, Derivation::new(&predicates, &given), hypotheses, definitions);
        (Job { search, distinct, inequations }, Tie { back: transfer.reversed(), hypotheses: chosen.all })
    }

    fn hypotheses(&self, formulas: &[Formula]) -> Hypotheses {
        if self.relevance.is_empty() {
            return Hypotheses::default();
        }
        let used = self.glossary.used(self.store, formulas, DEFINITIONS_SIZE);
        let bodies = used.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body);
        let own = self.store.symbols_of(&formulas.iter().copied().chain(bodies).collect::<Vec<_>>());
        self.relevance.select(self.store, &own, &|predicate| self.glossary.defines(predicate), self.width)
    }
}

impl Job {
    /// Equal for jobs that have the same answer. The width tells the rounds apart.
    pub fn fingerprint(&self, options: &Options, width: Width) -> u128 {
        let Search { store, hypotheses, notes, progress, .. } = &self.search;
        let distinct: Vec<_> = self.distinct.constants().into_iter().map(|c| (c, &self.distinct.0[&c])).collect();
        let part = (&progress.predicates, progress.given_formulas());
        fingerprint((
            store,
            part,
            hypotheses,
            &notes.definitions,
            distinct,
            options.settings(),
            options.witnesses,
            width,
        ))
    }
}
