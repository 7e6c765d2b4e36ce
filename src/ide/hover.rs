//! What a name is, and for an eliminated predicate its witness.

use super::brief::{self, Brief};
use super::page::{Markup, Page};
use super::scope::VisibleNames;
use super::snapshot::{Snapshot, WorkState};
use super::words::{keyword_meaning, kind, signature};
use super::{answer, literal, references, verdicts};
use crate::eliminate::Answer;
use crate::logic::{Store, Symbol};
use crate::problem::{FileSpan, SETTINGS, Unit};
use crate::render::wording;
use crate::syntax::{Kind, Placed, Span, StatementKind, SyntaxNode, Usage};

const OUTDATED: &str = "The answer is outdated by the last edit. Eliminating…";

#[derive(Debug)]
pub struct Hover {
    pub span: Span,
    pub text: String,
}

/// Work that was done for one hover alone.
#[derive(Debug)]
pub enum Aside {
    /// The state of what [`super::forgetting::wanted`] asked for at this place.
    Forgetting(WorkState),
    /// The answer to the [`super::slice`] of the predicate at this place.
    Slice(Box<Answer>),
}

pub fn hover(snapshot: &Snapshot, offset: usize, aside: Option<&Aside>, markup: Markup) -> Option<Hover> {
    let mut writer = HoverWriter { snapshot, offset, page: Page::new(markup) };
    let span = match snapshot.document.name_at(offset) {
        Some((statement, node)) => writer.name(statement, node, aside).map(|()| node.name_span()),
        None => writer.keyword(),
    }?;
    Some(Hover { span, text: writer.page.finish() })
}

struct HoverWriter<'a> {
    snapshot: &'a Snapshot,
    offset: usize,
    page: Page,
}

impl<'a> HoverWriter<'a> {
    fn name(&mut self, statement: Placed<'_>, node: SyntaxNode<'_>, aside: Option<&Aside>) -> Option<()> {
        match (node.kind(), node.binder()) {
            (Kind::Variable | Kind::Binder, Some(binder)) => self.variable(binder),
            _ if references::is_nominal(&VisibleNames::at(self.snapshot, self.offset), node) => {
                self.page.term(node.spelling(), "nominal: it names a single world, and is universally quantified.");
            }
            (Kind::Atom, None) if statement.kind() == StatementKind::Eliminate => self.ground_atom(node),
            (_, Some(binder)) => self.bound_predicate(binder),
            _ if node.is_symbol() => self.symbol(statement, node, aside)?,
            (Kind::Label, _) if statement.kind() == StatementKind::Problem => self.answer(|_, _| None),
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
            self.answer(|_, _| None);
        } else if kind.is_question() {
            self.question(FileSpan { file: 0, span: statement.span() });
        }
        self.page.rule();
        self.page.term(keyword, keyword_meaning(kind));
        Some(span)
    }

    /// The answer, with the witness of the predicate that `find` gives, or else with all.
    fn answer(&mut self, find: impl Fn(&Unit, &Store) -> Option<Symbol>) {
        let Some(problem) = self.snapshot.problem_at(self.offset) else { return self.page.prose(OUTDATED) };
        let only = problem.current().and_then(|answer| find(problem.unit, &answer.problem.store));
        brief::of_problem(&mut self.page, self.snapshot, problem, only);
    }

    fn question(&mut self, place: FileSpan) {
        let answered = self.snapshot.problem_at(self.offset).and_then(|it| Some((it, it.state.answer()?)));
        let Some((problem, answer)) = answered else { return self.answer(|_, _| None) };
        let all = verdicts::of(self.snapshot, problem, answer);
        all.iter().filter(|it| it.places == [place]).for_each(|question| brief::of_question(&mut self.page, question));
    }

    fn variable(&mut self, binder: SyntaxNode<'_>) {
        let role = match binder.parent().map(SyntaxNode::kind) {
            _ if binder.kind() == Kind::Variable => "free variable, universally quantified over its statement",
            Some(Kind::Forall) => "universally quantified variable",
            Some(Kind::Exists) => "existentially quantified variable",
            _ => "parameter",
        };
        self.page.term(binder.spelling(), &format!("{role}."));
    }

    fn bound_predicate(&mut self, binder: SyntaxNode<'_>) {
        let place = FileSpan { file: 0, span: binder.name_span() };
        self.answer(|unit, store| unit.symbol_bound_at(place, store));
        self.page.rule();
        let role = match binder.parent().map(SyntaxNode::kind) {
            _ if binder.kind() == Kind::Letter => "modal letter, universally quantified",
            Some(Kind::Forall) => "universally quantified predicate",
            _ => "existentially quantified predicate",
        };
        self.page.term(binder.spelling(), &format!("{role}."));
    }

    fn ground_atom(&mut self, atom: SyntaxNode<'_>) {
        let place = Some(FileSpan { file: 0, span: atom.name_span() });
        self.answer(|unit, store| store.symbols().find(|&symbol| unit.symbol_place(symbol) == place));
        self.page.rule();
        self.page.term(atom.text(), "forgotten atom.");
    }

    fn symbol(&mut self, statement: Placed<'_>, node: SyntaxNode<'_>, aside: Option<&Aside>) -> Option<()> {
        let (scope, name) = (VisibleNames::at(self.snapshot, self.offset), node.name());
        let usage = scope.usage(&name)?;
        let is_witnessed = node.kind() == Kind::Defined && statement.kind() == StatementKind::Witness;
        let is_eliminated = scope.is_eliminated(usage);
        if let Some(Aside::Slice(answer)) = aside {
            self.apart(answer, &name).witness_so_far(&mut self.page);
        } else if is_eliminated || is_witnessed {
            self.answer(|unit, store| unit.symbol_named(&name, store));
        } else if usage.defined {
            let definition = scope.occurrences(&name).find(|occurrence| occurrence.is_declaration());
            self.page.formulas(definition.map(|definition| definition.statement.root().text().to_owned()));
        }
        self.page.rule();
        self.page.term(&signature(&name, usage), &format!("{}.", role(usage, is_eliminated)));
        if is_eliminated {
            let remarks = literal::remarks(self.snapshot.problem_at(self.offset), statement, node);
            remarks.iter().for_each(|remark| self.page.prose(remark));
        } else if let Some(Aside::Forgetting(state)) = aside {
            self.forgetting(&name, state);
        }
        Some(())
    }

    fn forgetting(&mut self, name: &str, state: &WorkState) {
        self.page.rule();
        self.page.rest = "A code action eliminates the predicate, and the answer can then be shown in full.";
        self.page.heading(&format!("Forgetting {}", self.page.code(name)));
        match state {
            WorkState::Working => self.page.prose("Still being worked out. Hover again in a moment."),
            WorkState::Error(message) => self.page.prose(&format!("That would give an error: {message}")),
            WorkState::Done(answer) => {
                // Forgetting changes which predicates go, and leaves the formulas where they are.
                let origin = self.snapshot.problem_at(self.offset).map(|problem| problem.origin());
                Brief { origin, ..self.apart(answer, name) }.describe(&mut self.page);
            }
            _ => self.page.prose(&answer::absence(state, self.snapshot.document.language()).unwrap_or_default()),
        }
    }

    /// A predicate in an answer that is not its problem's own.
    fn apart<'b>(&self, answer: &'b Answer, name: &str) -> Brief<'b>
    where
        'a: 'b,
    {
        let only = answer.block.iter().copied().find(|&symbol| answer.problem.store.name(symbol) == name);
        Brief { answer, origin: None, snapshot: self.snapshot, only }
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

#[cfg(test)]
mod tests;
