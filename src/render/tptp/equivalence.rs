//! That a problem and its result are equivalent, which takes quantifiers over predicates.
//!
//! A higher-order prover seldom guesses the instance that it needs. So the witnesses are there too, as definitions
//! of new predicates, which add no assumption.

use rustc_hash::FxHashMap;

use super::questions;
use super::sheet::{Prefix, Sheet, SheetLine, renamed};
use crate::eliminate::{Answer, Solution};
use crate::logic::{Definition, DefinitionKind, Equation, Formula, Node, Symbol, SymbolKind};
use crate::render::definitions::definitions_used;
use crate::render::theory::{Reached, formulas_of, stages};

pub fn sheet<'a>(name: &str, answer: &'a Answer) -> Sheet<'a> {
    let mut sheet = Sheet::new(name, answer);
    let stages = stages(answer);
    let Some(stage) = stages.first() else { return sheet };
    let Reached { formula, remaining, .. } = *stage;
    let bound = [remaining, &answer.result_choices].concat();
    let own = definitions_used(answer, [formula]);
    let mut depends = false;
    for equation in own.iter().flat_map(|definition| &definition.equations) {
        sheet.store.each_symbol(equation.body, &mut |symbol| depends |= bound.contains(&symbol));
    }
    // Witnesses that mention what is quantified would mean nothing outside.
    let hints: Vec<&Solution> = match bound[..] {
        [] => stage.solutions.iter().take(1).chain(&answer.inner).filter(|hint| is_closed(&sheet, hint)).collect(),
        _ => Vec::new(),
    };
    let given = answer.matrix.iter().chain(&answer.problem.assumptions).copied().chain(questions::formulas(answer));
    let shared = definitions_used(
        answer,
        given.chain((!depends).then_some(formula)).chain(hints.iter().copied().flat_map(formulas_of)),
    );
    for &definition in &shared {
        let equations = explicit(&mut sheet, definition);
        sheet.lines.extend(equations.into_iter().map(|equation| SheetLine::Definition("definition", equation)));
    }
    let copies: Vec<_> = hints.into_iter().map(|hint| offer(&mut sheet, hint)).collect();
    sheet.assume();

    let universal = answer.universal;
    let problem =
        sheet.quantified("problem", Prefix { universal, symbols: answer.block.clone() }, answer.matrix.clone());
    if let Some(copies) = copies
        .first()
        .filter(|copies| !copies.is_empty() && answer.block.iter().all(|it| copies.contains_key(it)) && stage.has_block)
    {
        let instances = answer.matrix.iter().map(|&formula| renamed(&mut sheet.store, formula, copies)).collect();
        let instance = sheet.proposition("problem_at_witness", instances);
        let law = if universal { Node::Implies(problem, instance) } else { Node::Implies(instance, problem) };
        let law = sheet.store.formula(law);
        sheet.comment("A law of logic, whatever the witness is. It saves a prover from guessing the instance.");
        sheet.lines.push(SheetLine::Statement("instance", "lemma", law));
    }
    let inner: Vec<&Definition> = own.into_iter().filter(|definition| !shared.contains(definition)).collect();
    let (symbols, conjuncts) = with_definitions(&mut sheet, bound, &inner, formula);
    let result = sheet.quantified(stage.noun(), Prefix { universal, symbols }, conjuncts);
    let equivalence = sheet.store.formula(Node::Iff(problem, result));
    sheet.require(&[], equivalence);
    questions::check(&mut sheet, true);
    sheet
}

/// Whether the witnesses and the condition mention no variable that is bound around their block.
fn is_closed(sheet: &Sheet<'_>, solution: &Solution) -> bool {
    let store = &sheet.store;
    let is_own =
        |witness: &Equation| store.free_variables(witness.body).iter().all(|var| witness.variables.contains(var));
    solution.witnesses.iter().all(is_own)
        && solution.condition.is_none_or(|it| store.free_variables(it.short).is_empty())
}

