//! What each axiom says about classes, as inclusions.

use horned_owl::model::{self as horned, Component};

use crate::owl::concept::{Concept, Inclusion, Lexicon};
use crate::owl::model::{self, BareAxiom, DataRange, Expression};
use crate::owl::vocabulary::LITERAL;

/// Inclusions that together say what the axiom does. Of a disjointness, they have only the pairs with an operand that
/// `is_touched`; [`disjointness`] gives the rest. `None` for keys, rules and axioms without classes.
pub fn inclusions(
    statement: &BareAxiom,
    lexicon: &mut Lexicon,
    is_touched: &dyn Fn(&Expression) -> bool,
) -> Option<Vec<Inclusion>> {
    let mut sub = |left: &Expression, right: &Expression| Inclusion::Sub(lexicon.concept(left), lexicon.concept(right));
    let thing = || Box::new(model::class(&model::iri(crate::owl::vocabulary::THING)));
    Some(match statement {
        Component::SubClassOf(it) => vec![sub(&it.sub, &it.sup)],
        Component::ClassAssertion(it) => vec![sub(&Expression::ObjectOneOf(vec![it.i.clone()]), &it.ce)],
        Component::ObjectPropertyDomain(it) => {
            vec![sub(&Expression::ObjectSomeValuesFrom { ope: it.ope.clone(), bce: thing() }, &it.ce)]
        }
        Component::ObjectPropertyRange(it) => {
            vec![sub(&thing(), &Expression::ObjectAllValuesFrom { ope: it.ope.clone(), bce: it.ce.clone().into() })]
        }
        Component::DataPropertyDomain(it) => {
            let dr = DataRange::Datatype(model::iri(LITERAL).into());
            vec![sub(&Expression::DataSomeValuesFrom { dp: it.dp.clone(), dr }, &it.ce)]
        }
        Component::EquivalentClasses(it) => {
            // Through an operand that stays, each of the others is defined outright.
            let hub = it.0.iter().find(|operand| !is_touched(operand)).or(it.0.first())?;
            let others = it.0.iter().filter(|operand| *operand != hub);
            others.map(|other| Inclusion::Equivalent(lexicon.concept(hub), lexicon.concept(other))).collect()
        }
        Component::DisjointClasses(it) => pairs(&it.0, lexicon, is_touched),
        Component::DisjointUnion(it) => {
            let (whole, cases) = (model::class(&it.0), Expression::ObjectUnionOf(it.1.clone()));
            let mut all = pairs(&it.1, lexicon, is_touched);
            all.push(Inclusion::Equivalent(lexicon.concept(&whole), lexicon.concept(&cases)));
            all
        }
        _ => return None,
    })
}

fn pairs(operands: &[Expression], lexicon: &mut Lexicon, is_touched: &dyn Fn(&Expression) -> bool) -> Vec<Inclusion> {
    let (touched, mut others): (Vec<&Expression>, Vec<&Expression>) = operands.iter().partition(|it| is_touched(it));
    others.retain(|_| !touched.is_empty());
    let mut earlier: Vec<Concept> = others.into_iter().map(|other| lexicon.concept(other)).collect();
    let mut pairs = Vec::new();
    for operand in touched {
        let concept = lexicon.concept(operand);
        pairs.extend(earlier.iter().map(|other| Inclusion::Disjoint(concept.clone(), other.clone())));
        earlier.push(concept);
    }
    pairs
}

/// The operands that an axiom makes pairwise disjoint.
pub fn disjoint_operands(statement: &BareAxiom) -> &[Expression] {
    match statement {
        Component::DisjointClasses(horned::DisjointClasses(operands))
        | Component::DisjointUnion(horned::DisjointUnion(_, operands)) => operands,
        _ => &[],
    }
}

/// The disjointness of those operands that pass the test, as one axiom.
pub fn disjointness(statement: &BareAxiom, keeps: impl Fn(&Expression) -> bool) -> Option<BareAxiom> {
    let kept: Vec<Expression> = disjoint_operands(statement).iter().filter(|it| keeps(it)).cloned().collect();
    (kept.len() > 1).then(|| horned::DisjointClasses(kept).into())
}
