//! Decides what the user states about an answer: `expect`, `witness`, and the validity of a formula equation.
//!
//! With Φ the problem and Φ[α] the problem at the claimed witnesses, each is made of entailments under the
//! assumptions: `expect E` is Φ ⊨ E and E ⊨ Φ, `witness` is Φ ⊨ Φ[α] (the converse, for a universal block), and
//! validity is ⊨ Φ. A result stands in for Φ where there is one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Answer, Claim, InTurn, Options, Outcome, Problem, solve};
use crate::logic::{Budget, Definition, Equation, Formula, Node, Stop};
use crate::prove::{Goal, Verdict, decide};

/// The work for one claim, which takes somewhat under a second.
const CLAIM_WORK: u64 = 12_000_000;
/// The work for a first look at each entailment, so that a hard one does not hold up an easy refutation.
const GLANCE_WORK: u64 = 200_000;

/// Fills in `claims`, `valid` and `prover_fault`. What a limit or a cancel cuts short stays unknown.
pub(super) fn check(answer: &mut Answer, options: &Options, budget: &Budget) {
    let claims = answer.problem.claims.clone();
    answer.claims = vec![Verdict::Unknown; claims.len()];
    answer.valid = answer.problem.decide_validity.then_some(Verdict::Unknown);
    if claims.is_empty() && answer.valid.is_none() || matches!(answer.outcome, Outcome::Internal(_)) {
        return;
    }
    let mut checker = Checker { definitions: answer.problem.definitions.clone(), answer, options, budget };
    let problem = checker.problem(&claims);
    for (position, claim) in claims.iter().enumerate() {
        checker.answer.claims[position] = checker.claim(claim, &problem).unwrap_or(Verdict::Unknown);
    }
    if checker.answer.valid.is_some() {
        let verdict = checker.all(&[(&Statement::exactly(Formula::TRUE), &problem)]);
        checker.answer.valid = Some(verdict.unwrap_or(Verdict::Unknown));
    }
}

/// A side of an entailment. Only `exact` can be refuted; the others help to prove what is second-order.
struct Statement {
    exact: Formula,
    /// As a hypothesis, each of these proves only what `exact` entails.
    as_hypothesis: Vec<Formula>,
    /// Each of these entails `exact`.
    as_conclusion: Vec<Formula>,
}

impl Statement {
    fn exactly(exact: Formula) -> Self {
        Self { exact, as_hypothesis: Vec::new(), as_conclusion: Vec::new() }
    }

    /// A formula, as far as its answer makes it first-order.
    fn answered(formula: Formula, result: Option<Formula>, keeps_choices: bool) -> Self {
        match result {
            Some(result) if !keeps_choices => Self::exactly(result),
            // The formula says that the result holds for some value of its Skolem symbols, or, under a universal
            // block, for all. Either way, a proof that leaves them free carries over.
            _ => Self { exact: formula, as_hypothesis: Vec::from_iter(result), as_conclusion: Vec::from_iter(result) },
        }
    }
}

struct Checker<'a> {
    answer: &'a mut Answer,
    /// The problem's definitions, then those that answers have added.
    definitions: Vec<Definition>,
    options: &'a Options,
    budget: &'a Budget,
}

