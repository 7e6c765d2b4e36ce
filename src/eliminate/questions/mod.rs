//! Answers the questions of a problem, once the problem itself is answered.

mod condition;
#[cfg(test)]
mod tests;
mod theory;

use super::answer::Answer;
use super::check::GLANCE_WORK;
use super::limits::Limits;
use super::obstacle::Limit;
use super::problem::{Options, Problem};
use super::question::{Finding, Question};
use crate::logic::{Formula, Node, Stop};
use crate::prove::Verdict;
use crate::prove::interpolate::interpolant;
use theory::{Inquiry, Parameters};

/// Fills in `findings`. `eliminate` answers the problems that the questions give.
pub fn inquire(answer: &mut Answer, limits: &Limits<'_>, eliminate: &dyn Fn(Problem, &Options) -> Answer) {
    if answer.problem.questions.is_empty() {
        return;
    }
    let (formulas, budget, options) = (theory::formulas_of(answer), &limits.budget(), limits.options);
    let Problem { store, definitions, distinct, questions, .. } = &mut answer.problem;
    let mut theory =
        Inquiry { store: std::mem::take(store), formulas, definitions, distinct, options, budget, eliminate };
    let find = |question: &Question| {
        let found = budget.guard().and_then(|()| match question {
            Question::Condition { strength, goal, over } => theory.condition(*strength, *goal, over),
            Question::Interpolant { premise, conclusion } => theory.interpolant(*premise, *conclusion),
        });
        found.unwrap_or_else(|stop| Finding::nothing(Verdict::Unknown, Some(limits.limit(stop))))
    };
    answer.findings = questions.iter().map(find).collect();
    *store = theory.store;
}

impl Inquiry<'_> {
    fn interpolant(&mut self, premise: Formula, conclusion: Formula) -> Result<Finding, Stop> {
        let open = self.store.formula(Node::Implies(premise, conclusion));
        let implication = self.store.close(open, &[]);
        let verdict = self.entails(implication, &[], GLANCE_WORK)?;
        if matches!(verdict, Verdict::Refuted(_)) {
            return Ok(Finding::nothing(verdict, None));
        }
        let (parameters, work) = (Parameters::of(&mut self.store, open), self.effort());
        if let Some(found) =
            self.budget.within(work.saturating_mul(16), || self.between(premise, conclusion, &parameters))?.flatten()
        {
            return Ok(Finding::proved(parameters.freed(&mut self.store, found)));
        }
        let verdict = if verdict == Verdict::Proved { verdict } else { self.entails(implication, &[], work / 2)? };
        let limit = (!matches!(verdict, Verdict::Refuted(_))).then_some(Limit::Steps(self.options.step_limit));
        Ok(Finding::nothing(verdict, limit))
    }

    /// An interpolant without the theory has fewer symbols to draw on, so that is sought first.
    fn between(
        &mut self,
        premise: Formula,
        conclusion: Formula,
        parameters: &Parameters,
    ) -> Result<Option<Formula>, Stop> {
        let [a, b] = [premise, conclusion].map(|formula| parameters.fixed(&mut self.store, formula));
        let (a, b) = (self.unfolded(a)?, self.unfolded(b)?);
        let both = self.store.iff(a, b);
        let (mut known, _) = self.inequations(both);
        known.extend(self.formulas.iter().filter(|&&formula| !self.store.is_second_order(formula)));
        let work = self.effort() / if known.is_empty() { 1 } else { 2 };
        let pure = interpolant(&mut self.store, a, b, work, self.budget)?;
        if pure.is_some() || known.is_empty() {
            return Ok(pure);
        }
        let known = self.store.and(&known);
        let known = self.unfolded(known)?;
        let (a, b) = (self.store.and(&[known, a]), self.store.implies(known, b));
        interpolant(&mut self.store, a, b, work, self.budget)
    }
}
