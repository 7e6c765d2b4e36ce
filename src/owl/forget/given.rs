//! From an ontology to the inclusions that the engine is given, and the classes that stay whatever it could do.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use horned_owl::visitor::immutable::{Visit, Walk};
use rustc_hash::FxHashSet;

use super::language::Fit;
use super::language::{AxiomLanguage, Progress};
use super::outcome::{Cause, SourceAxioms};
use super::pieces::{disjoint_operands, inclusions};
use super::theory::{OpenAxioms, atoms_among};
use crate::owl::concept::{Atom, Concept, Inclusion, Lexicon, Profile};
use crate::owl::model::{self, BareAxiom, EntityKind, Expression, Iri, Ontology, Text, class, has_class};
use crate::problem::{Meter, Stopped};

/// A disjointness is taken apart into at most so many pairs.
const MOST_PAIRS: usize = 500_000;
/// About what an inclusion takes, here and as a formula of the engine.
const PIECE_BYTES: usize = 800;
const MOST_EXACT_LEVELS: usize = 8;
/// Of a disjointness with at most so many operands, all pairs are known, and so are never written again.
const SHORT_DISJOINTNESS: usize = 64;

pub type Pinned = BTreeMap<Iri, (Cause, Vec<usize>)>;

pub struct Given {
    pub theory: OpenAxioms,
    pub pinned: Pinned,
    /// For each axiom with one of the classes: its position, and its inclusions.
    pub pieces: Vec<(usize, Vec<Inclusion>)>,
    /// The size of what the output has beside the inclusions, at most.
    pub fixed_size: u64,
}

impl Given {
    pub fn of(
        input: &Ontology,
        classes: &BTreeSet<Iri>,
        profile: Profile,
        progress: Option<Progress>,
        meter: &Meter,
    ) -> Result<Self, Stopped> {
        let (mut pinned, mut lexicon) = (pinned(input, classes, profile), Lexicon::default());
        let free = classes.iter().filter(|class| !pinned.contains_key(*class));
        let mut open: Vec<Atom> = free.clone().map(|iri| lexicon.atom(&class(iri))).collect();
        let asked: FxHashSet<&Iri> = free.collect();
        let is_touched = |expression: &Expression| has_class(expression, |class| asked.contains(class));
        let (mut pieces, mut known, mut fixed) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        for (position, statement) in input.axioms.iter().map(|axiom| &axiom.component).enumerate() {
            let is_given = model::is_logical(statement) && model::mentions(statement, |class| asked.contains(class));
            if is_given {
                meter.hold(count_pairs(statement, &asked) * PIECE_BYTES)?;
                let mut own = Vec::new();
                for whole in inclusions(statement, &mut lexicon, &is_touched).unwrap_or_default() {
                    let tidied = whole.tidied(&lexicon, profile);
                    meter.step().and_then(|()| meter.keep(tidied.len() * PIECE_BYTES))?;
                    own.extend(tidied);
                }
                pieces.push((position, own));
            }
            // What is left of a disjointness stays one axiom, so the pairs of its classes are paid for already.
            let operands = disjoint_operands(statement).len();
            if model::is_logical(statement) && (!is_given || leaves_rest(statement)) {
                let is_paired = |it: &Expression| operands <= SHORT_DISJOINTNESS || is_touched(it);
                let said = (!is_too_large(statement)).then(|| inclusions(statement, &mut lexicon, &is_paired));
                let mut said = said.flatten().unwrap_or_default();
                said.retain(|it| !is_given || matches!(it, Inclusion::Disjoint(Concept::Is(_), Concept::Is(_))));
                for inclusion in said.into_iter().flat_map(with_halves) {
                    meter.step()?;
                    known.extend(inclusion.tidied(&lexicon, profile));
                }
                fixed.insert(statement);
            }
        }
        let language = AxiomLanguage { lexicon, profile, known, progress, went: 0.into(), asked: classes.len() };
        let (among, mut barred) = (open.iter().copied().collect(), FxHashSet::default());
        for (position, own) in pieces.iter().filter(|_| profile == Profile::El) {
            // When a class goes, the pieces of its axioms that do not mention it become new axioms as they are.
            let outside = own.iter().filter(|it| language.fit(it) == Fit::Outside);
            let outside: Vec<Vec<Atom>> = outside.map(|it| atoms_among(it, &among)).collect();
            let mut classes = Vec::new();
            model::each_entity(&input.axioms[*position].component, |_, iri| classes.extend(asked.get(iri)));
            for iri in classes.into_iter().filter(|_| !outside.is_empty()) {
                let atom = language.lexicon.find(&class(iri));
                if let Some(atom) = atom.filter(|atom| outside.iter().any(|atoms| atoms.binary_search(atom).is_err())) {
                    pin(&mut pinned, iri, Cause::Profile, *position);
                    barred.insert(atom);
                }
            }
        }
        open.retain(|atom| !barred.contains(atom));
        let mut theory = OpenAxioms::new(Arc::new(language), open);
        for (position, own) in &pieces {
            let sources = SourceAxioms::from([*position]);
            own.iter()
                .try_for_each(|inclusion| meter.step().map(|()| theory.add(inclusion.clone(), sources.clone())))?;
        }
        Ok(Self { theory, pinned, pieces, fixed_size: fixed.into_iter().map(model::size).sum() })
    }
}

