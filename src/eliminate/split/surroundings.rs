//! What a part may assume: the assumptions, the formulas that are in no part, definitions and distinct constants.

use std::sync::OnceLock;

use super::distinct::Distinct;
use super::elimination::Elimination;
use super::glossary::Glossary;
use crate::logic::{Budget, Definition, Formula, Store, Symbol};
use crate::prove::{Hypotheses, Relevance, Width};
use crate::search::Search;

/// The most symbols in the definitions that a part gets. To it, any other defined predicate is an ordinary one.
const DEFINITIONS_SIZE: u64 = 20_000;
/// Up to so many distinct constants have all their inequations as hypotheses: in the first rows, and in the last.
const FEW_DISTINCT: [usize; 2] = [8, 24];

/// Serves all parts of one round.
pub struct Surroundings<'a> {
    assumptions: &'a [Formula],
    context: Vec<Formula>,
    /// Once a part has asked. A limit leaves it out.
    relevance: OnceLock<Option<Relevance>>,
    glossary: Glossary<'a>,
    distinct: &'a Distinct,
    width: Width,
}

impl<'a> Surroundings<'a> {
    /// `context` are the members that are in no part.
    pub fn new(elimination: &'a Elimination, context: Vec<usize>, distinct: &'a Distinct, width: Width) -> Self {
        let (assumptions, glossary) = (&elimination.assumptions, Glossary::new(&elimination.definitions));
        Self {
            assumptions,
            context: elimination.formulas(context),
            relevance: OnceLock::new(),
            glossary,
            distinct,
            width,
        }
    }

    /// Gives a search its hypotheses and definitions. Returns the distinct constants in those and in its formulas.
    pub fn surround(&self, store: &mut Store, search: &mut Search, budget: &Budget) -> Vec<Symbol> {
        let mut formulas = search.progress.given_formulas();
        let mut hypotheses = self.hypotheses(store, &formulas, budget);
        formulas.extend(&hypotheses.all);
        let definitions = self.glossary.used(store, &formulas, DEFINITIONS_SIZE).0;
        let mut constants = Vec::new();
        if !self.distinct.is_empty() {
            constants = self.symbols(store, &formulas, &definitions);
            constants.retain(|&constant| !self.distinct.groups(constant).is_empty());
            let inequations =
                self.distinct.inequations(store, if constants.len() <= FEW_DISTINCT[1] { &constants } else { &[] });
            hypotheses.all.splice(hypotheses.near..hypotheses.near, inequations.iter().copied());
            hypotheses.near += if constants.len() <= FEW_DISTINCT[0] { inequations.len() } else { 0 };
        }
        search.surround(hypotheses, definitions);
        constants
    }

    fn hypotheses(&self, store: &Store, formulas: &[Formula], budget: &Budget) -> Hypotheses {
        let index = || {
            let conjuncts = |formulas: &[Formula], into: &mut Vec<Formula>| {
                formulas.iter().for_each(|&formula| store.each_top_conjunct(formula, &mut |part| into.push(part)));
                into.len()
            };
            let mut all = Vec::with_capacity(self.assumptions.len() + self.context.len());
            let assumptions = conjuncts(self.assumptions, &mut all);
            (conjuncts(&self.context, &mut all) > 0).then(|| Relevance::new(store, all, assumptions, budget).ok())?
        };
        let Some(relevance) = self.relevance.get_or_init(index) else { return Hypotheses::default() };
        let own = self.symbols(store, formulas, &self.glossary.used(store, formulas, DEFINITIONS_SIZE).0);
        relevance.select(store, &own, &|predicate| self.glossary.defines(predicate), self.width)
    }

    fn symbols(&self, store: &Store, formulas: &[Formula], definitions: &[Definition]) -> Vec<Symbol> {
        let bodies = definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body);
        store.symbols_of(&formulas.iter().copied().chain(bodies).collect::<Vec<_>>()).into_vec()
    }
}
