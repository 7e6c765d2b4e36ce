//! The theory under which questions are asked, and their parameters as constants.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eliminate::answer::{Answer, Outcome};
use crate::eliminate::problem::{Options, Problem};
use crate::eliminate::split::Distinct;
use crate::logic::{
    Budget, Definition, DefinitionKind, Equation, Formula, Junction, Node, Reach, Stop, Store, Symbol, SymbolKind,
    Term, Var,
};
use crate::prove::{Goal, Verdict, decide};

pub struct Inquiry<'a> {
    pub store: Store,
    /// The assumptions and the formulas.
    pub formulas: Vec<Formula>,
    pub definitions: &'a [Definition],
    pub distinct: &'a [Vec<Symbol>],
    pub options: &'a Options,
    pub budget: &'a Budget,
    pub eliminate: &'a dyn Fn(Problem, &Options) -> Answer,
}

/// The assumptions and the formulas. Where these are second-order, a result that says the same is of more use.
pub fn formulas_of(answer: &Answer) -> Vec<Formula> {
    let Problem { store, assumptions, formulas, eliminate, stand_ins, .. } = &answer.problem;
    let is_second_order = formulas.iter().any(|&formula| store.is_second_order(formula));
    match answer.result {
        Some(result) if is_second_order && eliminate.is_empty() && answer.outcome == Outcome::FirstOrder => {
            [&assumptions[..], &store.parts(Junction::And, result)].concat()
        }
        _ => [&assumptions[..], formulas, stand_ins].concat(),
    }
}

impl Inquiry<'_> {
    /// The work that the step limit allows for a question.
    pub fn effort(&self) -> u64 {
        self.options.settings().effort / 2
    }

    /// The inequations of the distinct constants, or else of some that `about` has; and whether they are all.
    pub fn inequations(&mut self, about: Formula) -> (Vec<Formula>, bool) {
        let reach = Reach::of(&self.store, &[], [about]);
        Distinct::new(self.distinct).for_goal(&mut self.store, |constant| reach.has(constant))
    }

    /// Whether the theory entails a closed formula, which may use the `invented` definitions.
    pub fn entails(&mut self, conclusion: Formula, invented: &[Definition], work: u64) -> Result<Verdict, Stop> {
        let (mut hypotheses, has_all) = self.inequations(conclusion);
        hypotheses.extend(&self.formulas);
        let goal = Goal { definitions: &[self.definitions, invented].concat(), hypotheses: &hypotheses, conclusion };
        Ok(match decide(&mut self.store, goal, None, work, self.budget)?.verdict {
            Verdict::Refuted(_) if !has_all => Verdict::Unknown,
            verdict => verdict,
        })
    }

    /// The formula with every `let` written out.
    pub fn unfolded(&mut self, mut formula: Formula) -> Result<Formula, Stop> {
        for definition in self.definitions.iter().rev().filter(|definition| definition.kind == DefinitionKind::Let) {
            if definition.equations.iter().any(|equation| self.store.mentions(equation.predicate, formula)) {
                self.budget.spend(self.store.size(formula) as usize)?;
                formula = self.store.expand_all(formula, &definition.equations);
            }
        }
        Ok(formula)
    }
}

/// The definitions that a set of predicates needs, in their order. Adds what they use to the set.
pub fn needed<'d>(store: &Store, definitions: &'d [Definition], used: &mut FxHashSet<Symbol>) -> Vec<&'d Definition> {
    let mut needed = Vec::new();
    for definition in definitions.iter().rev() {
        if definition.equations.iter().any(|equation| used.contains(&equation.predicate)) {
            definition.equations.iter().for_each(|equation| used.extend(free_predicates(store, equation.body)));
            needed.push(definition);
        }
    }
    needed.reverse();
    needed
}

/// Without equality, and perhaps with repeats.
pub fn free_predicates(store: &Store, formula: Formula) -> Vec<Symbol> {
    let mut found = Vec::new();
    match store.node(formula) {
        Node::ForallPredicate(bound, body) | Node::ExistsPredicate(bound, body) => {
            found = free_predicates(store, body);
            found.retain(|&predicate| predicate != bound);
        }
        node if store.is_second_order(formula) => node.each_child(|child| found.extend(free_predicates(store, child))),
        _ => store
            .each_atom(formula, &mut |atom| found.extend(Some(store.head(atom)).filter(|&it| it != Symbol::EQUALITY))),
    }
    found
}

/// The free variables of a question, each with a new constant that stands for it while formulas must be closed.
pub struct Parameters(Vec<(Var, Term)>);

impl Parameters {
    pub fn of(store: &mut Store, formula: Formula) -> Self {
        let variables = store.free_variables(formula).to_vec();
        let constant = |var: Var| {
            let symbol = store.add_symbol("?", 0, SymbolKind::Function);
            (var, store.apply(symbol, &[]))
        };
        Parameters(variables.into_iter().map(constant).collect())
    }

    pub fn fixed(&self, store: &mut Store, formula: Formula) -> Formula {
        store.substitute(formula, &self.0)
    }

    /// The formula with the variables back in it. A quantifier of its own may bind one of them, so they go by new ones.
    pub fn freed(&self, store: &mut Store, mut formula: Formula) -> Formula {
        for &(var, constant) in &self.0 {
            let new = store.fresh_variable();
            formula = store.replace_term(formula, constant, new.term());
            formula = store.substitute(formula, &[(new, var.term())]);
        }
        formula
    }

    /// Likewise for a formula with its definitions, whose predicates get the variables as further arguments.
    pub fn freed_with(&self, store: &mut Store, formula: Formula, definitions: &mut [Definition]) -> Formula {
        let equations = || definitions.iter().flat_map(|definition| &definition.equations);
        let mentions =
            |equation: &Equation| self.0.iter().any(|pair| store.uses_function(store.head(pair.1), equation.body));
        if !equations().any(mentions) {
            return self.freed(store, formula);
        }
        let widen = |equation: &Equation| {
            let mut arguments: Vec<Term> = (0..equation.variables.len()).map(|at| Var::parameter(at).term()).collect();
            arguments.extend(self.0.iter().map(|pair| pair.1));
            let wider =
                store.add_symbol(store.name(equation.predicate).to_owned(), arguments.len(), SymbolKind::Predicate);
            let body = store.atom(wider, &arguments);
            (equation.predicate, (wider, store.over_parameters(equation.predicate, body)))
        };
        let wider: FxHashMap<Symbol, (Symbol, Equation)> = equations().map(widen).collect();
        let widened = |store: &mut Store, formula| store.expand(formula, &|_, _| true, &|it| Some(&wider.get(&it)?.1));
        for equation in definitions.iter_mut().flat_map(|definition| &mut definition.equations) {
            let own = Parameters(self.0.iter().map(|&(var, constant)| (store.variable_like(var), constant)).collect());
            let body = widened(store, equation.body);
            (equation.predicate, equation.body) = (wider[&equation.predicate].0, own.freed(store, body));
            equation.variables.extend(own.0.iter().map(|pair| pair.0));
        }
        let formula = widened(store, formula);
        self.freed(store, formula)
    }
}
