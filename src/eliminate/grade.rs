//! The last touches to an answer: keeps the definitions that it uses, names what was invented, and grades it.

use rustc_hash::FxHashSet;

use super::{Answer, Grade, Outcome};
use crate::logic::{Definition, DefinitionKind, Formula, Store, Symbol, SymbolKind};

/// The symbols that some formulas use, directly or through definitions.
pub struct Reach {
    used: Vec<bool>,
    fixpoint: bool,
}

impl Reach {
    pub fn of(store: &Store, definitions: &[Definition], formulas: impl IntoIterator<Item = Formula>) -> Self {
        let mut reach = Self { used: vec![false; store.symbols().len()], fixpoint: false };
        formulas.into_iter().for_each(|formula| reach.mark(store, formula));
        for definition in definitions.iter().rev() {
            if definition.equations.iter().any(|equation| reach.has(equation.predicate)) {
                reach.fixpoint |= definition.kind != DefinitionKind::Let;
                for equation in &definition.equations {
                    reach.used[equation.predicate.index()] = true;
                    reach.mark(store, equation.body);
                }
            }
        }
        reach
    }

    /// Drops the definitions that are not used, and names the invented symbols that are.
    pub fn keep(&self, store: &mut Store, definitions: &mut Vec<Definition>) {
        definitions.retain(|definition| self.has(definition.equations[0].predicate));
        let names = definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.predicate);
        store.name_freshly(names.chain(store.symbols().filter(|&symbol| self.has(symbol))));
    }

    fn mark(&mut self, store: &Store, formula: Formula) {
        store.each_symbol(formula, &mut |symbol| self.used[symbol.index()] = true);
    }

    pub fn has(&self, symbol: Symbol) -> bool {
        self.used[symbol.index()]
    }
}

/// On entry `result_choices` has all Skolem symbols and `definitions` all definitions, used or not.
pub fn grade(answer: &mut Answer) {
    let store = &mut answer.problem.store;
    let choices = std::mem::take(&mut answer.result_choices);
    let (mut fixpoint, mut witness_grade) =
        (false, if answer.solutions.is_empty() { Grade::Result } else { Grade::Witness });
    if !choices.is_empty() || !answer.definitions.is_empty() || answer.solutions.len() > 1 {
        let result = Reach::of(
            store,
            &answer.definitions,
            answer.result.into_iter().chain(answer.partial.iter().map(|p| p.formula)),
        );
        answer.result_choices = choices.iter().copied().filter(|&choice| result.has(choice)).collect();
        fixpoint = result.fixpoint;
        let evidence = answer.obstacle.iter().flat_map(|obstacle| obstacle.resolvents.iter().copied());
        let mut shown = Reach::of(store, &answer.definitions, evidence);
        let mut defined = vec![false; store.symbols().len()];
        answer
            .definitions
            .iter()
            .flat_map(|d| &d.equations)
            .for_each(|equation| defined[equation.predicate.index()] = true);
        let mut join = |reach: &Reach| shown.used.iter_mut().zip(&reach.used).for_each(|(all, &one)| *all |= one);
        join(&result);
        for (position, solution) in answer.solutions.iter_mut().enumerate() {
            let reach = Reach::of(store, &answer.definitions, solution.witnesses.iter().map(|witness| witness.body));
            solution.choices = choices.iter().copied().filter(|&choice| reach.has(choice)).collect();
            let is_parameter = |&s: &Symbol| {
                reach.has(s) && store.is_unnamed(s) && store.kind(s) == SymbolKind::Predicate && !defined[s.index()]
            };
            solution.parameters = store.symbols().filter(is_parameter).collect();
            if position == 0 && reach.fixpoint {
                witness_grade = Grade::FixpointWitness;
            } else if position == 0 && !solution.choices.is_empty() {
                witness_grade = Grade::ChoiceWitness;
            }
            join(&reach);
        }
        // An inner witness is an extra. It brings no definition with it, since that could mention bound predicates.
        answer.inner_witnesses.retain(|witness| {
            let mut known = true;
            store.each_atom(witness.body, &mut |atom| {
                known &= !defined[store.head(atom).index()] || shown.has(store.head(atom))
            });
            known
        });
        answer.inner_witnesses.iter().for_each(|witness| shown.mark(store, witness.body));
        shown.keep(store, &mut answer.definitions);
    }
    if let Some(partial) = &answer.partial {
        // The binders of `exists Y: …` are gone from a partial answer, so nothing else tells `Y` from a namesake.
        let block: FxHashSet<&Symbol> = answer.block.iter().collect();
        let all = partial.remaining.iter().chain(&partial.eliminated);
        let unbound: Vec<Symbol> = all.filter(|predicate| !block.contains(predicate)).copied().collect();
        if !unbound.is_empty() {
            store.name_apart(&unbound);
        }
    }
    (answer.outcome, answer.grade) = match answer.result {
        None => (Outcome::Limit, Grade::Limit),
        Some(_) if !answer.result_choices.is_empty() => (Outcome::Skolemized, Grade::Skolemized),
        Some(_) if fixpoint => (Outcome::Fixpoint, Grade::Fixpoint),
        Some(_) => (Outcome::FirstOrder, witness_grade),
    };
    if !matches!(answer.grade, Grade::FixpointWitness | Grade::Fixpoint | Grade::Skolemized | Grade::Limit) {
        answer.obstacle = None;
    }
}
