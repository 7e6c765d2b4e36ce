//! The keywords, settings, symbols and variables that can come at the cursor.

use super::scope::VisibleNames;
use super::signature::{open_brackets, unfinished_statement};
use super::snapshot::Snapshot;
use super::tokens::NameKind;
use super::words::{self, keyword_meaning, spell_in};
use super::{abbreviations, symbols};
use crate::problem::SETTINGS;
use crate::syntax::{KEYWORDS, Kind, Language, Placed, Span, StatementKind, Token, Usage};

const MOST_ITEMS: usize = 200;

#[derive(Debug)]
pub struct Completions {
    /// The beginning of a name before the cursor, which an item replaces.
    pub span: Span,
    /// The likeliest first.
    pub items: Vec<Suggestion>,
    /// More items match than are listed.
    pub is_cut: bool,
}

#[derive(Debug)]
pub struct Suggestion {
    pub text: String,
    /// What is typed for it, where that is not its text.
    pub abbreviation: Option<String>,
    /// `None` for a word of the language.
    pub role: Option<NameKind>,
    pub detail: String,
    /// How many arguments to leave room for.
    pub arguments: usize,
}

/// What can come at a place.
#[derive(Clone, Copy, PartialEq)]
enum CompletionSite {
    Statement,
    Formula,
    Term,
    /// In a list of predicates.
    Listed,
    Setting,
}

pub fn completions(snapshot: &Snapshot, offset: usize) -> Option<Completions> {
    let document = &snapshot.document;
    if let Some(span) = abbreviations::before(document, offset) {
        return Some(Completions { span, items: symbols_by_name(), is_cut: false });
    }
    let around = document.statement_at(offset);
    let last = around.and_then(|it| it.tokens().take_while(|lexeme| lexeme.span.start < offset).last());
    let span = match last.filter(|lexeme| lexeme.span.touches(offset)).map(|lexeme| (lexeme.token, lexeme.span)) {
        Some((Token::Comment | Token::ForeignComment | Token::BlockComment | Token::UnclosedComment, _)) => {
            return None;
        }
        Some((Token::Name, word)) => Span::new(word.start, offset),
        Some((_, name)) if document.text(Span::new(name.start, name.start + 1)) == "'" => {
            return quoted(snapshot, name, offset);
        }
        _ => Span::at(offset),
    };
    let statement = unfinished_statement(document, span.start);
    let line_start = document.rope().line_to_byte(document.rope().byte_to_line(offset));
    let in_comment = || document.text(Span::new(line_start, offset)).contains("wscan:");
    let is_tptp = document.language() == Language::Tptp && statement.map_or_else(|| !in_comment(), Placed::is_tptp);
    let slot = statement.map_or(Some(CompletionSite::Statement), |statement| slot(snapshot, statement, span.start))?;

    let typed = document.text(span);
    if document.text(Span::new(span.start.saturating_sub(1), span.start)) == "\\" {
        return None;
    }
    let mut items = words(slot, is_tptp);
    items.extend(statement.iter().flat_map(|&statement| locals(statement, slot, span)));
    items.retain(|item| symbols::matches(&item.text, &typed));
    if slot != CompletionSite::Setting && !(is_tptp && slot == CompletionSite::Statement) {
        items.extend(problem_symbols(snapshot, slot, span, &typed, is_tptp));
    }
    if document.text(Span::new(offset, offset + 1)) == "(" {
        items.iter_mut().for_each(|item| item.arguments = 0);
    }
    items.sort_by_cached_key(|item| (!item.text.starts_with(&typed), item.role.is_none(), item.text.clone()));
    items.dedup_by(|a, b| a.text == b.text);
    let is_cut = items.len() > MOST_ITEMS;
    items.truncate(MOST_ITEMS);
    Some(Completions { span, items, is_cut })
}

/// The symbols for a cursor inside quotes, which the editor may have closed already.
fn quoted(snapshot: &Snapshot, name: Span, offset: usize) -> Option<Completions> {
    let document = &snapshot.document;
    let is_closed = name.end > name.start + 1 && document.text(name).ends_with('\'');
    let statement = document.statement_at(offset).filter(|_| offset < name.end || !is_closed)?;
    let span = if is_closed { name } else { Span::new(name.start, offset) };
    let typed = document.text(Span::new(name.start + 1, offset));
    let mut items =
        problem_symbols(snapshot, slot(snapshot, statement, name.start)?, span, &typed, statement.is_tptp());
    for item in &mut items {
        item.abbreviation =
            Some(if item.text.starts_with('\'') { item.text.clone() } else { format!("'{}'", item.text) });
    }
    let is_cut = items.len() > MOST_ITEMS;
    items.truncate(MOST_ITEMS);
    Some(Completions { span, items, is_cut })
}

