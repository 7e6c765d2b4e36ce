//! Habits from other tools that would change the meaning of one statement, each with its fix.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{ASSERTED_ROLES, STARTERS};
use super::lexer::{Mode, Scanner};
use super::names::looks_like_variable;
use super::{Kind, Lexeme, Span, SpanDiagnostic, Statement, StatementKind, SyntaxNode, Token};
use super::{code, is_variable_name, quote, variable_name};

/// A fix reads the whole statement, so a statement gets only so many of one kind.
const MOST_FIXES: usize = 20;

pub(super) fn foreign_comment(marker: Span) -> SpanDiagnostic {
    let message = "this is read as a comment, but comments start with `%`";
    SpanDiagnostic::warning("foreign-comment", marker, message).with_replacement("%")
}

/// The warning for a connective that is understood, but that the language spells otherwise.
#[inline]
pub(super) fn foreign_connective(lexeme: Lexeme, spelling: &str) -> Option<SpanDiagnostic> {
    let is_tptp = lexeme.mode == Mode::Tptp;
    let own = match lexeme.token {
        Token::Not | Token::Bang => "~",
        Token::And => "&",
        Token::Or => "|",
        Token::Equal => "=",
        Token::NotEqual => "!=",
        Token::Implies if is_tptp => "=>",
        Token::Implies => "->",
        Token::Iff if is_tptp => "<=>",
        Token::Iff => "<->",
        Token::ImpliedBy => "<=",
        _ => spelling,
    };
    if spelling == own || (!is_tptp && (!spelling.is_ascii() || matches!(spelling, "-" | "=>" | "<=>"))) {
        return None;
    }
    let message = format!("{} is read as {}, which is how it is written here", code(spelling), code(own));
    Some(SpanDiagnostic::warning("foreign-connective", lexeme.span, message).with_replacement(own))
}

/// Adds to the findings of the parser.
pub(super) fn lint(statement: &Statement, found: &mut Vec<SpanDiagnostic>) {
    let root = SyntaxNode::root(statement, 0);
    let is_tptp = statement.modes[1] == Mode::Tptp;
    if !is_tptp && let Some(error) = tptp_in_soqe(root, statement.modes[1]) {
        *found = vec![error];
    }
    found.extend(unread_directives(statement));
    if found.iter().any(SpanDiagnostic::is_error) {
        return;
    }
    if let Some(error) = wrong_shape(statement.kind, root) {
        return found.push(error);
    }
    if is_tptp {
        found.extend(free_variables(root).filter(|_| !root.text().starts_with("cnf")).take(MOST_FIXES).map(unbound));
        return;
    }
    found.extend(keyword_as_atom(root).filter(|_| statement.kind == StatementKind::Formula));
    found.extend(question_as_atom(root).filter(|_| statement.kind == StatementKind::Formula));
    prolog_variables(root, found);
    bound_and_free(root, found);
    if statement.kind == StatementKind::Modal {
        found.extend(letter_as_relation(root));
    }
    for node in root.descendants() {
        match node.kind() {
            Kind::Atom if node.spelling() == "not" && node.arity() == Some(1) => {
                let message = "`not` is a predicate here; negation is written `~`";
                found.push(
                    SpanDiagnostic::warning("foreign-connective", node.name_span(), message).with_replacement("~"),
                );
            }
            Kind::Variable if node.binder() == Some(node) && found.len() < MOST_FIXES => {
                found.extend(quantified_outside(root, node));
            }
            Kind::Binder => found.extend(fused_variables(node)),
            Kind::Equation => {
                found.extend(free_variables(node).take(MOST_FIXES).map(|free| not_a_parameter(node, free)));
            }
            _ => {}
        }
    }
}

