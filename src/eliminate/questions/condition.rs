//! The strongest necessary and the weakest sufficient condition of a goal G under a theory T (Lin, 2001).
//!
//! With X the predicates that may not be used, they are `∃X (T ∧ G)` and `¬∃X (T ∧ ¬G)` (Doherty, Łukaszewicz and
//! Szałas, 2001). Both are fixed only up to equivalence under T, so what T says anyway is left out. If one is
//! equivalent to G so is the other, and it defines G.

use rustc_hash::{FxHashMap, FxHashSet};

use super::theory::{Inquiry, Parameters, free_predicates, needed};
use crate::eliminate::answer::{Answer, Outcome};
use crate::eliminate::obstacle::Limit;
use crate::eliminate::problem::{Options, Problem};
use crate::eliminate::question::{Finding, Strength};
use crate::logic::{
    Definition, DefinitionKind, Equation, Formula, Junction, Node, Sign, Stop, Style, Symbol, SymbolKind,
};
use crate::prove::Verdict;
use crate::prove::interpolate::{Interval, interpolant};

/// Up to this many conjuncts of a result are tried one by one. Of more, those that the theory alone gives go first.
const FEW_CONJUNCTS: usize = 8;

/// The theory, sorted by what it has to do with the goal.
struct Setting {
    /// The predicates to eliminate.
    hidden: Vec<Symbol>,
    /// The formulas that these link to the goal.
    linked: Vec<Formula>,
    /// The first-order formulas that have only predicates that may be used.
    visible: Vec<Formula>,
    /// The rest says nothing that the theory does not.
    apart: Vec<Formula>,
    /// The fixpoints, and the `let`s that they use. The other `let`s are among the formulas.
    definitions: Vec<Definition>,
}

