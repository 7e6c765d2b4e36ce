//! Takes the last traces of classes out of an ontology: declarations, and annotations of them or that point to them.

use horned_owl::model::{AnnotationValue, Component};
use rustc_hash::FxHashSet;

use crate::owl::model::{self, Annotation, Annotations, Axiom, Iri};

/// The axiom without its annotations that point to one of the classes, unless it must go as a whole.
pub fn without(axiom: &Axiom, gone: &FxHashSet<Iri>) -> Option<Axiom> {
    let goes = match &axiom.component {
        Component::AnnotationAssertion(it) => {
            model::annotated(&axiom.component).is_some_and(|iri| gone.contains(iri)) || points_to(&it.ann, gone)
        }
        Component::AnnotationPropertyDomain(it) => gone.contains(&it.iri),
        Component::AnnotationPropertyRange(it) => gone.contains(&it.iri),
        other => model::mentions(other, |class| gone.contains(class)),
    };
    (!goes).then(|| Axiom { component: axiom.component.clone(), ann: annotations_without(&axiom.ann, gone) })
}

pub fn annotations_without(annotations: &Annotations, gone: &FxHashSet<Iri>) -> Annotations {
    let kept = annotations.iter().filter(|annotation| !points_to(annotation, gone));
    kept.map(|it| Annotation { ap: it.ap.clone(), av: it.av.clone(), ann: annotations_without(&it.ann, gone) })
        .collect()
}

fn points_to(annotation: &Annotation, gone: &FxHashSet<Iri>) -> bool {
    matches!(&annotation.av, AnnotationValue::IRI(iri) if gone.contains(iri))
}