/// The first occurrence of each.
fn free_variables(within: SyntaxNode<'_>) -> impl Iterator<Item = SyntaxNode<'_>> {
    within.descendants().filter(|&node| node.kind() == Kind::Variable && node.binder() == Some(node))
}

/// The error for a statement that the grammar takes, but that needs an operand of a narrower kind.
fn wrong_shape(kind: StatementKind, root: SyntaxNode<'_>) -> Option<SpanDiagnostic> {
    let error = |node: SyntaxNode<'_>, message: &str| SpanDiagnostic::error("syntax", node.span(), message);
    match kind {
        StatementKind::Eliminate => {
            let atom = root.children().find(|&atom| free_variables(atom).next().is_some())?;
            let message = "only a ground atom is forgotten alone; a whole predicate is named without arguments";
            Some(error(atom, message).with_replacement(atom.spelling()))
        }
        StatementKind::Distinct => {
            let other = root.children().find(|term| term.kind() == Kind::Variable || term.descendants().len() > 1)?;
            Some(error(other, "`distinct` lists constants"))
        }
        StatementKind::Interpolate => {
            let formula = root.children().next().filter(|formula| formula.ungrouped().kind() != Kind::Implies)?;
            let is_quantified = matches!(formula.kind(), Kind::Forall | Kind::Exists);
            let hint = if is_quantified { "; put brackets where this quantifier should end" } else { "" };
            Some(error(formula, &format!("`interpolate` takes an implication `A -> B`{hint}")))
        }
        _ => None,
    }
}

/// `% wscan eliminate p.` and `% WSCAN: eliminate p.` are comments like any other.
fn unread_directives(statement: &Statement) -> Vec<SpanDiagnostic> {
    let before = &statement.text[..SyntaxNode::root(statement, 0).span().start];
    if statement.modes[0] == Mode::Soqe || !before.contains('%') {
        return Vec::new();
    }
    let comments = Scanner::new(before, statement.modes[0]).filter(|lexeme| lexeme.token == Token::Comment);
    let unread = |comment: Lexeme| {
        let text = &before[comment.span.range()];
        let (marker, rest) = text.trim_start_matches(['%', ' ', '\t']).split_at_checked("wscan".len())?;
        let rest = rest.trim_start_matches([':', ' ', '\t']);
        let is_statement =
            StatementKind::of_keyword(rest.split(' ').next()?).is_some() && rest.trim_end().ends_with('.');
        let span = Span::new(comment.span.start, comment.span.end - rest.len());
        let message = "this is a plain comment; a statement is read only after `% wscan:`";
        (marker.eq_ignore_ascii_case("wscan") && is_statement && comment.mode == Mode::Tptp)
            .then(|| SpanDiagnostic::warning("unread-statement", span, message).with_replacement("% wscan: "))
    };
    comments.filter_map(unread).take(MOST_FIXES).collect()
}

fn tptp_in_soqe(root: SyntaxNode<'_>, mode: Mode) -> Option<SpanDiagnostic> {
    let atom =
        root.children().next().filter(|node| node.kind() == Kind::Atom && STARTERS.contains(&node.spelling()))?;
    let role = atom.children().nth(1)?.spelling();
    let message = match mode {
        Mode::Carried => "this is TPTP, which stands outside `% wscan:` comments",
        _ => "this is TPTP, which is read from `.p`, `.ax` and `.tptp` files, or with `--input tptp`",
    };
    (ASSERTED_ROLES.contains(&role) || matches!(role, "conjecture" | "type"))
        .then(|| SpanDiagnostic::error(SpanDiagnostic::UNSUPPORTED, atom.name_span(), message))
}

fn unbound(variable: SyntaxNode<'_>) -> SpanDiagnostic {
    let message = format!("{} is not bound, as TPTP requires; it is read as universal", code(&variable.name()));
    SpanDiagnostic::warning("free-variable", variable.span(), message)
}

/// `eliminate(X).` is an atom, and hardly meant as one.
fn keyword_as_atom(root: SyntaxNode<'_>) -> Option<SpanDiagnostic> {
    use StatementKind::*;
    let atom = root.children().next().filter(|node| node.kind() == Kind::Atom && node.arity() != Some(0))?;
    let kind = StatementKind::of_keyword(atom.spelling())?;
    if !matches!(kind, Eliminate | Keep | Solve | Assume | Expect | Modal | Circumscribe | Include) {
        return None;
    }
    let message = format!("{} directly before `(` is a predicate, not the keyword", code(atom.spelling()));
    let inside = &atom.text()[atom.spelling().len() + 1..atom.text().len() - 1];
    let warning = SpanDiagnostic::warning("keyword-as-atom", atom.name_span(), message);
    let statement = format!("{} {inside}", atom.spelling());
    Some(warning.with_fix("Make it a statement", [atom.span()], &statement).with_fix(
        "Quote the name",
        [atom.name_span()],
        &quote(atom.spelling()),
    ))
}

/// In `interpolate (P(a)) -> Q.` the brackets could hold arguments, so they do.
fn question_as_atom(root: SyntaxNode<'_>) -> Option<SpanDiagnostic> {
    let atom = root.descendants().find(|node| node.kind() == Kind::Atom && node.span().start == root.span().start)?;
    let (word, rest) = atom.text().split_at(atom.spelling().len());
    if !StatementKind::of_keyword(word)?.is_question() || !rest.starts_with(' ') || atom.arity() != Some(1) {
        return None;
    }
    let message = format!("{} before a term in brackets is a predicate, not the keyword", code(word));
    let statement = format!("{word} {}", atom.children().next()?.text());
    Some(SpanDiagnostic::warning("keyword-as-atom", atom.name_span(), message).with_fix(
        "Make it a statement",
        [atom.span()],
        &statement,
    ))
}

/// Variable names that the statement does not use.
fn fresh_names(root: SyntaxNode<'_>) -> impl Iterator<Item = String> {
    let taken: FxHashSet<Cow<'_, str>> = root.descendants().map(SyntaxNode::name).collect();
    (0..).map(variable_name).filter(move |name| !taken.contains(name.as_str()))
}

fn prolog_variables(root: SyntaxNode<'_>, found: &mut Vec<SpanDiagnostic>) {
    let is_constant = |node: &SyntaxNode<'_>| node.kind() == Kind::Function && node.descendants().len() == 1;
    let looks_variable =
        |node: &SyntaxNode<'_>| looks_like_variable(node.spelling(), node.parent().map_or("", |head| head.spelling()));
    let mut suspects = root.descendants().filter(is_constant).filter(looks_variable).peekable();
    if suspects.peek().is_none() {
        return;
    }
    let mut seen = FxHashSet::default();
    let firsts = suspects.filter(|node| node.spelling() == "_" || seen.insert(node.spelling()));
    for (first, variable) in firsts.take(MOST_FIXES).zip(fresh_names(root)) {
        let name = first.spelling();
        // Each `_` of Prolog is a variable of its own.
        let is_same = |node: &SyntaxNode<'_>| node.spelling() == name && (name != "_" || *node == first);
        let spans = || root.descendants().filter(is_constant).filter(is_same).map(SyntaxNode::span);
        let message = format!("{} is a constant here; variables are `u` to `z`, or bound by a quantifier", code(name));
        found.push(
            SpanDiagnostic::warning("prolog-variable", first.span(), message)
                .with_fix(format!("Make it the variable `{variable}`"), spans(), &variable)
                .with_fix("Quote it, as a constant", spans(), &quote(&first.name())),
        );
    }
}

fn bound_and_free(root: SyntaxNode<'_>, found: &mut Vec<SpanDiagnostic>) {
    let is_quantified = |node: &SyntaxNode<'_>| {
        matches!(node.kind(), Kind::Binder | Kind::PredicateBinder)
            && node.parent().is_some_and(|parent| parent.kind() != Kind::Defined)
    };
    let mut binders = FxHashMap::default();
    for binder in root.descendants().filter(is_quantified) {
        binders.entry(binder.name()).or_insert(binder);
    }
    if binders.is_empty() {
        return;
    }
    let is_free = |node: &SyntaxNode<'_>| {
        matches!(node.kind(), Kind::Variable | Kind::Function | Kind::Atom | Kind::Letter)
            && node.binder().is_none_or(|binder| binder == *node)
            && !node.spelling().starts_with('\'')
    };
    let clashes = root.descendants().filter(is_free).filter_map(|free| Some((free, binders.remove(&free.name())?)));
    for (free, binder) in clashes.take(MOST_FIXES) {
        let message = format!("{} is free here, but bound elsewhere in this statement", code(&free.name()));
        let mut warning = SpanDiagnostic::warning("bound-and-free", free.name_span(), message);
        if let Some(end) = tight_binders_end(binder).filter(|&end| end < free.span().start) {
            warning = warning.with_fix("Insert `:`, so that the quantifier reaches further", [Span::at(end)], ":");
        }
        let fresh = match binder.kind() {
            Kind::Binder => fresh_names(root).next(),
            _ => (1..).map(|n| format!("X{n}")).find(|name| root.descendants().all(|node| node.name() != *name)),
        };
        let fresh = fresh.unwrap_or_default();
        let bound = root.descendants().filter(|node| node.binder() == Some(binder)).map(SyntaxNode::name_span);
        found.push(warning.with_fix(format!("Rename the bound one to `{fresh}`"), bound, &fresh));
    }
}

