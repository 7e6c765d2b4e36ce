//! Witnesses as class expressions, for a problem that includes an ontology.

use super::definitions::DefinitionIndex;
use crate::eliminate::Answer;
use crate::logic::{DefinitionKind, Equation, Formula, Store, Transfer};
use crate::problem::Analysis;

/// How many symbols the definitions may add to one expression. Nested ones can double it at each level.
const MOST_UNFOLDED: u64 = 2000;

pub struct ClassExpressions<'a> {
    store: &'a Store,
    definitions: DefinitionIndex<'a>,
    /// The size of each definition with all others put in. That of a fixpoint is endless.
    sizes: Vec<u64>,
}

impl<'a> ClassExpressions<'a> {
    /// `None` unless the files include an ontology.
    pub fn of(analysis: &Analysis, answer: &'a Answer) -> Option<Self> {
        analysis.files.iter().find(|file| file.is_ontology())?;
        let mut this =
            Self { store: &answer.problem.store, definitions: DefinitionIndex::of(answer), sizes: Vec::new() };
        for definition in this.definitions.all() {
            let size = match (definition.kind, &definition.equations[..]) {
                (DefinitionKind::Let, [only]) => {
                    this.added(only.body).saturating_add(this.store.size(only.body).into())
                }
                _ => u64::MAX,
            };
            this.sizes.push(size);
        }
        Some(this)
    }

    /// In Manchester syntax, and in the ontology's names alone: a defined name is no class of it.
    pub fn of_witness(&self, witness: &Equation) -> Option<String> {
        match self.added(witness.body) {
            0 => in_manchester(self.store, witness),
            1..=MOST_UNFOLDED => {
                let (mut store, mut transfer) = (Store::new(), Transfer::default());
                let mut copy = transfer.equation(self.store, &mut store, witness);
                for definition in self.definitions.used([witness.body]).into_iter().rev() {
                    let definition = transfer.definition(self.store, &mut store, definition);
                    copy.body = store.substitute_predicates(copy.body, &definition.equations);
                }
                in_manchester(&store, &copy)
            }
            _ => None,
        }
    }

    /// By how much a formula grows when its definitions are put in.
    fn added(&self, formula: Formula) -> u64 {
        let mut added = 0u64;
        self.store.each_atom(formula, &mut |atom| {
            let position = self.definitions.position(self.store.head(atom));
            added = added.saturating_add(position.and_then(|it| self.sizes.get(it)).copied().unwrap_or(0));
        });
        added
    }
}

#[cfg(feature = "owl")]
use crate::owl::class_expression as in_manchester;

#[cfg(not(feature = "owl"))]
fn in_manchester(_: &Store, _: &Equation) -> Option<String> {
    None
}
