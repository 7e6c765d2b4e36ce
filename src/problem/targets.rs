//! Which predicates are eliminated: by `eliminate`, `solve` and `keep`, or by the overrides.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::atoms;
use super::content::CheckedProblem;
use super::item::ProblemItem;
use super::place::FileSpan;
use super::report::Findings;
use super::signature::{ProblemSignature, SignatureEntry, SymbolUse};
use super::suggest::{similar, suggest};
use crate::logic::SymbolKind;
use crate::syntax::{Kind, MAX_VARIABLES, SpanDiagnostic, StatementKind, SyntaxNode, code};

/// Looking for a similar name reads the whole signature, so it is done only so often.
const MOST_SUGGESTIONS: usize = 20;

/// What the command line or an editor command asks for in place of what the file says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    /// Names, `name/arity` or ground atoms. With these or `keep`, the file's `eliminate`, `keep` and `solve` are set aside, and if
    /// it had any, so are its claims.
    pub eliminate: Vec<String>,
    pub keep: Option<Vec<String>>,
    /// Sets `expect` and `witness` aside in any case, and the questions too.
    pub ignore_claims: bool,
    /// Analyses only the problem at this position among [`Document::sections`].
    pub only: Option<usize>,
}

/// A predicate as a list names it. An override has no place.
pub(super) struct Listed<'a> {
    name: Cow<'a, str>,
    arity: Option<usize>,
    place: Option<FileSpan>,
}

impl<'a> Listed<'a> {
    pub fn of(item: &ProblemItem, node: SyntaxNode<'a>) -> Self {
        Listed { name: node.name(), arity: node.arity(), place: Some(item.name_place(node)) }
    }

    /// `X`, `X/2` or `'a name'/2`. A symbol's very name wins over these readings.
    fn parse(text: &'a str, signature: &ProblemSignature) -> Self {
        if signature.find(text).is_some() {
            return Listed { name: text.into(), arity: None, place: None };
        }
        let stated = text.rsplit_once('/').and_then(|(name, arity)| Some((name, arity.trim().parse().ok()?)));
        let stated = stated.filter(|&(_, arity)| arity <= MAX_VARIABLES);
        let name = stated.map_or(text, |stated| stated.0).trim();
        let name = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(name);
        Listed { name: name.into(), arity: stated.map(|stated| stated.1), place: None }
    }

    fn as_use(&self, default_arity: usize) -> SymbolUse<'_> {
        let arity = self.arity.unwrap_or(default_arity);
        SymbolUse { name: &self.name, arity, kind: SymbolKind::Predicate, place: self.place, position: usize::MAX }
    }

    /// The symbol, if the problem has one of this name. It must be a predicate of the stated arity.
    pub fn resolve(&self, signature: &ProblemSignature, report: &mut Findings) -> Option<usize> {
        let symbol = signature.find(&self.name)?;
        let entry = &signature.entries[symbol];
        match self.place.or(entry.first) {
            Some(place) if entry.kind == SymbolKind::Function => {
                let noun = if entry.arity == 0 { "constant" } else { "function" };
                let message =
                    format!("{} is a {noun}, but only predicates are eliminated, kept or varied", code(&self.name));
                let error = SpanDiagnostic::error("kind", place.span, message);
                report.add_related(place.file, error, self.place.and(entry.first), "first use");
            }
            _ => entry.check(self.as_use(entry.arity), report),
        }
        Some(symbol)
    }
}