/// Where the colon would go, if the quantifier of `binder` has none.
fn tight_binders_end(binder: SyntaxNode<'_>) -> Option<usize> {
    let quantifier = binder.parent()?;
    let end = quantifier.children().take_while(|child| !child.kind().is_formula()).last()?.span().end;
    let rest = &quantifier.text()[end - quantifier.span().start..];
    (!rest.trim_start().starts_with([':', '.'])).then_some(end)
}

/// `∃uv. R(u, v)` binds the one name `uv`, and leaves `u` and `v` universal.
fn fused_variables(binder: SyntaxNode<'_>) -> Option<SpanDiagnostic> {
    let name = binder.name();
    if name.len() < 2 || is_variable_name(&name) || !name.bytes().all(|letter| (b'u'..=b'z').contains(&letter)) {
        return None;
    }
    let scope = binder.ancestors().skip(1).find(|node| node.kind() != Kind::Defined)?;
    let is_used = scope.descendants().any(|node| node != binder && node.binder() == Some(binder));
    let letters: Vec<String> = name.chars().map(String::from).collect();
    let message = format!("{} is one variable, and is never used", code(&name));
    (!is_used)
        .then(|| SpanDiagnostic::warning("unused-binder", binder.span(), message).with_replacement(&letters.join(", ")))
}

