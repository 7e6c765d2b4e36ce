//! Purification of one pointed clause P, and its deletion.
//!
//! P may go once each of its resolvents with the other clauses is *covered*: its literals that are not open form
//! a tautology, or a clause other than P subsumes it, one to one on open literals.

use super::frontier::State;
use super::workspace::Workspace;
use crate::calculus::{ClauseStep, Closure, PointedClause, Unfolding, factor, is_one_sided, is_open, resolvent};
use crate::logic::{Clause, Literal, Stop, Store, SymbolKind, Target, Term, has_dual_pair};

/// The work for a closure, for each resolvent that its limit allows.
const WORK_PER_RESOLVENT: u64 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purification {
    /// Every resolvent is covered.
    Complete,
    /// A resolvent subsumed P, which is gone.
    Subsumed,
    /// It needs more new clauses than were allowed.
    Unfinished,
    /// A resolvent is P again, so deleting P would gain nothing.
    Circular,
}

impl Workspace<'_> {
    /// Adds at most `allowance` clauses to the state, so that they cover the resolvents of `pointed`.
    pub(super) fn purify(
        &mut self,
        state: &mut State,
        pointed: PointedClause,
        mut allowance: usize,
    ) -> Result<Purification, Stop> {
        let designated = self.literal(pointed);
        let open = move |store: &Store, literal| is_open(store, designated, literal);
        let (mut partners, mut deleted) = (state.clauses.clone(), false);
        loop {
            let Some(place) = (0..partners.len()).min_by_key(|&place| self.own.clauses[partners[place]].weight())
            else {
                // A deleted cover's subsumer is a cover too, but matching up to constraints need not see that.
                if !std::mem::take(&mut deleted) {
                    return Ok(Purification::Complete);
                }
                partners = state.clauses.clone();
                continue;
            };
            self.budget.spend(partners.len() / 4)?;
            let clause = partners.remove(place);
            for literal in 0..self.own.clauses[clause].len() {
                let partner = PointedClause { clause, literal };
                if clause == pointed.clause || !open(self.store, self.literal(partner)) || !state.contains(clause) {
                    continue;
                }
                let Some(resolvent) = self.open_resolvent(pointed, partner)? else { continue };
                if self.cover(&resolvent, designated, &state.clauses, Some(pointed.clause))?.is_some() {
                    continue;
                }
                if allowance == 0 {
                    return Ok(Purification::Unfinished);
                }
                allowance -= 1;
                let mut added = self.add_cover(state, pointed, partner, resolvent)?;
                if added != pointed.clause {
                    added = self.strengthen(state, added, &open)?;
                }
                if self.subsumes(added, pointed.clause, &|_, _| false)? {
                    if self.subsumes(pointed.clause, added, &|_, _| false)? {
                        return Ok(Purification::Circular);
                    }
                    state.remove(pointed.clause, ClauseStep::Redundancy { clause: pointed.clause, by: Some(added) });
                    return Ok(Purification::Subsumed);
                }
                deleted |= self.delete_subsumed(state, added, Some(pointed.clause), &open)?;
                partners.push(added);
            }
        }
    }

    /// The resolvent, unless its literals that are not open form a tautology.
    fn open_resolvent(&mut self, pointed: PointedClause, partner: PointedClause) -> Result<Option<Clause>, Stop> {
        let (own, other) = (&self.own.clauses[pointed.clause], &self.own.clauses[partner.clause]);
        self.budget.spend(10 + 2 * (own.weight() + other.weight()) as usize)?;
        let designated = own.literals()[pointed.literal];
        let resolvent = resolvent(self.store, (own, pointed.literal), (other, partner.literal));
        Ok(resolvent.filter(|r| !has_dual_pair(r.literals(), |literal| !is_open(self.store, designated, literal))))
    }

    fn cover(
        &self,
        resolvent: &Clause,
        designated: Literal,
        candidates: &[usize],
        except: Option<usize>,
    ) -> Result<Option<usize>, Stop> {
        let target = Target::of(self.store, resolvent);
        self.subsumer(&target, candidates, except, &|literal| is_open(self.store, designated, literal))
    }

    /// Adds the resolvent, or else a factor that covers it: a factor is more general, so less is left to add.
    fn add_cover(
        &mut self,
        state: &mut State,
        pointed: PointedClause,
        partner: PointedClause,
        resolvent: Clause,
    ) -> Result<usize, Stop> {
        let designated = self.literal(pointed);
        let target = Target::of(self.store, &resolvent);
        let merging = self.subsumer(&target, &state.clauses, Some(pointed.clause), &|_| false)?;
        drop(target);
        if let Some(clause) = merging {
            for literals in self.factorable(clause, &|store, literal| is_open(store, designated, literal)) {
                let Some(factor) = factor(self.store, &self.own.clauses[clause], literals) else { continue };
                let conclusion = self.intern(factor)?;
                if self.cover(&resolvent, designated, &[conclusion], Some(pointed.clause))?.is_some() {
                    state.add(conclusion, ClauseStep::Factoring { clause, literals, conclusion });
                    return Ok(conclusion);
                }
            }
        }
        let conclusion = self.intern(resolvent)?;
        state.add(conclusion, ClauseStep::Resolution { pointed, partner, conclusion });
        Ok(conclusion)
    }

    /// The pairs of marked literals that have the same predicate and sign.
    pub(super) fn factorable(&self, clause: usize, marked: &dyn Fn(&Store, Literal) -> bool) -> Vec<[usize; 2]> {
        let literals = self.own.clauses[clause].literals();
        let pairs = (0..literals.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let alike = |&[i, j]: &[usize; 2]| {
            marked(self.store, literals[i]) && is_open(self.store, literals[i].dual(), literals[j])
        };
        pairs.filter(alike).collect()
    }

    /// A first-order form for the witness of deleting a purified clause, with a closure of at most `limit` resolvents.
    pub(super) fn unfolding(
        &mut self,
        state: &State,
        pointed: PointedClause,
        limit: usize,
    ) -> Result<Option<Unfolding>, Stop> {
        if is_one_sided(self.store, &self.own.clauses[pointed.clause], pointed.literal) {
            return Ok(Some(Unfolding::Acyclic(1)));
        }
        if let Some(rank) = self.highest_rank(state, pointed)? {
            return Ok(Some(Unfolding::Acyclic(rank)));
        }
        if !self.own.closures.contains_key(&pointed) {
            let work = WORK_PER_RESOLVENT.saturating_mul(limit as u64);
            let closure = self.budget.within(work, || self.closure(pointed, limit))?.flatten();
            self.own.cut_closure = self.own.cut_closure.or(closure.is_none().then_some(limit));
            self.own.closures.insert(pointed, closure);
        }
        Ok(self.own.closures[&pointed].clone().map(Unfolding::Closure))
    }

    /// A clause without open literals has rank 0, and any other one more than the highest rank among the covers
    /// of its resolvents. Ranks are found layer by layer; `None` says that the covers are cyclic.
    fn highest_rank(&mut self, state: &State, pointed: PointedClause) -> Result<Option<usize>, Stop> {
        let designated = self.literal(pointed);
        let (mut layer, mut waiting) = (Vec::new(), Vec::new());
        for &clause in state.clauses.iter().filter(|&&clause| clause != pointed.clause) {
            let (mut has_open, mut resolvents) = (false, Vec::new());
            for literal in 0..self.own.clauses[clause].len() {
                let partner = PointedClause { clause, literal };
                if is_open(self.store, designated, self.literal(partner)) {
                    has_open = true;
                    resolvents.extend(self.open_resolvent(pointed, partner)?);
                }
            }
            if has_open { waiting.push((clause, resolvents)) } else { layer.push(clause) }
        }
        let mut rank = 0;
        while !waiting.is_empty() {
            for (_, resolvents) in &mut waiting {
                for position in (0..resolvents.len()).rev() {
                    if self.cover(&resolvents[position], designated, &layer, None)?.is_some() {
                        resolvents.swap_remove(position);
                    }
                }
            }
            layer = waiting.extract_if(.., |(_, resolvents)| resolvents.is_empty()).map(|entry| entry.0).collect();
            if layer.is_empty() {
                return Ok(None);
            }
            rank += 1;
        }
        Ok(Some(rank))
    }

    /// The paper's finite resolution closure: purifies the clause against the one open literal at fresh constants.
    fn closure(&mut self, pointed: PointedClause, limit: usize) -> Result<Option<Closure>, Stop> {
        let designated = self.literal(pointed);
        let predicate = self.store.predicate(designated);
        let constants: Vec<_> =
            (0..self.store.arity(predicate)).map(|_| self.store.invent("c", 0, SymbolKind::Function)).collect();
        let arguments: Vec<Term> = constants.iter().map(|&constant| self.store.apply(constant, &[])).collect();
        let unit = designated.dual().with_atom(self.store.apply(predicate, &arguments));
        let unit = Clause::new(self.store, &[unit]);
        let (mut members, mut partners) = (vec![self.intern(unit)?], Vec::new());
        let mut next = 0;
        while let Some(&clause) = members.get(next) {
            for literal in 0..self.own.clauses[clause].len() {
                let partner = PointedClause { clause, literal };
                if is_open(self.store, designated, self.literal(partner))
                    && let Some(resolvent) = self.open_resolvent(pointed, partner)?
                    && self.cover(&resolvent, designated, &members, None)?.is_none()
                {
                    if partners.len() == limit {
                        return Ok(None);
                    }
                    members.push(self.intern(resolvent)?);
                    partners.push(PointedClause { clause: next, literal });
                }
            }
            next += 1;
        }
        let clauses = members.iter().map(|&member| self.own.clauses[member].clone()).collect();
        Ok(Some(Closure { constants, clauses, partners }))
    }
}
