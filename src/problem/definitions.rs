//! The rules for `let`, `least` and `greatest`.
//!
//! The engine takes a defined predicate as fixed. So a `let` whose meaning moves with an eliminated or circumscribed
//! predicate is written out where it is used, and a fixpoint that would have to be is refused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::content::CheckedProblem;
use super::item::ProblemItem;
use super::place::FileSpan;
use super::report::Findings;
use super::signature::ProblemSignature;
use crate::syntax::{Kind, Span, SpanDiagnostic, StatementKind, SyntaxNode, code};

/// How large one written-out definition may be, in nodes. This also bounds its depth.
const MAX_UNFOLDED: usize = 10_000;
/// Unfolding and circumscription may make the formulas this many times larger, or else this large.
const MAX_GROWTH: (usize, usize) = (16, 2_000_000);
/// What a forgotten atom adds to each atom of its predicate, for each of its own symbols.
const CASE_SIZE: usize = 4;

/// Equations that are solved together: one of a `let`, or all of a `least` or `greatest`.
pub(super) struct Group<'a> {
    pub item: &'a ProblemItem,
    /// The `Defined` node and the body of each.
    pub equations: Vec<(SyntaxNode<'a>, SyntaxNode<'a>)>,
}

/// The `Defined` node and the body of each equation of a statement.
pub(super) fn equations(item: &ProblemItem) -> impl Iterator<Item = (SyntaxNode<'_>, SyntaxNode<'_>)> {
    item.root().children().filter_map(|equation| Some((equation.children().next()?, equation.children().last()?)))
}

/// One that repeats an earlier one letter for letter is left out, as it adds nothing.
pub(super) fn groups<'a>(items: impl Iterator<Item = &'a ProblemItem>) -> Vec<Group<'a>> {
    let mut groups = Vec::new();
    for item in items.filter(|item| item.kind().is_definition()) {
        if item.kind() == StatementKind::Let {
            groups.extend(equations(item).map(|equation| Group { item, equations: vec![equation] }));
        } else {
            groups.push(Group { item, equations: equations(item).collect() });
        }
    }
    let mut seen = FxHashSet::default();
    groups.retain(|group| {
        let texts: Vec<_> = group.equations.iter().map(|(head, body)| (head.text(), body.text())).collect();
        seen.insert((group.item.kind() as u8, texts))
    });
    groups
}

impl<'a> Group<'a> {
    pub fn defined(&self, signature: &ProblemSignature) -> Vec<usize> {
        self.equations.iter().filter_map(|(head, _)| signature.find(&head.name())).collect()
    }

    pub fn atoms(&self, signature: &ProblemSignature) -> Vec<(SyntaxNode<'a>, usize)> {
        self.equations.iter().flat_map(|&(_, body)| signature.free_atoms(body)).collect()
    }
}

/// Marks the defined predicates, checks their order and positivity, and passes `in_formulas` on to what they use.
pub(super) fn enter(items: &[&ProblemItem], signature: &mut ProblemSignature, report: &mut Findings) {
    let groups = groups(items.iter().copied());
    for (position, group) in groups.iter().enumerate() {
        for (&(head, _), symbol) in group.equations.iter().zip(group.defined(signature)) {
            let (entry, place) = (&mut signature.entries[symbol], group.item.name_place(head));
            if entry.definition.is_some() {
                let error =
                    SpanDiagnostic::error("scope", place.span, format!("{} is defined twice", code(&entry.name)));
                report.add_related(place.file, error, entry.home, "first definition");
            } else {
                (entry.definition, entry.home) = (Some(position), Some(place));
            }
        }
    }
    for (position, group) in groups.iter().enumerate().rev() {
        let is_used = group.defined(signature).iter().any(|&symbol| signature.entries[symbol].in_formulas);
        for (atom, symbol) in group.atoms(signature) {
            let entry = &mut signature.entries[symbol];
            entry.in_formulas |= is_used;
            let place = group.item.name_place(atom);
            if entry.definition > Some(position) {
                let message =
                    format!("{} is defined further down; a definition uses only earlier ones", code(&entry.name));
                report.add_related(
                    place.file,
                    SpanDiagnostic::error("scope", place.span, message),
                    entry.home,
                    "definition",
                );
            } else if entry.definition == Some(position) {
                check_recursion(group.item, atom, report);
            }
        }
    }
}

