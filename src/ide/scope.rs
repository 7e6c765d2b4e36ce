//! The statements that share their symbols, across included files.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::snapshot::Snapshot;
use crate::problem::FileSpan;
use crate::syntax::{Kind, Placed, Section, StatementKind, SyntaxNode, Usage};

/// Sections, each with its file. The document's own comes first.
pub struct VisibleNames<'a> {
    parts: Vec<(usize, Section<'a>)>,
    has_keep: bool,
    nominals: OnceCell<FxHashSet<Cow<'a, str>>>,
}

/// A node that names something.
#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub file: usize,
    pub statement: Placed<'a>,
    pub node: SyntaxNode<'a>,
}

impl Occurrence<'_> {
    pub fn place(self) -> FileSpan {
        FileSpan { file: self.file, span: self.node.name_span() }
    }

    /// Whether the name is bound, defined or eliminated here.
    pub fn is_declaration(self) -> bool {
        match self.node.kind() {
            Kind::Binder | Kind::PredicateBinder | Kind::Label | Kind::Nominal => true,
            Kind::TypedPredicate | Kind::TypedFunction => true,
            Kind::Defined => self.statement.kind().is_definition(),
            Kind::Declared => matches!(self.statement.kind(), StatementKind::Eliminate | StatementKind::Solve),
            _ => false,
        }
    }
}

impl<'a> VisibleNames<'a> {
    fn new(parts: Vec<(usize, Section<'a>)>) -> Self {
        Self { has_keep: parts.iter().any(|(_, section)| section.has_keep()), parts, nominals: OnceCell::new() }
    }

    /// The problem that a cursor is in.
    pub fn at(snapshot: &'a Snapshot, offset: usize) -> Self {
        let (index, section) = snapshot.document.section_at(offset);
        Self::of(snapshot, index, section)
    }

    pub fn of(snapshot: &'a Snapshot, index: usize, section: Section<'a>) -> Self {
        let analysis = &snapshot.analysis;
        let preamble_end = analysis.units.first().map_or(0, |unit| unit.span.start);
        let is_shared =
            |at: usize| at < preamble_end || analysis.units.get(index).is_some_and(|it| it.span.touches(at));
        let mut parts = vec![(0, section)];
        let mut next = 0;
        while let Some(&(from, _)) = parts.get(next) {
            for &(place, file) in &analysis.links {
                let leads_on = place.file == from && (from != 0 || is_shared(place.span.start));
                if leads_on && parts.iter().all(|part| part.0 != file) {
                    parts.push((file, snapshot.file(file).whole()));
                }
            }
            next += 1;
        }
        Self::new(parts)
    }

    /// Every problem and every included file.
    pub fn whole(snapshot: &'a Snapshot) -> Self {
        Self::new((0..snapshot.analysis.files.len()).map(|file| (file, snapshot.file(file).whole())).collect())
    }

    pub fn own(&self) -> Section<'a> {
        self.parts[0].1
    }

    pub fn has_keep(&self) -> bool {
        self.has_keep
    }

    pub fn is_eliminated(&self, usage: Usage) -> bool {
        usage.is_eliminated(self.has_keep)
    }

    pub fn usage(&self, name: &str) -> Option<Usage> {
        self.parts.iter().filter_map(|(_, section)| section.usage(name)).reduce(Usage::and)
    }

    /// Takes time in proportion to the number of symbols.
    pub fn symbols(&self) -> FxHashMap<&'a str, Usage> {
        let mut symbols = self.own().symbols();
        for (name, usage) in self.parts[1..].iter().flat_map(|(_, section)| section.symbols()) {
            symbols.entry(name).and_modify(|known| *known = known.and(usage)).or_insert(usage);
        }
        symbols
    }

    pub fn occurrences(&self, name: &str) -> impl Iterator<Item = Occurrence<'a>> {
        self.parts.iter().flat_map(move |&(file, section)| {
            section.occurrences(name).map(move |(statement, node)| Occurrence { file, statement, node })
        })
    }

    /// Whether a `nominal` statement lists this letter.
    pub fn is_nominal(&self, letter: &str) -> bool {
        let lists = || self.directives().filter(|(_, statement)| statement.kind() == StatementKind::Nominal);
        self.nominals
            .get_or_init(|| lists().flat_map(|(_, it)| it.root().children().map(SyntaxNode::name)).collect())
            .contains(letter)
    }

    /// The letters of this name in modal axioms and in `nominal` statements.
    pub fn letters(&self, name: &str) -> impl Iterator<Item = Occurrence<'a>> {
        let nodes = self
            .directives()
            .flat_map(|(file, statement)| statement.nodes().map(move |node| Occurrence { file, statement, node }));
        nodes.filter(move |it| matches!(it.node.kind(), Kind::Letter | Kind::Nominal) && it.node.name() == name)
    }

    /// The statements that may name a symbol, each with its file: all that do, and their neighbours.
    pub fn statements_near(&self, name: &str) -> impl Iterator<Item = (usize, Placed<'a>)> {
        self.parts.iter().flat_map(move |&(file, section)| section.statements_near(name).map(move |it| (file, it)))
    }

    /// The statements other than plain formulas, each with its file.
    pub fn directives(&self) -> impl Iterator<Item = (usize, Placed<'a>)> {
        self.parts.iter().flat_map(|&(file, section)| section.directives().map(move |placed| (file, placed)))
    }
}
