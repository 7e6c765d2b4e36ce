//! Decides what the user states about an answer: `expect`, `witness`, and the validity of a formula equation.
//!
//! With Φ the problem and Φ[α] the problem at the claimed witnesses, each is made of entailments under the
//! assumptions: `expect E` is Φ ⊨ E and E ⊨ Φ, `witness` is Φ ⊨ Φ[α] (the converse, for a universal block), and
//! validity is ⊨ Φ. A result stands in for Φ where there is one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eliminate::answer::Answer;
use crate::eliminate::limits::Limits;
use crate::eliminate::problem::{Claim, Options, Problem};
use crate::eliminate::split::Distinct;
use crate::logic::{Budget, Definition, Equation, Formula, Node, Reach, Stop};
use crate::prove::{Consult, Goal, Verdict, decide};

/// The work for one claim, which takes somewhat under a second.
const CLAIM_WORK: u64 = 12_000_000;
/// The work for a first look at each entailment, so that a hard one does not hold up an easy refutation.
pub const GLANCE_WORK: u64 = 200_000;

/// Answers a problem that a claim has left.
type Eliminate<'a> = &'a dyn Fn(Problem, &Options) -> Answer;

/// Fills in `claims`, `valid` and `prover_fault`. What a limit or a cancel cuts short stays unknown.
pub fn check_claims(answer: &mut Answer, limits: &Limits<'_>, consult: Option<Consult>, eliminate: Eliminate<'_>) {
    if answer.claims.is_empty() && answer.valid.is_none() {
        return;
    }
    let (options, budget) = (limits.options, &limits.budget());
    let (claims, distinct) = (answer.problem.claims.clone(), Distinct::new(&answer.problem.distinct));
    let definitions = answer.problem.definitions.clone();
    let mut checker = ClaimChecker { definitions, distinct, answer, options, budget, consult, eliminate };
    let problem = checker.problem(&claims);
    for (position, claim) in claims.iter().enumerate() {
        checker.answer.claims[position] = checker.claim(claim, &problem).unwrap_or(Verdict::Unknown);
    }
    if checker.answer.valid.is_some() {
        let verdict = checker.all(&[(&Bracket::exactly(Formula::TRUE), &problem)]);
        checker.answer.valid = Some(verdict.unwrap_or(Verdict::Unknown));
    }
}

/// A side of an entailment. Only `exact` can be refuted; the others help to prove what is second-order.
struct Bracket {
    exact: Formula,
    /// As a hypothesis, each of these proves only what `exact` entails.
    as_hypothesis: Vec<Formula>,
    /// Each of these entails `exact`.
    as_conclusion: Vec<Formula>,
}

impl Bracket {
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

struct ClaimChecker<'a> {
    answer: &'a mut Answer,
    /// The problem's definitions, then those that answers have added.
    definitions: Vec<Definition>,
    distinct: Distinct,
    options: &'a Options,
    budget: &'a Budget,
    consult: Option<Consult>,
    eliminate: Eliminate<'a>,
}

impl ClaimChecker<'_> {
    /// Φ, with its instances at the claimed witnesses: they entail an existential block and follow from a universal one.
    fn problem(&mut self, claims: &[Claim]) -> Bracket {
        self.learn(self.answer.definitions.clone());
        let formula = self.instance(&[]);
        let mut problem = Bracket::answered(formula, self.answer.result, !self.answer.result_choices.is_empty());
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

    fn claim(&mut self, claim: &Claim, problem: &Bracket) -> Result<Verdict, Stop> {
        match claim {
            Claim::Expect(formula) => {
                let expected = Bracket::exactly(*formula);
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
    fn eliminated(&mut self, formula: Formula) -> Result<Bracket, Stop> {
        self.budget.guard()?;
        let outer = &self.answer.problem;
        if !outer.store.is_second_order(formula) {
            return Ok(Bracket::exactly(formula));
        }
        let problem = Problem {
            store: outer.store.clone(),
            formulas: vec![formula],
            assumptions: outer.assumptions.clone(),
            definitions: outer.definitions.clone(),
            distinct: outer.distinct.clone(),
            ..Problem::default()
        };
        let options =
            Options { time_limit: self.budget.time_left(), witnesses: 1, picks: Vec::new(), ..self.options.clone() };
        let inner = (self.eliminate)(problem, &options);
        self.answer.problem.store = inner.problem.store;
        self.learn(inner.definitions);
        Ok(Bracket::answered(formula, inner.result, !inner.result_choices.is_empty()))
    }

    /// Whether each hypothesis entails its conclusion.
    fn all(&mut self, entailments: &[(&Bracket, &Bracket)]) -> Result<Verdict, Stop> {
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

    fn entails(&mut self, from: &Bracket, to: &Bracket, work: u64, external: bool) -> Result<Verdict, Stop> {
        let hypotheses = || [from.exact].into_iter().chain(from.as_hypothesis.iter().copied());
        let conclusions = [to.exact].into_iter().chain(to.as_conclusion.iter().copied());
        let pairs: Vec<_> = conclusions.flat_map(|conclusion| hypotheses().map(move |h| (h, conclusion))).collect();
        for (position, &(hypothesis, conclusion)) in pairs.iter().enumerate() {
            let problem = &mut self.answer.problem;
            let reach = Reach::of(&problem.store, &self.definitions, [conclusion]);
            let (inequations, has_all) = self.distinct.for_goal(&mut problem.store, |constant| reach.has(constant));
            let hypotheses = [&problem.assumptions[..], &[hypothesis], &inequations].concat();
            let goal = Goal { definitions: &self.definitions, hypotheses: &hypotheses, conclusion };
            let prover = self
                .options
                .prover
                .as_ref()
                .zip(self.consult)
                .filter(|_| external && self.answer.prover_fault.is_none());
            let decision = decide(&mut problem.store, goal, prover, work / pairs.len() as u64, self.budget)?;
            self.answer.prover_fault = self.answer.prover_fault.take().or(decision.fault);
            match decision.verdict {
                Verdict::Refuted(_) if position > 0 || !has_all => {}
                Verdict::Unknown => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Unknown)
    }
}
