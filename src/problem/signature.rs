//! The symbols of one problem. One name has one kind and one arity.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::item::ProblemItem;
use super::layered::Layered;
use super::place::FileSpan;
use super::report::Findings;
use super::translation::{Aliases, Translation};
use crate::logic::{Symbol, SymbolKind};
use crate::syntax::{HIGHER_ORDER_USE, Kind, Span, SpanDiagnostic, StatementKind, SyntaxNode, code};

#[derive(Clone, Debug)]
pub(super) struct SignatureEntry {
    pub name: Arc<str>,
    pub arity: usize,
    pub kind: SymbolKind,
    /// The use that fixed kind and arity.
    pub first: Option<FileSpan>,
    /// The position of that use's statement in the problem.
    pub position: usize,
    /// Its declaration or definition, or else `first`.
    pub home: Option<FileSpan>,
    /// It occurs free in the formulas, or in a definition that they use.
    pub in_formulas: bool,
    /// The position of its definition among all.
    pub definition: Option<usize>,
    pub is_eliminated: bool,
    /// The formulas are also read with another predicate in its place: by `circumscribe`, or to forget an atom.
    pub is_varied: bool,
    /// Some use of it is TPTP's distinct object or numeral.
    is_distinct: bool,
    /// Some use of it is a [`SyntaxNode::is_look_alike`].
    is_look_alike: bool,
}

/// Entries are in the order of the symbols of the built problem.
#[derive(Clone, Debug, Default)]
pub(super) struct ProblemSignature {
    pub entries: Layered<SignatureEntry>,
    pub distinct_objects: Layered<usize>,
    pub aliases: Arc<Aliases>,
    /// The entry of each symbol of a translation, by the address of that.
    images: FxHashMap<usize, Arc<[usize]>>,
    /// Where a numeral or a distinct object has a name, the entry of the quoted constant that reads like it.
    twins: FxHashMap<Arc<str>, usize>,
    preamble: Arc<SymbolIndex>,
    own: SymbolIndex,
}

#[derive(Clone, Debug, Default)]
struct SymbolIndex {
    free: FxHashMap<Arc<str>, usize>,
    /// By the place of the binder.
    bound: FxHashMap<FileSpan, usize>,
}

/// One occurrence of a symbol.
#[derive(Clone, Copy)]
pub(super) struct SymbolUse<'a> {
    pub name: &'a str,
    pub arity: usize,
    pub kind: SymbolKind,
    pub place: Option<FileSpan>,
    pub position: usize,
}

impl ProblemSignature {
    /// Makes the signature of a preamble one that each problem can clone in constant time.
    pub fn into_shared(self) -> ProblemSignature {
        let (entries, distinct_objects) = (self.entries.to_shared(), self.distinct_objects.to_shared());
        ProblemSignature {
            entries,
            distinct_objects,
            preamble: Arc::new(self.own),
            own: SymbolIndex::default(),
            ..self
        }
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        let name = self.own_name(name);
        self.own.free.get(name).or_else(|| self.preamble.free.get(name)).copied()
    }

    /// The symbol at the head of a term.
    #[inline]
    pub fn find_head(&self, term: SyntaxNode<'_>) -> Option<usize> {
        self.twin(term).or_else(|| self.find(&term.name()))
    }

    #[inline]
    fn twin(&self, node: SyntaxNode<'_>) -> Option<usize> {
        if self.twins.is_empty() || !node.is_look_alike() { None } else { self.twins.get(&*node.name()).copied() }
    }

