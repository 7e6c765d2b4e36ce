//! What an export says about one answer, before any symbol is spelled.

use rustc_hash::FxHashMap;

use super::words;
use crate::eliminate::{Answer, Solution};
use crate::logic::{DefinitionKind, Equation, Formula, Node, Sign, Store, Symbol, SymbolKind};
use crate::render::definitions::definitions_used;
use crate::render::wording;
use crate::syntax::is_numeral;

/// Up to this many distinct names are written pair by pair, which every prover reads. More take `$distinct`.
const FEW_NAMES: usize = 16;

pub enum SheetLine {
    Comment(String),
    /// A comment that names symbols.
    Listing(&'static str, Vec<Symbol>),
    Definition(&'static str, Equation),
    /// Defines a proposition as a conjunction, perhaps under quantifiers.
    Proposition(Symbol, Prefix, Vec<Formula>),
    /// The stem of its name, its role, and the formula.
    Statement(&'static str, &'static str, Formula),
}

/// Quantifiers over predicates or functions, which only THF has.
#[derive(Default)]
pub struct Prefix {
    pub universal: bool,
    pub symbols: Vec<Symbol>,
}

pub struct Sheet<'a> {
    pub answer: &'a Answer,
    /// Extends the answer's.
    pub store: Store,
    /// The constants that TPTP takes as pairwise unequal by their spelling.
    pub objects: &'a [Symbol],
    /// Predicates of this sheet that are written `$distinct`.
    pub all_distinct: Vec<Symbol>,
    pub lines: Vec<SheetLine>,
    pub obligations: Vec<Formula>,
    /// The proposition that stands for the assumptions, if there are any.
    assumed: Option<Formula>,
}

/// The first group whose names are all distinct objects or numerals.
pub fn objects<'a>(store: &Store, groups: &'a [Vec<Symbol>]) -> &'a [Symbol] {
    let is_object =
        |&symbol: &Symbol| words::object_text(store.name(symbol)).is_some() || is_numeral(store.name(symbol));
    groups.iter().find(|group| group.iter().all(is_object)).map_or(&[], Vec::as_slice)
}

impl<'a> Sheet<'a> {
    pub fn new(name: &str, answer: &'a Answer) -> Self {
        let store = answer.problem.store.clone();
        let objects = objects(&store, &answer.problem.distinct);
        let (all_distinct, lines, obligations) = Default::default();
        let mut sheet = Sheet { answer, store, objects, all_distinct, lines, obligations, assumed: None };
        sheet.comment(format!("Problem {name}: {}.", wording::grade(answer)));
        sheet.lines.extend(wording::obstacle(answer).map(SheetLine::Comment));
        sheet
    }

    pub fn comment(&mut self, text: impl Into<String>) {
        self.lines.push(SheetLine::Comment(text.into()));
    }

    /// The problem's assumptions, and that its distinct names differ.
    pub fn assumptions(&mut self) -> Vec<Formula> {
        let mut formulas = self.answer.problem.assumptions.clone();
        for group in &self.answer.problem.distinct {
            let store = &mut self.store;
            let names: Vec<_> = group.iter().map(|&name| store.apply(name, &[])).collect();
            let pairs: Vec<_> = if std::ptr::eq(&group[..], self.objects) {
                // Objects differ only if they occur, so a chain names them all.
                names.windows(2).map(|pair| (pair[0], pair[1])).collect()
            } else if names.len() <= FEW_NAMES {
                names.iter().enumerate().flat_map(|(count, &b)| names[..count].iter().map(move |&a| (a, b))).collect()
            } else {
                let predicate = store.add_symbol("$distinct", names.len(), SymbolKind::Predicate);
                self.all_distinct.push(predicate);
                formulas.push(store.atom(predicate, &names));
                continue;
            };
            let differ = |(a, b)| {
                let equation = store.equation(a, b);
                store.not(equation)
            };
            let inequations: Vec<Formula> = pairs.into_iter().map(differ).collect();
            formulas.extend((!inequations.is_empty()).then(|| store.formula(Node::And(&inequations))));
        }
        formulas
    }