fn symbols_by_name() -> Vec<Suggestion> {
    let item = |(name, symbol): (&str, &str)| Suggestion {
        text: symbol.to_owned(),
        abbreviation: Some(format!("\\{name}")),
        role: None,
        detail: symbol.to_owned(),
        arguments: 0,
    };
    abbreviations::SYMBOLS.map(item).into()
}

fn slot(snapshot: &Snapshot, statement: Placed<'_>, offset: usize) -> Option<CompletionSite> {
    use StatementKind::*;
    let before = snapshot.document.text(Span::new(statement.span().start, offset));
    let is_argument = |&(name, _): &(Option<usize>, usize)| {
        name.and_then(|at| snapshot.document.name_at(at)).is_some_and(|(_, node)| node.kind() != Kind::Label)
    };
    Some(match statement.kind() {
        Problem | Include | Nominal => return None,
        Distinct => CompletionSite::Term,
        Eliminate if open_brackets(statement, offset).iter().any(is_argument) => CompletionSite::Term,
        Sufficient | Necessary if before.split_whitespace().any(|word| word == "over") => CompletionSite::Listed,
        Set if before.contains('=') => return None,
        Set => CompletionSite::Setting,
        Eliminate | Keep | Solve | Circumscribe => CompletionSite::Listed,
        _ if open_brackets(statement, offset).iter().any(is_argument) => CompletionSite::Term,
        _ if before.trim_end().ends_with(['=', '≃', '≠', '≄']) && !before.trim_end().ends_with(":=") => {
            CompletionSite::Term
        }
        _ => CompletionSite::Formula,
    })
}

fn words(slot: CompletionSite, is_tptp: bool) -> Vec<Suggestion> {
    let words: Vec<(&str, &str)> = match (slot, is_tptp) {
        (CompletionSite::Statement, true) => vec![
            ("cnf", "A clause."),
            ("fof", "A formula."),
            ("tff", "A typed formula."),
            ("thf", "A formula that may quantify over predicates."),
            ("include", "A TPTP file."),
        ],
        (CompletionSite::Statement, false) => {
            KEYWORDS.iter().map(|&(word, kind)| (word, keyword_meaning(kind))).collect()
        }
        (CompletionSite::Setting, _) => SETTINGS.to_vec(),
        (CompletionSite::Formula, false) => ["forall", "exists", "true", "false"].map(|word| (word, "")).to_vec(),
        _ => Vec::new(),
    };
    let item = |(word, detail): (&str, &str)| Suggestion {
        text: word.into(),
        abbreviation: None,
        role: None,
        detail: detail.into(),
        arguments: 0,
    };
    words.into_iter().map(item).collect()
}

/// The variables and bound predicates of the statement, but for the name that is being typed.
fn locals(statement: Placed<'_>, slot: CompletionSite, typed: Span) -> impl Iterator<Item = Suggestion> {
    let binders =
        statement.nodes().filter(move |&node| node.binder() == Some(node) && node.span().start != typed.start);
    binders.filter_map(move |node| {
        let (role, detail) = match (node.kind(), slot) {
            (Kind::Variable | Kind::Binder, CompletionSite::Term | CompletionSite::Formula) => {
                (NameKind::Variable, "variable")
            }
            (_, CompletionSite::Formula) => (NameKind::Eliminated, "bound predicate"),
            _ => return None,
        };
        Some(Suggestion {
            text: node.spelling().to_owned(),
            abbreviation: None,
            role: Some(role),
            detail: detail.to_owned(),
            arguments: 0,
        })
    })
}

