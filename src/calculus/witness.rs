//! Reads witnesses off a derivation, from the last step to the first.
//!
//! Witnesses are a shared graph: one that grows large gets a `let` name before it is used again, so their
//! total size is linear in the derivation.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::block::Block;
use super::derivation::{Derivation, Inference, InnerBlock, Method, RouteStep};
use super::facts::Facts;
use super::fixpoint::HornForm;
use super::inferences::{PointedClause, is_open, without};
use super::scan::{ClauseStep, Closure, Scan, Unfolding};
use crate::logic::{
    Budget, Clause, Definition, DefinitionKind, Equation, Formula, Literal, Parts, Quantifier, Sign, Stop, Store,
    Symbol, SymbolKind, Term, Var,
};

/// A witness with more symbols than this is used by name: with few predicates, and with many.
const SHARING_SIZE: [u32; 2] = [300, 16];
/// So many predicates are few. Each witness may hold copies of all later ones, which a reader can follow only then.
const FEW_PREDICATES: usize = 4;

/// Witnesses that work together.
#[derive(Clone, Debug)]
pub struct Reading {
    pub witnesses: Vec<Equation>,
    /// The Skolem symbols that they may have.
    pub choices: Vec<Symbol>,
    /// Where the live members hold, some choices meet this, and the witnesses work for any that do.
    pub condition: Formula,
}

pub struct Composer<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    /// What holds wherever the live members do. With `None`, formulas keep the shape that the rules give them.
    facts: Option<&'a mut Facts>,
    sharing_size: u32,
    /// The witnesses for the set that the steps read so far start from.
    current: FxHashMap<Symbol, Equation>,
    /// What those ask of their choices.
    conditions: Vec<Formula>,
    /// The values of predicates that vanish without a step. Others get the constant that suits the last deletion.
    parameters: &'a [Equation],
    pub definitions: Vec<Definition>,
    /// The witnesses of inner blocks. The variables bound around a block are free in them.
    pub inner: Vec<Reading>,
    /// A step gave no witness.
    incomplete: bool,
    /// If present: for each step and each clause step, last first, the witnesses that it changed.
    pub log: Option<Vec<Vec<Equation>>>,
}

impl<'a> Composer<'a> {
    pub fn new(
        store: &'a mut Store,
        facts: Option<&'a mut Facts>,
        parameters: &'a [Equation],
        budget: &'a Budget,
    ) -> Self {
        Self {
            store,
            budget,
            facts,
            sharing_size: 0,
            current: FxHashMap::default(),
            conditions: Vec::new(),
            parameters,
            definitions: Vec::new(),
            inner: Vec::new(),
            incomplete: false,
            log: None,
        }
    }

    /// The witnesses of the predicates that went, in their order and in terms of the others. `None` if a step has none.
    pub fn witnesses(&mut self, derivation: &Derivation, went: &[Symbol]) -> Result<Option<Reading>, Stop> {
        self.sharing_size = SHARING_SIZE[usize::from(went.len() > FEW_PREDICATES)];
        self.current.reserve(went.len());
        went.iter().for_each(|&predicate| self.vanish(predicate, false));
        self.derivation(derivation)?;
        let witnesses = went.iter().filter_map(|predicate| self.current.remove(predicate)).collect();
        let condition = self.store.and(&std::mem::take(&mut self.conditions));
        Ok((!self.incomplete).then(|| Reading { witnesses, choices: derivation.choices(), condition }))
    }

    fn vanish(&mut self, predicate: Symbol, value: bool) {
        let given = self.parameters.iter().find(|parameter| parameter.predicate == predicate);
        self.set(predicate, given.map_or(Formula::constant(value), |parameter| parameter.body));
    }

    fn set(&mut self, predicate: Symbol, body: Formula) {
        self.current.entry(predicate).or_insert_with(|| self.store.over_parameters(predicate, body)).body = body;
    }

    /// Gives each predicate its value at the current witnesses, all at once.
    fn set_all(&mut self, values: &[Equation]) -> Result<(), Stop> {
        let bodies = values.iter().map(|value| self.resolved(value.body)).collect::<Result<Vec<_>, _>>()?;
        values.iter().zip(bodies).for_each(|(value, body)| self.set(value.predicate, body));
        Ok(())
    }

    fn body(&self, predicate: Symbol) -> Formula {
        self.current[&predicate].body
    }

    fn note(&mut self, predicates: impl IntoIterator<Item = Symbol>) {
        if let Some(log) = &mut self.log {
            let known = predicates.into_iter().filter(|_| !self.incomplete);
            log.push(known.map(|predicate| self.current[&predicate].clone()).collect());
        }
    }

