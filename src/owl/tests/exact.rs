//! Random ontologies, whose outputs and witnesses are evaluated in random interpretations.

use fastrand::Rng;

use super::structure::Structure;
use super::*;
use crate::owl::model::mentions;

fn expression(random: &mut Rng, depth: usize) -> String {
    let class = [":X", ":Y", ":Z", ":X", ":Y", ":A", ":B", ":C", ":A", ":B", ":C", "owl:Thing"][random.usize(..12)];
    let (role, number) = ([":r", ":r", ":s", "ObjectInverseOf(:r)"][random.usize(..4)], random.usize(..3));
    let kind = if depth == 0 { usize::MAX } else { random.usize(..24) };
    let mut inner = || expression(random, depth - 1);
    match kind {
        0..=2 => format!("ObjectIntersectionOf({} {})", inner(), inner()),
        3 | 4 => format!("ObjectUnionOf({} {})", inner(), inner()),
        5 => format!("ObjectComplementOf({})", inner()),
        6..=9 => format!("ObjectSomeValuesFrom({role} {})", inner()),
        10 | 11 => format!("ObjectAllValuesFrom({role} {})", inner()),
        12 => format!("ObjectMinCardinality({number} {role} {})", inner()),
        13 => format!("ObjectMaxCardinality({number} {role} {})", inner()),
        14 => format!("ObjectExactCardinality({number} {role} {})", inner()),
        15 => [format!("ObjectHasValue({role} :a)"), "ObjectOneOf(:a)".into(), format!("ObjectHasSelf({role})")]
            [number]
            .clone(),
        _ => class.to_owned(),
    }
}

fn axiom(random: &mut Rng) -> String {
    let [a, b, c] = [random.usize(..3), random.usize(..4), random.usize(..2)].map(|depth| expression(random, depth));
    match random.usize(..16) {
        0..=2 => format!("EquivalentClasses({a} {b})"),
        3 => format!("EquivalentClasses({a} {b} {c})"),
        4 => format!("DisjointClasses({a} {b})"),
        5 => format!("DisjointClasses({a} {c} {} :C)", expression(random, 0)),
        6 => format!("DisjointUnion(:Y {a} {c})"),
        7 => format!("ObjectPropertyDomain(:r {a})"),
        8 => format!("ObjectPropertyRange(:s {a})"),
        9 => format!("ClassAssertion({b} :b)"),
        _ => format!("SubClassOf({a} {b})"),
    }
}

/// Whether the text has only what OWL 2 EL has.
fn is_el(axiom: &str) -> bool {
    !["Union", "Complement", "AllValues", "Cardinality", "Inverse"].iter().any(|word| axiom.contains(word))
}

/// Gives the number of classes that went, and of the interpretations that were models.
fn check(seed: u64, profile: Profile) -> (usize, usize) {
    let mut random = Rng::with_seed(seed);
    let input = ontology(&(0..random.usize(1..=5)).map(|_| axiom(&mut random)).collect::<String>());
    let Forgotten { ontology: output, went, stayed, derived } = forgotten(&input, "X Y Z", profile, 10.0);
    let shown = format!(
        "seed {seed}, {profile:?}:\n{}gives\n{}{}",
        axioms(&input),
        axioms(&output),
        axioms(&witness_ontology(&input, &went))
    );
    assert_eq!(went.len() + stayed.len(), 3, "{shown}");
    assert!(
        !output.logical_axioms().any(|it| mentions(it, |class| went.iter().any(|went| went.0 == *class))),
        "{shown}"
    );
    assert!(
        profile == Profile::Dl || axioms(&output).lines().all(|it| is_el(it) || axioms(&input).contains(it)),
        "{shown}"
    );
    let mut models = 0;
    for _ in 0..200 {
        let mut structure = Structure::random(&input, &mut random);
        let holds =
            |ontology: &Ontology, structure: &Structure| ontology.logical_axioms().all(|it| structure.satisfies(it));
        for (axiom, sources) in &derived {
            let has_sources = sources.iter().all(|&source| structure.satisfies(&input.axioms[source].component));
            assert!(
                !has_sources || structure.satisfies(axiom),
                "a new axiom does not follow from its sources; {shown}"
            );
        }
        let is_model = holds(&output, &structure);
        assert!(is_model || !holds(&input, &structure), "the output says more; {shown}");
        let values: Vec<_> =
            went.iter().map(|(class, witness)| (class.clone(), structure.extension(witness))).collect();
        structure.classes.extend(values);
        assert_eq!(holds(&input, &structure), is_model, "the witnesses do not restore the input; {shown}");
        models += usize::from(is_model);
    }
    (went.len(), models)
}

#[test]
fn outputs_are_exact_and_witnesses_restore_the_input() {
    let range = std::env::var("WSCAN_SEEDS").ok().and_then(|text| {
        let (start, end) = text.split_once("..")?;
        Some(start.parse().ok()?..end.parse().ok()?)
    });
    let seeds = range.unwrap_or(0..300u64);
    let count = seeds.clone().count();
    for profile in [Profile::Dl, Profile::El] {
        let (went, models) =
            seeds.clone().map(|seed| check(seed, profile)).fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        assert!(went > count && models > 20 * count, "{profile:?}: only {went} classes went, with {models} models");
    }
}
