//! What the prover gives for an entailment. A proof is checked without search.

use smallvec::SmallVec;

use super::finite;
use crate::logic::{Budget, Clause, Definition, Formula, Literal, Literals, Sign, Stop, Store, Term, Var};

/// The hypotheses entail the conclusion, since each case of its denial contradicts them.
#[derive(Clone, Debug)]
pub struct Proof {
    pub hypotheses: Vec<Formula>,
    pub conclusion: Formula,
    /// A conjunct of the conclusion that is a hypothesis has no case.
    pub cases: Vec<Refutation>,
}

/// Why the clause form of a case and of some hypotheses has no model.
#[derive(Clone, Debug)]
pub enum Refutation {
    /// The last step is the empty clause.
    Superposition(Vec<Deduction>),
    /// If the clauses had a model, they would have one of at most this size, and they have none.
    Exhaustion { definitions: Vec<Definition>, clauses: Vec<Formula>, size: usize },
    /// The cases of the inductive steps that bound some fixpoints, and last the case itself, under those bounds.
    Induction(Vec<Refutation>),
}

/// An earlier deduction, with what is put for its variables. Those past the end of the list stay.
#[derive(Clone, Debug)]
pub struct Parent {
    pub number: u32,
    pub instance: SmallVec<[Term; 4]>,
}

/// Gives a clause. Its terms are those of the premises' instances, and every literal `t ≠ t` is left out.
#[derive(Clone, Debug)]
pub enum Deduction {
    /// With its position among the clauses that were to be refuted.
    Input(usize, Literals),
    Instance(Parent),
    /// `C ∨ A` and `D ∨ ¬A` give `C ∨ D`.
    Resolution {
        positive: Parent,
        negative: Parent,
        atom: Term,
    },
    /// `C ∨ l = r` and D give `C ∨ D[l ← r]`. Without the first premise, D gives `l ≠ r ∨ D[l ← r]`.
    Paramodulation {
        from: Option<Parent>,
        into: Parent,
        left: Term,
        right: Term,
    },
    /// `C ∨ l = r` gives `C ∨ r ≠ t ∨ l = t`.
    EqualityFactoring {
        premise: Parent,
        left: Term,
        right: Term,
        other: Term,
    },
}

impl Proof {
    /// Whether this proves the conclusion from these hypotheses. The clause forms are taken on trust.
    pub fn shows(
        &self,
        store: &mut Store,
        hypotheses: &[Formula],
        conclusion: Formula,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let is_about = self.conclusion == conclusion
            && (self.hypotheses == hypotheses || self.hypotheses.iter().all(|used| hypotheses.contains(used)));
        Ok(is_about && all_hold(store, &self.cases, budget)?)
    }
}

fn all_hold(store: &mut Store, refutations: &[Refutation], budget: &Budget) -> Result<bool, Stop> {
    refutations.iter().try_fold(true, |holds, refutation| {
        Ok(holds
            && match refutation {
                Refutation::Superposition(deductions) => {
                    clauses(store, deductions, budget)?.last().is_some_and(|last| last.is_empty())
                }
                Refutation::Exhaustion { definitions, clauses, size } => {
                    finite::has_none(store, definitions, clauses, *size, budget)?
                }
                Refutation::Induction(cases) => all_hold(store, cases, budget)?,
            })
    })
}

