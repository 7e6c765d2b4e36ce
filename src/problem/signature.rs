//! The symbols of one problem. One name has one kind and one arity.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::gather::Item;
use super::layered::Layered;
use super::ontology::Aliases;
use super::place::Place;
use super::report::Report;
use crate::logic::SymbolKind;
use crate::syntax::{Diagnostic, HIGHER_ORDER_USE, Kind, Node, Span, StatementKind, code, is_numeral};

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub name: Arc<str>,
    pub arity: usize,
    pub kind: SymbolKind,
    /// The use that fixed kind and arity.
    pub first: Option<Place>,
    /// The position of that use's statement in the problem.
    pub position: usize,
    /// Its declaration or definition, or else `first`.
    pub home: Option<Place>,
    /// It occurs free in the formulas, or in a definition that they use.
    pub in_formulas: bool,
    /// The position of its definition among all.
    pub definition: Option<usize>,
    pub is_eliminated: bool,
    /// The formulas are also read with another predicate in its place: by `circumscribe`, or to forget an atom.
    pub is_varied: bool,
    /// Some use of it is TPTP's distinct object or numeral.
    is_distinct: bool,
    /// Some use of it in TPTP is a quoted name such as `'2'`.
    is_quoted_numeral: bool,
}

/// Entries are in the order of the symbols of the built problem.
#[derive(Clone, Debug, Default)]
pub(super) struct Signature {
    pub entries: Layered<Entry>,
    pub distinct_objects: Layered<usize>,
    pub aliases: Arc<Aliases>,
    preamble: Arc<Names>,
    own: Names,
}

#[derive(Clone, Debug, Default)]
struct Names {
    free: FxHashMap<Arc<str>, usize>,
    /// By the place of the binder.
    bound: FxHashMap<Place, usize>,
}

/// One occurrence of a symbol.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub name: &'a str,
    pub arity: usize,
    pub kind: SymbolKind,
    pub place: Option<Place>,
    pub position: usize,
}

impl Signature {
    /// Makes the signature of a preamble one that each problem can clone in constant time.
    pub fn into_shared(self) -> Signature {
        let (entries, distinct_objects) = (self.entries.to_shared(), self.distinct_objects.to_shared());
        Signature {
            entries,
            distinct_objects,
            aliases: self.aliases,
            preamble: Arc::new(self.own),
            own: Names::default(),
        }
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        let name = self.own_name(name);
        self.own.free.get(name).or_else(|| self.preamble.free.get(name)).copied()
    }

    /// The name that an alias stands for, or else the name itself.
    #[inline]
    pub fn own_name<'a>(&'a self, name: &'a str) -> &'a str {
        if self.aliases.is_empty() { name } else { self.aliases.get(name).map_or(name, |own| own) }
    }

    pub fn bound_at(&self, place: Place) -> Option<usize> {
        self.own.bound.get(&place).or_else(|| self.preamble.bound.get(&place)).copied()
    }

    /// The binder of each name that is bound as a predicate; of several, the first.
    pub fn binders(&self) -> FxHashMap<Arc<str>, Place> {
        let mut binders: Vec<(&Place, &usize)> = self.preamble.bound.iter().chain(&self.own.bound).collect();
        binders.sort_unstable_by_key(|binder| std::cmp::Reverse(binder.1));
        binders.into_iter().map(|(&place, &symbol)| (self.entries[symbol].name.clone(), place)).collect()
    }

    pub fn has_bound_predicates(&self) -> bool {
        !self.own.bound.is_empty() || !self.preamble.bound.is_empty()
    }

    /// The atoms below `node` whose predicates are free, each with its symbol.
    pub fn free_atoms<'n>(&self, node: Node<'n>) -> impl Iterator<Item = (Node<'n>, usize)> {
        let atoms = node.descendants().filter(|node| node.kind() == Kind::Atom && node.is_symbol());
        atoms.filter_map(|atom| Some((atom, self.find(&atom.name())?)))
    }

    fn push(&mut self, first: Use<'_>) -> usize {
        self.entries.push(Entry {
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
            is_quoted_numeral: false,
        });
        self.entries.len() - 1
    }

    /// The free symbol of this use, which must agree with the first.
    #[inline]
    pub fn enter(&mut self, this: Use<'_>, report: &mut Report) -> usize {
        if let Some(symbol) = self.find(this.name) {
            self.entries[symbol].check(this, report);
            return symbol;
        }
        let aliased = self.aliases.get(this.name).cloned();
        let symbol = self.push(Use { name: aliased.as_deref().unwrap_or(this.name), ..this });
        self.own.free.insert(self.entries[symbol].name.clone(), symbol);
        symbol
    }

    /// Enters the symbols of the statement at `position`, but for the predicates that a `witness` is for.
    pub fn enter_statement(&mut self, item: &Item, position: usize, report: &mut Report) {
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
                return report.add(place.file, Diagnostic::unsupported(place.span, HIGHER_ORDER_USE));
            }
            let symbol = self.enter(Use { name: &name, arity, kind, place: Some(place), position }, report);
            self.entries[symbol].in_formulas |= is_formula;
            if node.kind() == Kind::Distinct || (is_tptp && node.spelling().starts_with('\'') && is_numeral(&name)) {
                self.enter_distinct(symbol, node, place, report);
            }
        }
    }

    /// Notes a distinct object or a numeral, or a quoted name that looks like a numeral and in TPTP is another name.
    fn enter_distinct(&mut self, symbol: usize, node: Node<'_>, place: Place, report: &mut Report) {
        let entry = &mut self.entries[symbol];
        entry.is_quoted_numeral |= node.kind() != Kind::Distinct;
        let is_new = node.kind() == Kind::Distinct && !std::mem::replace(&mut entry.is_distinct, true);
        if entry.is_distinct && entry.is_quoted_numeral {
            let message = format!("{} is used both as a numeral and as a quoted name; rename that", code(&entry.name));
            report.add_related(place.file, Diagnostic::error("kind", place.span, message), entry.first, "first use");
        }
        if is_new {
            self.distinct_objects.push(symbol);
        }
    }

    fn enter_bound(&mut self, item: &Item, occurrence: Node<'_>, position: usize) {
        let place = item.name_place(occurrence.binder().unwrap_or(occurrence));
        if self.bound_at(place).is_none() {
            let (name, arity) = (&*occurrence.name(), occurrence.arity().unwrap_or_default());
            let symbol = self.push(Use { name, arity, kind: SymbolKind::Predicate, place: Some(place), position });
            self.own.bound.insert(place, symbol);
        }
    }
}

/// The name of a node, or for a box or a diamond all that comes before its body.
fn operator_span(node: Node<'_>) -> Span {
    let mut span = node.name_span();
    if !node.kind().is_named() {
        span.end = node.children().last().map_or(span.end, |body| body.span().start);
    }
    span
}

impl Entry {
    /// Reports a use that disagrees with the first.
    #[inline]
    pub fn check(&self, this: Use<'_>, report: &mut Report) {
        if (self.kind, self.arity) != (this.kind, this.arity) {
            self.disagree(this, report);
        }
    }

    #[cold]
    fn disagree(&self, this: Use<'_>, report: &mut Report) {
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
                    Diagnostic::error(error_code, place.span, message),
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
