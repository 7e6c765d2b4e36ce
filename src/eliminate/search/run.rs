//! One part on its way through the schedule.

use std::sync::Arc;

use crate::eliminate::cache::{Cache, Content};
use crate::eliminate::read_off::{Common, Ending, read_off};
use crate::eliminate::split::Surroundings;
use crate::eliminate::trace::{Home, Recorded};
use crate::logic::{Extent, Formula, Store, Symbol};
use crate::search::{Row, SCHEDULE, Search, parts};

/// A part from which routine steps take no more predicates than this, and which stays one, is nearly whole. It takes
/// the rows as it was given, so that its witnesses are made small together.
const FEW_STEPS: usize = 8;
/// A part with no answer has so many times the claim on the step limit of one that could have a better answer.
const UNANSWERED_CLAIM: u64 = 4;

/// The cache, and how many parts share the step limit.
pub type Keeping<'a> = (&'a Cache, usize);

pub struct Run {
    /// Its members in the elimination.
    given: Vec<usize>,
    store: Store,
    /// `None` once it has ended.
    search: Option<Box<Search>>,
    /// The distinct constants that it has.
    constants: Vec<Symbol>,
    /// What the cache will know it by.
    content: Option<Box<Content>>,
    /// While the search goes on: what the listener was last given, unless there is a better derivation since.
    answer: Option<Recorded>,
}

impl Run {
    pub fn new(given: Vec<usize>, store: Store, search: Search) -> Self {
        Self { given, store, search: Some(Box::new(search)), constants: Vec::new(), content: None, answer: None }
    }

    pub fn is_open(&self) -> bool {
        self.search.is_some()
    }

    pub fn is_contradictory(&self) -> bool {
        let conjuncts = self.answer.iter().filter(|_| !self.is_open()).flat_map(|it| &it.outcome.witnessed.conjuncts);
        conjuncts.into_iter().any(|conjunct| conjunct.formula == Formula::FALSE)
    }

    pub fn is_nearly_whole(&self) -> bool {
        self.search.as_ref().is_some_and(|search| {
            let (remaining, live) =
                (search.progress.remaining(&self.store), search.progress.live().map(|member| member.formula));
            search.progress.predicates.len() - remaining.len() <= FEW_STEPS
                && parts(&self.store, &live.collect::<Vec<_>>(), &remaining).len() == 1
        })
    }

    pub fn take_search(&mut self) -> Option<Search> {
        self.search.take().map(|search| *search)
    }

    pub fn continue_from(&mut self, search: Search) {
        self.search = Some(Box::new(search));
    }

    pub fn surround(&mut self, surroundings: &Surroundings<'_>, common: Common<'_>) {
        if let Some(search) = self.search.as_mut().filter(|_| !common.limits.is_abandoned()) {
            self.constants = surroundings.surround(&mut self.store, search, &common.limits.budget());
        }
    }

    /// Ends it with the outcome that the cache has, and says whether there is one.
    pub fn recall(&mut self, (cache, parts): Keeping<'_>, common: Common<'_>) -> bool {
        let Some(search) = self.search.as_ref().filter(|_| common.limits.stop().is_none()) else { return false };
        let groups: Vec<_> =
            self.constants.iter().map(|&constant| (constant, common.distinct.groups(constant))).collect();
        let content = Content::of(&self.store, search, &groups, common);
        self.answer = cache.get(&content, parts);
        match self.answer {
            Some(_) => self.search = None,
            None => self.content = Some(Box::new(content)),
        }
        !self.is_open()
    }

    /// Takes the routine steps. Says how it ends, if they leave nothing to do.
    pub fn open(&mut self, common: Common<'_>) -> Option<Ending> {
        let search = self.search.as_mut()?;
        match search.open(&mut self.store, common.settings, &common.limits.budget()) {
            Ok(()) => search.is_complete().then_some(Ending::Done),
            Err(stop) => Some(Ending::Stopped(stop)),
        }
    }

    /// How many shares of a row's work it is to have.
    pub fn claim(&self, row: &Row) -> u64 {
        let search = self.search.as_ref().filter(|search| search.wants(row));
        search.map_or(0, |search| if search.is_answered() { 1 } else { UNANSWERED_CLAIM })
    }

    /// Says whether it has got further, and what that took.
    pub fn take_row(
        &mut self,
        number: usize,
        share: u64,
        common: Common<'_>,
        cache: Option<Keeping<'_>>,
    ) -> (bool, u64) {
        let (slice, budget) = (share * self.claim(&SCHEDULE[number]), common.limits.budget());
        let Some(search) = &mut self.search else { return (false, 0) };
        let outcome =
            budget.guard().and_then(|()| search.take_row(&mut self.store, number, slice, common.settings, &budget));
        self.answer.take_if(|_| outcome != Ok(false));
        match outcome {
            Ok(is_better) if !search.is_complete() => return (is_better, budget.spent()),
            Ok(_) => self.end(Ending::Done, common, cache),
            Err(stop) => self.end(Ending::Stopped(stop), common, cache),
        }
        (true, budget.spent())
    }

    pub fn end(&mut self, ending: Ending, common: Common<'_>, cache: Option<Keeping<'_>>) {
        self.answer = None;
        let Some(search) = self.search.take_if(|_| !common.limits.is_abandoned()) else { return };
        let Ok(outcome) = read_off(&mut self.store, *search, &self.constants, ending, common).map(Arc::new) else {
            return;
        };
        if let Some(((cache, parts), content)) = cache.zip(self.content.take()).filter(|_| outcome.stop.is_none()) {
            cache.put(*content, &mut self.store, &outcome, parts);
        }
        self.answer = Some(Recorded { outcome, home: Home::Problem, traces: None });
    }

    /// Its answer if the work ended now. Its view was taken of a store of this extent.
    pub fn so_far(&mut self, extent: Extent, common: Common<'_>) -> Option<(Vec<usize>, Recorded)> {
        if let Some(search) = self.search.as_ref().filter(|_| self.answer.is_none()) {
            let mut store = self.store.clone();
            let outcome =
                Arc::new(read_off(&mut store, search.for_answer(), &self.constants, Ending::Early, common).ok()?);
            self.answer = Some(Recorded { outcome, home: Home::view(store, extent), traces: None });
        }
        let mut answer = self.answer.clone()?;
        if matches!(answer.home, Home::Problem) {
            answer.home = Home::view(self.store.clone(), extent);
        }
        Some((self.given.clone(), answer))
    }

    /// Its store, and its members with their answer if it has ended.
    pub fn finish(self) -> (Store, Option<(Vec<usize>, Recorded)>) {
        (self.store, self.answer.filter(|_| self.search.is_none()).map(|answer| (self.given, answer)))
    }
}
