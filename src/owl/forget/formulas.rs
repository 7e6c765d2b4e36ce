//! Concepts as the engine's formulas: the standard translation, with symbols that are named by their numbers.
//!
//! Counting stays opaque yet monotone: "more than n r-successors are in C" is `∃s (N(x, s) ∧ ∀y (in(s, y) → C(y)))`,
//! where N links x to the sets of n + 1 of its r-successors. Each step of the engine holds whatever N and `in` mean.

use rustc_hash::FxHashMap;

use crate::logic::{Formula, Junction, Quantifier, Sign, Store, Symbol, SymbolKind, Term, Var};
use crate::owl::concept::{Atom, Concept, Inclusion, Link, Role, Symbols};

#[derive(Default)]
pub struct Encoder {
    pub store: Store,
    atoms: FxHashMap<Atom, Symbol>,
    links: FxHashMap<String, Symbol>,
}

impl Encoder {
    pub fn predicate(&mut self, atom: Atom) -> Symbol {
        *self
            .atoms
            .entry(atom)
            .or_insert_with(|| self.store.add_symbol(format!("c{}", atom.0), 1, SymbolKind::Predicate))
    }

    pub fn formula(&mut self, inclusion: &Inclusion) -> Formula {
        let [left, right] = inclusion.sides().map(|side| self.concept(side, 0));
        let body = match inclusion {
            Inclusion::Sub(..) => self.store.implies(left, right),
            Inclusion::Equivalent(..) => self.store.iff(left, right),
            Inclusion::Disjoint(..) => {
                let outside = self.store.not(right);
                self.store.implies(left, outside)
            }
        };
        self.store.quantify(Quantifier::Forall, Var::numbered(0), body)
    }

    /// Over the variable with the number `at`.
    fn concept(&mut self, concept: &Concept, at: usize) -> Formula {
        match concept {
            Concept::Is(atom) | Concept::Not(atom) => {
                let predicate = self.predicate(*atom);
                let formula = self.store.atom(predicate, &[Var::numbered(at).term()]);
                self.store.signed(formula, Sign::of(matches!(concept, Concept::Is(_))))
            }
            Concept::And(parts) | Concept::Or(parts) => {
                let parts: Vec<Formula> = parts.iter().map(|part| self.concept(part, at)).collect();
                self.store
                    .junction(if matches!(concept, Concept::And(_)) { Junction::And } else { Junction::Or }, &parts)
            }
            Concept::Some(role, 0, filler) | Concept::All(role, 0, filler) => {
                let ends = if role.is_inverse { [at + 1, at] } else { [at, at + 1] };
                let (guard, body) = (self.link(format!("r{}", role.property), ends), self.concept(filler, at + 1));
                self.guarded(
                    if matches!(concept, Concept::All(..)) { Quantifier::Forall } else { Quantifier::Exists },
                    at + 1,
                    guard,
                    body,
                )
            }
            Concept::Some(role, count, filler) | Concept::All(role, count, filler) => {
                let quantifier =
                    if matches!(concept, Concept::All(..)) { Quantifier::Forall } else { Quantifier::Exists };
                let name = format!("n{} {} {count}", role.property, u8::from(role.is_inverse));
                let (sets, member) = (self.link(name, [at, at + 1]), self.link("in".to_owned(), [at + 1, at + 2]));
                let body = self.concept(filler, at + 2);
                let of_set = self.guarded(!quantifier, at + 2, member, body);
                self.guarded(quantifier, at + 1, sets, of_set)
            }
        }
    }

    fn link(&mut self, name: String, ends: [usize; 2]) -> Formula {
        let add = |name: &String| self.store.add_symbol(name.as_str(), 2, SymbolKind::Predicate);
        let predicate = *self.links.entry(name).or_insert_with_key(add);
        self.store.atom(predicate, &ends.map(|end| Var::numbered(end).term()))
    }

    fn guarded(&mut self, quantifier: Quantifier, variable: usize, guard: Formula, body: Formula) -> Formula {
        let body = if quantifier == Quantifier::Forall {
            self.store.implies(guard, body)
        } else {
            self.store.and(&[guard, body])
        };
        self.store.quantify(quantifier, Var::numbered(variable), body)
    }
}

/// Reads the names of an [`Encoder`], in any store.
#[derive(Default)]
pub struct Numbers {
    /// Atoms for the definitions through which the engine shares witnesses.
    pub defined: FxHashMap<Symbol, Atom>,
}

impl Numbers {
    pub fn of(&self, store: &Store, predicate: Symbol) -> Option<Atom> {
        let number = || store.name(predicate).strip_prefix('c')?.parse().ok().map(Atom);
        self.defined.get(&predicate).copied().or_else(number)
    }
}

impl Symbols for Numbers {
    fn atom(&mut self, store: &Store, atom: Term) -> Option<Atom> {
        self.of(store, store.head(atom))
    }

    fn link(&mut self, store: &Store, predicate: Symbol) -> Option<Link> {
        let (kind, numbers) = store.name(predicate).split_at_checked(1)?;
        let mut numbers = numbers.split(' ').map(|number| number.parse::<u32>().ok());
        let mut next = || numbers.next().flatten();
        Some(match kind {
            "r" => Link::Role(Role { property: next()?, is_inverse: false }),
            "n" => Link::Sets(Role { property: next()?, is_inverse: next()? == 1 }, next()?),
            "i" => Link::Member,
            _ => return None,
        })
    }
}
