//! Replays the steps on formulas.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses;
use super::fault::{Fault, present, require};
use crate::calculus::{
    Block, Bounds, Derivation, HornForm, Inference, InnerBlock, Lists, Method, Reason, RouteStep, Signed, Step, cases,
    count, definition_in, equal_bounds, normal_form, reverse_skolemisation, spread,
};
use crate::logic::{Blocking, Budget, Definition, DefinitionKind, Equation, Formula, Sign, Store, Symbol};
use crate::prove::Proof;

/// Checks that `∃ predicates: live members` is equivalent to `∃ predicates: given members` under the hypotheses,
/// and that each step's witness is one. If it is said to be complete, no second-order quantifier may be left.
///
/// A fault comes with the number of steps that were accepted before it.
pub fn replay(
    store: &mut Store,
    derivation: &Derivation,
    is_complete: bool,
    hypotheses: &[Formula],
    definitions: &[Definition],
    budget: &Budget,
) -> Result<(), (Fault, usize)> {
    let defined = definitions.iter().map(|definition| (definition.equations[0].predicate, definition)).collect();
    let mut checker = Checker { store, definitions, defined, budget, hidden: FxHashSet::default(), unreversed: 0 };
    let mut accepted = 0;
    checker.derivation(derivation, is_complete, hypotheses, &mut accepted).map_err(|fault| (fault, accepted))
}

struct Checker<'a> {
    store: &'a mut Store,
    definitions: &'a [Definition],
    /// The same, by the first predicate of each.
    defined: FxHashMap<Symbol, &'a Definition>,
    budget: &'a Budget,
    /// Symbols inside definitions, where no later step can replace them.
    hidden: FxHashSet<Symbol>,
    /// How many Skolem symbols the steps so far have left in their results.
    unreversed: usize,
}

/// The members that are live during the replay, and how often each predicate occurs in them.
struct Ledger {
    live: Vec<bool>,
    /// `None` once the predicate is eliminated.
    counts: FxHashMap<Symbol, Option<i64>>,
    /// How often each formula is a live member or a hypothesis, once a step has asked.
    holding: Option<FxHashMap<Formula, i64>>,
}

impl Ledger {
    fn count(&mut self, store: &Store, formula: Formula, change: i64) -> Result<(), Fault> {
        self.holding.iter_mut().for_each(|holding| *holding.entry(formula).or_default() += change);
        let mut returned = false;
        store.each_atom(formula, &mut |atom| match self.counts.get_mut(&store.head(atom)) {
            Some(Some(count)) => *count += change,
            Some(None) => returned = true,
            None => {}
        });
        require(!returned, "an eliminated predicate does not come back")
    }
}

