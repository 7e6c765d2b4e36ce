use std::sync::Arc;

use super::{SAMPLES, random_edit};
use crate::syntax::{Document, Language, Placed, Span};

fn assert_equals_fresh_parse(document: &Document, text: &str) {
    let fresh = Document::new(document.language(), text);
    assert_eq!(document.rope(), text);
    assert!(document.statements().eq(fresh.statements()), "{text:?}");
    let index = |document: &Document| -> Vec<_> {
        document.sections().map(|section| (section.span(), section.usage("X"), section.usage("p"))).collect()
    };
    assert_eq!(index(document), index(&fresh), "{text:?}");
}

#[test]
fn any_edits_equal_a_fresh_parse() {
    let mut random = fastrand::Rng::with_seed(1);
    for (round, (language, sample)) in SAMPLES.into_iter().cycle().take(60).enumerate() {
        // Some texts are empty, and some fill several chunks.
        let mut text = match round {
            0..4 => String::new(),
            4..6 => "X(a). p.\n".repeat(150) + sample,
            _ => sample.to_owned(),
        };
        let mut document = Document::new(language, &text);
        for _ in 0..50 {
            let (span, new) = random_edit(&mut random, text.len());
            let floor = |offset: usize| (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
            let range = floor(span.start)..floor(span.end);
            text.replace_range(range, &new);
            document.edit(span, &new);
            assert_equals_fresh_parse(&document, &text);
        }
    }
}

#[test]
fn an_edit_reuses_the_other_statements_and_leaves_snapshots_alone() {
    let text = "P(a).\n".repeat(1000);
    let snapshot = Document::new(Language::Soqe, &text);
    let mut document = snapshot.clone();
    document.edit(Span::at(6 * 500 + 3), "bc");
    let is_new = |(new, old): &(Placed<'_>, Placed<'_>)| !Arc::ptr_eq(new.statement, old.statement);
    let changed: Vec<_> = document.statements().zip(snapshot.statements()).filter(is_new).collect();
    assert_eq!(changed.iter().map(|pair| pair.0.root().text()).collect::<Vec<_>>(), ["P(abc)."]);
    assert_equals_fresh_parse(&snapshot, &text);
}

#[test]
fn a_comment_opens_and_closes_over_many_statements() {
    let text = "X(a).\n".repeat(1000) + "% */ p.";
    let mut document = Document::new(Language::Soqe, &text);
    document.edit(Span::at(0), "/*");
    assert_eq!(document.statements().count(), 1);
    document.edit(Span::new(0, 2), "");
    assert_equals_fresh_parse(&document, &text);
}

#[test]
fn the_index_sees_a_problem_and_the_preamble() {
    let text = "A(u) -> X(u).\nproblem one.\nkeep A.\n~X(a) <-> (exists X: X).\nproblem two.\nX(b).\nmodal []p.";
    let document = Document::new(Language::Soqe, text);
    let (position, one) = document.section_at(text.find("keep").unwrap());
    let usage = one.usage("X").unwrap();
    assert_eq!((position, usage.arity, usage.positive, usage.negative), (0, Some(1), 2, 1));
    assert!(usage.is_eliminated(one.has_keep()) && !one.usage("A").unwrap().is_eliminated(one.has_keep()));
    assert_eq!(one.occurrences("X").map(|(_, node)| node.text()).collect::<Vec<_>>(), ["X(u)", "X(a)"]);
    assert_eq!(one.usage("b"), None);

    let (position, two) = document.section_at(text.len());
    assert_eq!((position, two.has_keep(), two.usage("R").unwrap().negative), (1, false, 1));
    let (_, bound) = document.name_at(text.find("X)").unwrap() + 1).unwrap();
    assert_eq!(bound.binder().unwrap().span().start, text.find("X:").unwrap());
}
