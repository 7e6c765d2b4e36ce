//! Turns the record of an answer into a [`Trace`].

use rustc_hash::FxHashMap;

use super::answer::Record;
use super::derivation::{Derivation, Inference, Method, Reason, Step};
use super::grade::Reach;
use super::groups::Placed;
use super::scan::{ClauseStep, PointedClause, Scan};
use super::witness::Composer;
use super::{Answer, Entry, Premise, Rule, Trace, TraceStep};
use crate::logic::{Budget, Cancel, Definition, Equation, Formula, Store, Style, Symbol, Transfer};

/// Longer derivations have their witnesses shown as they are built, without simplification.
const SIMPLIFY_UP_TO: usize = 500;

impl Answer {
    /// The derivation, made ready to show. Takes time in proportion to its length.
    pub fn trace(&self) -> Trace {
        let mut trace = self.unnamed_trace();
        if let (Some(first), Some(solution)) = (trace.steps.first_mut(), self.solutions.first())
            && matches!(self.record, Record::Whole { .. })
        {
            first.witnesses.clone_from(&solution.witnesses);
        }
        let entries =
            trace.initial.iter().chain(trace.steps.iter().flat_map(|step| &step.added)).map(|entry| entry.formula);
        let witnesses = trace.steps.iter().flat_map(|step| &step.witnesses).map(|witness| witness.body);
        Reach::of(&trace.store, &trace.definitions, entries.chain(witnesses))
            .keep(&mut trace.store, &mut trace.definitions);
        trace
    }

    fn unnamed_trace(&self) -> Trace {
        let (store, definitions) = (self.problem.store.clone(), self.problem.definitions.clone());
        let mut trace =
            Trace { store, definitions, initial: Vec::new(), steps: Vec::new(), last_witnesses: Vec::new() };
        match &self.record {
            Record::Nothing => {}
            Record::Whole { derivation, definitions, inputs } => {
                trace.definitions.clone_from(definitions);
                let log = if self.result.is_some() {
                    witness_log(&mut trace.store, derivation, &mut trace.definitions)
                } else {
                    Vec::new()
                };
                let mut builder = Builder { trace: &mut trace, log, numbered: 0, depth: 0 };
                let given = derivation.members[..derivation.given].iter().zip(inputs);
                let initial: Vec<Entry> =
                    given.map(|(member, &input)| builder.entry(member.formula, Some(input))).collect();
                builder.derivation(derivation, initial.clone());
                trace.initial = initial;
            }
            Record::Groups(groups) => {
                let mut numbered = 0;
                groups.iter().for_each(|group| append(&mut trace, group, &mut numbered));
            }
        }
        trace
    }
}

/// The witnesses that each step changes, last step first.
fn witness_log(store: &mut Store, derivation: &Derivation, definitions: &mut Vec<Definition>) -> Vec<Vec<Equation>> {
    let budget = Budget::new(None, usize::MAX, Cancel::new());
    let simplify = derivation.steps.len() <= SIMPLIFY_UP_TO;
    let mut composer = Composer::new(store, simplify.then_some(&[]), &[], &budget);
    composer.log = Some(Vec::new());
    let complete = composer.witnesses(derivation).is_ok();
    definitions.append(&mut composer.definitions);
    let mut log = composer.log.filter(|_| complete).unwrap_or_default();
    for witness in log.iter_mut().flatten().filter(|_| simplify) {
        witness.body = store.readable(witness.body, Style::WITNESS);
    }
    log
}

/// Adds the trace of a group, numbered on from those before it.
fn append(trace: &mut Trace, group: &Placed, numbered: &mut usize) {
    let (own, mut transfer, offset) = (group.found.answer.unnamed_trace(), group.transfer(), *numbered);
    let (from, to) = (&own.store, &mut trace.store);
    trace.definitions.extend(own.definitions.iter().map(|definition| transfer.definition(from, to, definition)));
    let mut entries = |entries: &[Entry], transfer: &mut Transfer, to: &mut Store| -> Vec<Entry> {
        *numbered = entries.iter().map(|entry| entry.number + offset).fold(*numbered, usize::max);
        let placed = |entry: &Entry| Entry {
            number: entry.number + offset,
            formula: transfer.formula(from, to, entry.formula),
            input: entry.input.map(|input| group.inputs[input]),
        };
        entries.iter().map(placed).collect()
    };
    trace.initial.extend(entries(&own.initial, &mut transfer, to));
    for mut step in own.steps {
        step.predicate = step.predicate.map(|predicate| transfer.symbol(from, to, predicate));
        step.premises.iter_mut().for_each(|premise| premise.number += offset);
        step.removed.iter_mut().for_each(|number| *number += offset);
        step.added = entries(&step.added, &mut transfer, to);
        step.witnesses.iter_mut().for_each(|witness| *witness = transfer.equation(from, to, witness));
        trace.steps.push(step);
    }
}