    /// The entry of each symbol of a translation but equality.
    pub fn images(&self, translation: &Arc<Translation>) -> impl Fn(Symbol) -> usize + use<'_> {
        let images = &self.images[&Arc::as_ptr(translation).addr()];
        |symbol| images[symbol.index() - 1]
    }

    /// The free predicate of each atom of an item, with the size of its largest argument.
    pub fn predicates(&self, item: &ProblemItem) -> Vec<(usize, usize)> {
        let Some((translation, formula)) = item.built() else { return self.predicates_below(item.root()) };
        let (store, image, mut found) = (&translation.store, self.images(translation), Vec::new());
        store.each_atom(formula, &mut |atom| {
            found.extend(Some(store.head(atom)).filter(|&head| head != Symbol::EQUALITY).map(|head| (image(head), 1)));
        });
        found
    }

    pub fn predicates_below(&self, node: SyntaxNode<'_>) -> Vec<(usize, usize)> {
        let largest =
            |atom: SyntaxNode<'_>| atom.children().map(|argument| argument.descendants().len()).max().unwrap_or(1);
        self.free_atoms(node).map(|(atom, symbol)| (symbol, largest(atom))).collect()
    }

    /// The name that an alias stands for, or else the name itself.
    #[inline]
    pub fn own_name<'a>(&'a self, name: &'a str) -> &'a str {
        if self.aliases.is_empty() { name } else { self.aliases.get(name).map_or(name, |own| own) }
    }

    pub fn bound_at(&self, place: FileSpan) -> Option<usize> {
        self.own.bound.get(&place).or_else(|| self.preamble.bound.get(&place)).copied()
    }

    /// The binder of each name that is bound as a predicate; of several, the first.
    pub fn binders(&self) -> FxHashMap<Arc<str>, FileSpan> {
        let mut binders: Vec<(&FileSpan, &usize)> = self.preamble.bound.iter().chain(&self.own.bound).collect();
        binders.sort_unstable_by_key(|binder| std::cmp::Reverse(binder.1));
        binders.into_iter().map(|(&place, &symbol)| (self.entries[symbol].name.clone(), place)).collect()
    }

    pub fn has_bound_predicates(&self) -> bool {
        !self.own.bound.is_empty() || !self.preamble.bound.is_empty()
    }

    /// The atoms below `node` whose predicates are free, each with its symbol.
    pub fn free_atoms<'n>(&self, node: SyntaxNode<'n>) -> impl Iterator<Item = (SyntaxNode<'n>, usize)> {
        let atoms = node.descendants().filter(|node| node.kind() == Kind::Atom && node.is_symbol());
        atoms.filter_map(|atom| Some((atom, self.find(&atom.name())?)))
    }

    fn push(&mut self, first: SymbolUse<'_>) -> usize {
        self.entries.push(SignatureEntry {
            name: first.name.into(),
            arity: first.arity,
            kind: first.kind,
            first: first.place,
            position: first.position,
            home: first.place,
            in_formulas: false,
            definition: None,
            is_eliminated: false,
            is_varied: false,
            is_distinct: false,
            is_look_alike: false,
        });
        self.entries.len() - 1
    }

    /// The free symbol of this use, which must agree with the first.
    #[inline]
    pub fn enter(&mut self, this: SymbolUse<'_>, report: &mut Findings) -> usize {
        if let Some(symbol) = self.find(this.name) {
            self.entries[symbol].check(this, report);
            return symbol;
        }
        let aliased = self.aliases.get(this.name).cloned();
        let symbol = self.push(SymbolUse { name: aliased.as_deref().unwrap_or(this.name), ..this });
        self.own.free.insert(self.entries[symbol].name.clone(), symbol);
        symbol
    }

    /// Enters the symbols of the translation that is included at `place`.
    pub fn enter_translation(
        &mut self,
        it: &Arc<Translation>,
        place: FileSpan,
        position: usize,
        report: &mut Findings,
    ) {
        let has_others = !self.images.is_empty();
        let enter = |symbol: Symbol| {
            let (mut name, arity, kind) =
                (it.store.name(symbol).to_owned(), it.store.arity(symbol), it.store.kind(symbol));
            while has_others && it.anonymous.contains(&symbol) && self.find(&name).is_some() {
                name.push('\'');
            }
            let entry = self.enter(SymbolUse { name: &name, arity, kind, place: Some(place), position }, report);
            self.entries[entry].in_formulas = true;
            entry
        };
        let images = it.symbols().map(enter).collect();
        self.images.insert(Arc::as_ptr(it).addr(), images);
    }

    /// Enters the symbols of the statement at `position`, but for the predicates that a `witness` is for.
    pub fn enter_statement(&mut self, item: &ProblemItem, position: usize, report: &mut Findings) {
        let is_formula = matches!(item.kind(), StatementKind::Formula | StatementKind::Modal);
        let (is_tptp, is_thf) = (item.placed().is_tptp(), item.placed().is_thf());
        for node in item.root().descendants() {
            let (name, arity, kind) = match node.kind() {
                Kind::Function | Kind::Distinct => (node.name(), node.children().count(), SymbolKind::Function),
                Kind::Atom if node.is_symbol() => (node.name(), node.children().count(), SymbolKind::Predicate),
                Kind::Defined if item.kind().is_definition() => {
                    (node.name(), node.children().count(), SymbolKind::Predicate)
                }
                Kind::TypedFunction => (node.name(), node.arity().unwrap_or_default(), SymbolKind::Function),
                Kind::TypedPredicate => (node.name(), node.arity().unwrap_or_default(), SymbolKind::Predicate),
                Kind::PredicateBinder if node.arity().is_some() => {
                    self.enter_bound(item, node, position);
                    continue;
                }
                Kind::Atom | Kind::Letter => {
                    self.enter_bound(item, node, position);
                    continue;
                }
                Kind::Box | Kind::Diamond => match node.relation() {
                    Some(relation) => (relation, 2, SymbolKind::Predicate),
                    None => continue,
                },
                Kind::PredicateBinder if !is_formula => {
                    let keyword = item.kind().keyword().unwrap_or_default();
                    let message =
                        format!("{} is a bound predicate, but `{keyword}` is first-order", code(&node.name()));
                    report.error("scope", item.name_place(node), message);
                    continue;
                }
                _ => continue,
            };
            let place = item.place_of(operator_span(node));
            let disagrees = |symbol: usize| (self.entries[symbol].kind, self.entries[symbol].arity) != (kind, arity);
            if is_thf && item.kind() != StatementKind::Type && self.find(&name).is_some_and(disagrees) {
                return report.add(place.file, SpanDiagnostic::unsupported(place.span, HIGHER_ORDER_USE));
            }
            let this = SymbolUse { name: &name, arity, kind, place: Some(place), position };
            let symbol = if is_tptp { self.enter_tptp(node, this, report) } else { self.enter(this, report) };
            self.entries[symbol].in_formulas |= is_formula;
        }
    }

    /// In TPTP, `2` and `'2'` are two symbols, and so are `"a"` and `'"a"'`. Where a problem has both, the quoted
    /// constant is named `‘2’` or `‘"a"’`, with quotes that standard TPTP does not have.
    fn enter_tptp(&mut self, node: SyntaxNode<'_>, this: SymbolUse<'_>, report: &mut Findings) -> usize {
        if let Some(twin) = self.twin(node) {
            self.entries[twin].check(this, report);
            return twin;
        }
        let mut symbol = self.enter(this, report);
        let (is_object, is_look_alike) = (node.kind() == Kind::Distinct, node.is_look_alike());
        let entry = &self.entries[symbol];
        let are_both = is_object && entry.is_look_alike || is_look_alike && entry.is_distinct;
        let bare = this.name.strip_prefix('‘').and_then(|rest| rest.strip_suffix('’'));
        let mut taken = bare.and_then(|bare| self.twins.get(bare)).copied();
        if are_both && (entry.kind, entry.arity) == (this.kind, this.arity) {
            let (quoted, new) = (Arc::<str>::from(format!("‘{}’", this.name)), self.push(this));
            let (object, twin) = if is_object { (new, symbol) } else { (symbol, new) };
            taken = self.find(&quoted);
            self.entries[twin].name = quoted.clone();
            self.own.free.extend([(this.name.into(), object), (quoted, twin)]);
            self.twins.insert(this.name.into(), twin);
            symbol = new;
        }
        if let Some((other, place)) = taken.map(|other| &self.entries[other]).zip(this.place) {
            let message = format!("{} would name two symbols; rename one", code(&other.name));
            report.add_related(
                place.file,
                SpanDiagnostic::error("kind", place.span, message),
                other.first,
                "the other",
            );
        }
        self.entries[symbol].is_look_alike |= is_look_alike;
        if is_object && !std::mem::replace(&mut self.entries[symbol].is_distinct, true) {
            self.distinct_objects.push(symbol);
        }
        symbol
    }

    fn enter_bound(&mut self, item: &ProblemItem, occurrence: SyntaxNode<'_>, position: usize) {
        let place = item.name_place(occurrence.binder().unwrap_or(occurrence));
        if self.bound_at(place).is_none() {
            let (name, arity) = (&*occurrence.name(), occurrence.arity().unwrap_or_default());
            let symbol =
                self.push(SymbolUse { name, arity, kind: SymbolKind::Predicate, place: Some(place), position });
            self.own.bound.insert(place, symbol);
        }
    }
}

