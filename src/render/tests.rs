use std::time::Duration;

use expect_test::expect;
use fastrand::Rng;

use super::report::Outcome;
use super::tptp::TptpFile;
use super::{Allowance, Countermodel, Notation, Origin, Printer, Purpose, Report, markdown};
use crate::eliminate::{Answer, InTurn, Limit, Options, Problem, solve};
use crate::logic::{Cancel, Equation, Formula, Node, Store, Symbol, SymbolKind, Term, Var};
use crate::problem::{self, NoFiles, Overrides};
use crate::prove::Model;
use crate::syntax::{Document, Language};

fn read(text: &str) -> Problem {
    let analysis = problem::analyze(Document::new(Language::Soqe, text), None, &NoFiles, &Overrides::default());
    analysis.units[0].build().unwrap_or_else(|| panic!("{text}\n{:?}", analysis.findings))
}

fn printed(text: &str, notation: Notation) -> String {
    let problem = read(&format!("{text}."));
    Printer::new(&problem.store, notation).formula(problem.formulas[0])
}

#[test]
fn soqe_has_only_the_brackets_that_it_needs() {
    for text in [
        "A & B | C -> D <-> E",
        "(A | B) & ~(C & D)",
        "(A -> B) -> C -> D",
        "(A <-> B) <-> C",
        "(forall v: B(a, v)) & a != c",
        "A & (B | exists u: P(u)) & ~forall u: P(u) | B",
        "A & (forall u: P(u)) | B",
        "~(exists u: P(u)) & A",
        "forall u, v, w: R(u, v) & R(v, w) -> R(u, w)",
        "forall X, Y: exists u: X(u) | Y(u)",
        "~(a != b) | true | false",
    ] {
        assert_eq!(printed(text, Notation::Soqe), text);
    }
    assert_eq!(printed("((A & B) & (~(a = b)))", Notation::Soqe), "A & B & a != b");
}

