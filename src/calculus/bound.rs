//! Ackermann's lemma: `∃X (∀u (X(u) → δ) ∧ ψ)` is equivalent to `ψ[X ← δ]`, where δ is free of X and ψ is
//! positive in X. Dually with `δ → X(u)` and ψ negative.

use smallvec::SmallVec;

use crate::logic::{
    Bindings, Budget, Equation, Formula, Junction, Literals, Node, Parts, Quantifier, Sign, Stop, Store, Symbol, Term,
    Var, signed_parts,
};

/// A predicate with the sign of some of its occurrences, or with the constant value that makes those true.
pub type Signed = (Symbol, Sign);

/// A formula as `rest ∧ ∀u (L(u) ∨ condition)`, for a signed predicate L that occurs in neither part.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub rest: Formula,
    /// In negation normal form, over [`Var::parameter`].
    pub condition: Formula,
}

/// Splits off the occurrences of `designated`. There is no split if one is below an existential quantifier, or
/// two different atoms are in one disjunction. Unless `recursive`, the condition must be free of the predicate.
pub fn split(
    store: &mut Store,
    formula: Formula,
    designated: Signed,
    recursive: bool,
    budget: &Budget,
) -> Result<Option<Split>, Stop> {
    if !recursive && let Some(condition) = plain_bound(store, formula, designated) {
        return budget.spend(store.size(formula) as usize).map(|()| Some(Split { rest: Formula::TRUE, condition }));
    }
    Splitter { store, designated, recursive, budget }.walk(formula, Sign::Positive)
}

/// The condition of a clause without equations that has the predicate once, at different variables. Those become the
/// parameters at once, and not by way of equations.
fn plain_bound(store: &mut Store, formula: Formula, (predicate, sign): Signed) -> Option<Formula> {
    let ((variables, matrix), mut literals) = (store.prefix(Quantifier::Forall, formula), Literals::new());
    let is_clause = store.gather(matrix, Sign::Positive, &mut literals);
    let place = literals.iter().position(|&literal| store.predicate(literal) == predicate).filter(|_| is_clause)?;
    let (own, mut pairs) = (literals.remove(place), Bindings::new());
    for (position, argument) in store.args(own.atom()).iter().enumerate() {
        let var = argument.as_var().filter(|var| variables.contains(var) && pairs.iter().all(|pair| pair.0 != *var))?;
        pairs.push((var, Var::parameter(position).term()));
    }
    if own.sign() != sign
        || literals.iter().any(|&literal| [predicate, Symbol::EQUALITY].contains(&store.predicate(literal)))
    {
        return None;
    }
    let mut parts = Parts::new();
    for literal in literals {
        let atom = store.substitute_term(literal.atom(), &pairs);
        parts.push(store.literal_formula(literal.with_atom(atom)));
    }
    let disjunction = store.or(&parts);
    Some(variables.iter().rev().fold(disjunction, |body, &var| store.quantify_inside(Quantifier::Forall, var, body)))
}

struct Splitter<'a> {
    store: &'a mut Store,
    designated: Signed,
    recursive: bool,
    budget: &'a Budget,
}

impl Splitter<'_> {
    fn concerns(&self, formula: Formula, positive: Sign) -> bool {
        self.store.occurs_with(self.designated.0, self.designated.1.under(positive), formula)
    }

    /// Splits the formula or its negation. The rest keeps the shape of the formula, without that negation.
    fn walk(&mut self, formula: Formula, positive: Sign) -> Result<Option<Split>, Stop> {
        if !self.concerns(formula, positive) {
            return Ok(Some(Split { rest: formula, condition: Formula::TRUE }));
        }
        self.budget.spend(4)?;
        match self.store.node(formula) {
            Node::Atom(atom) => Ok(Some(Split {
                rest: Formula::constant(positive.is_positive()),
                condition: self.store.parameters_differ(atom),
            })),
            Node::Not(body) => Ok(self.walk(body, !positive)?.map(|s| Split { rest: self.store.not(s.rest), ..s })),
            Node::Forall(var, body) if positive.is_positive() => self.quantified(var, body, Sign::Positive),
            Node::Exists(var, body) if !positive.is_positive() => self.quantified(var, body, Sign::Negative),
            Node::Iff(a, b) => {
                let store = &mut *self.store;
                let halves = if positive.is_positive() {
                    [store.implies(a, b), store.implies(b, a)]
                } else {
                    let negations = [store.not(a), store.not(b)];
                    [store.and(&[a, b]), store.and(&negations)]
                };
                let whole = store.junction(Junction::And.under(positive), &halves);
                self.walk(whole, positive)
            }
            node => match signed_parts(node, positive) {
                Some((junction, parts)) => self.junction(formula, positive, junction, &parts),
                None => Ok(None),
            },
        }
    }

    fn quantified(&mut self, var: Var, body: Formula, positive: Sign) -> Result<Option<Split>, Stop> {
        Ok(self.walk(body, positive)?.map(|split| Split {
            rest: self.store.quantify(Quantifier::Forall.under(positive), var, split.rest),
            condition: self.store.quantify_inside(Quantifier::Forall, var, split.condition),
        }))
    }

    /// Where all occurrences in a disjunction are one atom A, it is `(A ∨ φ[A ← ⊥]) ∧ (¬A ∨ φ[A ← ⊤])`.
    fn by_cases(&mut self, formula: Formula, positive: Sign) -> Result<Option<Split>, Stop> {
        let (store, predicate, mut atoms) = (&mut *self.store, self.designated.0, SmallVec::<[Term; 2]>::new());
        self.budget.spend(store.size(formula) as usize)?;
        store.each_atom(formula, &mut |atom| {
            atoms.extend((store.head(atom) == predicate && atoms.len() < 2 && !atoms.contains(&atom)).then_some(atom));
        });
        let &[atom] = &atoms[..] else { return Ok(None) };
        let atom = store.formula(Node::Atom(atom));
        let cases = [false, true].map(|value| store.replace_free(formula, atom, Formula::constant(value)));
        if cases.iter().any(|&case| store.mentions(predicate, case)) {
            return Ok(None);
        }
        self.budget.spend(4 * store.size(formula) as usize)?;
        let literals = [positive, !positive].map(|sign| store.signed(atom, sign));
        let halves = [0, 1].map(|value| store.junction(Junction::Or.under(positive), &[literals[value], cases[value]]));
        let whole = store.junction(Junction::And.under(positive), &halves);
        self.walk(whole, positive)
    }

    fn junction(
        &mut self,
        formula: Formula,
        positive: Sign,
        junction: Junction,
        parts: &[(Formula, Sign)],
    ) -> Result<Option<Split>, Stop> {
        let involved = |&&(part, sign): &&(Formula, Sign)| {
            if self.recursive { self.concerns(part, sign) } else { self.store.mentions(self.designated.0, part) }
        };
        if junction == Junction::Or && parts.iter().filter(involved).count() > 1 {
            return self.by_cases(formula, positive);
        }
        let (mut rests, mut conditions) = (Parts::new(), Parts::new());
        for &(part, sign) in parts {
            if junction == Junction::And || self.concerns(part, sign) {
                let Some(split) = self.walk(part, sign)? else { return Ok(None) };
                rests.push(split.rest);
                conditions.push(split.condition);
            } else {
                self.budget.spend(self.store.size(part) as usize)?;
                rests.push(part);
                conditions.push(self.store.nnf(part, sign));
            }
        }
        let node = self.store.node(formula).over(&rests);
        Ok(Some(Split { rest: self.store.simple(node), condition: self.store.junction(junction, &conditions) }))
    }
}