impl Checker<'_> {
    fn derivation(
        &mut self,
        derivation: &Derivation,
        is_complete: bool,
        hypotheses: &[Formula],
        accepted: &mut usize,
    ) -> Result<(), Fault> {
        let counts = derivation.predicates.iter().map(|&predicate| (predicate, Some(0))).collect();
        let mut ledger = Ledger { live: vec![true; derivation.given], counts, holding: None };
        for member in &derivation.members[..derivation.given] {
            self.budget.spend(self.store.size(member.formula) as usize)?;
            ledger.count(self.store, member.formula, 1)?;
        }
        let (mut premises, mut conclusions) = (Vec::new(), Vec::new());
        for step in &derivation.steps {
            premises.clear();
            conclusions.clear();
            for &id in &step.removed {
                require(ledger.live.get_mut(id).is_some_and(std::mem::take), "a premise is a live member")?;
                premises.push(derivation.formula(id));
                self.budget.spend(2 * self.store.size(derivation.formula(id)) as usize)?;
                ledger.count(self.store, derivation.formula(id), -1)?;
            }
            if let Inference::Route(route) = &step.inference {
                let holding = ledger.holding.get_or_insert_with(|| {
                    let members = derivation.members.iter().zip(&ledger.live).filter(|entry| *entry.1);
                    let mut holding = FxHashMap::default();
                    for formula in members.map(|(member, _)| member.formula).chain(hypotheses.iter().copied()) {
                        *holding.entry(formula).or_default() += 1;
                    }
                    holding
                });
                let known = |hypothesis: &Formula| holding.get(hypothesis).is_some_and(|&count| count > 0);
                require(route.hypotheses.iter().all(known), "a hypothesis is an assumption or another member")?;
            }
            self.conclusions(step, &premises, hypotheses, &mut conclusions)?;
            for predicate in step.inference.eliminates() {
                let before = ledger.counts.insert(predicate, None);
                require(before == Some(Some(0)), "a step takes all members with the predicates that it eliminates")?;
                require(!self.hidden.contains(&predicate), "no definition hides an eliminated predicate")?;
            }
            let added = present(derivation.members.get(step.added.clone()), "the conclusions are members")?;
            let same = added.iter().map(|member| member.formula).eq(conclusions.iter().copied());
            require(same && step.added.start == ledger.live.len(), "the conclusions are those of the rule")?;
            for &conclusion in &conclusions {
                ledger.count(self.store, conclusion, 1)?;
                ledger.live.push(true);
            }
            *accepted += 1;
        }
        let is_left = ledger.counts.values().any(|count| count.is_some_and(|count| count > 0))
            || derivation.live().any(|member| self.store.is_second_order(member.formula));
        require(!(is_complete && is_left), "a complete derivation eliminates its predicates")?;
        require(derivation.members.iter().map(|member| member.live).eq(ledger.live), "the result is the last set")
    }

    fn conclusions(
        &mut self,
        step: &Step,
        premises: &[Formula],
        hypotheses: &[Formula],
        into: &mut Vec<Formula>,
    ) -> Result<(), Fault> {
        match &step.inference {
            Inference::Conjuncts => premises.iter().for_each(|&premise| self.store.conjuncts(premise, into)),
            Inference::Normalisation(predicates) => {
                for &premise in premises {
                    into.extend(normal_form(self.store, premise, predicates, self.budget)?);
                }
            }
            Inference::Spreading { predicates, known } => {
                let is_fact = |fact: &Formula| hypotheses.contains(fact) && self.store.free_variables(*fact).is_empty();
                require(known.iter().all(is_fact), "a known literal is a hypothesis")?;
                for &premise in premises {
                    into.extend(spread(self.store, premise, predicates, known, self.budget)?);
                }
            }
            Inference::Purity(values) => self.purity(values, premises, into)?,
            Inference::Substitution { reason, witness, name } => {
                self.substitution(*reason, witness, *name, premises, into)?
            }
            Inference::InnerBlock(block) => {
                let equivalent = self.inner_block(block, hypotheses)?;
                into.extend(
                    premises.iter().map(|&premise| self.store.replace_subformula(premise, block.block, equivalent)),
                );
            }
            Inference::Route(route) => self.route(route, premises, into)?,
        }
        Ok(())
    }

    fn instances(&mut self, formulas: &[Formula], equations: &[Equation], into: &mut Vec<Formula>) {
        for &formula in formulas {
            let instance = self.store.expand_all(formula, equations);
            self.store.conjuncts(instance, into);
        }
    }

    fn purity(&mut self, values: &[Signed], premises: &[Formula], into: &mut Vec<Formula>) -> Result<(), Fault> {
        let value_of: FxHashMap<Symbol, Sign> = values.iter().copied().collect();
        require(value_of.len() == values.len(), "a predicate has one value")?;
        for &premise in premises {
            if self.store.value_where(premise, &|predicate| value_of.get(&predicate).copied()) != Some(true) {
                let mut constants = Vec::new();
                for predicate in self.store.symbols_of(&[premise]) {
                    let Some(&value) = value_of.get(&predicate) else { continue };
                    require(
                        !self.store.occurs_with(predicate, !value, premise),
                        "the constants make no member weaker",
                    )?;
                    constants.push(self.store.over_parameters(predicate, Formula::constant(value.is_positive())));
                }
                self.instances(&[premise], &constants, into);
            }
        }
        Ok(())
    }

    fn substitution(
        &mut self,
        reason: Reason,
        witness: &Equation,
        name: Option<Symbol>,
        premises: &[Formula],
        into: &mut Vec<Formula>,
    ) -> Result<(), Fault> {
        let predicate = witness.predicate;
        let bounds;
        let (found, rests) = match (reason, premises) {
            (Reason::Definition, [first, others @ ..]) => {
                (definition_in(self.store, *first, predicate).map(|e| e.body), others)
            }
            (Reason::EqualBounds, &[upper, lower, ..]) => {
                (equal_bounds(self.store, [upper, lower], predicate, self.budget)?.map(|e| e.body), premises)
            }
            (Reason::Ackermann(sign), _) => {
                bounds = present(
                    Bounds::of(self.store, premises, (predicate, sign), false, self.budget)?,
                    "the occurrences are bounds",
                )?;
                require(
                    bounds.rests.iter().all(|&rest| !self.store.occurs_with(predicate, sign, rest)),
                    "the rest is monotone",
                )?;
                (Some(bounds.bound(self.store, sign)), &bounds.rests[..])
            }
            _ => (None, premises),
        };
        require(
            found == Some(witness.body) && !self.store.mentions(predicate, witness.body),
            "the witness is the bound",
        )?;
        match name {
            Some(name) => {
                let equations = vec![Equation { predicate: name, ..witness.clone() }];
                self.require_defined(&Definition { kind: DefinitionKind::Let, equations })?;
                self.hide(witness.body);
                let body = self.store.at_parameters(name);
                self.instances(rests, &[Equation { body, ..witness.clone() }], into);
            }
            None => self.instances(rests, std::slice::from_ref(witness), into),
        }
        Ok(())
    }

    fn require_defined(&self, definition: &Definition) -> Result<(), Fault> {
        let known = definition.equations.first().and_then(|equation| self.defined.get(&equation.predicate));
        require(known == Some(&definition), "a name has the definition that its step gives it")
    }

    fn hide(&mut self, body: Formula) {
        self.store.each_symbol(body, &mut |symbol| {
            self.hidden.insert(symbol);
        });
    }

    /// The result of a derivation inside a step.
    fn nested(
        &mut self,
        inner: &Derivation,
        predicates: &[Symbol],
        given: &[Formula],
        hypotheses: &[Formula],
    ) -> Result<Formula, Fault> {
        let members = inner.members.iter().take(inner.given).map(|member| member.formula);
        require(
            inner.predicates == predicates && members.eq(given.iter().copied()),
            "a nested derivation starts from the step's formulas",
        )?;
        self.derivation(inner, true, hypotheses, &mut 0)?;
        Ok(inner.result(self.store))
    }

    fn inner_block(&mut self, step: &InnerBlock, hypotheses: &[Formula]) -> Result<Formula, Fault> {
        let block = present(Block::at(self.store, step.block), "an inner block starts with a second-order quantifier")?;
        let (variables, constants): (Vec<_>, Vec<_>) = step.constants.iter().copied().unzip();
        require(variables == self.store.free_variables(step.block), "each free variable has a constant")?;
        self.require_new(&constants, &[&[step.block], hypotheses])?;
        let (given, before) = (block.premises(self.store, &step.constants), self.unreversed);
        let result = self.nested(&step.inner, &block.predicates, &given, hypotheses)?;
        require(constants.iter().all(|constant| !self.hidden.contains(constant)), "no definition hides a variable")?;
        require(self.unreversed == before, "an inner block keeps no Skolem symbol")?;
        Ok(block.conclusion(self.store, result, &step.constants))
    }

    fn require_new(&self, symbols: &[Symbol], formulas: &[&[Formula]]) -> Result<(), Fault> {
        let new: FxHashSet<Symbol> = symbols.iter().copied().collect();
        let mut known = new.len() < symbols.len();
        for &formula in formulas.iter().copied().flatten() {
            self.store.each_symbol(formula, &mut |symbol| known |= new.contains(&symbol));
        }
        require(!known && symbols.iter().all(|&symbol| self.store.is_unnamed(symbol)), "invented symbols are new")
    }

    fn route(&mut self, route: &RouteStep, premises: &[Formula], into: &mut Vec<Formula>) -> Result<(), Fault> {
        let RouteStep { predicates, hypotheses, method } = route;
        match method {
            Method::Contradiction(proof) => {
                self.require_proof(&[hypotheses, premises].concat(), Formula::FALSE, proof)?;
                into.push(Formula::FALSE);
            }
            Method::Scan(scan) => {
                clauses::check(self.store, scan, premises, route, self.budget)?;
                into.extend(scan.conclusions(self.store));
            }
            Method::Unrolling { signs, depth, witnesses, proof } => {
                let form = self.horn_form(predicates, premises, signs)?;
                let mut values = form.constant(self.store, true);
                for _ in 0..*depth {
                    values = form.unrolled(self.store, &values, self.budget)?;
                }
                into.extend(form.rests_at(self.store, &values));
                let whole = self.store.and(premises);
                let instance = self.store.expand_all(whole, witnesses);
                require(!self.store.mentions_any(predicates, instance), "each predicate has a witness")?;
                self.require_proof(&[hypotheses, &into[..]].concat(), instance, proof)?;
            }
            Method::Fixpoint { signs, definition, lifted } => {
                let form = self.horn_form(predicates, premises, signs)?;
                let names: Vec<Symbol> = definition.equations.iter().map(|equation| equation.predicate).collect();
                self.require_new(&names, &[premises, hypotheses])?;
                require(
                    names.len() == signs.len() && form.definition(self.store, &names, lifted) == *definition,
                    "the fixpoint is that of the bounds",
                )?;
                self.require_defined(definition)?;
                definition.equations.iter().for_each(|equation| self.hide(equation.body));
                let witnesses = HornForm::witnesses(self.store, signs, &names, lifted);
                into.extend(form.rests_at(self.store, &witnesses));
            }
            Method::Synthesis(gates) => {
                self.require_new(&gates.names, &[premises, hypotheses])?;
                require(gates.holds(self.store, premises, predicates, self.budget)?, "a circuit meets its formulas")?;
                let wiring = gates.wiring(self.store);
                for definition in &wiring.definitions {
                    self.require_defined(definition)?;
                    self.hide(definition.equations[0].body);
                }
                into.extend(wiring.conclusions);
            }
            Method::Counting(counted) => {
                self.require_new(&counted.choices, &[premises, hypotheses])?;
                let mut unused = counted.choices.iter().copied();
                let again = count(self.store, premises, predicates, &mut |_| unused.next(), self.budget)?;
                require(again.as_ref() == Some(counted), "the counts are those of the formulas")?;
                self.store.conjuncts(counted.result, into);
            }
            Method::Recast { recast, values, proofs, inner } => {
                self.require_new(&recast.new_predicates(), &[premises, hypotheses])?;
                let lists = Lists { hypotheses, definitions: self.definitions, budget: self.budget };
                let restated =
                    present(recast.apply(self.store, premises, predicates, lists)?, "the problem can be restated")?;
                require(restated.values == *values, "the witnesses are those of the restated problem")?;
                for &obligation in &restated.obligations {
                    let known = [&hypotheses[..], if restated.from_premises { premises } else { &[] }].concat();
                    let proof = present(
                        proofs.iter().find(|proof| proof.conclusion == obligation),
                        "each obligation has a proof",
                    )?;
                    self.require_proof(&known, obligation, proof)?;
                }
                let result = self.nested(inner, &restated.predicates, &restated.formulas, hypotheses)?;
                self.store.conjuncts(result, into);
            }
            Method::CaseSplit { on, branches } => {
                require(self.store.free_variables(*on).is_empty(), "a case split is on a closed formula")?;
                let [first, second] = cases(self.store, premises, *on);
                let first = self.nested(&branches[0], predicates, &first, hypotheses)?;
                let second = self.nested(&branches[1], predicates, &second, hypotheses)?;
                let either = self.store.or(&[first, second]);
                self.store.conjuncts(either, into);
            }
            Method::Skolemisation { sign, functions, inner, reversed } => {
                self.require_new(functions, &[premises, hypotheses])?;
                let given = self.skolemised(premises, Blocking { predicates, sign: *sign }, functions)?;
                let mut result = self.nested(inner, predicates, &given, hypotheses)?;
                for function in reversed {
                    require(
                        functions.contains(function) && !self.hidden.contains(function),
                        "only the step's own Skolem symbols are reversed",
                    )?;
                    let reversal = reverse_skolemisation(self.store, result, *function, self.budget)?;
                    result = present(reversal, "the Skolem terms can be reversed")?;
                }
                self.unreversed += functions.iter().filter(|function| !reversed.contains(function)).count();
                self.store.conjuncts(result, into);
            }
        }
        Ok(())
    }

    fn skolemised(
        &mut self,
        premises: &[Formula],
        blocking: Blocking<'_>,
        functions: &[Symbol],
    ) -> Result<Vec<Formula>, Fault> {
        let (mut unused, mut given) = (functions.iter().copied(), Vec::new());
        for &premise in premises {
            let mut supply =
                |store: &mut Store, _, arity| unused.next().filter(|&function| store.arity(function) == arity);
            let skolemised =
                present(self.store.skolemise(premise, blocking, &mut supply), "each quantifier has a Skolem symbol")?;
            self.store.conjuncts(skolemised, &mut given);
        }
        Ok(given)
    }

    fn horn_form(&mut self, predicates: &[Symbol], premises: &[Formula], signs: &[Signed]) -> Result<HornForm, Fault> {
        require(signs.iter().map(|sign| &sign.0).eq(predicates), "each predicate has a sign")?;
        present(HornForm::of(self.store, premises, signs, self.budget)?, "the bounds are monotone")
    }

    fn require_proof(&mut self, hypotheses: &[Formula], conclusion: Formula, proof: &Proof) -> Result<(), Fault> {
        require(proof.shows(self.store, hypotheses, conclusion, self.budget)?, "a proof is of its step's obligation")
    }
}
