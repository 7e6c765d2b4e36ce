//! A derivation with its formulas written out.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Allowance, Notation, Printer, RuleWords, Witness};
use crate::eliminate::{self, Answer, Trace, TraceStep};
use crate::logic::{Equation, Formula, Symbol};

/// A layout shows the whole set and every witness at a step only up to this many lines, and so stays linear.
const MOST_LINES: usize = 40;

/// How an answer was found: numbered formulas, and steps that add and remove them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The block is universal, so the first set is the negation of the problem's formula.
    pub negated: bool,
    /// The set that the derivation starts from.
    pub initial: Vec<Entry>,
    /// The steps, in order.
    pub steps: Vec<Step>,
    /// The witnesses for the last set.
    pub last_witnesses: Vec<Witness>,
    /// The `let`, `least` and `greatest` statements that the entries and witnesses use.
    pub definitions: Vec<String>,
}

/// A member of the set that a [`Derivation`] works on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// From 1, and unique in the derivation.
    pub number: usize,
    /// Its free variables are universal.
    pub formula: String,
    /// The position, from 0, of the problem's formula that this is or is a normal form of.
    pub input: Option<usize>,
}

/// An [`Entry`] that a [`Step`] uses.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Premise {
    /// The entry's number.
    pub number: usize,
    /// The designated literal, in a pointed clause.
    pub literal: Option<String>,
}

/// One step of a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The rule's fixed name, such as `purified-clause-deletion`.
    pub rule: &'static str,
    /// The rule's name for a reader.
    pub title: &'static str,
    /// What the rule does, in one sentence.
    pub explanation: &'static str,
    /// The eliminated predicate that the step is about.
    pub predicate: Option<String>,
    /// The entries that it uses.
    pub premises: Vec<Premise>,
    /// The entries that it adds.
    pub added: Vec<Entry>,
    /// The numbers of the entries that it removes.
    pub removed: Vec<usize>,
    /// Witnesses for the set before the step, for the predicates whose witness it changes.
    pub witnesses: Vec<Witness>,
    /// How deep in case splits and inner blocks it lies.
    pub depth: usize,
}

/// The set and its witnesses between two steps. Either is left out where it is too long to repeat.
pub(super) struct SetAtStep<'a> {
    pub set: Option<Vec<&'a Entry>>,
    pub witnesses: Vec<&'a Witness>,
}

impl Derivation {
    pub(crate) fn of(answer: &Answer, notation: Notation, allowance: Option<&Allowance>) -> Self {
        Self { negated: answer.universal, ..Self::new(&answer.trace(), notation, allowance) }
    }

    pub(crate) fn new(trace: &Trace, notation: Notation, allowance: Option<&Allowance>) -> Self {
        let entries = || trace.initial.iter().chain(trace.steps.iter().flat_map(|step| &step.added));
        let mut printer = Printer::new(&trace.store, notation).within(allowance);
        printer.keep_apart(symbols_shown(trace, entries().map(|entry| entry.formula)));
        let formulas = entries().map(|entry| (entry.number, entry.formula)).collect();
        Self {
            negated: false,
            initial: trace.initial.iter().map(|entry| Entry::new(entry, &printer)).collect(),
            steps: trace.steps.iter().map(|step| Step::new(step, &printer, &formulas)).collect(),
            last_witnesses: trace.last_witnesses.iter().map(|equation| printer.witness(equation)).collect(),
            definitions: trace.definitions.iter().map(|definition| printer.definition(definition)).collect(),
        }
    }

    /// There is nothing to put under a heading.
    pub(super) fn is_empty(&self) -> bool {
        self.initial.is_empty() && self.steps.is_empty() && self.last_witnesses.is_empty()
    }

    /// The stage before each step, and the one after the last.
    pub(super) fn stages(&self) -> Vec<SetAtStep<'_>> {
        let mut set: BTreeMap<usize, &Entry> = self.initial.iter().map(|entry| (entry.number, entry)).collect();
        let mut stages = vec![SetAtStep { set: Some(self.initial.iter().collect()), witnesses: Vec::new() }];
        for step in &self.steps {
            set.extend(step.added.iter().map(|entry| (entry.number, entry)));
            for number in &step.removed {
                set.remove(number);
            }
            let set = (set.len() <= MOST_LINES).then(|| set.values().copied().collect());
            stages.push(SetAtStep { set, witnesses: Vec::new() });
        }
        let changes = self.steps.iter().map(|step| &step.witnesses).chain([&self.last_witnesses]);
        let mut current = IndexMap::new();
        for (stage, changed) in stages.iter_mut().rev().zip(changes.rev()) {
            current.extend(changed.iter().map(|witness| (&witness.predicate, witness)));
            let is_short = current.len() <= MOST_LINES;
            stage.witnesses = if is_short { current.values().copied().collect() } else { changed.iter().collect() };
        }
        stages
    }
}

/// Bound predicates of different blocks may share a name, and a derivation shows them free.
fn symbols_shown(trace: &Trace, formulas: impl Iterator<Item = Formula>) -> Vec<Symbol> {
    let witnesses = || trace.steps.iter().flat_map(|step| &step.witnesses).chain(&trace.last_witnesses);
    let mut symbols = Vec::new();
    for formula in formulas.chain(witnesses().map(|witness: &Equation| witness.body)) {
        trace.store.each_symbol(formula, &mut |symbol| symbols.push(symbol));
    }
    symbols.extend(witnesses().map(|witness| witness.predicate));
    symbols
}

impl Entry {
    fn new(entry: &eliminate::Entry, printer: &Printer<'_>) -> Self {
        Self { number: entry.number, formula: printer.formula(entry.formula), input: entry.input }
    }
}

impl Step {
    fn new(step: &TraceStep, printer: &Printer<'_>, formulas: &FxHashMap<usize, Formula>) -> Self {
        let premise = |premise: &eliminate::Premise| {
            let pointed = premise.literal.zip(formulas.get(&premise.number));
            let literal = pointed.and_then(|(position, &clause)| printer.literals(clause).into_iter().nth(position));
            Premise { number: premise.number, literal }
        };
        let RuleWords { name, title, explanation } = RuleWords::of(step.rule);
        Self {
            rule: name,
            title,
            explanation,
            predicate: step.predicate.map(|predicate| printer.name(predicate).to_owned()),
            premises: step.premises.iter().map(premise).collect(),
            added: step.added.iter().map(|entry| Entry::new(entry, printer)).collect(),
            removed: step.removed.clone(),
            witnesses: step.witnesses.iter().map(|equation| printer.witness(equation)).collect(),
            depth: step.depth,
        }
    }

    /// `Constraint resolution: 2 on X(a), 4 on ~X(c)`. `set_off` marks a formula or name as such.
    pub(crate) fn heading(&self, notation: Notation, set_off: impl Fn(&str) -> String) -> String {
        let mut heading = self.title.to_owned();
        if let Some(predicate) = &self.predicate
            && self.premises.iter().all(|premise| premise.literal.is_none())
        {
            heading += &format!(" for {}", set_off(&notation.symbol(predicate, 1)));
        }
        for (position, premise) in self.premises.iter().enumerate() {
            heading += &format!("{} {}", if position == 0 { ":" } else { "," }, premise.number);
            if let Some(literal) = &premise.literal {
                heading += &format!(" on {}", set_off(literal));
            }
        }
        heading
    }

    /// `2, 5`.
    pub(super) fn removed_list(&self) -> String {
        self.removed.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
    }
}
