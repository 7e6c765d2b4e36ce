//! The order of the checks on a document and on each of its problems.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::content::CheckedProblem;
use super::gather::{Gatherer, Trail};
use super::item::ProblemItem;
use super::load::{Contents, Loader, SearchFolders};
use super::place::{File, FileDiagnostic, FileSpan};
use super::report::Findings;
use super::settings::SetStatement;
use super::signature::ProblemSignature;
use super::targets::Overrides;
use super::unit::Unit;
use super::{circumscribe, claims, definitions, distinct, questions, targets, translation};
use crate::logic::SymbolKind;
use crate::syntax::{Span, SpanDiagnostic, StatementKind, code};

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub files: Vec<File>,
    /// One for each of [`Document::sections`].
    pub units: Vec<Unit>,
    /// Syntax errors included; each once, by file and position.
    pub findings: Vec<FileDiagnostic>,
    /// The path of each `include` that was found, with its position in `files`.
    pub links: Vec<(FileSpan, usize)>,
    pub folders: SearchFolders,
}

/// Checks every problem of a document. Includes are relative to `path`, or else to the current folder.
pub fn analyze(
    contents: impl Into<Contents>,
    path: Option<&Path>,
    loader: &dyn Loader,
    overrides: &Overrides,
) -> Analysis {
    analysis(Gatherer::new(contents.into(), path, loader), overrides)
}

fn analysis(mut gatherer: Gatherer<'_>, overrides: &Overrides) -> Analysis {
    let (document, mut report) = (gatherer.files[0].document.clone(), Findings::default());
    let mut trail = Trail::default();
    let preamble = document.sections().take(1).flat_map(|section| section.preamble());
    let preamble = gatherer.gather(preamble, &mut trail, &mut report);
    let shared = enter(with_aliases(&trail), &preamble, 0, &gatherer, &mut report).into_shared();
    let preamble_error = report.first_error.take();

    let mut units = Vec::new();
    for (position, section) in document.sections().enumerate() {
        if overrides.only.is_some_and(|only| only != position) {
            continue;
        }
        report.first_error.clone_from(&preamble_error);
        let mut own_trail = trail.clone();
        let own = gatherer.own_translation(&mut own_trail, &mut report);
        let own = own.unwrap_or_else(|| gatherer.gather(section.own_statements(), &mut own_trail, &mut report));
        // A statement that was left out may hold the very use that a check of the whole problem would miss.
        let is_complete = report.first_error.is_none();
        // A further ontology may change what the names of the preamble mean.
        let before = match own_trail.translations.len() == trail.translations.len() {
            true => shared.clone(),
            false => enter(with_aliases(&own_trail), &preamble, 0, &gatherer, &mut report),
        };
        let signature = enter(before, &own, preamble.len(), &gatherer, &mut report);
        let mut content = CheckedProblem { items: [preamble.clone(), own], signature, ..CheckedProblem::default() };
        let label = section.header().and_then(|header| header.label());
        if gatherer.files[0].translation.as_ref().is_some_and(|translation| !translation.is_ontology) {
            content.settings.push((SetStatement::StepLimit(u64::MAX), FileSpan::default()));
        }
        if is_complete && gatherer.goes_on(&mut report) {
            let span = label.map_or(Span::at(section.span().start), |label| label.span());
            check(&mut content, overrides, FileSpan { file: 0, span }, &mut report);
        }
        units.push(Unit {
            name: label.map_or("main".into(), |label| label.name()).into_owned(),
            header: label.map(|label| label.span()),
            span: section.span(),
            error_message: report.first_error.as_ref().map(|error| error.located(&gatherer.files)),
            error: report.first_error.take(),
            content: Arc::new(content),
        });
    }
    repeated_names(&units, &mut report);

    let Gatherer { files, mut links, folders, .. } = gatherer;
    links.sort_unstable();
    links.dedup();
    Analysis { files, units, findings: report.into_findings(), links, folders }
}

