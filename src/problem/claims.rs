//! The rules for `assume`, `expect` and `witness`: all are free of the predicates that get witnesses.

use rustc_hash::FxHashMap;

use super::content::CheckedProblem;
use super::definitions::equations;
use super::item::ProblemItem;
use super::report::Findings;
use super::signature::SymbolUse;
use crate::logic::SymbolKind;
use crate::syntax::{SpanDiagnostic, StatementKind, code};

/// `tainted` has the defined predicates that depend on an eliminated one, each with such a one.
pub(super) fn check(
    items: &[&ProblemItem],
    tainted: &FxHashMap<usize, usize>,
    content: &mut CheckedProblem,
    report: &mut Findings,
) {
    let is_claim = |item: &ProblemItem| matches!(item.kind(), StatementKind::Expect | StatementKind::Witness);
    let has_claims = content.has_claims;
    let checked = || items.iter().filter(|item| item.kind() == StatementKind::Assume || (has_claims && is_claim(item)));
    if checked().next().is_none() {
        return;
    }
    // The symbols of claims come last, so that a claim has no influence on the answer.
    checked()
        .filter(|item| is_claim(item))
        .for_each(|item| content.signature.enter_statement(item, usize::MAX, report));

    let (signature, targets) = (&content.signature, content.targets());
    for item in checked() {
        let keyword = item.kind().keyword().unwrap_or_default();
        for (atom, symbol) in signature.free_atoms(item.root()) {
            let (fault, target) = match (targets.get(signature.own_name(&atom.name())), tainted.get(&symbol)) {
                (Some(&target), _) => ("is eliminated".to_owned(), target),
                (_, Some(&cause)) => {
                    (format!("depends on the eliminated {}", code(&signature.entries[cause].name)), cause)
                }
                _ => continue,
            };
            let place = item.name_place(atom);
            let message = format!("{} {fault}, so `{keyword}` cannot use it", code(&atom.name()));
            let home = signature.entries[target].home.filter(|&home| home != place);
            report.add_related(
                place.file,
                SpanDiagnostic::error("scope", place.span, message),
                home,
                "the eliminated predicate",
            );
        }
    }
    let witnesses = checked().copied().filter(|item| item.kind() == StatementKind::Witness);
    check_witnesses(witnesses, content, &targets, report);
}

fn check_witnesses<'a>(
    items: impl Iterator<Item = &'a ProblemItem>,
    content: &CheckedProblem,
    targets: &FxHashMap<&str, usize>,
    report: &mut Findings,
) {
    let mut claimed = FxHashMap::default();
    for (item, head) in items.flat_map(|item| equations(item).map(move |(head, _)| (item, head))) {
        let (name, place) = (head.name(), item.name_place(head));
        let Some(&symbol) = targets.get(content.signature.own_name(&name)) else {
            report.error("scope", place, format!("{} is not eliminated, so it has no witness", code(&name)));
            continue;
        };
        let this = SymbolUse {
            name: &name,
            arity: head.children().count(),
            kind: SymbolKind::Predicate,
            place: Some(place),
            position: 0,
        };
        content.signature.entries[symbol].check(this, report);
        if let Some(first) = claimed.insert(symbol, place) {
            let error = SpanDiagnostic::error("scope", place.span, format!("{} has a `witness` already", code(&name)));
            report.add_related(place.file, error, Some(first), "the other witness");
        }
    }
}
