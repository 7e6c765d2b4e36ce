//! The order of the checks on a document and on each of its problems.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::gather::{Gatherer, Item, Trail};
use super::report::Report;
use super::settings::Setting;
use super::unit::Content;
use super::{Analysis, Loader, Overrides, Place, Unit, circumscribe, claims, definitions, targets};
use crate::syntax::{Diagnostic, Document, StatementKind, code};

/// Checks every problem of a document. Includes are relative to `path`, or else to the current folder.
pub fn analyze(document: &Document, path: Option<&Path>, loader: &dyn Loader, overrides: &Overrides) -> Analysis {
    let (mut gatherer, mut report, mut trail) =
        (Gatherer::new(document, path, loader), Report::default(), Trail::default());
    let preamble = document.sections().next().into_iter().flat_map(|section| section.preamble());
    let preamble = gatherer.gather(preamble, &mut trail, &mut report);
    let preamble_error = report.first_error.take();

    let wanted =
        document.sections().enumerate().filter(|&(position, _)| overrides.only.is_none_or(|only| only == position));
    let mut units = Vec::new();
    for (_, section) in wanted {
        report.first_error.clone_from(&preamble_error);
        let own = gatherer.gather(section.own_statements(), &mut trail.clone(), &mut report);
        let label = section.header().and_then(|header| header.label());
        let start = label.map_or(crate::syntax::Span::at(section.span().start), |label| label.span());
        let content = check([preamble.clone(), own], overrides, Place { file: 0, span: start }, &mut report);
        units.push(Unit {
            name: label.map_or("main".into(), |label| label.name()).into_owned(),
            header: label.map(|label| label.span()),
            span: section.span(),
            error: report.first_error.take(),
            content: Arc::new(content),
        });
    }
    repeated_names(&units, &mut report);

    let Gatherer { files, mut links, missing, .. } = gatherer;
    links.sort_unstable();
    links.dedup();
    Analysis { files, units, findings: report.into_findings(), links, missing }
}

/// Errors in the overrides are put at `start`.
fn check(items: [Arc<[Item]>; 2], overrides: &Overrides, start: Place, report: &mut Report) -> Content {
    use StatementKind::*;
    let mut content = Content { items: items.clone(), ..Content::default() };
    let items: Vec<&Item> = items.iter().flat_map(|items| items.iter()).collect();
    // A statement that was left out may hold the very use that a later check would miss.
    let is_complete = report.first_error.is_none();
    for (position, item) in items.iter().enumerate() {
        match item.kind() {
            Formula | Modal | Assume | Let | Least | Greatest => {
                content.signature.enter_statement(item, position, report)
            }
            Set => content.settings.extend(Setting::read(item, report)),
            _ => {}
        }
        if matches!(item.kind(), Formula | Modal | Circumscribe) {
            content.formula_places.push(item.place());
        }
    }
    definitions::enter(&items, &mut content.signature, report);
    if is_complete {
        let is_replaced = targets::choose(&items, overrides, start, &mut content, report);
        circumscribe::check(&items, &mut content.signature, report);
        let tainted = definitions::find_unfolded(&items, &mut content, report);
        content.has_claims = !overrides.ignore_claims && !is_replaced;
        claims::check(&items, &tainted, &mut content, report);
    }
    content
}

fn repeated_names(units: &[Unit], report: &mut Report) {
    let mut firsts = FxHashMap::default();
    for (unit, span) in units.iter().filter_map(|unit| Some((unit, unit.header?))) {
        let first = *firsts.entry(&unit.name).or_insert(span);
        if first != span {
            let message = format!("there is already a problem named {}", code(&unit.name));
            let first = Some(Place { file: 0, span: first });
            report.add_related(
                0,
                Diagnostic::warning("repeated-name", span, message),
                first,
                "first problem of this name",
            );
        }
    }
}
