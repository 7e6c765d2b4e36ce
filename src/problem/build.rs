//! Builds the engine's problem from checked statements.

use rustc_hash::FxHashSet;

use super::content::CheckedProblem;
use super::definitions::{equations, groups};
use super::item::ProblemItem;
use super::translate::FormulaBuilder;
use crate::eliminate::{Claim, Problem};
use crate::logic::{Definition, DefinitionKind};
use crate::syntax::StatementKind;

/// After a stop each loop ends early, and what was built is dropped.
pub(super) fn build(content: &CheckedProblem, is_stopped: &dyn Fn() -> bool) -> Option<Problem> {
    let mut translator = FormulaBuilder::new(&content.signature, is_stopped);
    let definitions = translator.definitions(content);
    let (mut formulas, mut assumptions) = (Vec::new(), Vec::new());
    for item in content.items().take_while(|_| !is_stopped()) {
        match (item.kind(), item.placed().formula()) {
            (StatementKind::Formula, Some(formula)) => formulas.push(translator.closed(item, formula)),
            (StatementKind::Formula, None) => formulas.extend(item.built().map(|(translation, formula)| {
                translator.adopted(&translation.store, formula, &content.signature.images(translation))
            })),
            (StatementKind::Modal, Some(formula)) => {
                formulas.push(translator.frame_validity(item, formula, &content.nominals))
            }
            (StatementKind::Assume, Some(formula)) => assumptions.push(translator.closed(item, formula)),
            (StatementKind::Circumscribe, _) => formulas.push(translator.minimality(item, &formulas)),
            _ => {}
        }
    }
    let (distinct, claims) = (translator.distinct_groups(content), translator.claims(content));
    let stand_ins = translator.forget(&content.atoms, &distinct, &mut formulas);
    let questions = content.questions().filter_map(|item| translator.question(item)).collect();
    (!is_stopped()).then(|| Problem {
        eliminate: content.eliminate.iter().map(|&symbol| translator.symbols[symbol]).collect(),
        store: translator.store,
        formulas,
        assumptions,
        definitions,
        distinct,
        claims,
        questions,
        stand_ins,
        decide_validity: content.decide_validity,
    })
}

impl FormulaBuilder<'_> {
    /// The definitions for the engine. The others are set aside, to be written out.
    fn definitions(&mut self, content: &CheckedProblem) -> Vec<Definition> {
        let unfolded: FxHashSet<usize> = content.unfolded.iter().copied().collect();
        let mut definitions = Vec::new();
        for group in groups(content.items()).iter().take_while(|_| !(self.is_stopped)()) {
            let defined = group.defined(self.signature);
            let kind = match group.item.kind() {
                StatementKind::Least => DefinitionKind::Least,
                StatementKind::Greatest => DefinitionKind::Greatest,
                _ => DefinitionKind::Let,
            };
            let translate = |(&symbol, &nodes): (&usize, _)| self.equation(group.item, self.symbols[symbol], nodes);
            let equations: Vec<_> = defined.iter().zip(&group.equations).map(translate).collect();
            if !unfolded.contains(&defined[0]) {
                definitions.push(Definition { kind, equations });
            } else if kind == DefinitionKind::Let {
                self.unfolded.extend(equations.into_iter().map(|equation| (equation.predicate, equation)));
            }
        }
        definitions
    }

    fn claims(&mut self, content: &CheckedProblem) -> Vec<Claim> {
        let expect = |item: &ProblemItem| Some(Claim::Expect(self.closed(item, item.placed().formula()?)));
        let mut claims: Vec<Claim> = content.expects().filter_map(expect).collect();
        if content.witnesses().next().is_some() {
            let targets = content.targets();
            let nodes = content.witnesses().flat_map(|item| equations(item).map(move |nodes| (item, nodes)));
            let witnesses = nodes.map(|(item, nodes)| {
                self.equation(item, self.symbols[targets[self.signature.own_name(&nodes.0.name())]], nodes)
            });
            claims.push(Claim::Witness(witnesses.collect()));
        }
        claims
    }
}