    fn derivation(&mut self, derivation: &Derivation) -> Result<(), Stop> {
        for step in derivation.steps.iter().rev() {
            match &step.inference {
                Inference::Conjuncts | Inference::Normalisation(_) | Inference::Spreading { .. } => self.note([]),
                Inference::Purity(values) => {
                    values
                        .iter()
                        .for_each(|&(predicate, value)| self.set(predicate, Formula::constant(value.is_positive())));
                    self.note(values.iter().map(|value| value.0));
                }
                Inference::Substitution { witness, name, .. } => {
                    let body = match *name {
                        Some(name) => self.store.at_parameters(name),
                        None => self.resolved(witness.body)?,
                    };
                    self.set(witness.predicate, body);
                    self.note([witness.predicate]);
                }
                Inference::InnerBlock(block) => {
                    self.inner_block(block)?;
                    self.note([]);
                }
                Inference::Route(route) => {
                    self.route(route)?;
                    self.note(route.predicates.iter().copied().filter(|_| !matches!(route.method, Method::Scan(_))));
                }
            }
        }
        Ok(())
    }

    fn inner_block(&mut self, block: &InnerBlock) -> Result<(), Stop> {
        let mut no_facts = self.facts.as_ref().map(|_| Facts::default());
        let mut inner = Composer::new(self.store, no_facts.as_mut(), &[], self.budget);
        inner.log = self.log.take();
        let reading = inner.witnesses(&block.inner, &block.inner.predicates)?;
        let Composer { log, definitions, .. } = inner;
        // The constants for the block's free variables cannot be turned back inside a definition.
        if let Some(reading) = reading.filter(|_| definitions.is_empty() || block.constants.is_empty()) {
            let reading = self.under_variables(reading, &block.constants);
            self.inner.push(reading);
        }
        self.log = log;
        self.definitions.extend(definitions);
        Ok(())
    }

    /// Puts the variables back in the place of their constants. What is chosen depends on them, so each choice
    /// becomes a function of them.
    fn under_variables(&mut self, mut reading: Reading, constants: &[(Var, Symbol)]) -> Reading {
        if constants.is_empty() {
            return reading;
        }
        let around: Vec<Term> = constants.iter().map(|&(_, constant)| self.store.apply(constant, &[])).collect();
        let mut lifted = FxHashMap::default();
        for choice in &mut reading.choices {
            let function = self.store.invent_like(*choice, around.len() + self.store.arity(*choice));
            lifted.insert(std::mem::replace(choice, function), function);
        }
        let lift = |store: &mut Store, head: Symbol, arguments: &[Term]| match lifted.get(&head) {
            Some(&function) => store.apply(function, &[&around, arguments].concat()),
            None => store.apply(head, arguments),
        };
        for formula in reading.witnesses.iter_mut().map(|witness| &mut witness.body).chain([&mut reading.condition]) {
            let closed = self.store.map_applications(*formula, &lift);
            *formula = Block::with_variables(self.store, closed, constants);
        }
        reading
    }

    fn route(&mut self, route: &RouteStep) -> Result<(), Stop> {
        match &route.method {
            Method::Contradiction(_) => {
                route.predicates.iter().for_each(|&predicate| self.set(predicate, Formula::FALSE))
            }
            Method::Scan(scan) => self.scan(scan, &route.predicates)?,
            Method::Unrolling { witnesses, .. } => self.set_all(witnesses)?,
            Method::Fixpoint { signs, definition, lifted } => {
                let names: Vec<Symbol> = definition.equations.iter().map(|equation| equation.predicate).collect();
                for witness in HornForm::witnesses(self.store, signs, &names, lifted) {
                    self.set(witness.predicate, witness.body);
                }
            }
            Method::Synthesis(gates) => {
                for (&proposition, value) in route.predicates.iter().zip(gates.wiring(self.store).values) {
                    let body = self.resolved(value)?;
                    self.set(proposition, body);
                }
            }
            Method::Counting(counted) => {
                let condition = self.resolved(counted.condition)?;
                self.conditions.push(condition);
                self.set_all(&counted.witnesses)?;
            }
            Method::Recast { recast, values, inner, .. } => {
                recast.new_predicates().into_iter().for_each(|predicate| self.vanish(predicate, false));
                self.derivation(inner)?;
                self.set_all(values)?;
            }
            Method::CaseSplit { branches, .. } => self.case_split(branches, &route.predicates)?,
            Method::Skolemisation { inner, .. } => {
                // The result before its Skolem symbols are reversed says what they must be.
                for member in inner.remains() {
                    let condition = self.resolved(member.formula)?;
                    self.conditions.push(condition);
                }
                self.derivation(inner)?;
            }
        }
        Ok(())
    }