impl Inquiry<'_> {
    pub fn condition(&mut self, strength: Strength, goal: Formula, over: &[Symbol]) -> Result<Finding, Stop> {
        let parameters = Parameters::of(&mut self.store, goal);
        let goal = parameters.fixed(&mut self.store, goal);
        let setting = self.setting(goal, over);
        let mut finding = self.by_elimination(&setting, strength, goal);
        let is_first_order = finding.formula.is_some() && finding.definitions.is_empty() && finding.choices.is_empty();
        if !is_first_order && let Ok(Some(definition)) = self.by_interpolation(&setting, goal) {
            finding = Finding::proved(definition);
        } else if let Some(condition) = finding.formula.filter(|_| finding.choices.is_empty()) {
            let (from, to) = if strength == Strength::Sufficient { (goal, condition) } else { (condition, goal) };
            let converse = self.store.implies(from, to);
            finding.verdict =
                self.entails(converse, &finding.definitions, self.effort() / 4).unwrap_or(Verdict::Unknown);
        }
        let freed = |formula| parameters.freed_with(&mut self.store, formula, &mut finding.definitions);
        Ok(Finding { formula: finding.formula.map(freed), ..finding })
    }

    fn setting(&mut self, goal: Formula, over: &[Symbol]) -> Setting {
        let (store, mut formulas) = (&mut self.store, self.formulas.clone());
        let mut used: FxHashSet<Symbol> =
            formulas.iter().chain([&goal]).flat_map(|&it| free_predicates(store, it)).collect();
        used.extend(over);
        let all = needed(store, self.definitions, &mut used);
        let fixpoints = all.iter().filter(|it| it.kind != DefinitionKind::Let).flat_map(|it| &it.equations);
        let mut usable: FxHashSet<Symbol> = fixpoints.map(|equation| equation.predicate).collect();
        let definitions: Vec<Definition> = needed(store, self.definitions, &mut usable).into_iter().cloned().collect();
        for equation in all.iter().flat_map(|it| &it.equations).filter(|it| !usable.contains(&it.predicate)) {
            let arguments: Vec<_> = equation.variables.iter().map(|var| var.term()).collect();
            let atom = store.atom(equation.predicate, &arguments);
            let equivalence = store.iff(atom, equation.body);
            formulas.push(store.close(equivalence, &[]));
        }
        usable.extend(over);

        let hidden_in = |formula| free_predicates(store, formula).into_iter().filter(|it| !usable.contains(it));
        let mut users = FxHashMap::<Symbol, Vec<usize>>::default();
        for (position, &formula) in formulas.iter().enumerate() {
            hidden_in(formula).for_each(|predicate| users.entry(predicate).or_default().push(position));
        }
        let (mut hidden, mut is_linked) =
            (indexmap::IndexSet::<Symbol>::from_iter(hidden_in(goal)), vec![false; formulas.len()]);
        let mut followed = 0;
        while let Some(predicate) = hidden.get_index(followed) {
            for position in users.remove(predicate).unwrap_or_default() {
                if !std::mem::replace(&mut is_linked[position], true) {
                    hidden.extend(hidden_in(formulas[position]));
                }
            }
            followed += 1;
        }
        let hidden = hidden.into_iter().collect();
        let mut setting = Setting { hidden, linked: Vec::new(), visible: Vec::new(), apart: Vec::new(), definitions };
        for (formula, is_linked) in formulas.into_iter().zip(is_linked) {
            match is_linked {
                true => setting.linked.push(formula),
                false if store.is_second_order(formula) || hidden_in(formula).next().is_some() => {
                    setting.apart.push(formula)
                }
                false => setting.visible.push(formula),
            }
        }
        setting
    }

    /// Eliminates the hidden predicates from the linked formulas and `more`. The store keeps what that adds.
    fn project(&mut self, setting: &Setting, more: &[Formula]) -> Answer {
        let problem = Problem {
            store: std::mem::take(&mut self.store),
            eliminate: setting.hidden.clone(),
            formulas: [&setting.linked, more].concat(),
            assumptions: setting.visible.clone(),
            definitions: setting.definitions.clone(),
            distinct: self.distinct.to_vec(),
            ..Problem::default()
        };
        let options =
            Options { time_limit: self.budget.time_left(), witnesses: 1, picks: Vec::new(), ..self.options.clone() };
        let mut answer = (self.eliminate)(problem, &options);
        self.store = std::mem::take(&mut answer.problem.store);
        answer
    }

    fn by_elimination(&mut self, setting: &Setting, strength: Strength, goal: Formula) -> Finding {
        let sign = Sign::of(strength == Strength::Necessary);
        let seed = self.store.signed(goal, sign);
        let answer = self.project(setting, &[seed]);
        let Some(result) = answer.result.filter(|_| !matches!(answer.outcome, Outcome::Internal(_))) else {
            let limit = match answer.obstacle.map_or(Limit::Exhausted, |obstacle| obstacle.limit) {
                Limit::Seconds(_) => Limit::Seconds(self.options.time_limit.unwrap_or_default().as_secs_f64()),
                limit => limit,
            };
            return Finding::nothing(Verdict::Unknown, Some(limit));
        };
        let mut conjuncts = self.store.parts(Junction::And, result);
        if conjuncts.len() > FEW_CONJUNCTS && !setting.linked.is_empty() {
            let alone = self.project(setting, &[]).result.unwrap_or(Formula::TRUE);
            let known: FxHashSet<Formula> = self.store.parts(Junction::And, alone).into_iter().collect();
            conjuncts.retain(|conjunct| !known.contains(conjunct));
        }
        let invented: Vec<Definition> =
            answer.definitions.into_iter().filter(|it| !self.definitions.contains(it)).collect();
        let result = self.store.formula(Node::And(&conjuncts));
        let small = self.small(result, &invented).unwrap_or(result);
        let signed = self.store.miniscoped(small, sign);
        let formula = self.store.readable(signed, Style::WITNESS);

        let mut used = free_predicates(&self.store, formula).into_iter().collect();
        let definitions: Vec<Definition> = needed(&self.store, &invented, &mut used).into_iter().cloned().collect();
        let bodies = || definitions.iter().flat_map(|it| &it.equations).map(|it| it.body).chain([formula]);
        let mut choices = answer.result_choices;
        choices.retain(|&choice| bodies().any(|body| self.store.uses_function(choice, body)));
        Finding { formula: Some(formula), definitions, choices, verdict: Verdict::Unknown, limit: None }
    }

    /// A formula that is equivalent under the theory, without the parts that are not needed for that.
    fn small(&mut self, formula: Formula, invented: &[Definition]) -> Result<Formula, Stop> {
        let (mut hypotheses, _) = self.inequations(formula);
        hypotheses.extend(&self.formulas);
        let (definitions, work) = (&[self.definitions, invented].concat(), self.effort() / 4);
        Interval { definitions, hypotheses: &hypotheses, lower: formula, upper: formula }.shrink(
            &mut self.store,
            formula,
            work,
            self.budget,
        )
    }

    /// If the theory fixes the goal once the usable predicates are fixed, a first-order definition exists, whether or
    /// not the others can be eliminated (Beth). It is an interpolant of `T ∧ G` and `T' → G'`, with copies of those.
    fn by_interpolation(&mut self, setting: &Setting, goal: Formula) -> Result<Option<Formula>, Stop> {
        let (mut premises, _) = self.inequations(goal);
        let store = &mut self.store;
        let is_first_order = |formula: &&Formula| !store.is_second_order(**formula);
        let linked: Vec<Formula> = setting.linked.iter().filter(is_first_order).copied().collect();
        premises.extend(
            linked.iter().chain(&setting.visible).chain(setting.apart.iter().filter(is_first_order)).chain([&goal]),
        );
        let copy = |&predicate: &Symbol| {
            let copy = store.invent("X", store.arity(predicate), SymbolKind::Predicate);
            let body = store.at_parameters(copy);
            (predicate, store.over_parameters(predicate, body))
        };
        let copies: FxHashMap<Symbol, Equation> = setting.hidden.iter().map(copy).collect();
        let (premise, linked) = (store.and(&premises), store.and(&linked));
        let implication = store.implies(linked, goal);
        let conclusion = store.expand(implication, &|_, _| true, &|predicate| copies.get(&predicate));
        let work = self.effort() / 2;
        let Some(found) = interpolant(&mut self.store, premise, conclusion, work, self.budget)? else {
            return Ok(None);
        };
        let small = self.small(found, &[])?;
        Ok(Some(self.store.readable(small, Style::WITNESS)))
    }
}
