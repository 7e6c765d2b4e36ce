//! Every export is read back, and compared with the problem in all structures of up to three elements.
//!
//! Symbols are matched by name, so an export that renames one fails. The model finder gives second-order
//! quantifiers and fixpoints their true values, and shares no code with the exports.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::TptpFile;
use crate::eliminate::{Answer, InTurn, Options, Problem, solve};
use crate::logic::{Budget, Cancel, Definition, DefinitionKind, Formula, Node, Store, Symbol, SymbolKind, Transfer};
use crate::problem::{NoFiles, Overrides, analyze};
use crate::prove::{Goal, countermodel};
use crate::render::{Allowance, theory};
use crate::syntax::{Document, Language};

const SEEDS: u64 = 100;
const WORK: u64 = 300_000;

fn read(language: Language, text: &str) -> Problem {
    let analysis = analyze(Document::new(language, text), None, &NoFiles, &Overrides::default());
    analysis.units[0].build().unwrap_or_else(|| panic!("{text}\n{:?}", analysis.units[0].error))
}

/// The names are those that an export invents, quotes or could take for another.
fn random_problem(rng: &mut Rng) -> (Language, String) {
    let pick = |rng: &mut Rng, options: &[&'static str]| options[rng.usize(..options.len())];
    if rng.usize(..5) == 0 {
        let axioms = ["[]p -> p", "<>p -> []<>p", "[]<>p -> <>[]p", "[](p -> q) -> <>q | [^]p", "<>(i & p) -> [!=]p"];
        let fact = pick(rng, &["", "", "p(a).", "R(a, i).", "forall q: q(a) -> q(b)."]);
        return (Language::Soqe, format!("nominal i. modal {}. {fact}", pick(rng, &axioms)));
    }
    let is_tptp = rng.bool();
    let terms: &[&str] =
        if is_tptp { &["U", "V", "\"a\"", "\"b \\\"\"", "2", "c"] } else { &["u", "v", "a", "2", "'\"a\"'", "f(u)"] };
    let literal = |rng: &mut Rng| {
        let (sign, s, t) = (pick(rng, &["", "~"]), pick(rng, terms), pick(rng, terms));
        match pick(rng, &["x", "x", "x", "y", "y", "result", "witness_x", "'A b'", "input"]) {
            "input" => format!("{sign}input({s}, {t})"),
            name => format!("{sign}{name}({s})"),
        }
    };
    let mut text = pick(rng, &["eliminate x/1, y/1.", "eliminate x/1, y/1.", "eliminate x/1."]).to_owned();
    text += pick(rng, &["", "", " assume result(c).", " distinct c, d, 2.", " let D(u) := result(u) | u = c. D(d)."]);
    text += pick(
        rng,
        &["", "", "", " sufficient x(u) over result. result(d) | true.", " interpolate x(c) & y(c) -> x(c)."],
    );
    text = if is_tptp { format!("% wscan: {text}\n") } else { text };
    for _ in 0..rng.usize(2..=4) {
        let clause =
            (0..rng.usize(1..=3)).map(|_| literal(rng)).collect::<Vec<_>>().join(pick(rng, &[" | ", " | ", " & "]));
        text += &match (is_tptp, rng.usize(..4) == 0) {
            (true, exists) => format!("fof(f, axiom, ! [U] : {} [V] : ({clause})).\n", if exists { '?' } else { '!' }),
            (false, exists) => format!("{}{clause}.\n", if exists { "exists v: " } else { "" }),
        };
    }
    (if is_tptp { Language::Tptp } else { Language::Soqe }, text)
}

/// Problems in one store, where free symbols of one name are one symbol.
#[derive(Default)]
struct Judge {
    store: Store,
    by_name: FxHashMap<(String, usize), Symbol>,
    definitions: Vec<Definition>,
}

impl Judge {
    /// The assumptions, and the formulas with `hidden` and the eliminated predicates quantified.
    fn meaning(&mut self, problem: &Problem, hidden: &[&str]) -> [Formula; 2] {
        let (source, mut transfer) = (&problem.store, Transfer::default());
        let mut local: Vec<Symbol> =
            problem.definitions.iter().flat_map(|it| &it.equations).map(|it| it.predicate).collect();
        problem.formulas.iter().for_each(|&formula| binders(source, formula, &mut local));
        let is_hidden = |symbol: &Symbol| hidden.contains(&source.name(*symbol)) && !local.contains(symbol);
        let quantified: Vec<Symbol> =
            source.symbols().filter(|it| is_hidden(it) || problem.eliminate.contains(it)).collect();
        for symbol in source.symbols().skip(1).filter(|it| !local.contains(it) && !quantified.contains(it)) {
            let (name, arity) = (source.name(symbol), source.arity(symbol));
            let add = || self.store.add_symbol(name, arity, source.kind(symbol));
            transfer.bind(
                symbol,
                *self.by_name.entry((name.to_owned(), arity + 100 * source.kind(symbol) as usize)).or_insert_with(add),
            );
        }
        let store = &mut self.store;
        self.definitions.extend(problem.definitions.iter().map(|it| transfer.definition(source, store, it)));
        let [mut assumed, formulas] = [&problem.assumptions, &problem.formulas]
            .map(|formulas| formulas.iter().map(|&it| transfer.formula(source, store, it)).collect::<Vec<_>>());
        for group in &problem.distinct {
            let names: Vec<Symbol> = group.iter().map(|&name| transfer.symbol(source, store, name)).collect();
            for (count, &b) in names.iter().enumerate() {
                for &a in &names[..count] {
                    let (a, b) = (store.apply(a, &[]), store.apply(b, &[]));
                    let equation = store.equation(a, b);
                    assumed.push(store.not(equation));
                }
            }
        }
        let mut formula = store.formula(Node::And(&formulas));
        for symbol in quantified {
            let symbol = transfer.symbol(source, store, symbol);
            formula = store.formula(Node::ExistsPredicate(symbol, formula));
        }
        [store.formula(Node::And(&assumed)), formula]
    }

    fn may_entail(&mut self, hypotheses: &[Formula], conclusion: Formula) -> bool {
        let goal = Goal { definitions: &self.definitions, hypotheses, conclusion };
        countermodel(&mut self.store, goal, 3, WORK, &Budget::unlimited()).unwrap().is_none()
    }

    fn may_agree(&mut self, a: &[Formula], b: &[Formula]) -> bool {
        [(a, b), (b, a)].iter().all(|(from, to)| to.iter().all(|&conclusion| self.may_entail(from, conclusion)))
    }
}

fn binders(store: &Store, formula: Formula, found: &mut Vec<Symbol>) {
    if let Node::ForallPredicate(symbol, _) | Node::ExistsPredicate(symbol, _) = store.node(formula) {
        found.push(symbol);
    }
    store.node(formula).each_child(|child| binders(store, child, found));
}

/// Whether no small structure refutes the conjecture, which is the last statement.
fn may_hold(text: &str) -> bool {
    let mut problem = read(Language::Tptp, &text.replace("obligations, conjecture", "obligations, axiom"));
    let conjecture = problem.formulas.pop().unwrap();
    let denial = problem.store.not(conjecture);
    problem.formulas.push(denial);
    let mut judge = Judge::default();
    let hypotheses = judge.meaning(&problem, &[]);
    judge.may_entail(&hypotheses, Formula::FALSE)
}

fn claims(answer: &Answer, write: fn(&mut TptpFile, &str, &Answer, Option<&Allowance>) -> String) -> Option<String> {
    let mut file = TptpFile::default();
    let text = write(&mut file, "main", answer, None);
    Some(file.conjecture()).filter(|conjecture| !conjecture.is_empty()).map(|conjecture| text + &conjecture)
}

fn answers() -> impl Iterator<Item = (String, Answer)> {
    (0..SEEDS).map(|seed| {
        let (language, text) = random_problem(&mut Rng::with_seed(seed));
        let options = Options { step_limit: if seed % 4 == 0 { 3 } else { 200 }, ..Options::default() };
        let answer = solve(read(language, &text), &options, &Cancel::new(), &InTurn);
        (text, answer)
    })
}

#[test]
fn theories_mean_what_the_problem_means() {
    let mut compared = 0;
    for (text, answer) in answers() {
        let mut judge = Judge::default();
        let [assumed, problem] = judge.meaning(&answer.problem, &[]);
        let soqe = theory::soqe("main", &answer, None);
        let axioms = TptpFile::default().axioms("main", &answer, None);
        let remaining: Vec<&str> = theory::remaining(&answer).iter().map(|&it| answer.problem.store.name(it)).collect();
        let mut exports = vec![(&soqe, judge.meaning(&read(Language::Soqe, &soqe), &[]))];
        if !axioms.contains("FOF can") {
            let defined = answer.definitions.iter().chain(&answer.problem.definitions).flat_map(|it| &it.equations);
            let hidden: Vec<&str> =
                defined.map(|it| answer.problem.store.name(it.predicate)).chain(remaining).collect();
            exports.push((&axioms, judge.meaning(&read(Language::Tptp, &axioms), &hidden)));
        }
        for (export, meaning) in exports {
            // Skolem symbols are read back as free, so such a theory says more than the problem.
            let is_right = match answer.result_choices[..] {
                [] => judge.may_agree(&[assumed, problem], &meaning),
                _ => judge.may_entail(&meaning, problem),
            };
            assert!(is_right, "{text}\n{export}");
            compared += 1;
        }
    }
    assert!(compared > 3 * SEEDS / 2, "only {compared} theories were compared");
}

#[test]
fn without_a_witness_the_obligations_say_that_they_check_one_direction() {
    let problem = read(Language::Soqe, "eliminate X. X(a). ~X(b).");
    let mut answer = solve(problem, &Options::default(), &Cancel::new(), &InTurn);
    assert!(!super::document("main", &answer, None).contains("direction"));
    answer.solutions.clear();
    let sentence = "% There is no witness, so only one direction is checked: that the input implies the result.\n";
    assert!(super::document("main", &answer, None).contains(sentence));
}

/// The conjecture holds. With a wrong result it does not, unless a comment says that a direction is left out.
#[test]
fn conjectures_hold_exactly_if_the_answer_is_right() {
    let mut refuted = 0;
    for (text, mut answer) in answers() {
        let has_functions = answer.result_choices.iter().any(|&choice| answer.problem.store.arity(choice) > 0);
        let writers = &[TptpFile::obligations, TptpFile::equivalence][..if has_functions { 1 } else { 2 }];
        for export in writers.iter().filter_map(|&write| claims(&answer, write)) {
            assert!(may_hold(&export), "{text}\n{export}");
        }
        let Some(result) = answer.result.filter(|_| answer.result_choices.is_empty()) else { continue };
        let store = &mut answer.problem.store;
        let extra = store.add_symbol("extra", 0, SymbolKind::Predicate);
        let extra = store.atom(extra, &[]);
        for wrong in [store.and(&[result, extra]), store.or(&[result, extra])] {
            let mut judge = Judge::default();
            let with = |formula| {
                let definitions = crate::render::definitions_used(&answer, [formula]).into_iter().cloned().collect();
                Problem { formulas: vec![formula], eliminate: Vec::new(), definitions, ..answer.problem.clone() }
            };
            let [right, other] = [with(result), with(wrong)].map(|problem| judge.meaning(&problem, &[]));
            let has_fixpoints = answer.definitions.iter().any(|it| it.kind != DefinitionKind::Let);
            if has_fixpoints || judge.may_agree(&right, &other) {
                continue;
            }
            let mut spoilt = answer.clone();
            spoilt.result = Some(wrong);
            for export in writers.iter().filter_map(|&write| claims(&spoilt, write)) {
                let is_admitted =
                    export.contains("one direction is checked") || export.contains("No obligation for the result");
                assert!(is_admitted || !may_hold(&export), "{text}\n{export}");
                refuted += u64::from(!is_admitted);
            }
        }
    }
    assert!(refuted > SEEDS, "only {refuted} wrong results were refuted");
}
