//! Axioms over concepts, and the form in which a person would write them.

use super::Concept::{self, All, And, Is, Not, Or};
use super::Lexicon;

/// The most axioms that the unions on the left of one are multiplied out to. One union is split whatever its length.
const MOST_CASES: usize = 64;

/// The language of new axioms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// OWL 2 DL.
    #[default]
    Dl,
    /// OWL 2 EL, which ELK reasons with.
    El,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Inclusion {
    /// Also a domain, a range, or an assertion about an individual.
    Sub(Concept, Concept),
    Equivalent(Concept, Concept),
    Disjoint(Concept, Concept),
}

impl Inclusion {
    pub fn sides(&self) -> [&Concept; 2] {
        let (Inclusion::Sub(left, right) | Inclusion::Equivalent(left, right) | Inclusion::Disjoint(left, right)) =
            self;
        [left, right]
    }

    /// Small axioms that together say the same.
    pub fn tidied(self, lexicon: &Lexicon, profile: Profile) -> Vec<Inclusion> {
        let mut splitter = InclusionSplitter { lexicon, profile, axioms: Vec::new() };
        match self {
            Inclusion::Sub(left, right) => splitter.clause(vec![left.negated(), right]),
            Inclusion::Disjoint(left, right) => splitter.clause(vec![left.negated(), right.negated()]),
            Inclusion::Equivalent(left, right) if left.implies(&right) => splitter.clause(vec![right.negated(), left]),
            Inclusion::Equivalent(left, right) if right.implies(&left) => splitter.clause(vec![left.negated(), right]),
            Inclusion::Equivalent(left, right) if right < left => return vec![Inclusion::Equivalent(right, left)],
            equivalence => return vec![equivalence],
        }
        splitter.axioms
    }
}

struct InclusionSplitter<'a> {
    lexicon: &'a Lexicon,
    profile: Profile,
    axioms: Vec<Inclusion>,
}