struct Builder<'a> {
    trace: &'a mut Trace,
    log: Vec<Vec<Equation>>,
    numbered: usize,
    depth: usize,
}

impl Builder<'_> {
    fn entry(&mut self, formula: Formula, input: Option<usize>) -> Entry {
        self.numbered += 1;
        Entry { number: self.numbered, formula: self.trace.store.prefix(true, formula).1, input }
    }

    fn given(&mut self, derivation: &Derivation) -> Vec<Entry> {
        derivation.members[..derivation.given].iter().map(|member| self.entry(member.formula, None)).collect()
    }

    /// A step whose premises are the entries that it removes.
    fn replace(&mut self, rule: Rule, predicate: Option<Symbol>, removed: &[Entry], added: &[Entry]) -> &mut TraceStep {
        let removed: Vec<usize> = removed.iter().map(|entry| entry.number).collect();
        let premises = removed.iter().map(|&number| Premise { number, literal: None }).collect();
        let (added, witnesses, depth, place) = (added.to_vec(), Vec::new(), self.depth, self.trace.steps.len());
        self.trace.steps.push(TraceStep { rule, predicate, premises, added, removed, witnesses, depth });
        &mut self.trace.steps[place]
    }

    /// Shows the steps, given an entry for each given member, and gives those of the live members.
    fn derivation(&mut self, derivation: &Derivation, mut entries: Vec<Entry>) -> Vec<Entry> {
        for step in &derivation.steps {
            let removed: Vec<Entry> = step.removed.iter().map(|&id| entries[id]).collect();
            entries.extend(self.step(derivation, step, &removed));
        }
        entries.into_iter().zip(&derivation.members).filter(|(_, member)| member.live).map(|(entry, _)| entry).collect()
    }

    /// Opens a nested derivation with a step, and gives the entries that it ends with.
    fn nested(&mut self, rule: Rule, inner: &Derivation, removed: &[Entry], witnesses: Vec<Equation>) -> Vec<Entry> {
        let given = self.given(inner);
        self.replace(rule, inner.predicates.first().copied(), removed, &given).witnesses = witnesses;
        self.depth += 1;
        let last = self.derivation(inner, given);
        self.depth -= 1;
        last
    }

    fn step(&mut self, derivation: &Derivation, step: &Step, removed: &[Entry]) -> Vec<Entry> {
        let mut witnesses = self.log.pop().unwrap_or_default();
        let (mut removed, mut input) = (removed.to_vec(), None);
        let (rule, predicate) = match &step.inference {
            Inference::Conjuncts | Inference::Normalisation(_) => {
                input = removed[0].input;
                (Rule::Simplification, None)
            }
            Inference::Purity(values) => (Rule::ExtendedPurityDeletion { positive: values[0].1 }, Some(values[0].0)),
            Inference::Substitution { reason: Reason::Ackermann(_), witness, .. } => {
                (Rule::Ackermann, Some(witness.predicate))
            }
            Inference::Substitution { witness, .. } => (Rule::Definition, Some(witness.predicate)),
            Inference::InnerBlock(block) => {
                input = removed[0].input;
                removed = self.nested(Rule::InnerBlock, &block.inner, &removed, Vec::new());
                (Rule::InnerBlock, block.inner.predicates.first().copied())
            }
            Inference::Route(route) => {
                let rule = match &route.method {
                    Method::Scan(scan) => return self.scan(scan, &removed),
                    Method::Contradiction(_) | Method::Unrolling { .. } => Rule::ProvedWitness,
                    Method::Fixpoint { .. } => Rule::FixpointLemma,
                    Method::CaseSplit { branches: [first, second], .. } => {
                        let first = self.nested(Rule::CaseSplit, first, &removed, std::mem::take(&mut witnesses));
                        removed = self.nested(Rule::CaseSplit, second, &first, Vec::new());
                        Rule::CaseSplit
                    }
                    Method::Skolemisation { inner, .. } => {
                        removed = self.nested(Rule::Skolemisation, inner, &removed, std::mem::take(&mut witnesses));
                        Rule::ReverseSkolemisation
                    }
                };
                (rule, route.predicates.first().copied())
            }
        };
        let added: Vec<Entry> = step.added.clone().map(|id| self.entry(derivation.formula(id), input)).collect();
        self.replace(rule, predicate, &removed, &added).witnesses = witnesses;
        added
    }

    fn clause(&mut self, scan: &Scan, clause: usize) -> Entry {
        self.numbered += 1;
        Entry { number: self.numbered, formula: scan.disjunction(&mut self.trace.store, clause), input: None }
    }

    fn scan(&mut self, scan: &Scan, premises: &[Entry]) -> Vec<Entry> {
        let mut initial = premises.to_vec();
        if !scan.verbatim {
            initial = scan.initial.iter().map(|&clause| self.clause(scan, clause)).collect();
            if initial.len() == premises.len() {
                initial.iter_mut().zip(premises).for_each(|(entry, premise)| entry.input = premise.input);
            }
            self.replace(Rule::Clausification, None, premises, &initial);
        }
        let mut live: FxHashMap<usize, Entry> = scan.initial.iter().copied().zip(initial).collect();
        for (position, step) in scan.steps.iter().enumerate() {
            let Parts { rule, premises, mut removed, conclusion } = Parts::of(step);
            let store = &self.trace.store;
            let mentions = |clause: usize, predicate| {
                scan.clauses[clause].literals().iter().any(|&l| store.predicate(l) == predicate)
            };
            let mut predicate = premises
                .first()
                .and_then(|&(clause, literal)| Some(scan.literal(PointedClause { clause, literal: literal? })));
            predicate =
                predicate.filter(|_| matches!(rule, Rule::Resolution | Rule::Factoring | Rule::PurifiedClauseDeletion));
            let mut predicate = predicate.map(|literal| store.predicate(literal));
            match *step {
                ClauseStep::ExtendedPurityDeletion { predicate: pure, .. } => {
                    removed.extend(live.keys().filter(|&&clause| mentions(clause, pure)));
                    predicate = Some(pure);
                }
                ClauseStep::Saturation { .. } => {
                    let is_used = |clause: &usize| {
                        scan.last.contains(clause)
                            || scan.steps[position..].iter().any(|s| Parts::of(s).removed.contains(clause))
                    };
                    removed.extend(live.keys().filter(|clause| !is_used(clause)));
                }
                _ => {}
            }
            let numbered = |&(clause, literal): &(usize, Option<usize>)| {
                Some(Premise { number: live.get(&clause)?.number, literal })
            };
            let premises: Vec<Premise> = premises.iter().filter_map(numbered).collect();
            let mut removed: Vec<Entry> = removed.iter().filter_map(|clause| live.remove(clause)).collect();
            removed.sort_by_key(|entry| entry.number);
            let added = conclusion
                .filter(|clause| !live.contains_key(clause))
                .map(|clause| (clause, self.clause(scan, clause)));
            live.extend(added);
            let witnesses = self.log.pop().unwrap_or_default();
            let shown = self.replace(rule, predicate, &removed, added.map(|added| added.1).as_slice());
            shown.witnesses = witnesses;
            if !premises.is_empty() {
                shown.premises = premises;
            }
        }
        scan.last.iter().map(|clause| live[clause]).collect()
    }
}

