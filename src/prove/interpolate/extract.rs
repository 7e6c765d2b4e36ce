//! From a refutation to a ground interpolant, by a partial interpolant for each clause (Pudlák's system).
//!
//! For a clause C and its partial interpolant I, in every ground instance: where the literals of C whose predicates A
//! may use are false, A's instances entail I; and likewise B's entail ¬I. Both sides know that `=` is an
//! equivalence, but each knows it as a congruence only for its own symbols and the shared ones.

use super::proof::{Colours, Inference, Premise, Proof, Side, replaced, subterm};
use crate::logic::{Budget, Formula, Node, Stop, Store, Term, Var};

/// A variable that an inference drops may have any value, and gets the ground term `filler`.
pub fn ground_interpolant(
    store: &mut Store,
    proof: &Proof,
    colours: &Colours,
    filler: Term,
    budget: &Budget,
) -> Result<Formula, Stop> {
    let mut is_needed = vec![false; proof.steps.len()];
    is_needed[proof.steps.len() - 1] = true;
    for (position, step) in proof.steps.iter().enumerate().rev() {
        if is_needed[position] && step.side.is_none() {
            step.inference.premises().for_each(|premise| is_needed[premise.step] = true);
        }
    }
    let mut extractor = Extractor { store, colours, budget, partial: vec![Formula::TRUE; proof.steps.len()] };
    for (position, step) in proof.steps.iter().enumerate().filter(|&(position, _)| is_needed[position]) {
        let formula = match step.side {
            Some(side) => of_one_side(side),
            None => extractor.of_inference(&step.inference)?,
        };
        let image = |&var: &Var| {
            let index = step.variables.iter().position(|&other| other == var);
            (var, index.map_or(filler, |index| Var::numbered(index).term()))
        };
        let pairs: Vec<(Var, Term)> = extractor.store.free_variables(formula).iter().map(image).collect();
        extractor.partial[position] = extractor.instance(formula, &pairs)?;
    }
    Ok(extractor.partial[proof.steps.len() - 1])
}

fn of_one_side(side: Side) -> Formula {
    Formula::constant(side == Side::B)
}

struct Extractor<'a> {
    store: &'a mut Store,
    colours: &'a Colours,
    budget: &'a Budget,
    /// For each step, over the variables of its clause.
    partial: Vec<Formula>,
}

impl Extractor<'_> {
    fn instance(&mut self, formula: Formula, pairs: &[(Var, Term)]) -> Result<Formula, Stop> {
        self.budget.spend(self.store.size(formula) as usize)?;
        Ok(self.store.instance(formula, pairs))
    }

    fn of_premise(&mut self, premise: &Premise) -> Result<Formula, Stop> {
        let pairs: Vec<(Var, Term)> = (0..).map(Var::numbered).zip(premise.instance.iter().copied()).collect();
        self.instance(self.partial[premise.step], &pairs)
    }

    fn of_inference(&mut self, inference: &Inference) -> Result<Formula, Stop> {
        Ok(match inference {
            Inference::Input(side) => of_one_side(*side),
            Inference::Instance(premise) => self.of_premise(premise)?,
            Inference::Resolution { positive, negative, atom } => {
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
            Inference::Paramodulation { from, into, atom, path, replacement } => {
                let (if_unequal, if_equal) = (self.of_premise(from)?, self.of_premise(into)?);
                let if_equal = self.through_context(if_equal, *atom, path, *replacement);
                let equation = self.store.equals(subterm(self.store, *atom, path), *replacement);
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
    fn through_context(&mut self, mut formula: Formula, atom: Term, path: &[u32], replacement: Term) -> Formula {
        // A side that owns a symbol further out needs to tell nothing about its own symbols further in.
        let mut outer = self.colours.owner(self.store.head(atom));
        for depth in 1..path.len() {
            let term = subterm(self.store, atom, &path[..depth]);
            let Some(side) = self.colours.owner(self.store.head(term)).filter(|&side| outer != Some(side)) else {
                continue;
            };
            let other = replaced(self.store, term, &path[depth..], replacement);
            let equation = self.store.equals(term, other);
            formula = self.by_cases(equation, formula, of_one_side(side));
            outer = Some(side);
        }
        formula
    }
}