/// Fills in what is eliminated. Tells whether the overrides set statements of the file aside.
pub(super) fn choose(
    items: &[&ProblemItem],
    overrides: &Overrides,
    start: FileSpan,
    content: &mut CheckedProblem,
    report: &mut Findings,
) -> bool {
    let of_kinds = |kinds: &'static [StatementKind]| items.iter().filter(move |item| kinds.contains(&item.kind()));
    let entries = |kinds, kind| {
        of_kinds(kinds).flat_map(move |item| {
            item.root().children().filter(move |node| node.kind() == kind).map(move |node| (item, node))
        })
    };
    let listed = |kinds| entries(kinds, Kind::Declared).map(|(item, node)| Listed::of(item, node));
    let mut atoms: Vec<_> =
        entries(&[StatementKind::Eliminate], Kind::Atom).map(|(item, atom)| (Some(*item), atom)).collect();
    let mut eliminate: Vec<Listed<'_>> = listed(&[StatementKind::Eliminate, StatementKind::Solve]).collect();
    for (translation, place) in items.iter().filter_map(|item| Some((item.translation()?, Some(item.place())))) {
        let name = |&symbol| translation.store.name(symbol).into();
        eliminate.extend(translation.eliminate.iter().map(|it| Listed { name: name(it), arity: None, place }));
    }
    let mut keep = Some(listed(&[StatementKind::Keep]).collect::<Vec<_>>()).filter(|keep| !keep.is_empty());
    let is_overridden = !overrides.eliminate.is_empty() || overrides.keep.is_some();
    let is_replaced = is_overridden && (!eliminate.is_empty() || !atoms.is_empty() || keep.is_some());
    let is_atom = |text: &&String| text.ends_with(')') && content.signature.find(text).is_none();
    let (typed_atoms, names): (Vec<&String>, Vec<&String>) = overrides.eliminate.iter().partition(is_atom);
    let typed_atoms: Vec<_> = typed_atoms.into_iter().filter_map(|text| atoms::parse(text, start, report)).collect();
    if is_overridden {
        let parse = |text| Listed::parse(text, &content.signature);
        eliminate = names.into_iter().map(String::as_str).map(parse).collect();
        atoms = typed_atoms.iter().filter_map(|typed| Some((None, typed.statements().next()?.formula()?))).collect();
        keep = overrides.keep.as_ref().map(|keep| keep.iter().map(String::as_str).map(parse).collect());
    } else {
        content.decide_validity = of_kinds(&[StatementKind::Solve]).next().is_some();
    }

    let mut chooser = Chooser { content, report, start, suggestions: 0 };
    chooser.eliminate(&eliminate);
    if let Some(keep) = keep {
        chooser.keep(&keep);
    }
    atoms::enter(&atoms, start, content, report);
    if content.eliminate.is_empty() && content.formulas().count() == 1 {
        let only = of_kinds(&[StatementKind::Formula, StatementKind::Modal]).next();
        content.block = only.map(|item| outermost_block(item, content)).unwrap_or_default();
    }
    is_replaced
}

struct Chooser<'a> {
    content: &'a mut CheckedProblem,
    report: &'a mut Findings,
    start: FileSpan,
    suggestions: usize,
}