impl Checker<'_> {
    /// Φ, with its instances at the claimed witnesses: they entail an existential block and follow from a universal one.
    fn problem(&mut self, claims: &[Claim]) -> Statement {
        self.learn(self.answer.definitions.clone());
        let formula = self.instance(&[]);
        let mut problem = Statement::answered(formula, self.answer.result, !self.answer.result_choices.is_empty());
        for claim in claims {
            if let Claim::Witness(witnesses) = claim
                && self.are_in_block(witnesses)
            {
                let side = if self.answer.universal { &mut problem.as_hypothesis } else { &mut problem.as_conclusion };
                side.push(self.instance(witnesses));
            }
        }
        problem
    }

    fn learn(&mut self, mut definitions: Vec<Definition>) {
        let first = |definition: &Definition| definition.equations.first().map(|equation| equation.predicate);
        let known: FxHashSet<_> = self.definitions.iter().map(first).collect();
        definitions.retain(|definition| !known.contains(&first(definition)));
        self.definitions.append(&mut definitions);
    }

    fn are_in_block(&self, witnesses: &[Equation]) -> bool {
        let block: FxHashSet<_> = self.answer.block.iter().collect();
        witnesses.iter().all(|witness| block.contains(&witness.predicate))
    }

    /// The matrix at the witnesses, with the block's other predicates quantified.
    fn instance(&mut self, witnesses: &[Equation]) -> Formula {
        let store = &mut self.answer.problem.store;
        let matrix = store.formula(Node::And(&self.answer.matrix));
        let claimed: FxHashMap<_, _> = witnesses.iter().map(|witness| (witness.predicate, witness)).collect();
        let mut formula = store.expand(matrix, &|_, _| !claimed.is_empty(), &|symbol| claimed.get(&symbol).copied());
        for &predicate in self.answer.block.iter().rev() {
            if !claimed.contains_key(&predicate) {
                formula = store.formula(match self.answer.universal {
                    true => Node::ForallPredicate(predicate, formula),
                    false => Node::ExistsPredicate(predicate, formula),
                });
            }
        }
        formula
    }

    fn claim(&mut self, claim: &Claim, problem: &Statement) -> Result<Verdict, Stop> {
        match claim {
            Claim::Expect(formula) => {
                let expected = Statement::exactly(*formula);
                self.all(&[(problem, &expected), (&expected, problem)])
            }
            Claim::Witness(witnesses) if self.are_in_block(witnesses) => {
                let instance = self.instance(witnesses);
                let instance = self.eliminated(instance)?;
                self.all(&[if self.answer.universal { (&instance, problem) } else { (problem, &instance) }])
            }
            Claim::Witness(_) => Ok(Verdict::Unknown),
        }
    }

    /// A formula that still has second-order quantifiers is a problem of its own.
    fn eliminated(&mut self, formula: Formula) -> Result<Statement, Stop> {
        self.budget.guard()?;
        let outer = &self.answer.problem;
        if !outer.store.is_second_order(formula) {
            return Ok(Statement::exactly(formula));
        }
        let problem = Problem {
            store: outer.store.clone(),
            formulas: vec![formula],
            assumptions: outer.assumptions.clone(),
            definitions: outer.definitions.clone(),
            ..Problem::default()
        };
        let options =
            Options { time_limit: self.budget.time_left(), witnesses: 1, picks: Vec::new(), ..self.options.clone() };
        let inner = solve(problem, &options, self.budget.cancel_flag(), &InTurn);
        self.answer.problem.store = inner.problem.store;
        self.learn(inner.definitions);
        Ok(Statement::answered(formula, inner.result, !inner.result_choices.is_empty()))
    }

    /// Whether each hypothesis entails its conclusion.
    fn all(&mut self, entailments: &[(&Statement, &Statement)]) -> Result<Verdict, Stop> {
        let mut open = entailments.to_vec();
        for thorough in [false, true] {
            let work = if thorough { CLAIM_WORK / open.len().max(1) as u64 } else { GLANCE_WORK };
            for (hypothesis, conclusion) in std::mem::take(&mut open) {
                match self.entails(hypothesis, conclusion, work, thorough)? {
                    Verdict::Proved => {}
                    Verdict::Unknown => open.push((hypothesis, conclusion)),
                    refuted => return Ok(refuted),
                }
            }
        }
        Ok(if open.is_empty() { Verdict::Proved } else { Verdict::Unknown })
    }

    fn entails(&mut self, from: &Statement, to: &Statement, work: u64, external: bool) -> Result<Verdict, Stop> {
        let hypotheses = || [from.exact].into_iter().chain(from.as_hypothesis.iter().copied());
        let conclusions = [to.exact].into_iter().chain(to.as_conclusion.iter().copied());
        let pairs: Vec<_> = conclusions.flat_map(|conclusion| hypotheses().map(move |h| (h, conclusion))).collect();
        for (position, &(hypothesis, conclusion)) in pairs.iter().enumerate() {
            let problem = &mut self.answer.problem;
            let hypotheses = [&problem.assumptions[..], &[hypothesis]].concat();
            let goal = Goal { definitions: &self.definitions, hypotheses: &hypotheses, conclusion };
            let prover = self.options.prover.as_ref().filter(|_| external && self.answer.prover_fault.is_none());
            let decision = decide(&mut problem.store, goal, prover, work / pairs.len() as u64, self.budget)?;
            self.answer.prover_fault = self.answer.prover_fault.take().or(decision.fault);
            match decision.verdict {
                Verdict::Refuted(_) if position > 0 => {}
                Verdict::Unknown => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Unknown)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::logic::Cancel;
    use crate::problem::{Disk, Overrides, analyze};
    use crate::prove::ExternalProver;
    use crate::syntax::{Document, Language};

    fn problem(text: &str) -> Problem {
        let analysis = analyze(&Document::new(Language::Soqe, text), None, &Disk, &Overrides::default());
        analysis.units[0].build().unwrap_or_else(|| panic!("{:?}", analysis.findings))
    }

    /// The verdicts of the claims, then that of `solve`.
    fn verdicts(answer: &Answer) -> String {
        let word = |verdict: &Verdict| match verdict {
            Verdict::Proved => "proved",
            Verdict::Refuted(_) => "refuted",
            Verdict::Unknown => "unknown",
        };
        answer.claims.iter().chain(&answer.valid).map(word).collect::<Vec<_>>().join(" ")
    }

    fn solved(text: &str) -> String {
        verdicts(&solve(problem(text), &Options::default(), &Cancel::new(), &InTurn))
    }

    fn at_a_limit(text: &str, options: &Options) -> Answer {
        let mut answer = Answer::empty(problem(text), Outcome::Limit);
        check(&mut answer, options, &Budget::unlimited());
        answer
    }

    #[test]
    fn expect_is_an_equivalence_under_the_assumptions() {
        let text = "eliminate X. X(a). X(u) -> B(u). expect B(a). expect true. expect B(u). expect C.";
        assert_eq!(solved(text), "proved refuted refuted refuted");
        assert_eq!(solved(&format!("{text} assume C <-> B(a).")), "proved refuted refuted proved");
    }

    #[test]
    fn a_witness_counts_only_where_the_result_holds() {
        let text = "eliminate X. X(a). X(u) -> B(u).";
        assert_eq!(solved(&format!("{text} witness X(u) := u = a | ~B(a).")), "proved");
        assert_eq!(solved(&format!("{text} witness X(u) := true.")), "refuted");
    }

    #[test]
    fn a_witness_of_a_universal_block_is_a_counterexample() {
        assert_eq!(solved("forall X: X(a) -> X(b). witness X(u) := u != b."), "proved");
        assert_eq!(solved("forall X: X(a) -> X(b). witness X(u) := u = b."), "refuted");
    }

    #[test]
    fn a_matrix_may_be_second_order() {
        let text = "exists X: X(a) & forall Y: Y(b) & (forall u: X(u) -> ~Y(u)) -> Y(c).";
        assert_eq!(solved(&format!("{text} witness X(u) := true.")), "proved");
        assert_eq!(solved(&format!("{text} witness X(u) := u = a.")), "refuted");
    }

    #[test]
    fn a_claim_may_leave_out_predicates() {
        for (body, verdict) in [("u = a", "proved"), ("true", "refuted")] {
            let mut problem = problem(&format!(
                "eliminate X, Y. X(a). X(u) -> Y(u). ~Y(b). witness X(u) := {body}. witness Y(u) := false."
            ));
            let Claim::Witness(witnesses) = &mut problem.claims[0] else { panic!() };
            witnesses.truncate(1);
            assert_eq!(verdicts(&solve(problem, &Options::default(), &Cancel::new(), &InTurn)), verdict);
        }
    }

    #[test]
    fn a_formula_equation_is_valid_if_its_result_is() {
        assert_eq!(solved("solve X. X(a). X(u) -> B(u)."), "refuted");
        assert_eq!(solved("solve X. X(a). X(u) -> B(u). assume B(a)."), "proved");
    }

    #[test]
    fn skolem_symbols_in_a_result_are_existential() {
        let text = "eliminate F, G. exists x: F(u, x). exists y: G(v, y). F(u, x) & G(v, y) -> Q(u, x, v, y).";
        let always = "assume Q(u, x, v, y) <-> x = u & y = v. witness F(u, x) := x = u. witness G(v, y) := y = v.";
        assert_eq!(solved(&format!("{text} {always} expect true.")), "proved proved");
        assert_eq!(solved(&format!("{text} expect exists x: forall v: exists y: Q(u, x, v, y).")), "refuted");
    }

    #[test]
    fn without_a_result_the_problem_stands_in() {
        let text = "solve X. E(u, v) -> (X(u) <-> ~X(v)).";
        let verdicts = |more: &str| verdicts(&at_a_limit(&format!("{text} {more}"), &Options::default()));
        assert_eq!(
            verdicts("expect ~E(u, u). expect ~E(u, v). witness X(u) := A(u)."),
            "refuted refuted refuted refuted"
        );
        let bipartite = "assume E(u, v) -> (A(u) <-> ~A(v)). expect true. witness X(u) := A(u).";
        assert_eq!(verdicts(bipartite), "proved proved proved");
    }

    #[test]
    fn a_missing_prover_is_reported_only_if_it_was_needed() {
        let prover = ExternalProver { program: "no/such/prover".into(), time: Duration::from_secs(1) };
        let options = Options { prover: Some(prover), ..Options::default() };
        assert_eq!(at_a_limit("eliminate X. X(a). expect false.", &options).prover_fault, None);
        let answer = at_a_limit("eliminate X. X(a). expect true.", &options);
        assert_eq!(verdicts(&answer), "unknown");
        assert!(answer.prover_fault.unwrap().contains("no/such/prover"));
    }
}
