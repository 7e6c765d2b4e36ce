//! One checked problem: its statements, and the places of what the engine will know by number.

use std::sync::Arc;

use super::content::CheckedProblem;
use super::item::ProblemItem;
use super::meter::Meter;
use super::place::{FileDiagnostic, FileSpan};
use super::{build, fingerprint};
use crate::eliminate::{Options, Problem};
use crate::logic::{Cancel, Store, Symbol};
use crate::syntax::{Span, StatementKind};

/// A problem of a document. Units with equal fingerprints build equal problems, ids included, so the places of one
/// apply to the answer of the other.
#[derive(Clone, Debug)]
pub struct Unit {
    pub name: String,
    /// The name in the `problem` statement.
    pub header: Option<Span>,
    /// From the problem's first token to its last, without the preamble.
    pub span: Span,
    /// The first error. A problem that has one cannot be built.
    pub error: Option<FileDiagnostic>,
    /// Its message, after the file and the line if it is in an included file.
    pub error_message: Option<String>,
    pub(super) content: Arc<CheckedProblem>,
}

impl Unit {
    /// The engine's input, or `None` after an error. Recurses as deep as the formulas nest.
    pub fn build(&self) -> Option<Problem> {
        self.build_unless(&Cancel::new())
    }

    /// As [`Self::build`], but gives `None` soon after a cancel.
    pub fn build_unless(&self, cancel: &Cancel) -> Option<Problem> {
        self.build_until(&|| cancel.is_cancelled())
    }

    /// As [`Self::build`], but gives `None` soon after a limit is reached.
    pub fn build_within(&self, meter: &Meter) -> Option<Problem> {
        self.build_until(&|| meter.step().is_err())
    }

    fn build_until(&self, is_stopped: &dyn Fn() -> bool) -> Option<Problem> {
        if self.error.is_some() { None } else { build::build(&self.content, is_stopped) }
    }

    /// `base` with the problem's `set` statements applied.
    pub fn options(&self, base: &Options) -> Options {
        let mut options = base.clone();
        self.content.settings.iter().for_each(|(setting, _)| setting.apply(&mut options));
        options
    }

    /// The value of the `set` statement that decides a setting, such as `step_limit`.
    pub fn setting_place(&self, name: &str) -> Option<FileSpan> {
        self.content.settings.iter().rev().find(|(setting, _)| setting.name() == name).map(|entry| entry.1)
    }

    /// A hash of all that [`Self::build`] reads: not layout, comments, labels, the name, settings or other problems.
    /// Takes time in proportion to the problem's size.
    pub fn fingerprint(&self) -> u128 {
        fingerprint::fingerprint(&self.content)
    }

    /// Whether anything is asked: a predicate to eliminate, a second-order quantifier, a modal axiom, a claim or a
    /// question.
    pub fn has_task(&self) -> bool {
        let content = &self.content;
        !content.eliminate.is_empty()
            || content.signature.has_bound_predicates()
            || content.items_of(StatementKind::Circumscribe).next().is_some()
            || content.items_of(StatementKind::Modal).next().is_some()
            || !self.claim_places().is_empty()
            || content.questions().next().is_some()
    }

    /// The statement of each of [`Problem::formulas`].
    pub fn formula_places(&self) -> &[FileSpan] {
        self.content.formula_places.get_or_init(|| self.content.formulas().map(ProblemItem::place).collect())
    }

    /// The statements of each of [`Problem::claims`]: every `expect`, then all `witness` statements as one.
    pub fn claim_places(&self) -> Vec<Vec<FileSpan>> {
        let witnesses: Vec<FileSpan> = self.content.witnesses().map(ProblemItem::place).collect();
        let expects = self.content.expects().map(|item| vec![item.place()]);
        expects.chain((!witnesses.is_empty()).then_some(witnesses)).collect()
    }

    /// The statement of each of the problem's questions.
    pub fn question_places(&self) -> Vec<FileSpan> {
        self.content.questions().map(ProblemItem::place).collect()
    }

    /// The names of the predicates that get witnesses, in order.
    pub fn eliminated(&self) -> impl Iterator<Item = &str> {
        let content = &self.content;
        content.eliminate.iter().chain(&content.block).map(|&symbol| &*content.signature.entries[symbol].name)
    }

    /// Where a symbol is introduced: its name in `eliminate` or `solve`, its definition or binder, or else its first
    /// use. `None` for a symbol that is written nowhere.
    pub fn symbol_place(&self, symbol: Symbol) -> Option<FileSpan> {
        let entries = &self.content.signature.entries;
        entries[symbol.index().checked_sub(1).filter(|&entry| entry < entries.len())?].home
    }

    /// The free symbol of this name, in the store of the built problem or of its answer.
    pub fn symbol_named(&self, name: &str, store: &Store) -> Option<Symbol> {
        store.symbols().nth(self.content.signature.find(name)? + 1)
    }

    /// The symbol of the bound predicate or modal letter whose [`crate::syntax::SyntaxNode::binder`] has its name at `place`.
    pub fn symbol_bound_at(&self, place: FileSpan, store: &Store) -> Option<Symbol> {
        store.symbols().nth(self.content.signature.bound_at(place)? + 1)
    }
}