#[test]
fn each_notation_has_its_own_spelling() {
    let text = "forall u, node: ~X1(u) & u != '0' | Has_part(u, node) -> exists v: f(v) = 'α'";
    let all = [Notation::Unicode, Notation::Tptp, Notation::Latex].map(|notation| printed(text, notation) + "\n");
    expect![[r#"
        ∀u ∀node (¬X1(u) ∧ u ≄ 0 ∨ Has_part(u, node) → ∃v (f(v) ≃ α))
        ! [U, Node] : (((~ 'X1'(U) & U != '0') | 'Has_part'(U, Node)) => ? [V] : (f(V) = 'u03b1'))
        \forall u\, \forall \textit{node}\, (\lnot X_{1}(u) \land u \not\simeq 0 \lor \textit{Has\_part}(u, \textit{node}) \to \exists v\, (f(v) \simeq {\alpha}))
    "#]].assert_eq(&all.concat());
}

#[test]
fn constants_that_would_be_misread_are_quoted() {
    let text = r"'set' & 'true'('u', 'v1', 'two words', 'it \'s', 'a\\b', set1, zero, 0, a') & likes('Bob') & P(Bob, 'X') & a = '_'";
    assert_eq!(printed(text, Notation::Soqe), text);
}

#[test]
fn variables_keep_apart_from_each_other_and_from_symbols() {
    let mut store = Store::new();
    let predicate = store.add_symbol("v", 4, SymbolKind::Predicate);
    let constant = store.add_symbol("u", 0, SymbolKind::Function);
    let constant = store.apply(constant, &[]);
    let (outer, inner, free) = (store.add_variable("x"), store.add_variable("x"), store.add_variable("node"));
    let atom = store.atom(predicate, &[constant, outer.term(), inner.term(), free.term()]);
    let body = store.formula(Node::Exists(inner, atom));
    let printer = Printer::new(&store, Notation::Soqe);
    assert_eq!(printer.formula(body), "exists y: v('u', x, y, w)");
    let witness = Equation { predicate: Symbol::EQUALITY, variables: vec![free, outer].into(), body };
    assert_eq!(printer.witness(&witness).formula, "exists w: v('u', x, w, node)");
}

#[test]
fn a_bound_predicate_does_not_capture_its_namesake() {
    let mut store = Store::new();
    let [free, bound] = [(); 2].map(|()| store.add_symbol("X", 0, SymbolKind::Predicate));
    let atoms = [free, bound].map(|symbol| store.atom(symbol, &[]));
    let both = store.formula(Node::Or(&atoms));
    let [capturing, alone] = [both, atoms[1]].map(|body| store.formula(Node::ExistsPredicate(bound, body)));
    let printer = Printer::new(&store, Notation::Soqe);
    assert_eq!(printer.formula(capturing), "exists X_1: X | X_1");
    assert_eq!(printer.formula(alone), "exists X: X");
}

#[test]
fn a_limit_cuts_off_a_formula_of_exponential_size() {
    let mut problem = read("A.");
    let twice = |formula, _| problem.store.formula(Node::And(&[formula, formula]));
    let huge = (0..200).fold(problem.formulas[0], twice);
    assert_eq!(Printer::new(&problem.store, Notation::Unicode).with_limit(14).formula(huge), "A ∧ A ∧ A…");
}

#[test]
fn a_countermodel_reads_as_tables() {
    let mut store = Store::new();
    let [a, f] = [("a", 0), ("f", 2)].map(|(name, arity)| store.add_symbol(name, arity, SymbolKind::Function));
    let [p, b, r] = [("P", 0), ("B", 1), ("R", 2)].map(|(name, n)| store.add_symbol(name, n, SymbolKind::Predicate));
    let functions = vec![(a, vec![1]), (f, vec![0, 1, 0, 0])];
    let predicates = vec![(p, vec![vec![]]), (b, vec![]), (r, vec![vec![0, 1], vec![1, 1]])];
    let lines = Countermodel::new(&store, &Model { size: 2, functions, predicates }, "").lines();
    expect![[r#"
        domain = {#0, #1}
        a = #1
        f(#0, #0) = #0, f(#0, #1) = #1, f(#1, #0) = #0, f(#1, #1) = #0
        P = true
        B = {}
        R = {(#0, #1), (#1, #1)}"#]]
    .assert_eq(&lines.join("\n"));
}

#[test]
fn text_stays_text_in_markdown() {
    assert_eq!(markdown::escape("[a](command:x) <b> www.c.d"), r"\[a\](command\:x) \<b\> www\.c\.d");
    assert_eq!(markdown::escape("- *Done*.\n# Next"), r"\- \*Done\*. \# Next");
    assert_eq!(markdown::code("`a``"), "``` `a`` ```");
    assert_eq!(markdown::block("soqe", "'```'"), "````soqe\n'```'\n````\n");
}

const AWKWARD_NAMES: [&str; 16] =
    ["a", "u", "v1", "x'", "X", "set", "true", "forall", "let", "0", "a b", "it's", "\\", "%", "é", "𝑥"];

/// Random formulas over symbols and variables whose names invite confusion.
struct Generator {
    rng: Rng,
    store: Store,
    predicates: Vec<Symbol>,
    functions: Vec<Symbol>,
    variables: Vec<Var>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let (mut rng, mut store, mut names) = (Rng::with_seed(seed), Store::new(), AWKWARD_NAMES);
        rng.shuffle(&mut names);
        let mut symbols = |names: &[&str], kind| -> Vec<Symbol> {
            names.iter().enumerate().map(|(arity, &name)| store.add_symbol(name, arity % 3, kind)).collect()
        };
        let (predicates, functions) =
            (symbols(&names[..4], SymbolKind::Predicate), symbols(&names[4..8], SymbolKind::Function));
        let mut variables: Vec<Var> = (0..3).map(|_| store.add_variable(rng.choice(names).unwrap())).collect();
        variables.extend([store.fresh_variable(), Var::numbered(0)]);
        Self { rng, store, predicates, functions, variables }
    }

    fn application(&mut self, head: Symbol, depth: usize) -> Term {
        let arguments: Vec<Term> = (0..self.store.arity(head)).map(|_| self.term(depth)).collect();
        self.store.apply(head, &arguments)
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.rng.bool() {
            return self.rng.choice(&self.variables).unwrap().term();
        }
        let head = *self.rng.choice(&self.functions).unwrap();
        self.application(head, depth - 1)
    }

    fn formula(&mut self, depth: usize) -> Formula {
        if depth == 0 {
            let head =
                if self.rng.u8(..4) == 0 { Symbol::EQUALITY } else { *self.rng.choice(&self.predicates).unwrap() };
            let atom = self.application(head, 2);
            return self.store.formula(Node::Atom(atom));
        }
        let lower = self.rng.usize(..depth);
        let mut parts = [self.formula(depth - 1), self.formula(lower)];
        self.rng.shuffle(&mut parts);
        let ([a, b], var) = (parts, *self.rng.choice(&self.variables).unwrap());
        let binary = [Node::And(&parts), Node::Or(&parts), Node::Implies(a, b), Node::Iff(a, b)];
        let unary = [Node::Not(a), Node::Forall(var, a), Node::Exists(var, a)];
        self.store.formula(self.rng.choice([&binary[..], &unary[..]].concat()).unwrap())
    }
}

/// Equal for two closed formulas that differ only in variable names and in how junctions are grouped.
fn canonical(store: &Store, formula: Formula, bound: &mut Vec<Var>) -> String {
    fn term(store: &Store, term_id: Term, bound: &[Var]) -> String {
        match term_id.as_var() {
            Some(var) => format!("#{}", bound.iter().rposition(|&other| other == var).unwrap()),
            None => {
                let arguments: Vec<String> = store.args(term_id).iter().map(|&it| term(store, it, bound)).collect();
                format!("{:?}({})", store.name(store.head(term_id)), arguments.join(","))
            }
        }
    }
    let node = store.node(formula);
    let operator = format!("{:?}", std::mem::discriminant(&node));
    let outer = bound.len();
    match node {
        Node::Atom(atom) => return term(store, atom, bound),
        Node::Forall(var, _) | Node::Exists(var, _) => bound.push(var),
        _ => {}
    }
    let is_junction = matches!(node, Node::And(_) | Node::Or(_));
    let mut part = |&child| {
        let text = canonical(store, child, bound);
        let inside = text.strip_prefix(&format!("{operator}[")).filter(|_| is_junction);
        inside.map_or(text.clone(), |inside| inside[..inside.len() - 1].to_owned())
    };
    let parts: Vec<String> = node.children().iter().map(&mut part).collect();
    bound.truncate(outer);
    format!("{operator}[{}]", parts.join(";"))
}

#[test]
fn what_is_printed_reads_back_as_the_same_formula() {
    for seed in 0..400 {
        let mut generator = Generator::new(seed);
        let open = generator.formula(4);
        let formula = generator.store.close(open, &[]);
        for notation in [Notation::Soqe, Notation::Unicode] {
            let text = Printer::new(&generator.store, notation).formula(formula);
            let again = read(&format!("{text}."));
            assert_eq!(
                canonical(&again.store, again.formulas[0], &mut Vec::new()),
                canonical(&generator.store, formula, &mut Vec::new()),
                "{text}"
            );
        }
    }
}

/// The answer to a problem whose result has about 6 MB, and what a test does with it.
fn with_a_long_answer(test: impl FnOnce(Origin<'_>, &Answer)) {
    let name = "P".repeat(3000);
    let clauses = String::from_iter((0..2000).map(|number| format!("{name}(a{number}).\n")));
    let document = Document::new(Language::Soqe, &format!("eliminate X. X(a). ~X(u) | B(u).\n{clauses}"));
    let analysis = problem::analyze(document, None, &NoFiles, &Overrides::default());
    let answer = solve(analysis.units[0].build().unwrap(), &Options::default(), &Cancel::new(), &InTurn);
    test(Origin { analysis: &analysis, unit: &analysis.units[0], allowance: None }, &answer);
}

#[test]
fn a_cancel_ends_the_writing_of_a_long_text_and_leaves_no_piece_of_it() {
    let cancel = Cancel::new();
    cancel.cancel();
    let cancelled = || Allowance::new(&Options::default(), Duration::ZERO, cancel.clone());
    with_a_long_answer(|origin, answer| {
        let allowance = cancelled();
        let report = Report::placed(Origin { allowance: Some(&allowance), ..origin }, answer, Purpose::Data, false);
        assert_eq!((report.outcome, &report.result, report.witnesses.len()), (Outcome::Limit, &None, 0));
        assert_eq!(report.limit.unwrap().message, "The answer is too long to be written out before a request to stop.");

        for write in [TptpFile::obligations, TptpFile::equivalence, TptpFile::axioms] {
            let (mut file, allowance) = (TptpFile::default(), cancelled());
            assert!(write(&mut file, "main", answer, Some(&allowance)).len() < 5 << 20);
            assert_eq!((allowance.reached(), file.conjecture()), (Some(Limit::Cancelled), String::new()));
        }
    });
}

#[test]
fn a_layout_writes_only_what_it_shows_and_shows_what_the_whole_report_does() {
    let cancel = Cancel::new();
    cancel.cancel();
    with_a_long_answer(|origin, answer| {
        let whole = Report::placed(origin, answer, Purpose::Data, false);
        assert!(whole.result.as_ref().unwrap().len() > 6_000_000);
        // This allowance has room for a short text only.
        let allowance = Allowance::new(&Options::default(), Duration::ZERO, cancel);
        let origin = Origin { allowance: Some(&allowance), ..origin };
        assert_eq!(
            Report::placed(origin, answer, Purpose::Layout(Notation::Soqe), false).to_string(),
            whole.to_string()
        );
        assert!(Report::placed(origin, answer, Purpose::Status, false).is_success());
    });
}
