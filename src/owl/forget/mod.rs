//! Forgets classes: the axioms that mention them go to the engine as formulas, and come back as axioms.
//!
//! The input entails the output, and the output with the witnesses entails the input.

mod formulas;
mod given;
mod language;
mod outcome;
mod pieces;
mod steps;
mod theory;
mod traces;
mod witnesses;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use horned_owl::model as horned;
use rustc_hash::FxHashSet;

pub use language::{DEEPEST, Progress};
pub use outcome::{Cause, Forgotten, StayingClass};

use super::concept::{Atom, Concept, Inclusion, Profile};
use super::error::Error;
use super::model::{self, Axiom, BareAxiom, Expression, Iri, Ontology, class, has_class};
use super::read::sort_operands;
use super::vocabulary::{self, LABEL};
use crate::eliminate::{self, Limit, Runner};
use crate::logic::{Budget, Cancel};
use crate::problem::Meter;
use given::{Given, with_halves};
use language::Fit;
use outcome::SourceAxioms;
use steps::Hindrance;
use theory::OpenAxioms;

/// So many names may be added to any ontology, however small, unless none may.
const LEAST_ROOM: u64 = 50;

pub struct ForgetSettings {
    pub profile: Profile,
    /// The largest size of the output, over that of the input.
    pub growth: f64,
    pub engine: eliminate::Options,
    pub cancel: Cancel,
    pub progress: Option<Progress>,
}

pub fn forget(
    input: &Ontology,
    classes: &BTreeSet<Iri>,
    settings: &ForgetSettings,
    runner: &dyn Runner,
) -> Result<Forgotten, Error> {
    let copy = |stayed| Ok(Forgotten { ontology: input.clone(), went: Vec::new(), stayed, derived: Vec::new() });
    if classes.is_empty() {
        return copy(Vec::new());
    }
    let meter = Meter::new(settings.engine.time_limit, Some(settings.engine.memory_limit), settings.cancel.clone());
    let Ok(Given { mut theory, pinned: mut stayed, pieces, fixed_size }) =
        Given::of(input, classes, settings.profile, settings.progress.clone(), &meter)
    else {
        let cause = Cause::Limit(meter.reached().unwrap_or(Limit::Cancelled));
        return copy(
            classes.iter().map(|class| StayingClass { class: class.clone(), cause, axioms: Vec::new() }).collect(),
        );
    };
    let size = input.size();
    let most = ((size as f64 * settings.growth) as u64).max(size + LEAST_ROOM * u64::from(settings.growth > 1.0));
    theory.eliminate(most.saturating_sub(fixed_size), &settings.engine, &settings.cancel, runner)?;

    let language = theory.language.clone();
    let name = |atom: Atom| match language.lexicon.expression(&Concept::Is(atom)) {
        Expression::Class(class) => class.0,
        _ => unreachable!("only classes are eliminated"),
    };
    let budget = Budget::new(theory.limit.map(|_| Duration::ZERO), usize::MAX, settings.cancel.clone());
    for (atom, why, mut axioms) in theory.hindrances(&budget) {
        let class = name(atom);
        axioms.sort_by_key(|&position| !model::mentions(&input.axioms[position].component, |other| *other == class));
        let cause = match why {
            Ok(Hindrance::Cycle(_)) => Cause::Cycle,
            Ok(Hindrance::NoBound(_)) => Cause::NoBound,
            Ok(Hindrance::Outside(_)) => Cause::Profile,
            Ok(Hindrance::Growth(names)) => Cause::Growth(names),
            Err(_) => Cause::Limit(theory.limit.unwrap_or(Limit::Cancelled)),
        };
        stayed.insert(class, (cause, axioms));
    }
    let witnesses = std::mem::take(&mut theory.witnesses).written_out(&language.lexicon);
    let mut went: Vec<_> =
        witnesses.into_iter().map(|(atom, it)| (name(atom), language.lexicon.expression(&it))).collect();
    went.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let gone = went.iter().map(|went| went.0.clone()).collect();
    let derived = derived(input, &theory, pieces, &gone)?;
    let axioms = input.axioms.iter().filter_map(|axiom| traces::without(axiom, &gone));
    let mut ontology = Ontology {
        axioms: axioms.chain(derived.iter().map(|new| Axiom::from(new.0.clone()))).collect(),
        annotations: traces::annotations_without(&input.annotations, &gone),
        imports: input.imports.clone(),
        prefixes: input.prefixes.clone(),
        iri: input.iri.clone(),
        version: input.version.clone(),
    };
    ontology.sort();
    let stayed = stayed.into_iter().map(|(class, (cause, axioms))| StayingClass { class, cause, axioms }).collect();
    Ok(Forgotten { ontology, went, stayed, derived })
}

