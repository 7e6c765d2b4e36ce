//! The problems of a document and the uses of its symbols, without reading every statement.
//!
//! Each chunk of statements gets a table of its symbols when it is first asked. Snapshots share the tables, so a
//! query after an edit reads the statements of one chunk. Included files are not regarded.

use rustc_hash::FxHashMap;

use super::document::PlacedChunk;
use super::usage::is_directive;
use super::{Document, Placed, Span, StatementKind, SyntaxNode, Usage};

/// Statements that share their symbols: a problem with the preamble, which is all above the first `problem`.
#[derive(Clone, Copy, Debug)]
pub struct Section<'a> {
    preamble: &'a [PlacedChunk],
    own: &'a [PlacedChunk],
}

impl<'a> Section<'a> {
    fn runs(self) -> impl Iterator<Item = &'a PlacedChunk> {
        self.preamble.iter().chain(self.own)
    }

    /// The `problem` statement, if there is one.
    pub fn header(self) -> Option<Placed<'a>> {
        self.own_statements().next().filter(|placed| placed.kind() == StatementKind::Problem)
    }

    /// From the first token to the last, without the preamble.
    pub fn span(self) -> Span {
        let mut spans = self.own_statements().filter(|placed| placed.kind() != StatementKind::Blank).map(Placed::span);
        spans.next().map_or(Span::at(0), |first| Span::new(first.start, spans.next_back().unwrap_or(first).end))
    }

    pub fn preamble(self) -> impl Iterator<Item = Placed<'a>> {
        self.preamble.iter().flat_map(PlacedChunk::statements)
    }

    /// The statements without the preamble.
    pub fn own_statements(self) -> impl DoubleEndedIterator<Item = Placed<'a>> {
        self.own.iter().flat_map(PlacedChunk::statements)
    }

    /// The statements other than plain formulas, those of the preamble included.
    pub fn directives(self) -> impl Iterator<Item = Placed<'a>> {
        self.runs().filter(|run| run.table().has_directives).flat_map(PlacedChunk::statements).filter(is_directive)
    }

    pub fn has_keep(self) -> bool {
        self.runs().any(|run| run.table().has_keep)
    }

    pub fn usage(self, name: &str) -> Option<Usage> {
        self.runs().filter_map(|run| run.table().symbols.get(name).copied()).reduce(Usage::and)
    }

    /// Every symbol. Takes time in proportion to their number.
    pub fn symbols(self) -> FxHashMap<&'a str, Usage> {
        let mut symbols = FxHashMap::<&str, Usage>::default();
        for (name, &usage) in self.runs().flat_map(|run| &run.table().symbols) {
            symbols.entry(name).and_modify(|known| *known = known.and(usage)).or_insert(usage);
        }
        symbols
    }

    /// The statements that may name a symbol: all that do, and their neighbours.
    pub fn statements_near(self, name: &str) -> impl Iterator<Item = Placed<'a>> {
        self.runs().filter(move |run| run.table().symbols.contains_key(name)).flat_map(PlacedChunk::statements)
    }

    /// The nodes that name a symbol, in order. Boxes and diamonds do not name their relation.
    pub fn occurrences(self, name: &str) -> impl Iterator<Item = (Placed<'a>, SyntaxNode<'a>)> {
        self.statements_near(name)
            .flat_map(|placed| placed.nodes().map(move |node| (placed, node)))
            .filter(move |(_, node)| node.is_symbol() && node.name() == name)
    }
}

impl Document {
    fn preamble_runs(&self) -> usize {
        self.runs.iter().position(|run| run.chunk.starts_problem).unwrap_or(self.runs.len())
    }

    /// The problems, in order. Without a `problem` statement there is one, with no preamble.
    pub fn sections(&self) -> impl Iterator<Item = Section<'_>> {
        let (preamble, rest) = self.runs.split_at(self.preamble_runs());
        let named = rest.chunk_by(|_, next| !next.chunk.starts_problem).map(move |own| Section { preamble, own });
        rest.is_empty().then(|| self.whole()).into_iter().chain(named)
    }

    /// All statements as one section.
    pub fn whole(&self) -> Section<'_> {
        Section { preamble: &[], own: &self.runs }
    }

    /// The problem that a cursor is in, with its position among [`Self::sections`]. The preamble is in the first.
    pub fn section_at(&self, offset: usize) -> (usize, Section<'_>) {
        let has_begun = |run: &PlacedChunk| run.statements().next().is_some_and(|first| first.span().start <= offset);
        let begun = &self.runs[..self.runs.partition_point(has_begun)];
        let position = begun.iter().filter(|run| run.chunk.starts_problem).count().saturating_sub(1);
        (position, self.sections().nth(position).unwrap_or(self.whole()))
    }

    /// The node whose name a cursor touches.
    pub fn name_at(&self, offset: usize) -> Option<(Placed<'_>, SyntaxNode<'_>)> {
        self.statements_in(Span::at(offset)).find_map(|placed| {
            let node = placed.node_at(offset)?;
            (node.kind().is_named() && node.name_span().touches(offset)).then_some((placed, node))
        })
    }

    /// Builds the tables now, so that no query has to.
    pub fn prepare_index(&self) {
        self.runs.iter().for_each(|run| _ = run.table());
    }
}
