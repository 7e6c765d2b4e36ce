//! The axioms that mention the classes, as the engine changes them round by round.
//!
//! Between two rounds the new axioms are tidied, which can free a class, and the room for growth is shared out anew.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::formulas::Encoder;
use super::language::{AxiomLanguage, Round};
use super::outcome::SourceAxioms;
use super::steps::{Hindrance, hindrance, reduce};
use super::witnesses::Witnesses;
use crate::eliminate::{self, Limit, Limits, Runner, map};
use crate::logic::{Budget, Cancel, Formula, Stop, SymbolSet};
use crate::owl::concept::{Atom, Concept, Inclusion};
use crate::owl::error::Error;
use crate::search::parts;

/// Later rounds find less and less.
const MOST_ROUNDS: usize = 32;

pub struct OpenAxioms {
    pub language: Arc<AxiomLanguage>,
    pub inclusions: IndexMap<Inclusion, SourceAxioms, FxBuildHasher>,
    /// The classes that are yet to go.
    pub open: Vec<Atom>,
    pub witnesses: Witnesses,
    /// The limit that ended the work early.
    pub limit: Option<Limit>,
}

impl OpenAxioms {
    pub fn new(language: Arc<AxiomLanguage>, open: Vec<Atom>) -> Self {
        Self { language, inclusions: IndexMap::default(), open, witnesses: Witnesses::default(), limit: None }
    }

    pub fn add(&mut self, inclusion: Inclusion, sources: SourceAxioms) {
        let known = self.inclusions.entry(inclusion).or_default();
        if known.is_empty() || sources.len() < known.len() {
            *known = sources;
        }
    }

    /// The size of the inclusions that pass the test, as they would be written.
    fn size(&self, test: impl Fn(&Inclusion) -> bool) -> u64 {
        let news = self.inclusions.keys().filter(|it| test(it)).flat_map(|it| self.language.news(it.clone()));
        news.collect::<FxHashSet<_>>().iter().map(|inclusion| self.language.size(inclusion)).sum()
    }

    /// Eliminates what can go while the size stays within `most`.
    pub fn eliminate(
        &mut self,
        most: u64,
        options: &eliminate::Options,
        cancel: &Cancel,
        runner: &dyn Runner,
    ) -> Result<(), Error> {
        let (limits, language) = (Limits::new(options, cancel, runner.clock(), None), self.language.clone());
        for _ in 0..MOST_ROUNDS {
            self.free_unmentioned();
            let open: FxHashSet<Atom> = self.open.iter().copied().collect();
            let is_open = |inclusion: &Inclusion| !atoms_among(inclusion, &open).is_empty();
            let size = self.size(is_open);
            let room = most.saturating_sub(size + self.size(|inclusion| !is_open(inclusion)));

            let (taken, others): (Vec<_>, Vec<_>) = self.inclusions.drain(..).partition(|it| is_open(&it.0));
            self.inclusions.extend(others);
            self.round(taken, &Round { language: &language, room, size }, &limits, runner)?;
            if self.open.is_empty() || self.open.len() == open.len() || self.limit.is_some() {
                break;
            }
        }
        self.free_unmentioned();
        Ok(())
    }

    /// A class of which nothing is said may be anything, and `owl:Thing` claims nothing of its instances.
    fn free_unmentioned(&mut self) {
        let mut mentioned = FxHashSet::default();
        for side in self.inclusions.keys().flat_map(Inclusion::sides) {
            side.each_atom(&mut |atom| mentioned.extend([atom]));
        }
        for class in self.open.extract_if(.., |class| !mentioned.contains(class)) {
            self.witnesses.define(class, Concept::TOP);
        }
    }

