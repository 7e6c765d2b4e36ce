//! Finds the active clauses that may take part in an inference or a simplification with another.
//!
//! Terms are indexed by their fingerprints (Schulz): what stands at a few fixed positions. A few clauses are scanned
//! sooner than they are indexed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::active::{Active, Masks};
use super::matching::Signature;
use crate::logic::{Budget, Stop, Store, Symbol, Term};

/// Up to so many clauses are scanned.
const FEW: usize = 48;
/// How many clauses are ruled out by their bits in one unit of work.
const SCAN_RATE: usize = 16;
/// The positions of a fingerprint, as paths of arguments.
const POSITIONS: [&[usize]; 5] = [&[], &[0], &[1], &[2], &[0, 0]];

/// Positions among the active clauses, in ascending order.
pub type Hits = SmallVec<[u32; 16]>;

/// The bits by which most candidates are ruled out.
#[derive(Clone, Copy)]
pub struct Bits {
    pub signature: Signature,
    pub masks: Masks,
}

/// Which terms of a clause are listed. Each has a trie of its own.
#[derive(Clone, Copy)]
pub enum Shelf {
    /// The heaviest atom.
    Heaviest,
    Atoms,
    /// The eligible atoms that are no equations.
    Eligible,
    /// The sides that superposition may rewrite with, and the terms that it may rewrite.
    Sources,
    Targets,
}

/// What a listed term is to the one that is asked about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kinship {
    Generalisation,
    Instance,
    Unifiable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Feature {
    Head(Symbol),
    Variable,
    BelowVariable,
    Absent,
}

#[derive(Default)]
pub struct ClauseIndex {
    /// `None` for a deleted clause.
    entries: Vec<Option<Bits>>,
    /// How many clauses the tries have.
    indexed: usize,
    edges: FxHashMap<(u32, Symbol), u32>,
    /// The roots come first.
    nodes: Vec<Branch>,
}

#[derive(Clone, Default)]
struct Branch {
    /// A leaf lists clauses, and another node its children under a symbol.
    listed: SmallVec<[u32; 4]>,
    /// The children under the other features, in their order, or 0.
    others: [u32; 3],
}

impl ClauseIndex {
    /// Adds the last of the active clauses.
    pub fn add(&mut self, store: &Store, entry: Bits, active: &[Active]) {
        self.entries.push(Some(entry));
        while self.entries.len() > FEW && self.indexed < self.entries.len() {
            self.nodes.resize(self.nodes.len().max(Shelf::Targets as usize + 1), Branch::default());
            let (number, own) = (self.indexed as u32, &active[self.indexed]);
            let mut list = |listing, term| self.insert(store, listing, term, number);
            own.atoms().max_by_key(|&atom| store.weight(atom)).into_iter().for_each(|atom| list(Shelf::Heaviest, atom));
            own.atoms().for_each(|atom| list(Shelf::Atoms, atom));
            own.eligible_atoms(store).for_each(|atom| list(Shelf::Eligible, atom));
            own.sources.iter().for_each(|source| list(Shelf::Sources, source.term));
            own.targets.iter().for_each(|target| list(Shelf::Targets, target.0));
            self.indexed += 1;
        }
    }

    fn insert(&mut self, store: &Store, listing: Shelf, term: Term, number: u32) {
        let mut node = listing as u32;
        for feature in fingerprint(store, term) {
            let (new, Branch { listed, others }) = (self.nodes.len() as u32, &mut self.nodes[node as usize]);
            let child = match feature {
                Feature::Head(symbol) => self.edges.entry((node, symbol)).or_default(),
                Feature::Variable => &mut others[0],
                Feature::BelowVariable => &mut others[1],
                Feature::Absent => &mut others[2],
            };
            if *child == 0 {
                *child = new;
                listed.extend(matches!(feature, Feature::Head(_)).then_some(new));
            }
            node = *child;
            self.nodes.extend((node == new).then(Branch::default));
        }
        let leaf = &mut self.nodes[node as usize].listed;
        leaf.extend((leaf.last() != Some(&number)).then_some(number));
    }

    pub fn entry(&self, number: u32) -> Option<&Bits> {
        self.entries[number as usize].as_ref()
    }

    pub fn remove(&mut self, number: u32) {
        self.entries[number as usize] = None;
    }

    /// All clauses that pass the test.
    pub fn scan(&self, test: impl Fn(&Bits) -> bool, budget: &Budget) -> Result<Hits, Stop> {
        budget.spend(self.entries.len() / SCAN_RATE)?;
        Ok((0..self.entries.len() as u32).filter(|&number| self.entry(number).is_some_and(&test)).collect())
    }

    /// At least the clauses that pass the test and list a term that stands in this relation to one of the queries.
    pub fn find(
        &self,
        store: &Store,
        relation: Kinship,
        queries: impl Iterator<Item = (Shelf, Term)>,
        test: impl Fn(&Bits) -> bool,
        budget: &Budget,
    ) -> Result<Hits, Stop> {
        if self.indexed == 0 {
            return self.scan(test, budget);
        }
        let (mut found, mut work) = (Hits::new(), 0);
        for (listing, term) in queries {
            self.walk(listing as u32, &fingerprint(store, term), relation, &mut work, &mut |number| {
                found.extend(self.entry(number).is_some_and(&test).then_some(number));
            });
        }
        budget.spend(1 + work / SCAN_RATE)?;
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }

    fn walk(&self, node: u32, features: &[Feature], relation: Kinship, work: &mut usize, visit: &mut impl FnMut(u32)) {
        let Branch { listed, others } = &self.nodes[node as usize];
        let Some((&own, rest)) = features.split_first() else {
            *work += listed.len();
            return listed.iter().copied().for_each(visit);
        };
        *work += 4;
        // Whether the variables of the query may be bound, and whether those of the listed terms may.
        let (ours, theirs) = (relation != Kinship::Generalisation, relation != Kinship::Instance);
        let is_open = ours && matches!(own, Feature::Variable | Feature::BelowVariable);
        let fits = [
            is_open || own == Feature::Variable || theirs && matches!(own, Feature::Head(_)),
            theirs || own == Feature::BelowVariable,
            own == Feature::Absent || ours && own == Feature::BelowVariable,
        ];
        let same = match own {
            Feature::Head(symbol) if !listed.is_empty() => self.edges.get(&(node, symbol)),
            _ => None,
        };
        let children = others.iter().zip(fits).filter(|&(&child, fits)| fits && child != 0).map(|it| it.0).chain(same);
        for &child in children.chain(if is_open { &listed[..] } else { &[] }) {
            self.walk(child, rest, relation, work, visit);
        }
    }
}

/// Either side of an equation may come first, so these are not looked at.
fn fingerprint(store: &Store, term: Term) -> [Feature; POSITIONS.len()] {
    POSITIONS.map(|path| {
        let inner = |term: Term, &position: &usize| match term.is_var() {
            true => Err(Feature::BelowVariable),
            false => store
                .args(term)
                .get(position)
                .copied()
                .filter(|_| store.head(term) != Symbol::EQUALITY)
                .ok_or(Feature::Absent),
        };
        match path.iter().try_fold(term, inner) {
            Ok(term) if term.is_var() => Feature::Variable,
            Ok(term) => Feature::Head(store.head(term)),
            Err(feature) => feature,
        }
    })
}
