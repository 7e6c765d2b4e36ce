//! Replays a derivation on clauses.

use rustc_hash::FxHashSet;

use super::fault::{Fault, present, require};
use super::subsumption::Denial;
use crate::calculus::{
    ClauseSet, ClauseStep, Closure, PointedClause, RouteStep, Scan, Unfolding, background, eliminate_constraint,
    factor, is_one_sided, is_open, resolvent, rewrite,
};
use crate::logic::{Budget, Clause, Formula, Literal, Literals, Sign, Store, Symbol, Term, has_dual_pair};

pub fn check(
    store: &mut Store,
    scan: &Scan,
    premises: &[Formula],
    route: &RouteStep,
    budget: &Budget,
) -> Result<(), Fault> {
    let names: Vec<Symbol> = scan.abbreviations.iter().map(|abbreviation| abbreviation.predicate).collect();
    let form = present(
        ClauseSet::of(store, premises, &route.predicates, &names, budget)?,
        "the premises need no Skolem symbol",
    )?;
    let listed = |ids: &[usize]| ids.iter().map(|&id| scan.clauses.get(id)).collect::<Option<Vec<&Clause>>>();
    let initial = present(listed(&scan.initial), "the first set is of known clauses")?;
    let same = FxHashSet::from_iter(initial) == FxHashSet::from_iter(&form.clauses);
    require(same && form.abbreviations == scan.abbreviations, "the first set is the clause form of the premises")?;
    let known = background(store, &route.hypotheses);
    require(
        listed(&scan.background).is_some_and(|clauses| clauses.into_iter().eq(&known)),
        "the background is of hypotheses",
    )?;
    let mut replay = Replay { store, scan, predicates: &route.predicates, budget, live: scan.initial.clone() };
    scan.steps.iter().try_for_each(|step| replay.step(step))?;
    let same =
        replay.live.iter().all(|id| scan.last.contains(id)) && scan.last.iter().all(|id| replay.live.contains(id));
    require(same, "the last set is what the steps leave")
}

struct Replay<'a> {
    store: &'a mut Store,
    scan: &'a Scan,
    predicates: &'a [Symbol],
    budget: &'a Budget,
    live: Vec<usize>,
}

/// A clause with a designated literal, by value.
type Pointed<'a> = (&'a Clause, usize);

impl<'a> Replay<'a> {
    fn step(&mut self, step: &'a ClauseStep) -> Result<(), Fault> {
        self.budget.spend(1 + self.live.len() / 8)?;
        match *step {
            ClauseStep::Resolution { pointed, partner, conclusion } => {
                let (own, other) = (self.pointed(pointed)?, self.pointed(partner)?);
                require(is_open(self.store, literal(own), literal(other)), "resolution is on dual literals")?;
                let inferred = resolvent(self.store, own, other);
                self.add(conclusion, inferred)
            }
            ClauseStep::Factoring { clause, literals: [kept, merged], conclusion } => {
                let first = self.pointed(PointedClause { clause, literal: kept })?;
                let second = self.pointed(PointedClause { clause, literal: merged })?;
                let alike = kept != merged && is_open(self.store, literal(first).dual(), literal(second));
                require(alike, "factoring is on two literals of one predicate and sign")?;
                let inferred = factor(self.store, first.0, [kept, merged]);
                self.add(conclusion, inferred)
            }
            ClauseStep::ConstraintElimination { pointed, conclusion } => {
                let (clause, position) = self.pointed(pointed)?;
                let inferred = eliminate_constraint(self.store, clause, position);
                self.add(conclusion, inferred)
            }
            ClauseStep::Strengthening { pointed, by, conclusion } => self.strengthening(pointed, by, conclusion),
            ClauseStep::Rewriting { clause, equation, from, to, conclusion } => {
                let (premise, instance) =
                    (self.remove(clause)?, [self.store.equation_literal(from, to, Sign::Positive)]);
                require(
                    self.subsumes(self.side(equation)?, &instance, &|_| false)?,
                    "rewriting is by a unit equation",
                )?;
                let inferred = rewrite(self.store, premise, from, to);
                self.add(conclusion, inferred)
            }
            ClauseStep::Redundancy { clause, by } => {
                let literals = self.remove(clause)?.literals();
                let redundant = match by {
                    Some(by) => self.subsumes(self.side(by)?, literals, &|_| false)?,
                    None => has_dual_pair(literals, |_| true),
                };
                require(redundant, "a redundant clause is a tautology or subsumed")
            }
            ClauseStep::ExtendedPurityDeletion { predicate, sign } => {
                let has = |id: usize, sign| {
                    self.scan.clauses[id]
                        .literals()
                        .iter()
                        .any(|&l| l.sign() == sign && self.store.predicate(l) == predicate)
                };
                let pure = self.live.iter().all(|&id| has(id, sign) || !has(id, !sign));
                self.live = self.live.iter().copied().filter(|&id| !has(id, sign)).collect();
                require(
                    pure && self.predicates.contains(&predicate),
                    "each clause with the predicate has it with this sign",
                )
            }
            ClauseStep::PurifiedClauseDeletion { pointed, ref unfolding } => self.deletion(pointed, unfolding),
            ClauseStep::Saturation { selected, ref facts } => {
                require(
                    facts.as_ref().is_none_or(|facts| self.are_facts(facts, selected)),
                    "each clause without a selected literal is a fact",
                )?;
                self.saturation(selected)
            }
        }
    }