    fn round(
        &mut self,
        taken: Vec<(Inclusion, SourceAxioms)>,
        round: &Round<'_>,
        limits: &Limits<'_>,
        runner: &dyn Runner,
    ) -> Result<(), Error> {
        let mut encoder = Encoder::default();
        let eliminate: Vec<_> = self.open.iter().map(|&class| encoder.predicate(class)).collect();
        let formulas: Vec<Formula> = taken.iter().map(|(inclusion, _)| encoder.formula(inclusion)).collect();
        let (mut store, language) = (encoder.store, round.language);
        let parts = parts(&store, &formulas, &eliminate);
        store.freeze();
        let reduced = map(runner, &parts, |part| {
            let (mut view, own) = (store.clone(), part.formulas.iter().map(|&at| formulas[at]).collect::<Vec<_>>());
            let reduced = reduce(&mut view, &part.predicates, &own, round, limits)?;
            let new = reduced.conjuncts.iter().filter(|conjunct| !conjunct.untouched);
            let news: Vec<_> = new.map(|conjunct| language.read(&view, conjunct.formula)).collect();
            Ok((view, reduced, news))
        });
        let reduced = reduced.into_iter().collect::<Result<Vec<_>, &str>>().map_err(Error::internal)?;
        // A formula can lack a class that its inclusion has, as `false` does for `X ≡ ¬X`. It is then left as it is.
        let (mut stays, mut is_left) = (SymbolSet::default(), vec![true; taken.len()]);
        let mut defined = SymbolSet::default();
        for (part, (view, reduced, _)) in parts.iter().zip(&reduced) {
            self.witnesses
                .add(view, reduced, &language.lexicon)
                .ok_or_else(|| Error::internal("a witness is no class expression"))?;
            self.limit = self.limit.or(reduced.stop.map(|stop| limits.limit(stop)));
            reduced.witnesses.iter().for_each(|witness| _ = defined.insert(witness.predicate));
            defined.outside(&part.predicates).into_iter().for_each(|predicate| _ = stays.insert(predicate));
            part.formulas.iter().for_each(|&at| is_left[at] = false);
            reduced.conjuncts.iter().filter(|it| it.untouched).for_each(|it| is_left[part.formulas[it.origin]] = true);
        }
        let mut gone = FxHashSet::default();
        for (class, predicate) in std::mem::take(&mut self.open).into_iter().zip(eliminate) {
            match (stays.has(predicate), defined.has(predicate)) {
                (true, _) => self.open.push(class),
                (false, true) => _ = gone.insert(class),
                (false, false) => {
                    gone.insert(class);
                    self.witnesses.define(class, Concept::BOTTOM);
                }
            }
        }
        // A formula whose classes all stay may have been split.
        let is_kept: Vec<bool> = taken.iter().map(|(inclusion, _)| atoms_among(inclusion, &gone).is_empty()).collect();
        let came = parts.iter().zip(reduced).flat_map(|(part, (_, reduced, news))| {
            let new = reduced.conjuncts.into_iter().filter(|conjunct| !conjunct.untouched);
            new.map(|it| it.sources.iter().map(|&at| part.formulas[at]).collect::<Vec<_>>()).zip(news)
        });
        let left = (0..taken.len())
            .filter(|&at| is_left[at] && !is_kept[at])
            .map(|at| (vec![at], language.read(&store, formulas[at])));
        for (positions, news) in came.chain(left).filter(|(positions, _)| !positions.iter().all(|&at| is_kept[at])) {
            let sources = union(positions.iter().map(|&at| &taken[at].1));
            for inclusion in news.ok_or_else(|| Error::internal("a result is no axiom"))? {
                self.add(inclusion, sources.clone());
            }
        }
        for ((inclusion, sources), _) in taken.into_iter().zip(is_kept).filter(|(_, is_kept)| *is_kept) {
            self.add(inclusion, sources);
        }
        Ok(())
    }

    /// For each class that stays: why, if there was time to find out, and the axioms of the input at fault.
    pub fn hindrances(&self, budget: &Budget) -> Vec<(Atom, Result<Hindrance, Stop>, Vec<usize>)> {
        let (open, mut encoder) = (self.open.iter().copied().collect(), Encoder::default());
        let mut mentions = FxHashMap::<Atom, Vec<(Formula, &SourceAxioms)>>::default();
        for (inclusion, sources) in self.inclusions.iter().take_while(|_| budget.spend(64).is_ok()) {
            let mut formula = None;
            for class in atoms_among(inclusion, &open) {
                let formula = *formula.get_or_insert_with(|| encoder.formula(inclusion));
                mentions.entry(class).or_default().push((formula, sources));
            }
        }
        let round = Round { language: &self.language, room: 0, size: 0 };
        let explained = self.open.iter().map(|&class| {
            let (formulas, sources): (Vec<_>, Vec<_>) = mentions.remove(&class).unwrap_or_default().into_iter().unzip();
            let predicate = encoder.predicate(class);
            let why = budget.guard().and_then(|()| hindrance(&mut encoder.store, &formulas, predicate, &round, budget));
            let at_fault = match &why {
                Ok(Hindrance::Cycle(faults) | Hindrance::NoBound(faults) | Hindrance::Outside(faults)) => {
                    union(faults.iter().map(|&position| sources[position]))
                }
                Ok(Hindrance::Growth(_)) => union(sources),
                Err(_) => SourceAxioms::default(),
            };
            (class, why, at_fault.to_vec())
        });
        explained.collect()
    }
}

fn union<'a>(all: impl IntoIterator<Item = &'a SourceAxioms>) -> SourceAxioms {
    let mut seen = FxHashSet::default();
    let distinct = all.into_iter().filter(|sources| seen.insert(sources.as_ptr()));
    let mut positions: Vec<usize> = distinct.flat_map(|sources| sources.iter().copied()).collect();
    positions.sort_unstable();
    positions.dedup();
    positions.into()
}

pub fn atoms_among(inclusion: &Inclusion, among: &FxHashSet<Atom>) -> Vec<Atom> {
    let mut found = Vec::new();
    inclusion.sides().iter().for_each(|side| side.each_atom(&mut |atom| found.extend(among.get(&atom))));
    found.sort_unstable();
    found.dedup();
    found
}