/// At most so many pairs of a disjointness have one of the classes.
fn count_pairs(statement: &BareAxiom, asked: &FxHashSet<&Iri>) -> usize {
    let operands = disjoint_operands(statement);
    operands.len() * operands.iter().filter(|it| has_class(it, |class| asked.contains(class))).count()
}

/// `exactly` is two restrictions with one filler, so each level of it doubles the formula.
fn is_too_large(statement: &BareAxiom) -> bool {
    struct Deepest(usize);
    impl Visit<Text> for Deepest {
        fn visit_class_expression(&mut self, expression: &Expression) {
            if let Expression::ObjectExactCardinality { .. } = expression {
                self.0 = self.0.max(levels(expression));
            }
        }
    }
    fn levels(expression: &Expression) -> usize {
        use horned_owl::model::ClassExpression::*;
        match expression {
            ObjectIntersectionOf(parts) | ObjectUnionOf(parts) => parts.iter().map(levels).max().unwrap_or(0),
            ObjectExactCardinality { bce, .. } => 1 + levels(bce),
            ObjectComplementOf(bce)
            | ObjectSomeValuesFrom { bce, .. }
            | ObjectAllValuesFrom { bce, .. }
            | ObjectMinCardinality { bce, .. }
            | ObjectMaxCardinality { bce, .. } => levels(bce),
            _ => 0,
        }
    }
    let mut walk = Walk::new(Deepest(0));
    walk.component(statement);
    walk.into_visit().0 > MOST_EXACT_LEVELS
}

fn leaves_rest(statement: &BareAxiom) -> bool {
    disjoint_operands(statement).len() > 2 || matches!(statement, BareAxiom::DisjointUnion(_))
}

pub fn with_halves(inclusion: Inclusion) -> Vec<Inclusion> {
    match inclusion.clone() {
        Inclusion::Equivalent(a, b) => vec![Inclusion::Sub(a.clone(), b.clone()), Inclusion::Sub(b, a), inclusion],
        _ => vec![inclusion],
    }
}

fn pin(pinned: &mut Pinned, class: &Iri, cause: Cause, axiom: usize) {
    let (known, axioms) = pinned.entry(class.clone()).or_insert((cause, Vec::new()));
    if *known == cause && axioms.last() != Some(&axiom) {
        axioms.push(axiom);
    }
}

fn pinned(input: &Ontology, classes: &BTreeSet<Iri>, profile: Profile) -> Pinned {
    let (mut pinned, asked) = (Pinned::new(), classes.iter().collect::<FxHashSet<_>>());
    for (position, statement) in input.axioms.iter().map(|axiom| &axiom.component).enumerate() {
        let operands = disjoint_operands(statement);
        let cause = match statement {
            BareAxiom::Rule(_) | BareAxiom::HasKey(_) => Some(Cause::RuleOrKey),
            _ if is_too_large(statement) => Some(Cause::TooLarge),
            _ if count_pairs(statement, &asked) > MOST_PAIRS => Some(Cause::TooLarge),
            _ if profile == Profile::El && leaves_rest(statement) && !operands.iter().all(is_plain) => {
                Some(Cause::Profile)
            }
            _ => None,
        };
        model::each_entity(statement, |kind, iri| {
            let cause = if kind == EntityKind::Class { cause } else { Some(Cause::Pun) };
            cause.filter(|_| asked.contains(iri)).into_iter().for_each(|cause| pin(&mut pinned, iri, cause, position));
        });
    }
    pinned
}

/// Whether it is in EL as it is written.
fn is_plain(expression: &Expression) -> bool {
    match expression {
        Expression::ObjectIntersectionOf(operands) => operands.iter().all(is_plain),
        Expression::ObjectSomeValuesFrom { ope, bce } => ope.as_property().is_some() && is_plain(bce),
        other => matches!(other, Expression::Class(_)),
    }
}