/// Defines the witnesses, and lets their choices meet the condition if any can. Gives the new predicates.
fn offer(sheet: &mut Sheet<'_>, solution: &Solution) -> FxHashMap<Symbol, Symbol> {
    if let Some(condition) = solution.condition.map(|condition| condition.short)
        && let Some(possible) = sheet.some_choices(&solution.choices, condition)
    {
        let chosen = sheet.store.formula(Node::Implies(possible, condition));
        sheet.lines.push(SheetLine::Statement("choices", "definition", chosen));
    }
    sheet.witnesses(solution)
}

/// Definitions that mention quantified symbols stand under the quantifiers, with their predicates bound there too.
fn with_definitions(
    sheet: &mut Sheet<'_>,
    mut bound: Vec<Symbol>,
    definitions: &[&Definition],
    formula: Formula,
) -> (Vec<Symbol>, Vec<Formula>) {
    let mut conjuncts = Vec::new();
    for definition in definitions {
        for equation in explicit(sheet, definition) {
            bound.push(equation.predicate);
            conjuncts.push(everywhere(sheet, &equation, equation.predicate, |atom| Node::Iff(atom, equation.body)));
        }
    }
    if sheet.answer.universal && !conjuncts.is_empty() {
        let premise = sheet.store.formula(Node::And(&conjuncts));
        return (bound, vec![sheet.store.formula(Node::Implies(premise, formula))]);
    }
    conjuncts.push(formula);
    (bound, conjuncts)
}

/// Equations without recursion. A least fixpoint holds where all sets that are closed under its equations do, and a
/// greatest one where some set does that its equations support (Knaster and Tarski).
fn explicit(sheet: &mut Sheet<'_>, definition: &Definition) -> Vec<Equation> {
    let is_least = match definition.kind {
        DefinitionKind::Let => return definition.equations.clone(),
        kind => kind == DefinitionKind::Least,
    };
    let copy = |equation: &Equation| {
        (equation.predicate, sheet.store.add_symbol("Z", equation.variables.len(), SymbolKind::Predicate))
    };
    let copies: FxHashMap<Symbol, Symbol> = definition.equations.iter().map(copy).collect();
    let inclusion = |equation: &Equation| {
        let body = renamed(&mut sheet.store, equation.body, &copies);
        let ordered = |atom| if is_least { Node::Implies(body, atom) } else { Node::Implies(atom, body) };
        everywhere(sheet, equation, copies[&equation.predicate], ordered)
    };
    let inclusions: Vec<Formula> = definition.equations.iter().map(inclusion).collect();
    let store = &mut sheet.store;
    let included = store.formula(Node::And(&inclusions));
    let define = |equation: &Equation| {
        let member = store.at_parameters(copies[&equation.predicate]);
        let parts = [included, member];
        let mut body = store.formula(if is_least { Node::Implies(included, member) } else { Node::And(&parts) });
        for copy in definition.equations.iter().rev().map(|equation| copies[&equation.predicate]) {
            body = store.formula(if is_least {
                Node::ForallPredicate(copy, body)
            } else {
                Node::ExistsPredicate(copy, body)
            });
        }
        store.over_parameters(equation.predicate, body)
    };
    definition.equations.iter().map(define).collect()
}

/// What `join` makes of a predicate at the variables of an equation, for all their values.
fn everywhere(
    sheet: &mut Sheet<'_>,
    equation: &Equation,
    predicate: Symbol,
    join: impl Fn(Formula) -> Node<'static>,
) -> Formula {
    let arguments: Vec<_> = equation.variables.iter().map(|var| var.term()).collect();
    let atom = sheet.store.atom(predicate, &arguments);
    let open = sheet.store.formula(join(atom));
    equation.variables.iter().rev().fold(open, |body, &var| sheet.store.formula(Node::Forall(var, body)))
}