/// The clause of each deduction.
pub fn clauses(store: &mut Store, deductions: &[Deduction], budget: &Budget) -> Result<Vec<Literals>, Stop> {
    let mut clauses = Vec::<Literals>::with_capacity(deductions.len());
    for deduction in deductions {
        let without = |store: &mut Store, premise: &Parent, gone: Literal| {
            let (mut literals, gone) = (premise.literals(store, &clauses), store.ordered(gone));
            literals.retain(|literal| *literal != gone);
            literals
        };
        let mut literals = match deduction {
            Deduction::Input(_, literals) => literals.clone(),
            Deduction::Instance(premise) => premise.literals(store, &clauses),
            Deduction::Resolution { positive, negative, atom } => {
                let literal = Literal::new(*atom, Sign::Positive);
                without(store, positive, literal).into_iter().chain(without(store, negative, literal.dual())).collect()
            }
            &Deduction::Paramodulation { ref from, ref into, left, right } => {
                let equation = store.equation_literal(left, right, Sign::Positive);
                let mut literals = into.literals(store, &clauses);
                literals.iter_mut().for_each(|it| *it = it.with_atom(store.replace_subterm(it.atom(), left, right)));
                match from {
                    Some(from) => literals.extend(without(store, from, equation)),
                    None => literals.push(equation.dual()),
                }
                literals
            }
            &Deduction::EqualityFactoring { ref premise, left, right, other } => {
                let equation = store.equation_literal(left, right, Sign::Positive);
                let mut literals = without(store, premise, equation);
                literals.push(store.equation_literal(right, other, Sign::Negative));
                literals.push(store.equation_literal(left, other, Sign::Positive));
                literals
            }
        };
        literals.retain(|literal| store.constraint(*literal).is_none_or(|(left, right)| left != right));
        literals.sort_unstable();
        literals.dedup();
        budget.spend(2 + 4 * literals.len())?;
        clauses.push(literals);
    }
    Ok(clauses)
}

impl Parent {
    /// As it stands.
    pub fn plain(number: u32) -> Self {
        Self { number, instance: SmallVec::new() }
    }

    /// With each variable of a clause at its image.
    pub fn at(number: u32, clause: &Clause, image: impl FnMut(Var) -> Term) -> Self {
        Self { number, instance: (0..clause.variable_count()).map(Var::numbered).map(image).collect() }
    }

    /// Its clause, given those of the earlier deductions.
    pub fn literals(&self, store: &mut Store, clauses: &[Literals]) -> Literals {
        let mut image = |var: Var| self.instance.get(var.index()).copied().unwrap_or(var.term());
        let instance = |literal: &Literal| {
            let atom = store.map_variables(literal.atom(), &mut image);
            store.ordered(literal.with_atom(atom))
        };
        clauses[self.number as usize].iter().map(instance).collect()
    }
}

impl Deduction {
    /// Resolution on a literal of `main`.
    pub fn cut(main: Parent, literal: Literal, side: Parent) -> Self {
        let (positive, negative) = if literal.is_positive() { (main, side) } else { (side, main) };
        Deduction::Resolution { positive, negative, atom: literal.atom() }
    }

    pub fn premises(&mut self) -> impl Iterator<Item = &mut Parent> {
        let (first, second) = match self {
            Deduction::Input(..) => (None, None),
            Deduction::Instance(premise) | Deduction::EqualityFactoring { premise, .. } => (Some(premise), None),
            Deduction::Resolution { positive, negative, .. } => (Some(positive), Some(negative)),
            Deduction::Paramodulation { from, into, .. } => (from.as_mut(), Some(into)),
        };
        first.into_iter().chain(second)
    }
}

/// Leaves out the deductions that the last does not rest on.
pub fn trimmed(mut deductions: Vec<Deduction>) -> Vec<Deduction> {
    let mut numbers = SmallVec::<[Option<u32>; 32]>::from_elem(None, deductions.len() - 1);
    numbers.push(Some(0));
    for (position, deduction) in deductions.iter_mut().enumerate().rev() {
        if numbers[position].is_some() {
            deduction.premises().for_each(|premise| numbers[premise.number as usize] = Some(0));
        }
    }
    numbers.iter_mut().flatten().zip(0..).for_each(|(number, new)| *number = new);
    let mut own = numbers.iter();
    deductions.retain_mut(|deduction| {
        deduction.premises().for_each(|premise| premise.number = numbers[premise.number as usize].unwrap_or_default());
        own.next().is_some_and(Option::is_some)
    });
    deductions.shrink_to(16);
    deductions
}
