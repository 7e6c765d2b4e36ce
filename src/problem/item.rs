//! The pieces that a problem is made of.

use std::sync::{Arc, LazyLock};

use super::place::FileSpan;
use super::translation::Translation;
use crate::logic::Formula;
use crate::syntax::{Document, Language, Placed, Span, Statement, StatementKind, SyntaxNode};

/// A statement without syntax errors, or a piece of a translation, at its place.
#[derive(Clone, Debug)]
pub(super) struct ProblemItem {
    /// A blank one for a piece of a translation.
    statement: Arc<Statement>,
    start: u32,
    file: u32,
    /// The statement's, kept here since most checks skip most statements.
    kind: StatementKind,
    built: Option<Box<Built>>,
}

#[derive(Clone, Debug)]
struct Built {
    translation: Arc<Translation>,
    formula: Formula,
    /// Its every place.
    span: Span,
}

static BLANK: LazyLock<Document> = LazyLock::new(|| Document::new(Language::Soqe, " "));

impl ProblemItem {
    pub fn new(placed: Placed<'_>, file: usize) -> Self {
        let (statement, start) = (placed.statement.clone(), placed.start as u32);
        Self { statement, start, file: file as u32, kind: placed.kind(), built: None }
    }

    /// An `Include`, which stands for the symbols of the translation, and then a `Formula` for each of its formulas.
    /// Those that `spans` does not place are at `place`.
    pub fn of_translation(
        translation: &Arc<Translation>,
        place: FileSpan,
        spans: &[Span],
    ) -> impl Iterator<Item = Self> {
        let blank = Self::new(BLANK.statements().next().expect("white space is a statement"), place.file);
        let item = move |kind, formula, span| {
            let built = Some(Box::new(Built { translation: translation.clone(), formula, span }));
            Self { kind, built, ..blank.clone() }
        };
        let head = item(StatementKind::Include, Formula::TRUE, place.span);
        let formulas = translation.formulas.iter().zip(spans.iter().copied().chain(std::iter::repeat(place.span)));
        [head].into_iter().chain(formulas.map(move |(&formula, span)| item(StatementKind::Formula, formula, span)))
    }

    /// The translation that it is a piece of, with its formula there.
    pub fn built(&self) -> Option<(&Arc<Translation>, Formula)> {
        self.built.as_ref().map(|built| (&built.translation, built.formula))
    }

    /// The translation that it stands for as a whole.
    pub fn translation(&self) -> Option<&Arc<Translation>> {
        self.built().filter(|_| self.kind == StatementKind::Include).map(|(translation, _)| translation)
    }

    /// Its nodes.
    pub fn size(&self) -> usize {
        self.built().map_or(self.root().descendants().len(), |(it, formula)| it.store.size(formula) as usize)
    }

    pub fn placed(&self) -> Placed<'_> {
        Placed { statement: &self.statement, start: self.start as usize }
    }

    pub fn kind(&self) -> StatementKind {
        self.kind
    }

    pub fn root(&self) -> SyntaxNode<'_> {
        self.placed().root()
    }

    pub fn place(&self) -> FileSpan {
        self.place_of(self.placed().span())
    }

    /// The place of the name of one of its nodes.
    pub fn name_place(&self, node: SyntaxNode<'_>) -> FileSpan {
        self.place_of(node.name_span())
    }

    /// The place of a range in it.
    pub fn place_of(&self, span: Span) -> FileSpan {
        let span = self.built.as_ref().map_or(span, |built| built.span);
        FileSpan { file: self.file as usize, span }
    }
}