fn problem_symbols(
    snapshot: &Snapshot,
    slot: CompletionSite,
    span: Span,
    typed: &str,
    is_tptp: bool,
) -> Vec<Suggestion> {
    let scope = VisibleNames::at(snapshot, span.start);
    let mut symbols = scope.symbols();
    if let Some((_, node)) = snapshot.document.name_at(span.start).filter(|_| !typed.is_empty()) {
        // The name that is being typed is no symbol yet. If it is one, its other uses say what kind.
        let name = node.name();
        let other = scope.occurrences(&name).find(|other| other.node != node).map(|other| other.node);
        match (other, symbols.get_mut(&*name)) {
            (Some(other), Some(usage)) => usage.arity = other.arity().or(usage.arity),
            _ => drop(symbols.remove(&*name)),
        }
    }
    let fits =
        |usage: &Usage| if usage.predicate { slot != CompletionSite::Term } else { slot != CompletionSite::Listed };
    let item = |(name, usage): (&str, Usage)| {
        let (is_eliminated, arity) = (scope.is_eliminated(usage), usage.arity.unwrap_or(0));
        let arguments = if slot == CompletionSite::Listed { 0 } else { arity };
        let role = match usage.predicate {
            true if is_eliminated => NameKind::Eliminated,
            true => NameKind::Predicate,
            false if arity == 0 => NameKind::Constant,
            false => NameKind::Function,
        };
        let detail = format!("{} {}", words::kind(usage, is_eliminated), words::signature(name, usage));
        let text = if name.starts_with('"') { name.to_owned() } else { spell_in(is_tptp, name, arguments == 0) };
        Suggestion { text, abbreviation: None, role: Some(role), detail, arguments }
    };
    let mut found: Vec<_> =
        symbols.into_iter().filter(|(name, it)| fits(it) && symbols::matches(name, typed)).collect();
    found.sort_unstable_by_key(|&(name, _)| (!name.starts_with(typed), name));
    found.into_iter().take(MOST_ITEMS + 1).map(item).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check};

    fn show(fixture: &Fixture) -> String {
        let Some(found) = completions(&fixture.snapshot, fixture.cursor) else { return "none".to_owned() };
        let item = |it: &Suggestion| {
            format!("{}{}", it.text, if it.arguments > 0 { format!("/{}", it.arguments) } else { String::new() })
        };
        found.items.iter().map(item).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_place_decides_what_is_offered() {
        check(
            "Edge(a, f(b)).\nel$0",
            show,
            expect![[r#"
                eliminate interpolate
            "#]],
        );
        check(
            "Edge(a, f(b)).\nP(u) | $0",
            show,
            expect![[r#"
            Edge/2 P/1 a b f/1 u exists false forall true
        "#]],
        );
        check(
            "Edge(a, f(b)).\nP(u) | Edge($0",
            show,
            expect![[r#"
            a b f/1 u
        "#]],
        );
        check(
            "Edge(a, f(b)).\neliminate $0",
            show,
            expect![[r#"
            Edge
        "#]],
        );
        check(
            "set $0",
            show,
            expect![[r#"
            memory_limit one_sided step_limit time_limit witness_limit witnesses
        "#]],
        );
        check(
            "Edge(a, b).\nEd$0(a, a).",
            show,
            expect![[r#"
            Edge
        "#]],
        );
    }

    #[test]
    fn symbols_come_from_the_problem_and_its_includes() {
        check(
            "Shared.\nproblem p.\nSecret.\nproblem q.\ninclude \"part.soqe\".\n~S$0\n//- part.soqe\nSent(a).",
            show,
            expect![[r#"
                Sent/1 Shared exists false
            "#]],
        );
    }

    #[test]
    fn tptp() {
        check(
            "//- main.p\ncnf(one, axiom, p(a)).\n$0",
            show,
            expect![[r#"
                cnf fof include tff thf
            "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, 'Big'(a)).\ncnf(two, axiom, q(U) | $0",
            show,
            expect![[r#"
            'Big'/1 U a q/1
        "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, p(a)).\n% wscan: el$0",
            show,
            expect![[r#"
                eliminate interpolate
            "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, p(a)).\n% wscan: eliminate $0",
            show,
            expect![[r#"
            p
        "#]],
        );
    }

    #[test]
    fn a_name_in_quotes_is_replaced_whole() {
        let fixture = Fixture::new("'cheese topping'(a). Other(a).\neliminate 'cheese t$0'.");
        let found = completions(&fixture.snapshot, fixture.cursor).unwrap();
        assert_eq!((fixture.show_span(found.span), show(&fixture)), ("2:'cheese t'".into(), "'cheese topping'".into()));
    }

    #[test]
    fn nothing_in_a_comment_or_a_new_name() {
        check(
            "P. % $0",
            show,
            expect![[r#"
            none
        "#]],
        );
        check(
            "P. problem $0",
            show,
            expect![[r#"
            none
        "#]],
        );
    }

    #[test]
    fn an_empty_document() {
        check(
            "$0",
            show,
            expect![[r#"
                assume circumscribe distinct eliminate expect greatest include interpolate keep least let modal necessary nominal problem set solve sufficient witness
            "#]],
        );
    }

    #[test]
    fn a_long_list_is_cut() {
        let fixture = Fixture::new(&((0..300).map(|number| format!("P{number}. ")).collect::<String>() + "P$0"));
        let found = completions(&fixture.snapshot, fixture.cursor).unwrap();
        assert_eq!((found.items.len(), found.is_cut), (MOST_ITEMS, true));
    }
}