    fn pointed(&self, pointed: PointedClause) -> Result<Pointed<'a>, Fault> {
        let clause = self.scan.clauses.get(pointed.clause).filter(|clause| pointed.literal < clause.len());
        present(
            clause.filter(|_| self.live.contains(&pointed.clause)).map(|c| (c, pointed.literal)),
            "a premise is in the set",
        )
    }

    fn side(&self, id: usize) -> Result<&'a Clause, Fault> {
        require(self.live.contains(&id) || self.scan.background.contains(&id), "a side premise is in the set")?;
        Ok(&self.scan.clauses[id])
    }

    fn remove(&mut self, id: usize) -> Result<&'a Clause, Fault> {
        let place = present(self.live.iter().position(|&other| other == id), "a premise is in the set")?;
        Ok(&self.scan.clauses[self.live.remove(place)])
    }

    fn add(&mut self, id: usize, inferred: Option<Clause>) -> Result<(), Fault> {
        require(
            inferred.is_some() && self.scan.clauses.get(id) == inferred.as_ref(),
            "the conclusion is that of the rule",
        )?;
        self.live.extend((!self.live.contains(&id)).then_some(id));
        Ok(())
    }

    fn subsumes(
        &self,
        general: &Clause,
        special: &[Literal],
        one_to_one: &dyn Fn(Literal) -> bool,
    ) -> Result<bool, Fault> {
        Ok(Denial::new(self.store, special, self.budget)?.refutes(general.literals(), one_to_one)?)
    }

    /// `L ∨ C` becomes C, if it subsumes C itself or a side premise subsumes `L⊥ ∨ C`.
    fn strengthening(&mut self, pointed: PointedClause, by: Option<usize>, conclusion: usize) -> Result<(), Fault> {
        let (clause, position) = self.pointed(pointed)?;
        let mut literals = Literals::from_slice(clause.literals());
        let dropped = literals.remove(position);
        let shorter = Clause::new(self.store, &literals);
        literals.extend(by.map(|_| dropped.dual()));
        let side = by.map_or(Ok(clause), |by| self.side(by))?;
        require(self.subsumes(side, &literals, &|_| false)?, "the shorter clause follows")?;
        self.remove(pointed.clause)?;
        self.add(conclusion, Some(shorter))
    }

    /// The clauses of the set and of the background.
    fn all(&self) -> Vec<&'a Clause> {
        self.scan.background.iter().chain(&self.live).map(|&id| &self.scan.clauses[id]).collect()
    }

    fn deletion(&mut self, pointed: PointedClause, unfolding: &'a Unfolding) -> Result<(), Fault> {
        let own = self.pointed(pointed)?;
        require(
            self.predicates.contains(&self.store.predicate(literal(own))),
            "the designated literal is of an eliminated predicate",
        )?;
        self.remove(pointed.clause)?;
        let one_sided = is_one_sided(self.store, own.0, own.1);
        let ranked = matches!(unfolding, Unfolding::Acyclic(_)) && !one_sided;
        let covers = self.covers(own, &self.all(), ranked)?;
        match *unfolding {
            Unfolding::Acyclic(rank) if one_sided => require(rank > 0, "a one-sided clause is unfolded once"),
            Unfolding::Acyclic(rank) => {
                let mut ranked: Vec<bool> = covers.iter().map(Option::is_none).collect();
                for _ in 0..rank {
                    let reached = |resolvents: &Vec<Vec<usize>>| {
                        resolvents.iter().all(|by| by.iter().any(|&cover| ranked[cover]))
                    };
                    ranked = covers.iter().map(|resolvents| resolvents.as_ref().is_none_or(reached)).collect();
                }
                require(!ranked.contains(&false), "the covers are acyclic within the rank")
            }
            Unfolding::Closure(ref closure) => self.closure(own, closure),
            Unfolding::Fixpoint => Ok(()),
        }
    }

    /// For each clause with open literals, and each of its resolvents that is no tautology: one cover, or `all`.
    fn covers(
        &mut self,
        own: Pointed<'_>,
        clauses: &[&Clause],
        all: bool,
    ) -> Result<Vec<Option<Vec<Vec<usize>>>>, Fault> {
        let mut table = vec![None; clauses.len()];
        for (row, &clause) in table.iter_mut().zip(clauses) {
            for position in 0..clause.len() {
                if !is_open(self.store, literal(own), clause.literals()[position]) {
                    continue;
                }
                let row: &mut Vec<Vec<usize>> = row.get_or_insert_default();
                let Some(resolvent) = resolvent(self.store, own, (clause, position)) else { continue };
                let open = |other| is_open(self.store, literal(own), other);
                if !has_dual_pair(resolvent.literals(), |other| !open(other)) {
                    let found = self.subsumers(&resolvent, clauses, &open, all)?;
                    require(!found.is_empty(), "each resolvent is covered")?;
                    row.push(found);
                }
            }
        }
        Ok(table)
    }

    fn subsumers(
        &self,
        clause: &Clause,
        among: &[&Clause],
        one_to_one: &dyn Fn(Literal) -> bool,
        all: bool,
    ) -> Result<Vec<usize>, Fault> {
        self.budget.spend(among.len())?;
        let (denial, mut found) = (Denial::new(self.store, clause.literals(), self.budget)?, Vec::new());
        for (position, other) in among.iter().enumerate().rev() {
            if (all || found.is_empty()) && denial.refutes(other.literals(), one_to_one)? {
                found.push(position);
            }
        }
        Ok(found)
    }

    fn closure(&mut self, own: Pointed<'_>, closure: &'a Closure) -> Result<(), Fault> {
        let predicate = self.store.predicate(literal(own));
        let fresh = |(position, &constant): (usize, &Symbol)| {
            let mut known = closure.constants[..position].contains(&constant) || !self.store.is_unnamed(constant);
            for literal in self.all().into_iter().chain([own.0]).flat_map(Clause::literals) {
                self.store.each_application(literal.atom(), &mut |term| known |= self.store.head(term) == constant);
            }
            !known
        };
        let new =
            closure.constants.len() == self.store.arity(predicate) && closure.constants.iter().enumerate().all(fresh);
        require(new, "the constants of a closure are new")?;
        let arguments: Vec<Term> = closure.constants.iter().map(|&constant| self.store.apply(constant, &[])).collect();
        let unit = literal(own).dual().with_atom(self.store.apply(predicate, &arguments));
        let mut inferred = vec![Clause::new(self.store, &[unit])];
        for partner in &closure.partners {
            let clause = inferred.get(partner.clause).filter(|clause| {
                clause.literals().get(partner.literal).is_some_and(|&other| is_open(self.store, literal(own), other))
            });
            let next = clause.and_then(|clause| resolvent(self.store, own, (clause, partner.literal)));
            inferred.push(present(next, "a closure is of resolvents")?);
        }
        require(inferred == closure.clauses, "a closure is of resolvents")?;
        let background = self.scan.background.iter().map(|&id| &self.scan.clauses[id]);
        self.covers(own, &background.chain(&closure.clauses).collect::<Vec<_>>(), false).map(drop)
    }

    fn are_facts(&self, facts: &[PointedClause], selected: Sign) -> bool {
        let mut found = Vec::new();
        for &clause in &self.live {
            let literals = self.scan.clauses[clause].literals().iter().zip(0..);
            let own = literals.filter(|(literal, _)| self.predicates.contains(&self.store.predicate(**literal)));
            if own.clone().all(|(literal, _)| literal.sign() != selected) {
                found.extend(own.map(|(_, literal)| PointedClause { clause, literal }));
            }
        }
        found.sort_unstable();
        found == facts && found.windows(2).all(|pair| pair[0].clause != pair[1].clause)
    }

    fn saturation(&mut self, selected: Sign) -> Result<(), Fault> {
        let (clauses, predicates) = (self.all(), self.predicates);
        let eliminated = |store: &Store, literal: Literal| predicates.contains(&store.predicate(literal));
        let selection = |store: &Store, clause: &Clause| {
            clause.literals().iter().position(|&literal| literal.sign() == selected && eliminated(store, literal))
        };
        let mut conclusions = Vec::new();
        for &side in &clauses {
            if selection(self.store, side).is_some() {
                continue;
            }
            for (position, &own) in side.literals().iter().enumerate() {
                for (other, &twin) in side.literals()[..position].iter().enumerate() {
                    if eliminated(self.store, own) && is_open(self.store, own.dual(), twin) {
                        conclusions.extend(factor(self.store, side, [other, position]));
                    }
                }
                for &main in &clauses {
                    self.budget.spend(1)?;
                    if let Some(place) =
                        selection(self.store, main).filter(|&place| is_open(self.store, main.literals()[place], own))
                    {
                        conclusions.extend(resolvent(self.store, (main, place), (side, position)));
                    }
                }
            }
        }
        for conclusion in conclusions.iter().filter(|conclusion| !has_dual_pair(conclusion.literals(), |_| true)) {
            let subsumers = self.subsumers(conclusion, &clauses, &|literal| eliminated(self.store, literal), false)?;
            require(!subsumers.is_empty(), "a saturated set is closed")?;
        }
        self.live
            .retain(|&id| !self.scan.clauses[id].literals().iter().any(|&literal| eliminated(self.store, literal)));
        Ok(())
    }
}

fn literal((clause, position): Pointed<'_>) -> Literal {
    clause.literals()[position]
}