/// The new axioms. An axiom of the input whose classes all stayed is kept as it was, so its pieces are none of them.
fn derived(
    input: &Ontology,
    theory: &OpenAxioms,
    pieces: Vec<(usize, Vec<Inclusion>)>,
    gone: &FxHashSet<Iri>,
) -> Result<Vec<(BareAxiom, SourceAxioms)>, Error> {
    let (language, mut kept) = (&theory.language, FxHashSet::default());
    let mut derived = BTreeMap::new();
    for (position, own) in pieces {
        let statement = &input.axioms[position].component;
        if model::mentions(statement, |class| gone.contains(class)) {
            let rest = pieces::disjointness(statement, |operand| !has_class(operand, |class| gone.contains(class)));
            derived.extend(rest.map(|rest| (rest, SourceAxioms::from([position]))));
        } else {
            let halves = own.iter().cloned().flat_map(with_halves).flat_map(|it| language.news(it));
            kept.extend(halves.collect::<Vec<_>>().into_iter().chain(own));
        }
    }
    for (inclusion, sources) in &theory.inclusions {
        if kept.contains(inclusion) || language.known.contains(inclusion) {
            continue;
        } else if language.fit(inclusion) == Fit::Outside && language.profile == Profile::El {
            return Err(Error::internal("a new axiom is outside the profile"));
        }
        derived.insert(language.lexicon.statement(inclusion), sources.clone());
    }
    let old: FxHashSet<&BareAxiom> = input.logical_axioms().collect();
    Ok(derived.into_iter().filter(|(statement, _)| !old.contains(statement)).collect())
}

/// One `EquivalentClasses` for each class that went, with the declarations and labels of all that they name.
pub fn witness_ontology(input: &Ontology, went: &[(Iri, Expression)]) -> Ontology {
    let definition = |(name, expression): &(Iri, Expression)| {
        let mut statement = horned::EquivalentClasses(vec![class(name), expression.clone()]).into();
        sort_operands(&mut statement);
        // The class that is defined comes first, also where its witness is a class.
        if let BareAxiom::EquivalentClasses(operands) = &mut statement {
            operands.0.sort_by_key(|operand| *operand != class(name));
        }
        Axiom::from(statement)
    };
    let iri = input.iri.as_ref().map(|iri| model::iri(&format!("{}/witnesses", iri.trim_end_matches(['/', '#']))));
    let axioms = went.iter().map(definition).collect();
    let mut ontology = Ontology { iri, prefixes: input.prefixes.clone(), axioms, ..Ontology::default() };
    let entities: Vec<_> = ontology.entities().into_iter().filter(|(_, iri)| !vocabulary::is_built_in(iri)).collect();
    let named: FxHashSet<&Iri> = entities.iter().map(|entity| &entity.1).collect();
    let is_label = |statement: &&BareAxiom| {
        matches!(statement, BareAxiom::AnnotationAssertion(it) if &*it.ann.ap.0 == LABEL)
            && model::annotated(statement).is_some_and(|iri| named.contains(iri))
    };
    let labels = input.axioms.iter().map(|axiom| &axiom.component).filter(is_label).cloned();
    ontology.axioms.extend(labels.chain(entities.iter().cloned().map(model::declaration)).map(Axiom::from));
    ontology.sort();
    ontology
}