    /// `R₁ ∧ α₁ ∨ ¬R₁ ∧ α₂`, with the smaller of the two results as the guard.
    fn case_split(&mut self, branches: &[Derivation; 2], predicates: &[Symbol]) -> Result<(), Stop> {
        let mut cases = Vec::new();
        for branch in branches.iter().rev() {
            predicates.iter().for_each(|&predicate| self.vanish(predicate, false));
            let outer = std::mem::take(&mut self.conditions);
            self.derivation(branch)?;
            let condition = self.store.and(&std::mem::replace(&mut self.conditions, outer));
            let bodies: Vec<Formula> = predicates.iter().map(|&predicate| self.body(predicate)).collect();
            let result = branch.result(self.store);
            cases.push((self.resolved(result)?, bodies, condition));
        }
        cases.sort_by_key(|case| self.store.size(case.0));
        let guard = self.shared(0, cases[0].0);
        let otherwise = self.store.nnf(guard, Sign::Negative);
        self.conditions.extend([self.store.or(&[otherwise, cases[0].2]), self.store.or(&[guard, cases[1].2])]);
        for (position, &predicate) in predicates.iter().enumerate() {
            let (first, second) = (cases[0].1[position], cases[1].1[position]);
            let halves = [self.store.and(&[guard, first]), self.store.and(&[otherwise, second])];
            let body = if first == second { first } else { self.store.or(&halves) };
            let body = self.simplified(body)?;
            self.set(predicate, body);
        }
        Ok(())
    }

    fn scan(&mut self, scan: &Scan, predicates: &[Symbol]) -> Result<(), Stop> {
        for abbreviation in &scan.abbreviations {
            let body = self.resolved(abbreviation.body)?;
            self.set(abbreviation.predicate, body);
        }
        for &predicate in predicates {
            let last = scan.steps.iter().rev().find_map(|step| match step {
                ClauseStep::PurifiedClauseDeletion { pointed, .. } => {
                    Some(scan.literal(*pointed)).filter(|&literal| self.store.predicate(literal) == predicate)
                }
                _ => None,
            });
            self.vanish(predicate, last.is_some_and(Literal::is_positive));
        }
        for step in scan.steps.iter().rev() {
            let changed = match step {
                &ClauseStep::ExtendedPurityDeletion { predicate, sign } => {
                    self.set(predicate, Formula::constant(sign.is_positive()));
                    Some(predicate)
                }
                ClauseStep::PurifiedClauseDeletion { pointed, unfolding } => {
                    Some(self.deletion(scan, *pointed, unfolding)?)
                }
                ClauseStep::Saturation { selected, facts: Some(facts) } => {
                    predicates.iter().try_for_each(|&predicate| self.least_model(scan, predicate, facts, *selected))?;
                    self.note(predicates.iter().copied());
                    continue;
                }
                ClauseStep::Saturation { facts: None, .. } => {
                    self.incomplete = true;
                    None
                }
                _ => None,
            };
            self.note(changed);
        }
        Ok(())
    }

    /// The predicate has the sign of the facts just where one of them needs that.
    fn least_model(
        &mut self,
        scan: &Scan,
        predicate: Symbol,
        facts: &[PointedClause],
        selected: Sign,
    ) -> Result<(), Stop> {
        let mut idle = Parts::new();
        for &fact in facts {
            let (clause, atom) = (&scan.clauses[fact.clause], scan.literal(fact).atom());
            if self.store.head(atom) == predicate {
                let mut parts = Parts::from_slice(&[self.store.parameters_differ(atom)]);
                for literal in without(clause, fact.literal) {
                    let formula = self.store.literal_formula(literal);
                    parts.push(self.expanded(formula)?);
                }
                idle.push(self.closed(clause, &parts));
            }
        }
        let whole = self.store.and(&idle);
        let body = self.store.nnf(whole, selected);
        self.simplified(body).map(|body| self.set(predicate, body))
    }

    /// The witness of one deletion. It is worked out for the open literal, and negated if that is negative.
    fn deletion(&mut self, scan: &Scan, pointed: PointedClause, unfolding: &Unfolding) -> Result<Symbol, Stop> {
        let designated = scan.literal(pointed);
        let (predicate, clause) = (self.store.predicate(designated), &scan.clauses[pointed.clause]);
        let (arity, open_sign) = (self.store.arity(predicate), !designated.sign());
        let open = match unfolding {
            &Unfolding::Acyclic(rank) => {
                let mut value = Formula::FALSE;
                for _ in 0..rank {
                    let previous = self.shared(arity, value);
                    value = self.unfolded(clause, pointed.literal, previous)?;
                }
                value
            }
            Unfolding::Closure(closure) => self.closure(closure)?,
            Unfolding::Fixpoint => {
                let name = self.store.invent("D", arity, SymbolKind::Predicate);
                let atom = self.store.at_parameters(name);
                let value = self.store.signed(atom, open_sign);
                let body = self.unfolded(clause, pointed.literal, value)?;
                let body = self.store.nnf(body, open_sign);
                if self.store.mentions(name, body) {
                    self.define(
                        if open_sign.is_positive() { DefinitionKind::Greatest } else { DefinitionKind::Least },
                        name,
                        body,
                    );
                    value
                } else {
                    self.store.nnf(body, open_sign)
                }
            }
        };
        let body = self.store.nnf(open, open_sign);
        self.set(predicate, body);
        Ok(predicate)
    }

