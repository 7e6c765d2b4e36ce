//! Turns a derivation into the steps of a trace.

use rustc_hash::FxHashMap;

use super::data::{Entry, Premise, Rule, TraceStep};
use crate::calculus::{ClauseStep, Derivation, Inference, Method, PointedClause, Reason, Recast, Scan, Step};
use crate::logic::{Equation, Formula, Quantifier, Store, Symbol};

/// Formulas with their inputs, numbered from 1.
pub fn entries(store: &Store, given: &[(Formula, usize)]) -> Vec<Entry> {
    let entry = |(&(formula, input), number)| Entry {
        number,
        formula: store.prefix(Quantifier::Forall, formula).1,
        input: Some(input),
    };
    given.iter().zip(1..).map(entry).collect()
}

/// The steps of a derivation, and an entry for each of its members. New entries are numbered on from `numbered`.
/// `log` has the witnesses that each step changes, last step first.
pub fn shown(
    store: &mut Store,
    derivation: &Derivation,
    given: &[Entry],
    log: Vec<Vec<Equation>>,
    numbered: &mut usize,
) -> (Vec<TraceStep>, Vec<Entry>) {
    let mut builder = Builder { store, steps: Vec::new(), log, numbered: *numbered, depth: 0 };
    let entries = builder.all_entries(derivation, given.to_vec());
    *numbered = builder.numbered;
    (builder.steps, entries)
}

struct Builder<'a> {
    store: &'a mut Store,
    steps: Vec<TraceStep>,
    log: Vec<Vec<Equation>>,
    numbered: usize,
    depth: usize,
}

impl Builder<'_> {
    fn entry(&mut self, formula: Formula, input: Option<usize>) -> Entry {
        self.numbered += 1;
        Entry { number: self.numbered, formula: self.store.prefix(Quantifier::Forall, formula).1, input }
    }

    fn given(&mut self, derivation: &Derivation) -> Vec<Entry> {
        derivation.members[..derivation.given].iter().map(|member| self.entry(member.formula, None)).collect()
    }

    /// A step whose premises are the entries that it removes.
    fn replace(&mut self, rule: Rule, predicate: Option<Symbol>, removed: &[Entry], added: &[Entry]) -> &mut TraceStep {
        let removed: Vec<usize> = removed.iter().map(|entry| entry.number).collect();
        let premises = removed.iter().map(|&number| Premise { number, literal: None }).collect();
        let (added, witnesses, depth, place) = (added.to_vec(), Vec::new(), self.depth, self.steps.len());
        self.steps.push(TraceStep { rule, predicate, premises, added, removed, witnesses, depth });
        &mut self.steps[place]
    }

    /// Shows the steps, given an entry for each given member, and gives one for each member.
    fn all_entries(&mut self, derivation: &Derivation, mut entries: Vec<Entry>) -> Vec<Entry> {
        for step in &derivation.steps {
            let removed: Vec<Entry> = step.removed.iter().map(|&id| entries[id]).collect();
            entries.extend(self.step(derivation, step, &removed));
        }
        entries
    }

    /// Opens a nested derivation with a step, and gives the entries that it ends with.
    fn nested(&mut self, rule: Rule, inner: &Derivation, removed: &[Entry], witnesses: Vec<Equation>) -> Vec<Entry> {
        let given = self.given(inner);
        self.replace(rule, inner.predicates.first().copied(), removed, &given).witnesses = witnesses;
        self.depth += 1;
        let entries = self.all_entries(inner, given);
        self.depth -= 1;
        entries.into_iter().zip(&inner.members).filter(|(_, member)| member.live).map(|(entry, _)| entry).collect()
    }

    fn step(&mut self, derivation: &Derivation, step: &Step, removed: &[Entry]) -> Vec<Entry> {
        let mut witnesses = self.log.pop().unwrap_or_default();
        let (mut removed, mut input) = (removed.to_vec(), None);
        let (rule, predicate) = match &step.inference {
            Inference::Conjuncts | Inference::Normalisation(_) | Inference::Spreading { .. } => {
                input = removed[0].input;
                (Rule::Simplification, None)
            }
            Inference::Purity(values) => (Rule::ExtendedPurityDeletion { sign: values[0].1 }, Some(values[0].0)),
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
                    Method::Counting(_) => Rule::Counting,
                    Method::Recast { recast, inner, .. } => {
                        let rule = match recast {
                            Recast::Template { propositions, .. } if propositions.is_empty() => Rule::ProvedWitness,
                            Recast::Template { .. } => Rule::LocalValues,
                            Recast::Closure(_) => Rule::Closure,
                            Recast::Grounding(_) => Rule::Grounding,
                        };
                        if !inner.steps.is_empty() {
                            removed = self.nested(rule, inner, &removed, std::mem::take(&mut witnesses));
                        }
                        rule
                    }
                    Method::Synthesis(_) => Rule::Synthesis,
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
        Entry { number: self.numbered, formula: scan.disjunction(self.store, clause), input: None }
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
            let Effects { rule, premises, mut removed, conclusion } = Effects::of(step);
            let store = &*self.store;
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
                            || scan.steps[position..].iter().any(|s| Effects::of(s).removed.contains(clause))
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
struct Effects {
    rule: Rule,
    premises: Vec<(usize, Option<usize>)>,
    removed: Vec<usize>,
    conclusion: Option<usize>,
}

impl Effects {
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
                (Rule::ExtendedPurityDeletion { sign }, Vec::new(), None, None)
            }
            ClauseStep::PurifiedClauseDeletion { pointed, .. } => {
                (Rule::PurifiedClauseDeletion, vec![at(pointed)], Some(pointed.clause), None)
            }
            ClauseStep::Saturation { facts: Some(_), .. } => (Rule::LeastModel, Vec::new(), None, None),
            ClauseStep::Saturation { .. } => (Rule::Saturation, Vec::new(), None, None),
        };
        Self { rule, premises, removed: Vec::from_iter(removed), conclusion }
    }
}