/// What a clause step uses, removes and adds, as far as the step itself says.
struct Parts {
    rule: Rule,
    premises: Vec<(usize, Option<usize>)>,
    removed: Vec<usize>,
    conclusion: Option<usize>,
}

impl Parts {
    fn of(step: &ClauseStep) -> Self {
        let at = |pointed: PointedClause| (pointed.clause, Some(pointed.literal));
        let with = |clause: usize, side: Option<usize>| {
            [clause].into_iter().chain(side).map(|clause| (clause, None)).collect()
        };
        let (rule, premises, removed, conclusion) = match *step {
            ClauseStep::Resolution { pointed, partner, conclusion } => {
                (Rule::Resolution, vec![at(pointed), at(partner)], None, Some(conclusion))
            }
            ClauseStep::Factoring { clause, literals, conclusion } => {
                (Rule::Factoring, vec![(clause, Some(literals[0]))], None, Some(conclusion))
            }
            ClauseStep::ConstraintElimination { pointed, conclusion } => {
                (Rule::ConstraintElimination, vec![at(pointed)], None, Some(conclusion))
            }
            ClauseStep::Strengthening { pointed: PointedClause { clause, .. }, by, conclusion } => {
                (Rule::Simplification, with(clause, by), Some(clause), Some(conclusion))
            }
            ClauseStep::Rewriting { clause, equation, conclusion, .. } => {
                (Rule::Simplification, with(clause, Some(equation)), Some(clause), Some(conclusion))
            }
            ClauseStep::Redundancy { clause, by } => {
                (Rule::RedundancyElimination, with(clause, by), Some(clause), None)
            }
            ClauseStep::ExtendedPurityDeletion { sign, .. } => {
                (Rule::ExtendedPurityDeletion { positive: sign }, Vec::new(), None, None)
            }
            ClauseStep::PurifiedClauseDeletion { pointed, .. } => {
                (Rule::PurifiedClauseDeletion, vec![at(pointed)], Some(pointed.clause), None)
            }
            ClauseStep::Saturation { .. } => (Rule::Saturation, Vec::new(), None, None),
        };
        Self { rule, premises, removed: Vec::from_iter(removed), conclusion }
    }
}