/// An empty signature that knows the aliases of a problem's ontologies.
fn with_aliases(trail: &Trail) -> ProblemSignature {
    let mut signature = ProblemSignature::default();
    signature.aliases = Arc::new(translation::aliases(&trail.translations));
    signature
}

/// Adds the symbols of formulas, assumptions and definitions. The first item is at `first_position` in its problem.
fn enter(
    mut signature: ProblemSignature,
    items: &[ProblemItem],
    first_position: usize,
    gatherer: &Gatherer<'_>,
    report: &mut Findings,
) -> ProblemSignature {
    use StatementKind::*;
    for (position, item) in (first_position..).zip(items) {
        if !gatherer.goes_on(report) {
            break;
        } else if let Some(translation) = item.translation() {
            signature.enter_translation(translation, item.place(), position, report);
        } else if matches!(item.kind(), Formula | Modal | Assume | Distinct | Type | Let | Least | Greatest) {
            signature.enter_statement(item, position, report);
        }
    }
    signature
}

/// The checks that need the whole problem. Errors in the overrides are put at `start`.
fn check(content: &mut CheckedProblem, overrides: &Overrides, start: FileSpan, report: &mut Findings) {
    let parts = content.items.clone();
    let items: Vec<&ProblemItem> = parts.iter().flat_map(|items| items.iter()).collect();
    let settings = items.iter().filter(|item| item.kind() == StatementKind::Set);
    content.settings.extend(settings.filter_map(|item| SetStatement::read(item, report)));
    definitions::enter(&items, &mut content.signature, report);
    let nominals =
        items.iter().filter(|item| item.kind() == StatementKind::Nominal).flat_map(|item| item.root().children());
    content.nominals = nominals.map(|nominal| nominal.name().into_owned()).collect();
    let is_replaced = targets::choose(&items, overrides, start, content, report);
    circumscribe::check(&items, &mut content.signature, report);
    let tainted = definitions::find_unfolded(&items, content, report);
    bound_elsewhere(&items, content, report);
    distinct::check(&items, report);
    content.has_claims = !overrides.ignore_claims && !is_replaced;
    claims::check(&items, &tainted, content, report);
    content.has_questions = !overrides.ignore_claims;
    questions::check(&items, content, report);
}

/// In `exists X. X(a). ~X(b).`, the quantifier ends with its statement, and the last `X` is another predicate.
fn bound_elsewhere(items: &[&ProblemItem], content: &CheckedProblem, report: &mut Findings) {
    let signature = &content.signature;
    for (name, binder) in signature.binders() {
        let Some(free) = signature.find(&name).map(|symbol| &signature.entries[symbol]) else { continue };
        let is_predicate = free.kind == SymbolKind::Predicate && free.in_formulas && !free.is_eliminated;
        let Some(place) = free.first.filter(|_| is_predicate) else { continue };
        let holds = |at: FileSpan| at.file == binder.file && at.span.range().contains(&binder.span.start);
        if content.block.iter().any(|&symbol| signature.entries[symbol].name == name) {
            let message = format!("{} is free here, but is also the bound predicate that gets a witness", code(&name));
            report.add_related(
                place.file,
                SpanDiagnostic::error("scope", place.span, message),
                Some(binder),
                "bound here",
            );
        } else if items.get(free.position).is_some_and(|item| !holds(item.place())) {
            let message = format!("{} is free here, since a quantifier binds only within its statement", code(&name));
            let warning = SpanDiagnostic::warning("bound-and-free", place.span, message);
            report.add_related(place.file, warning, Some(binder), "bound here");
        }
    }
}

fn repeated_names(units: &[Unit], report: &mut Findings) {
    let mut firsts = FxHashMap::default();
    for (unit, span) in units.iter().filter_map(|unit| Some((unit, unit.header?))) {
        let first = *firsts.entry(&unit.name).or_insert(span);
        if first != span {
            let message = format!("there is already a problem named {}", code(&unit.name));
            let warning = SpanDiagnostic::warning("repeated-name", span, message);
            report.add_related(0, warning, Some(FileSpan { file: 0, span: first }), "first problem of this name");
        }
    }
}