fn check_recursion(item: &ProblemItem, atom: SyntaxNode<'_>, report: &mut Findings) {
    let (FileSpan { file, span }, name) = (item.name_place(atom), code(&atom.name()));
    if item.kind() == StatementKind::Let {
        let keyword = [Span::new(item.place().span.start, item.place().span.start + "let".len())];
        let error = SpanDiagnostic::error(
            "scope",
            span,
            format!("{name} is used in its own `let`; recursion needs a fixpoint"),
        );
        report.add(
            file,
            error.with_fix("Make it `least`", keyword, "least").with_fix("Make it `greatest`", keyword, "greatest"),
        );
    } else if atom.is_negative() {
        let message = format!("{name} occurs negatively here, but a fixpoint must be positive in what it defines");
        report.add(file, SpanDiagnostic::error("positivity", span, message));
    }
}

/// Fills in the definitions that the engine does not get. Gives the defined predicates that depend on an eliminated
/// one, each with such a one.
pub(super) fn find_unfolded(
    items: &[&ProblemItem],
    content: &mut CheckedProblem,
    report: &mut Findings,
) -> FxHashMap<usize, usize> {
    let signature = &content.signature;
    let (mut tainted, mut moving, mut sizes) = (FxHashMap::default(), FxHashSet::default(), Sizes::default());
    for group in groups(items.iter().copied()) {
        let (defined, atoms) = (group.defined(signature), group.atoms(signature));
        let cause =
            |symbol: usize| signature.entries[symbol].is_eliminated.then_some(symbol).or(tainted.get(&symbol).copied());
        let eliminated = atoms.iter().find_map(|&(_, symbol)| cause(symbol));
        let moves =
            |symbol: usize| cause(symbol).is_some() || signature.entries[symbol].is_varied || moving.contains(&symbol);
        let Some(&(atom, _)) = atoms.iter().find(|&&(_, symbol)| moves(symbol)) else { continue };
        let place = group.item.name_place(atom);
        if group.item.kind() == StatementKind::Let {
            let body = group.equations[0].1;
            let size = sizes.of(body.descendants().len(), signature.predicates_below(body));
            if size > MAX_UNFOLDED && report.first_error.is_none() {
                let message = format!("this `let` must be written out, and passes the limit of {MAX_UNFOLDED} symbols");
                report.error("limit", group.item.name_place(group.equations[0].0), message);
            }
            sizes.0.extend(defined.iter().map(|&symbol| (symbol, size)));
        } else if defined.iter().any(|&symbol| signature.entries[symbol].in_formulas) {
            let message = format!(
                "a fixpoint that the formulas use cannot depend on an eliminated or circumscribed predicate, as it does \
                 through {}",
                code(&atom.name())
            );
            report.error("scope", place, message);
        }
        if group.item.kind() == StatementKind::Let || eliminated.is_some() {
            content.unfolded.extend(&defined);
        }
        tainted.extend(eliminated.into_iter().flat_map(|cause| defined.iter().map(move |&symbol| (symbol, cause))));
        moving.extend(defined);
    }
    if report.first_error.is_none() {
        for atom in &content.atoms {
            *sizes.0.entry(atom.symbols[0]).or_default() += CASE_SIZE * atom.symbols.len();
        }
        sizes.check_growth(items, signature, report);
    }
    tainted
}

/// An upper bound on the size of each written-out definition.
#[derive(Default)]
struct Sizes(FxHashMap<usize, usize>);

impl Sizes {
    /// That of a formula with this size as written, and these [`ProblemSignature::predicates`].
    fn of(&self, size: usize, predicates: Vec<(usize, usize)>) -> usize {
        let unfolded = |(symbol, argument)| Some(self.0.get(&symbol)?.saturating_mul(argument));
        predicates.into_iter().filter_map(unfolded).fold(size, usize::saturating_add)
    }

    /// For each priority, a `circumscribe` copies all formulas above it, those of earlier ones included.
    fn check_growth(&self, items: &[&ProblemItem], signature: &ProblemSignature, report: &mut Findings) {
        if self.0.is_empty() && items.iter().all(|item| item.kind() != StatementKind::Circumscribe) {
            return;
        }
        let written: usize = items.iter().map(|item| item.size()).sum();
        let (limit, mut total) = ((written * MAX_GROWTH.0).max(MAX_GROWTH.1), 0_usize);
        for item in items {
            let size = match item.kind() {
                StatementKind::Eliminate => 0,
                StatementKind::Circumscribe => total
                    .saturating_mul(1 + item.root().children().filter(|node| node.kind() == Kind::Priority).count()),
                _ => self.of(item.size(), signature.predicates(item)),
            };
            total = total.saturating_add(size);
            if total > limit {
                let message = format!("written out, the problem passes the limit of {limit} symbols here");
                return report.error("limit", item.place(), message);
            }
        }
    }
}