    /// `F(Y) = λu. X(u) ∧ ∀v (u ≠ t ∨ C ∨ Y(s₁) ∨ … ∨ Y(sₙ))`, where X is the open literal under the current witness.
    fn unfolded(&mut self, clause: &Clause, position: usize, previous: Formula) -> Result<Formula, Stop> {
        let designated = clause.literals()[position];
        let mut parts = Parts::new();
        for (other, &literal) in clause.literals().iter().enumerate() {
            parts.push(if other == position {
                self.store.parameters_differ(literal.atom())
            } else if is_open(self.store, designated, literal) {
                self.store.at_arguments(previous, &self.store.args_owned(literal.atom()))
            } else {
                let formula = self.store.literal_formula(literal);
                self.expanded(formula)?
            });
        }
        let atom = self.store.at_parameters(self.store.predicate(designated));
        let open = self.store.signed(atom, !designated.sign());
        let halves = [self.expanded(open)?, self.closed(clause, &parts)];
        let whole = self.store.and(&halves);
        self.simplified(whole)
    }

    fn closure(&mut self, closure: &Closure) -> Result<Formula, Stop> {
        let constants: Vec<(Var, Symbol)> = (0..).map(Var::parameter).zip(closure.constants.iter().copied()).collect();
        let mut conjuncts = Parts::new();
        for clause in &closure.clauses {
            let disjunction = clause.disjunction(self.store);
            let disjunction = Block::with_variables(self.store, disjunction, &constants);
            let disjunction = self.expanded(disjunction)?;
            conjuncts.push(self.closed(clause, &[disjunction]));
        }
        let whole = self.store.and(&conjuncts);
        self.simplified(whole)
    }

    /// The disjunction, with the variables of the clause bound.
    fn closed(&mut self, clause: &Clause, parts: &[Formula]) -> Formula {
        let disjunction = self.store.or(parts);
        (0..clause.variable_count())
            .rev()
            .fold(disjunction, |body, i| self.store.quantify_inside(Quantifier::Forall, Var::numbered(i), body))
    }

    fn resolved(&mut self, formula: Formula) -> Result<Formula, Stop> {
        let expanded = self.expanded(formula)?;
        self.simplified(expanded)
    }

    /// The formula at the current witnesses.
    fn expanded(&mut self, formula: Formula) -> Result<Formula, Stop> {
        let mut used = SmallVec::<[Symbol; 8]>::new();
        self.store.each_atom(formula, &mut |atom| {
            used.extend(Some(self.store.head(atom)).filter(|p| self.current.contains_key(p)))
        });
        for &predicate in &used {
            let body = self.shared(self.store.arity(predicate), self.body(predicate));
            self.set(predicate, body);
        }
        let expanded =
            if used.is_empty() { formula } else { self.store.expand(formula, &|_, _| true, &|p| self.current.get(&p)) };
        self.budget.spend(2 * self.store.size(expanded) as usize)?;
        self.budget.hold(self.store.bytes())?;
        Ok(expanded)
    }

    fn simplified(&mut self, formula: Formula) -> Result<Formula, Stop> {
        let Some(facts) = self.facts.as_mut().filter(|_| self.store.size(formula) > 1) else { return Ok(formula) };
        let simpler = facts.simplify(self.store, formula, self.budget)?;
        Ok(simpler.filter(|&simpler| self.store.size(simpler) <= self.store.size(formula)).unwrap_or(formula))
    }

    /// The body, or a name for it if it is large.
    fn shared(&mut self, arity: usize, body: Formula) -> Formula {
        if self.store.size(body) <= self.sharing_size.max(2 * arity as u32 + 2) {
            return body;
        }
        let name = self.store.invent("D", arity, SymbolKind::Predicate);
        self.define(DefinitionKind::Let, name, body);
        self.store.at_parameters(name)
    }

    fn define(&mut self, kind: DefinitionKind, name: Symbol, body: Formula) {
        self.definitions.push(Definition { kind, equations: vec![self.store.over_parameters(name, body)] });
    }
}
