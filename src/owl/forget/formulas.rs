//! Concepts as the engine's formulas: the standard translation, with symbols that are named by their numbers.
//!
//! Counting stays opaque yet monotone: "more than n r-successors are in C" is `∃s (N(x, s) ∧ ∀y (in(s, y) → C(y)))`,
//! where N links x to the sets of n + 1 of its r-successors. Each step of the engine holds whatever N and `in` mean.

use rustc_hash::FxHashMap;

use crate::logic::{Formula, Quantifier, Store, Symbol, SymbolKind, Term, Var};
use crate::owl::concept::{Atom, Concept, Inclusion, Link, Role, Standard, Symbols, every, some};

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
        let [left, right] = inclusion.sides().map(|side| self.concept(side, Var::numbered(0).term(), 1));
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

    fn binary(&mut self, name: String, ends: [Term; 2]) -> Formula {
        let add = |name: &String| self.store.add_symbol(name.as_str(), 2, SymbolKind::Predicate);
        let predicate = *self.links.entry(name).or_insert_with_key(add);
        self.store.atom(predicate, &ends)
    }

    /// `N(subject, s)`, `in(s, y)` and `C(y)`, with the variables s and y.
    fn sets(
        &mut self,
        role: Role,
        count: u32,
        filler: &Concept,
        subject: Term,
        next: usize,
    ) -> ([Formula; 3], [Var; 2]) {
        let [set, member] = [next, next + 1].map(Var::numbered);
        let name = format!("n{} {} {count}", role.property, u8::from(role.is_inverse));
        let links =
            [self.binary(name, [subject, set.term()]), self.binary("in".to_owned(), [set.term(), member.term()])];
        ([links[0], links[1], self.concept(filler, member.term(), next + 2)], [set, member])
    }
}

impl Standard for Encoder {
    fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    fn atom(&mut self, atom: Atom, subject: Term, _: usize) -> Formula {
        let predicate = self.predicate(atom);
        self.store.atom(predicate, &[subject])
    }

    fn link(&mut self, property: u32, from: Term, to: Term) -> Formula {
        self.binary(format!("r{property}"), [from, to])
    }

    fn more_than(&mut self, role: Role, beyond: u32, filler: &Concept, subject: Term, next: usize) -> Formula {
        let ([is_set, is_in, body], [set, member]) = self.sets(role, beyond, filler, subject, next);
        let of_set = every(&mut self.store, member, is_in, body);
        some(&mut self.store, set, is_set, of_set)
    }

    fn all_but(&mut self, role: Role, but: u32, filler: &Concept, subject: Term, next: usize) -> Formula {
        let ([is_set, is_in, body], [set, member]) = self.sets(role, but, filler, subject, next);
        let of_set = some(&mut self.store, member, is_in, body);
        every(&mut self.store, set, is_set, of_set)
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