    /// Puts all later obligations under the assumptions.
    pub fn assume(&mut self) {
        let assumptions = self.assumptions();
        self.assumed = (!assumptions.is_empty()).then(|| self.proposition("assumptions", assumptions));
    }

    /// Defines what these formulas use, in FOF.
    pub fn definitions(&mut self, users: impl IntoIterator<Item = Formula>) {
        for definition in definitions_used(self.answer, users) {
            match definition.kind {
                DefinitionKind::Let => {}
                DefinitionKind::Least => self.comment("The least fixpoint is meant; FOF can only say that it is one."),
                DefinitionKind::Greatest => {
                    self.comment("The greatest fixpoint is meant; FOF can only say that it is one.")
                }
            }
            self.lines.extend(
                definition.equations.iter().map(|equation| SheetLine::Definition("definition", equation.clone())),
            );
        }
    }

    /// A new proposition that is defined as the conjunction.
    pub fn proposition(&mut self, name: &str, conjuncts: Vec<Formula>) -> Formula {
        self.quantified(name, Prefix::default(), conjuncts)
    }

    pub fn quantified(&mut self, name: &str, prefix: Prefix, conjuncts: Vec<Formula>) -> Formula {
        let symbol = self.store.add_symbol(name, 0, SymbolKind::Predicate);
        self.lines.push(SheetLine::Proposition(symbol, prefix, conjuncts));
        self.store.atom(symbol, &[])
    }

    /// Defines a new predicate as each witness, and gives it for each eliminated one.
    pub fn witnesses(&mut self, solution: &Solution) -> FxHashMap<Symbol, Symbol> {
        let define = |witness: &Equation| {
            let name = format!("witness_{}", self.store.name(witness.predicate));
            let predicate = self.store.add_symbol(name, witness.variables.len(), SymbolKind::Predicate);
            self.lines.push(SheetLine::Definition("witness", Equation { predicate, ..witness.clone() }));
            (witness.predicate, predicate)
        };
        solution.witnesses.iter().map(define).collect()
    }

    /// That some choices meet a condition, as a first-order formula if there is one.
    pub fn some_choices(&mut self, choices: &[Symbol], condition: Formula) -> Option<Formula> {
        let mut formula = self.store.nnf(condition, Sign::Positive);
        let mut open = choices.to_vec();
        while !open.is_empty() {
            let reversed =
                |(position, &choice): (usize, &Symbol)| Some((position, self.store.unskolemise(formula, choice)?));
            let (position, without) = open.iter().enumerate().rev().find_map(reversed)?;
            open.remove(position);
            formula = without;
        }
        Some(formula)
    }

    /// Asks that, under the assumptions, the premises entail the conclusion at all values of their free variables.
    pub fn require(&mut self, premises: &[Formula], conclusion: Formula) {
        let premises: Vec<Formula> = self.assumed.iter().chain(premises).copied().collect();
        let premise = self.store.formula(Node::And(&premises));
        let open =
            if premises.is_empty() { conclusion } else { self.store.formula(Node::Implies(premise, conclusion)) };
        let variables = self.store.free_variables(open).to_vec();
        self.obligations
            .push(variables.iter().rev().fold(open, |body, &var| self.store.formula(Node::Forall(var, body))));
    }
}

/// The formula in the same shape, with other predicates in the place of some.
pub fn renamed(store: &mut Store, formula: Formula, copies: &FxHashMap<Symbol, Symbol>) -> Formula {
    match store.node(formula) {
        Node::Atom(atom) => {
            copies.get(&store.head(atom)).map_or(formula, |&copy| store.atom(copy, &store.args_owned(atom)))
        }
        _ => store.map_children(formula, |store, child| renamed(store, child, copies)),
    }
}