/// In `exists X: X(u) & ~X(f(u))`, the free `u` is quantified before `X`, so each `u` may have its own `X`.
fn quantified_outside(root: SyntaxNode<'_>, variable: SyntaxNode<'_>) -> Option<SpanDiagnostic> {
    let chooses = |node: &SyntaxNode<'_>| match node.kind() {
        Kind::Exists => node.is_positive(),
        Kind::Forall => node.is_negative(),
        _ => false,
    };
    let (quantifier, predicate) = variable.ancestors().filter(chooses).find_map(|quantifier| {
        Some((quantifier, quantifier.children().find(|child| child.kind() == Kind::PredicateBinder)?))
    })?;
    // A variable that also occurs outside can only be meant as quantified there.
    let end = quantifier.span().end;
    if root.descendants().any(|node| node.span().start >= end && node.binder() == Some(variable)) {
        return None;
    }
    let (name, predicate_name) = (variable.spelling(), code(&predicate.name()));
    let message =
        format!("{} is quantified outside {predicate_name}, so {predicate_name} may depend on it", code(name));
    let start = |node: Option<SyntaxNode<'_>>| node.map(|node| Span::at(node.span().start));
    let colon = if tight_binders_end(predicate).is_some() { "" } else { ":" };
    let inside = start(quantifier.children().last()).filter(|_| quantifier.kind() == Kind::Exists);
    let mut warning = SpanDiagnostic::warning("free-variable", variable.span(), message);
    if inside.is_some() {
        warning = warning.with_fix(format!("Insert `forall {name}` inside"), inside, &format!("forall {name}{colon} "));
    }
    let outside = start(root.children().find(|child| child.kind().is_formula()));
    Some(warning.with_fix(format!("Insert `forall {name}` outside"), outside, &format!("forall {name}: ")))
}

/// The answer to `modal []R -> R.` would have two predicates of one name.
fn letter_as_relation(root: SyntaxNode<'_>) -> Option<SpanDiagnostic> {
    let modalities = root.descendants().filter(|node| matches!(node.kind(), Kind::Box | Kind::Diamond));
    let relations: FxHashSet<Cow<'_, str>> = modalities.filter_map(SyntaxNode::relation).collect();
    let mut letters = root.descendants().filter(|node| node.kind() == Kind::Letter);
    let letter = letters.find(|letter| relations.contains(&letter.name()))?;
    let message =
        format!("{} is the relation of a box or diamond here, so it cannot be a letter", code(&letter.name()));
    Some(SpanDiagnostic::error("kind", letter.name_span(), message))
}

/// A Prolog rule reads such a variable as existential.
fn not_a_parameter(equation: SyntaxNode<'_>, variable: SyntaxNode<'_>) -> SpanDiagnostic {
    let name = variable.spelling();
    let body = equation.children().last().map(|body| Span::at(body.span().start));
    let message = format!("{} is not a parameter, so it is universally quantified in the body", code(name));
    SpanDiagnostic::warning("free-variable", variable.span(), message)
        .with_fix(format!("Insert `forall {name}:`"), body, &format!("forall {name}: "))
        .with_fix(format!("Insert `exists {name}:`"), body, &format!("exists {name}: "))
}