/// The splits of several formulas, with their conditions collected into one.
#[derive(Clone, Debug)]
pub struct Bounds {
    pub rests: Parts,
    pub condition: Formula,
}

impl Bounds {
    pub fn of(
        store: &mut Store,
        formulas: &[Formula],
        designated: Signed,
        recursive: bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let (mut rests, mut conditions) = (Parts::new(), Parts::new());
        for &formula in formulas {
            let Some(split) = split(store, formula, designated, recursive, budget)? else { return Ok(None) };
            rests.push(split.rest);
            conditions.push(split.condition);
        }
        Ok(Some(Self { rests, condition: store.and(&conditions) }))
    }

    /// δ: the upper bound if the designated occurrences are negative, and else the lower bound.
    pub fn bound(&self, store: &mut Store, sign: Sign) -> Formula {
        if sign.is_positive() { store.nnf(self.condition, Sign::Negative) } else { self.condition }
    }
}

/// δ over [`Var::parameter`], if the formula is `∀u (X(u) ↔ δ)` with δ free of X. Since `↔` is associative and
/// commutative, X may stand anywhere in a chain of them.
pub fn definition_in(store: &mut Store, formula: Formula, predicate: Symbol) -> Option<Equation> {
    let (mut defined, mut others) = (store.prefix(Quantifier::Forall, formula).1, Parts::new());
    while let Node::Iff(a, b) = store.node(defined) {
        let (inner, other) = if store.mentions(predicate, a) { (a, b) } else { (b, a) };
        defined = inner;
        others.push(other);
    }
    let literal = store.as_literal(defined).filter(|&literal| store.predicate(literal) == predicate)?;
    let variables: SmallVec<[Var; 4]> = store.args(literal.atom()).iter().map(|t| t.as_var()).collect::<Option<_>>()?;
    let distinct = store.free_variables(defined).len() == variables.len();
    let fits = |&other: &Formula| {
        !store.mentions(predicate, other) && store.free_variables(other).iter().all(|v| variables.contains(v))
    };
    if !distinct || !others.iter().all(fits) {
        return None;
    }
    let body = others.into_iter().rev().reduce(|inner, outer| store.iff(outer, inner))?;
    let pairs: SmallVec<[(Var, Term); 4]> =
        variables.iter().enumerate().map(|(position, &var)| (var, Var::parameter(position).term())).collect();
    let body = store.instance(body, &pairs);
    let body = store.signed(body, literal.sign());
    Some(store.over_parameters(predicate, body))
}

/// δ, if one formula implies `∀u (X(u) → δ)` and the other `∀u (δ → X(u))`.
pub fn equal_bounds(
    store: &mut Store,
    [upper, lower]: [Formula; 2],
    predicate: Symbol,
    budget: &Budget,
) -> Result<Option<Equation>, Stop> {
    let Some(upper) = split(store, upper, (predicate, Sign::Negative), false, budget)? else { return Ok(None) };
    let Some(lower) = split(store, lower, (predicate, Sign::Positive), false, budget)? else { return Ok(None) };
    let equal = store.miniscoped(upper.condition, Sign::Positive) == store.miniscoped(lower.condition, Sign::Negative);
    Ok(equal.then(|| store.over_parameters(predicate, upper.condition)))
}
