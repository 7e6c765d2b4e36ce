//! From formulas to the clauses that SCAN starts with. No Skolem symbol is made here.

use smallvec::SmallVec;

use super::bound::{Signed, split};
use crate::logic::{
    Budget, Clause, Equation, Formula, Junction, Literal, Literals, Node, Parts, Quantifier, Sign, Stop, Store, Symbol,
    SymbolKind, Term, Var, clausify, signed_parts,
};

/// Subformulas without eliminated predicates and of at most this size are multiplied out.
const SMALL: u32 = 16;

/// This many bounds of one sign are collected into one.
const MANY_BOUNDS: usize = 24;

pub struct ClauseSet {
    pub abbreviations: Vec<Equation>,
    pub clauses: Vec<Clause>,
    /// Each formula was written as the clause that it became.
    pub verbatim: bool,
}

impl ClauseSet {
    /// The clause form, if no existential quantifier is above one of the predicates. Abbreviations take the
    /// given names, and new ones after those.
    pub fn of(
        store: &mut Store,
        formulas: &[Formula],
        predicates: &[Symbol],
        names: &[Symbol],
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut set = Self { abbreviations: Vec::new(), clauses: Vec::with_capacity(formulas.len()), verbatim: true };
        let mut formulas = Parts::from_slice(formulas);
        if let &[predicate] = predicates {
            for sign in [Sign::Positive, Sign::Negative] {
                set.collect_bounds(store, &mut formulas, (predicate, sign), names, budget)?;
            }
        }
        for formula in formulas {
            budget.spend(store.size(formula) as usize)?;
            if let Some(literals) = literals_of(store, formula) {
                let clause = store.reduced_clause(&literals);
                let written = store.parts(Junction::Or, store.prefix(Quantifier::Forall, formula).1);
                set.verbatim &= written.iter().all(|&part| store.as_literal(part).is_some())
                    && clause.as_ref().is_some_and(|clause| clause.len() == written.len());
                set.clauses.extend(clause);
                continue;
            }
            set.verbatim = false;
            let short = set.abbreviate(store, formula, predicates, names);
            let form = clausify(store, short, false, budget)?;
            if !form.skolems.is_empty() {
                return Ok(None);
            }
            set.clauses.extend(form.clauses.iter().filter_map(|clause| store.reduced_clause(clause.literals())));
        }
        Ok(Some(set))
    }

    /// Puts one clause in the place of many formulas that only bound the predicate, such as the facts of a
    /// relation. SCAN would otherwise resolve with each of them.
    fn collect_bounds(
        &mut self,
        store: &mut Store,
        formulas: &mut Parts,
        designated: Signed,
        names: &[Symbol],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (predicate, sign) = designated;
        if formulas.len() < MANY_BOUNDS {
            return Ok(());
        }
        let (mut conditions, mut others) = (Parts::new(), Parts::new());
        for &formula in formulas.iter() {
            let one_way = !store.occurs_with(predicate, !sign, formula);
            match if one_way { split(store, formula, designated, false, budget)? } else { None } {
                Some(split) if split.rest == Formula::TRUE => conditions.push(split.condition),
                _ => others.push(formula),
            }
        }
        if conditions.len() >= MANY_BOUNDS {
            let condition = store.and(&conditions);
            let name = self.name(store, condition, store.arity(predicate), names);
            let variables: Vec<Term> = (0..store.arity(predicate)).map(|i| Var::numbered(i).term()).collect();
            let literals = [(name, Sign::Positive), designated]
                .map(|(head, sign)| Literal::new(store.apply(head, &variables), sign));
            self.clauses.push(Clause::new(store, &literals));
            (*formulas, self.verbatim) = (others, false);
        }
        Ok(())
    }

    /// A new abbreviation, for a body over [`Var::parameter`].
    fn name(&mut self, store: &mut Store, body: Formula, arity: usize, names: &[Symbol]) -> Symbol {
        let given = names.get(self.abbreviations.len()).copied().filter(|&name| store.arity(name) == arity);
        let name = given.unwrap_or_else(|| store.invent("N", arity, SymbolKind::Predicate));
        self.abbreviations.push(store.over_parameters(name, body));
        name
    }

    fn abbreviate(&mut self, store: &mut Store, formula: Formula, predicates: &[Symbol], names: &[Symbol]) -> Formula {
        if store.mentions_any(predicates, formula) {
            return store.map_children(formula, |store, child| self.abbreviate(store, child, predicates, names));
        }
        if store.as_literal(formula).is_some() || store.size(formula) <= SMALL && !has_quantifier(store, formula) {
            return formula;
        }
        let arguments: SmallVec<[Term; 4]> = store.free_variables(formula).iter().map(|var| var.term()).collect();
        let pairs: SmallVec<[(Var, Term); 4]> =
            store.free_variables(formula).iter().enumerate().map(|(i, &var)| (var, Var::parameter(i).term())).collect();
        let body = store.substitute(formula, &pairs);
        let negation = store.nnf(body, Sign::Negative);
        let fits =
            |known: &&Equation| known.variables.len() == arguments.len() && [body, negation].contains(&known.body);
        let known = self.abbreviations.iter().find(fits).map(|known| (known.predicate, Sign::of(known.body == body)));
        let (name, positive) =
            known.unwrap_or_else(|| (self.name(store, body, arguments.len(), names), Sign::Positive));
        let atom = store.atom(name, &arguments);
        store.signed(atom, positive)
    }
}

fn has_quantifier(store: &Store, formula: Formula) -> bool {
    store.quantifier(formula).is_some() || store.node(formula).any_child(|child| has_quantifier(store, child))
}

/// The literals of a closed formula that is a clause, wherever its universal quantifiers stand.
pub fn literals_of(store: &mut Store, formula: Formula) -> Option<Literals> {
    let (mut literals, mut bound) = (Literals::new(), SmallVec::<[Var; 8]>::new());
    let mut pending: SmallVec<[(Formula, Sign); 8]> = SmallVec::from_slice(&[(formula, Sign::Positive)]);
    while let Some((part, sign)) = pending.pop() {
        match (store.node(part), sign) {
            (Node::Atom(atom), _) => literals.push(Literal::new(atom, sign)),
            (Node::Not(body), _) => pending.push((body, !sign)),
            (Node::Forall(var, body), Sign::Positive) | (Node::Exists(var, body), Sign::Negative) => {
                let new = if bound.contains(&var) { Var::first_unused(|other| bound.contains(&other)) } else { var };
                bound.push(new);
                pending.push((store.substitute(body, &[(var, new.term())]), sign));
            }
            (node, _) => {
                pending.extend(signed_parts(node, sign).filter(|found| found.0 == Junction::Or)?.1.into_iter().rev())
            }
        }
    }
    Some(literals)
}

/// Clauses that follow from the formulas and take no work to find.
pub fn background(store: &mut Store, formulas: &[Formula]) -> Vec<Clause> {
    let mut clauses = Vec::new();
    for &formula in formulas {
        let (variables, matrix) = store.prefix(Quantifier::Forall, formula);
        let parts = match store.node(matrix) {
            Node::Iff(a, b) if store.size(matrix) <= SMALL => {
                Parts::from_slice(&[store.implies(a, b), store.implies(b, a)])
            }
            Node::And(parts) => Parts::from_slice(parts),
            _ => Parts::from_slice(&[matrix]),
        };
        for part in parts {
            let closed =
                if part == matrix { formula } else { store.quantify_all(Quantifier::Forall, &variables, part) };
            clauses.extend(literals_of(store, closed).and_then(|literals| store.reduced_clause(&literals)));
        }
    }
    clauses
}
