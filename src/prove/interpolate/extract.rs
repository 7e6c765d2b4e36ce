//! From a refutation to a ground interpolant, by a partial interpolant for each clause (Pudlák's system).
//!
//! For a clause C and its partial interpolant I, in every ground instance: where the literals of C whose predicates A
//! may use are false, A's instances entail I; and likewise B's entail ¬I. Both sides know that `=` is an
//! equivalence, but each knows it as a congruence only for its own symbols and the shared ones.

use super::colours::{Colours, Side};
use crate::logic::{Budget, Formula, Literals, Node, Stop, Store, SymbolKind, Term, Var};
use crate::prove::proof::{Deduction, Parent, clauses};

/// `inputs` has the side of each clause that was to be refuted.
pub fn ground_interpolant(
    store: &mut Store,
    deductions: Vec<Deduction>,
    inputs: &[Side],
    colours: &Colours,
    budget: &Budget,
) -> Result<Formula, Stop> {
    let clauses = clauses(store, &deductions, budget)?;
    let mut extractor = Extractor { store, colours, budget, inputs, clauses, partial: Vec::new() };
    // For each deduction the side that it follows from, if one alone is enough.
    let mut sides = Vec::<Option<Side>>::new();
    for mut deduction in deductions {
        let own = if let Deduction::Input(position, _) = deduction { Some(Some(inputs[position])) } else { None };
        let side = deduction
            .premises()
            .map(|premise| sides[premise.number as usize])
            .chain(own)
            .reduce(|a, b| a.filter(|_| a == b))
            .flatten();
        let formula = match side {
            Some(side) => of_one_side(side),
            None => extractor.of_deduction(&deduction)?,
        };
        extractor.partial.push(formula);
        sides.push(side);
    }
    // A variable that a deduction has dropped may have any value.
    let (last, filler) = (extractor.partial[sides.len() - 1], store.invent("c", 0, SymbolKind::Function));
    let filler = store.apply(filler, &[]);
    let pairs: Vec<(Var, Term)> = store.free_variables(last).iter().map(|&var| (var, filler)).collect();
    Ok(store.instance(last, &pairs))
}

fn of_one_side(side: Side) -> Formula {
    Formula::constant(side == Side::B)
}

struct Extractor<'a> {
    store: &'a mut Store,
    colours: &'a Colours,
    budget: &'a Budget,
    inputs: &'a [Side],
    clauses: Vec<Literals>,
    /// For each deduction, over the variables of its clause.
    partial: Vec<Formula>,
}

impl Extractor<'_> {
    fn of_premise(&mut self, premise: &Parent) -> Result<Formula, Stop> {
        let pairs: Vec<(Var, Term)> = (0..).map(Var::numbered).zip(premise.instance.iter().copied()).collect();
        let formula = self.partial[premise.number as usize];
        self.budget.spend(self.store.size(formula) as usize)?;
        Ok(self.store.instance(formula, &pairs))
    }

    fn of_deduction(&mut self, deduction: &Deduction) -> Result<Formula, Stop> {
        Ok(match deduction {
            Deduction::Input(position, _) => of_one_side(self.inputs[*position]),
            Deduction::Instance(premise) | Deduction::EqualityFactoring { premise, .. } => self.of_premise(premise)?,
            Deduction::Resolution { positive, negative, atom } => {
                let both = [self.of_premise(positive)?, self.of_premise(negative)?];
                match self.colours.owner(self.store.head(*atom)) {
                    Some(Side::A) => self.store.or(&both),
                    Some(Side::B) => self.store.and(&both),
                    None => {
                        let atom = self.store.simple(Node::Atom(*atom));
                        self.by_cases(atom, both[1], both[0])
                    }
                }
            }
            &Deduction::Paramodulation { ref from, ref into, left, right } => {
                let mut if_equal = self.of_premise(into)?;
                for literal in into.literals(self.store, &self.clauses) {
                    let owner = self.colours.owner(self.store.predicate(literal));
                    if_equal = self.through_context(if_equal, literal.atom(), [left, right], owner);
                }
                let Some(from) = from else { return Ok(if_equal) };
                let (if_unequal, equation) = (self.of_premise(from)?, self.store.equals(left, right));
                self.by_cases(equation, if_equal, if_unequal)
            }
        })
    }

    fn by_cases(&mut self, condition: Formula, then: Formula, otherwise: Formula) -> Formula {
        let (store, negation) = (&mut *self.store, Node::Not(condition));
        let negation = store.simple(negation);
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Formula::FALSE, _) => store.and(&[negation, otherwise]),
            (_, Formula::FALSE) => store.and(&[condition, then]),
            _ => {
                let cases = [store.or(&[negation, then]), store.or(&[condition, otherwise])];
                store.and(&cases)
            }
        }
    }

    /// The equation is carried outwards through the terms around it. Where one of these has a symbol that only one
    /// side knows, that side must tell the other that its two versions are equal: A by stating it, B by assuming it.
    ///
    /// `outer` owns a symbol further out, and so needs to tell nothing about its own symbols further in.
    fn through_context(
        &mut self,
        mut formula: Formula,
        term: Term,
        [left, right]: [Term; 2],
        mut outer: Option<Side>,
    ) -> Formula {
        if term == left || !self.store.occurs(left, term) {
            return formula;
        }
        if let Some(side) = self.colours.owner(self.store.head(term)).filter(|&side| outer != Some(side)) {
            let other = self.store.replace_subterm(term, left, right);
            let equation = self.store.equals(term, other);
            (formula, outer) = (self.by_cases(equation, formula, of_one_side(side)), Some(side));
        }
        self.store
            .args_owned(term)
            .into_iter()
            .fold(formula, |formula, argument| self.through_context(formula, argument, [left, right], outer))
    }
}