impl Chooser<'_> {
    fn add(&mut self, symbol: usize, home: Option<FileSpan>) {
        let entry = &mut self.content.signature.entries[symbol];
        if !std::mem::replace(&mut entry.is_eliminated, true) {
            entry.home = home.or(entry.home);
            self.content.eliminate.push(symbol);
        }
    }

    fn eliminate(&mut self, names: &[Listed<'_>]) {
        let mut absent = Vec::new();
        for listed in names {
            let symbol = listed.resolve(&self.content.signature, self.report).unwrap_or_else(|| {
                absent.push(listed);
                self.content.signature.enter(listed.as_use(0), self.report)
            });
            let entry = &self.content.signature.entries[symbol];
            if entry.definition.is_some() {
                let place = listed.place.unwrap_or(self.start);
                let message = format!("{} is defined, so it cannot be eliminated", code(&listed.name));
                self.report.add_related(
                    place.file,
                    SpanDiagnostic::error("scope", place.span, message),
                    entry.home,
                    "definition",
                );
            } else {
                self.add(symbol, listed.place);
            }
        }
        if !absent.is_empty() {
            self.eliminated_but_absent(&absent);
        }
    }

    fn eliminated_but_absent(&mut self, names: &[&Listed<'_>]) {
        let binders = self.content.signature.binders();
        for listed in names {
            let is_deliberate = listed.arity.is_some();
            if let Some(&binder) = binders.get(&*listed.name).filter(|_| !is_deliberate) {
                let place = listed.place.unwrap_or(self.start);
                let message = format!("{} is bound, and so is eliminated without being named", code(&listed.name));
                let error = SpanDiagnostic::error("scope", place.span, message);
                self.report.add_related(place.file, error, Some(binder), "bound here");
                continue;
            }
            let fits =
                |entry: &SignatureEntry| !entry.is_eliminated && listed.arity.is_none_or(|arity| arity == entry.arity);
            // `X1/1` beside `X2` is a family with a member left out, and no slip.
            let stem = |name: &str| name.trim_end_matches(|last: char| last.is_ascii_digit()).len();
            let similar =
                self.similar(listed, fits).filter(|other| !is_deliberate || stem(other).min(stem(&listed.name)) > 2);
            if !is_deliberate || similar.is_some() {
                let is_error = !is_deliberate && (similar.is_some() || listed.place.is_none());
                self.absent(listed, similar.as_deref(), is_error);
            }
        }
    }

    fn keep(&mut self, names: &[Listed<'_>]) {
        let mut kept = FxHashSet::default();
        for listed in names {
            let Some(symbol) = listed.resolve(&self.content.signature, self.report) else { continue };
            let entry = &self.content.signature.entries[symbol];
            if entry.is_eliminated {
                let place = listed.place.unwrap_or(self.start);
                let error = SpanDiagnostic::error(
                    "scope",
                    place.span,
                    format!("{} is both kept and eliminated", code(&listed.name)),
                );
                self.report.add_related(
                    place.file,
                    error,
                    entry.home.filter(|_| listed.place.is_some()),
                    "eliminated here",
                );
            }
            kept.insert(symbol);
        }
        for symbol in 0..self.content.signature.entries.len() {
            let entry = &self.content.signature.entries[symbol];
            let is_candidate = entry.kind == SymbolKind::Predicate && entry.in_formulas && entry.definition.is_none();
            if is_candidate && !kept.contains(&symbol) {
                self.add(symbol, None);
            }
        }
        for listed in names {
            if self.content.signature.find(&listed.name).is_none() {
                let similar = self.similar(listed, |entry| entry.is_eliminated);
                self.absent(listed, similar.as_deref(), false);
            }
        }
    }

    fn similar(&mut self, listed: &Listed<'_>, allowed: impl Fn(&SignatureEntry) -> bool) -> Option<String> {
        self.suggestions += 1;
        let signature = Some(&self.content.signature).filter(|_| self.suggestions <= MOST_SUGGESTIONS)?;
        similar(&listed.name, signature, allowed).map(str::to_owned)
    }

    fn absent(&mut self, listed: &Listed<'_>, similar: Option<&str>, is_error: bool) {
        let place = listed.place.unwrap_or(self.start);
        let source = if listed.place.is_some() { "" } else { ", named on the command line," };
        let message = format!("{}{source} does not occur free in the problem", code(&listed.name));
        let make = if is_error { SpanDiagnostic::error } else { SpanDiagnostic::warning };
        let mut diagnostic = suggest(make("unknown-predicate", place.span, message), similar);
        if listed.place.is_none() {
            diagnostic.fixes.clear();
        }
        self.report.add(place.file, diagnostic);
    }
}

/// The predicates that a problem's only formula starts by binding.
fn outermost_block(item: &ProblemItem, content: &CheckedProblem) -> Vec<usize> {
    let symbol = |binder| content.signature.bound_at(item.name_place(binder));
    let mut unbound = item
        .root()
        .descendants()
        .filter(|&node| matches!(node.kind(), Kind::Letter | Kind::Variable) && node.binder() == Some(node));
    if item.kind() == StatementKind::Modal {
        return unbound.filter(|letter| !content.nominals.contains(&*letter.name())).filter_map(symbol).collect();
    }
    let Some(first) = item.placed().formula().map(SyntaxNode::ungrouped).filter(|_| unbound.next().is_none()) else {
        return Vec::new();
    };
    // In preorder, a prefix of quantifiers is one run of nodes.
    let is_block = matches!(first.kind(), Kind::Forall | Kind::Exists);
    let goes_on = |node: &SyntaxNode<'_>| {
        is_block && [first.kind(), Kind::Group, Kind::PredicateBinder, Kind::Sort].contains(&node.kind())
    };
    first
        .descendants()
        .take_while(goes_on)
        .filter(|node| node.kind() == Kind::PredicateBinder)
        .filter_map(symbol)
        .collect()
}