impl InclusionSplitter<'_> {
    /// Everything is in one of the disjuncts.
    fn clause(&mut self, disjuncts: Vec<Concept>) {
        let mut disjuncts = Concept::or(disjuncts).disjuncts();
        if disjuncts == [Concept::TOP] {
            return;
        }
        if let Some(position) = self.to_split(&disjuncts) {
            for case in self.cases(&disjuncts.remove(position)) {
                self.clause(disjuncts.iter().cloned().chain([case]).collect());
            }
        } else if let Some(turned) = self.seen_from_successor(&disjuncts) {
            self.clause(turned);
        } else {
            self.axiom(disjuncts);
        }
    }

    /// The disjunct to take apart: a union on the left, or an intersection that is alone on the right.
    fn to_split(&self, disjuncts: &[Concept]) -> Option<usize> {
        let counts: Vec<usize> = disjuncts.iter().map(|disjunct| self.count_cases(disjunct)).collect();
        let positions = |negative| (0..disjuncts.len()).filter(move |&it| is_negative(&disjuncts[it]) == negative);
        let splits = |&position: &usize| counts[position] > 1;
        let product = positions(true).fold(1, |product: usize, position| product.saturating_mul(counts[position]));
        let is_few = product <= MOST_CASES || positions(true).filter(splits).count() == 1;
        let on_left = positions(true).find(splits).filter(|_| is_few);
        let is_alone = positions(false).count() == 1 || positions(true).count() == 0 && disjuncts.len() == 2;
        match disjuncts {
            [All(_, 0, filler)] if matches!(**filler, And(_)) && self.count_cases(filler) > 1 => Some(0),
            _ => on_left.or_else(|| positions(false).find(splits).filter(|_| is_alone)),
        }
    }

    fn count_cases(&self, concept: &Concept) -> usize {
        match concept {
            And(parts) => parts.len() - parts.iter().filter(|part| is_upper_half(part, parts)).count(),
            // EL has no union, even inside a restriction on the left.
            All(_, 0, filler) if self.profile == Profile::El && is_negative(filler) => {
                let counts = || filler.parts().iter().map(|part| self.count_cases(part));
                match **filler {
                    Or(_) => Some(counts().fold(1, usize::saturating_mul)).filter(|&it| it <= MOST_CASES).unwrap_or(1),
                    _ => self.count_cases(filler),
                }
            }
            _ => 1,
        }
    }

    /// Concepts whose intersection this is.
    fn cases(&self, concept: &Concept) -> Vec<Concept> {
        match concept {
            And(parts) => {
                let lower = parts.iter().filter(|part| !is_upper_half(part, parts));
                lower.map(|part| Concept::and([part].into_iter().chain(part.other_half(parts)).cloned())).collect()
            }
            All(role, 0, filler) => self.cases(filler).into_iter().map(|case| Concept::all(*role, 0, case)).collect(),
            Or(parts) => match parts.iter().position(|part| self.count_cases(part) > 1) {
                Some(split) => {
                    let others = || parts[..split].iter().chain(&parts[split + 1..]).cloned();
                    self.cases(&parts[split]).into_iter().map(|case| Concept::or(others().chain([case]))).collect()
                }
                None => vec![concept.clone()],
            },
            _ => vec![concept.clone()],
        }
    }

    /// `C ⊔ ∀r⁻.D` holds everywhere exactly if `D ⊔ ∀r.C` does, and that needs no inverse.
    fn seen_from_successor(&self, disjuncts: &[Concept]) -> Option<Vec<Concept>> {
        let is_backward = |it: &&Concept| matches!(it, All(role, 0, _) if role.is_inverse);
        let is_assertion = disjuncts.iter().any(|it| matches!(it, Not(atom) if self.lexicon.is_anonymous(*atom)));
        let (backward, others): (Vec<&Concept>, Vec<&Concept>) = disjuncts.iter().partition(is_backward);
        let ([All(role, _, filler)], false) = (&backward[..], is_assertion) else { return None };
        Some(vec![(**filler).clone(), Concept::all(role.inverse(), 0, Concept::or(others.into_iter().cloned()))])
    }

    fn axiom(&mut self, mut disjuncts: Vec<Concept>) {
        let lexicon = self.lexicon;
        let is_individual = |it: &Concept| matches!(it, Not(atom) if lexicon.individual(*atom).is_some());
        let (left, mut right): (Vec<Concept>, Vec<Concept>) = disjuncts.iter().cloned().partition(is_negative);
        let mut left: Vec<Concept> = left.iter().map(Concept::negated).collect();
        if Concept::and(left.clone()).implies(&Or(right.clone())) {
            return;
        }
        let is_plain = |it: &Concept| lexicon.is_el(it) || matches!(it, Is(_));
        let individual =
            disjuncts.iter().position(is_individual).filter(|_| self.profile == Profile::Dl || left.len() == 1);
        self.axioms.push(match (&left[..], &right[..], individual) {
            (_, _, Some(position)) => Inclusion::Sub(disjuncts.remove(position).negated(), Concept::or(disjuncts)),
            ([a, b], [], _) if is_plain(a) && is_plain(b) => Inclusion::Disjoint(a.min(b).clone(), a.max(b).clone()),
            // What forbids or counts successors reads best on the right of a class.
            ([Is(_), .., last], [], _) if !is_plain(last) => {
                right.extend(left.pop().map(|last| last.negated()));
                Inclusion::Sub(Concept::and(left), Concept::or(right))
            }
            _ => Inclusion::Sub(Concept::and(left), Concept::or(right)),
        });
    }
}

fn is_upper_half(part: &Concept, parts: &[Concept]) -> bool {
    matches!(part, All(_, 1.., _)) && part.other_half(parts).is_some()
}

/// Whether it only denies, so that its negation belongs on the left of an axiom.
fn is_negative(concept: &Concept) -> bool {
    match concept {
        Is(_) => false,
        And(parts) if parts.is_empty() => false,
        _ => concept.parts().iter().all(is_negative),
    }
}
