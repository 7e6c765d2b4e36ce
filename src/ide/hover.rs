//! What a name is, and for an eliminated predicate its witness.

use super::completion::keyword_meaning;
use super::page::{Page, code};
use super::scope::Scope;
use super::{Snapshot, State, answer, literal};
use crate::logic::{Store, Symbol};
use crate::problem::{Place, SETTINGS, Unit};
use crate::render::wording;
use crate::syntax::{Kind, Node, Placed, Span, StatementKind, Usage, spell};

const OUTDATED: &str = "The answer is outdated by the last edit. Eliminating…";

#[derive(Debug)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

/// `forgetting` is the state of the work that [`super::forgetting::wanted`] asked for at this place.
pub fn hover(snapshot: &Snapshot, offset: usize, forgetting: Option<&State>) -> Option<Hover> {
    let mut writer = Writer { snapshot, offset, page: Page::default() };
    let span = match snapshot.document.name_at(offset) {
        Some((statement, node)) => writer.name(statement, node, forgetting).map(|()| node.name_span()),
        None => writer.keyword(),
    }?;
    Some(Hover { span, markdown: writer.page.finish() })
}

struct Writer<'a> {
    snapshot: &'a Snapshot,
    offset: usize,
    page: Page,
}

impl Writer<'_> {
    fn name(&mut self, statement: Placed<'_>, node: Node<'_>, forgetting: Option<&State>) -> Option<()> {
        match (node.kind(), node.binder()) {
            (Kind::Variable | Kind::Binder, Some(binder)) => self.variable(binder),
            (_, Some(binder)) => self.bound_predicate(binder),
            _ if node.is_symbol() => self.symbol(statement, node, forgetting)?,
            (Kind::Label, _) if statement.kind() == StatementKind::Problem => self.answer(None),
            (Kind::Setting, _) => {
                let (_, meaning) = SETTINGS.iter().find(|setting| setting.0 == node.name())?;
                self.page.prose(&wording::capitalised(meaning));
            }
            _ => return None,
        }
        Some(())
    }

    fn keyword(&mut self) -> Option<Span> {
        let statement = self.snapshot.document.statement_at(self.offset)?;
        let (kind, start) = (statement.kind(), statement.span().start);
        let keyword = kind.keyword().filter(|keyword| statement.root().text().starts_with(keyword))?;
        let span = Some(Span::new(start, start + keyword.len())).filter(|span| span.touches(self.offset))?;
        use StatementKind::*;
        if matches!(kind, Problem | Eliminate | Keep | Solve | Modal | Circumscribe) {
            self.answer(None);
            self.page.rule();
        }
        self.page.markdown(&format!("`{keyword}`: {}", keyword_meaning(kind)));
        Some(span)
    }

    /// The answer, with the witness of the predicate that `find` gives, or with all.
    fn answer(&mut self, find: Option<&dyn Fn(&Unit, &Store) -> Option<Symbol>>) {
        let Some(problem) = self.snapshot.problem_at(self.offset) else { return self.page.prose(OUTDATED) };
        let only = problem.state.answer().and_then(|answer| find?(problem.unit, &answer.problem.store));
        answer::describe(&mut self.page, problem.state, only);
    }

    fn variable(&mut self, binder: Node<'_>) {
        let role = match binder.parent().map(Node::kind) {
            _ if binder.kind() == Kind::Variable => "free variable, universally quantified over its statement",
            Some(Kind::Forall) => "universally quantified variable",
            Some(Kind::Exists) => "existentially quantified variable",
            _ => "parameter",
        };
        self.page.markdown(&format!("{}: {role}.", code(binder.spelling())));
    }

    fn bound_predicate(&mut self, binder: Node<'_>) {
        let place = Place { file: 0, span: binder.name_span() };
        self.answer(Some(&|unit, store| unit.symbol_bound_at(place, store)));
        self.page.rule();
        let role = match binder.parent().map(Node::kind) {
            _ if binder.kind() == Kind::Letter => "modal letter, universally quantified",
            Some(Kind::Forall) => "universally quantified predicate",
            _ => "existentially quantified predicate",
        };
        self.page.markdown(&format!("{}: {role}.", code(binder.spelling())));
    }

    fn symbol(&mut self, statement: Placed<'_>, node: Node<'_>, forgetting: Option<&State>) -> Option<()> {
        let (scope, name) = (Scope::at(self.snapshot, self.offset), node.name());
        let usage = scope.usage(&name)?;
        let is_witnessed = node.kind() == Kind::Defined && statement.kind() == StatementKind::Witness;
        let is_eliminated = scope.is_eliminated(usage);
        let find = |unit: &Unit, store: &Store| unit.symbol_named(&name, store);
        if is_eliminated || is_witnessed {
            self.answer(Some(&find));
        } else if usage.defined {
            let definition = scope.occurrences(&name).find(|occurrence| occurrence.is_declaration());
            self.page.formulas(definition.map(|definition| definition.statement.root().text().to_owned()));
        }
        self.page.rule();
        self.page.markdown(&format!("{}: {}.", code(&signature(&name, usage)), role(usage, is_eliminated)));
        if is_eliminated {
            let remarks = literal::remarks(self.snapshot.problem_at(self.offset), statement, node);
            remarks.iter().for_each(|remark| self.page.prose(remark));
        } else if let Some(state) = forgetting {
            self.forgetting(&name, state);
        }
        Some(())
    }

    fn forgetting(&mut self, name: &str, state: &State) {
        self.page.rule();
        self.page.markdown(&format!("**Forgetting {}**", code(name)));
        match state {
            State::Working => self.page.prose("Still being worked out. Hover again in a moment."),
            State::Error(message) => self.page.prose(&format!("Not possible: {message}")),
            _ => {
                let named = |answer: &std::sync::Arc<crate::eliminate::Answer>| {
                    answer.block.iter().copied().find(|&symbol| answer.problem.store.name(symbol) == name)
                };
                answer::describe(&mut self.page, state, state.answer().and_then(named));
            }
        }
    }
}

/// `B/2`.
pub(super) fn signature(name: &str, usage: Usage) -> String {
    match usage.arity {
        Some(0) if !usage.predicate => spell(name, true).into(),
        Some(arity) => format!("{}/{arity}", spell(name, false)),
        None => spell(name, false).into(),
    }
}

/// What kind of symbol this is.
pub(super) fn kind(usage: Usage, is_eliminated: bool) -> &'static str {
    match usage {
        _ if is_eliminated => "eliminated predicate",
        Usage { defined: true, .. } => "defined predicate",
        Usage { predicate: true, .. } => "predicate",
        Usage { arity: Some(0), .. } => "constant",
        _ => "function",
    }
}

fn role(usage: Usage, is_eliminated: bool) -> String {
    let kind = kind(usage, is_eliminated);
    if !usage.predicate {
        return kind.to_owned();
    }
    format!(
        "{kind}, with {} positive and {}",
        usage.positive,
        wording::count(usage.negative as usize, "negative occurrence")
    )
}