/// The name of a node, or for a box or a diamond all that comes before its body.
fn operator_span(node: SyntaxNode<'_>) -> Span {
    let mut span = node.name_span();
    if !node.kind().is_named() {
        span.end = node.children().last().map_or(span.end, |body| body.span().start);
    }
    span
}

impl SignatureEntry {
    /// Reports a use that disagrees with the first.
    #[inline]
    pub fn check(&self, this: SymbolUse<'_>, report: &mut Findings) {
        if (self.kind, self.arity) != (this.kind, this.arity) {
            self.disagree(this, report);
        }
    }

    #[cold]
    fn disagree(&self, this: SymbolUse<'_>, report: &mut Findings) {
        let noun = |kind, arity| match (kind, arity) {
            (SymbolKind::Predicate, _) => "a predicate",
            (SymbolKind::Function, 0) => "a constant",
            (SymbolKind::Function, _) => "a function",
        };
        let (error_code, now, before) = if self.kind == this.kind {
            ("arity", format!("has arity {}", this.arity), format!("arity {}", self.arity))
        } else {
            (
                "kind",
                format!("is used as {}", noun(this.kind, this.arity)),
                format!("as {}", noun(self.kind, self.arity)),
            )
        };
        let name = code(this.name);
        match this.place {
            Some(place) => {
                let message = format!("{name} {now} here, but {before} where it is first used");
                report.add_related(
                    place.file,
                    SpanDiagnostic::error(error_code, place.span, message),
                    self.first,
                    "first use",
                );
            }
            None => {
                let message = format!("{name} {now} on the command line, but {before} here");
                report.error(error_code, self.first.unwrap_or_default(), message);
            }
        }
    }
}
