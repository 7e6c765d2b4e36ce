//! From the engine's witnesses, which share their parts, to a class expression for each class that went.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::Numbers;
use super::language::DEEPEST;
use super::steps::Reduced;
use crate::logic::{Equation, Store};
use crate::owl::concept::{Atom, Concept, Lexicon, roll};

/// A witness with more names than this is used in the others by the name of its class. Written out everywhere, they
/// could be exponentially large.
const LARGEST_COPY: u64 = 1000;

/// Definitions without a cycle: of the classes that went, and of the parts that they share.
#[derive(Default)]
pub struct Witnesses {
    classes: Vec<Atom>,
    values: FxHashMap<Atom, Concept>,
}

impl Witnesses {
    pub fn define(&mut self, class: Atom, value: Concept) {
        self.classes.push(class);
        self.values.insert(class, value);
    }

    /// `None` if one is no class expression, which the language should have ruled out.
    pub fn add(&mut self, store: &Store, reduced: &Reduced, lexicon: &Lexicon) -> Option<()> {
        let shared: Vec<&Equation> = reduced.definitions.iter().flat_map(|definition| &definition.equations).collect();
        let free = (lexicon.count() + self.values.len() as u32..).map(Atom);
        let mut numbers = Numbers { defined: shared.iter().map(|equation| equation.predicate).zip(free).collect() };

        for equation in shared.into_iter().chain(&reduced.witnesses) {
            let atom = numbers.of(store, equation.predicate)?;
            self.values.insert(atom, roll(store, equation.body, &mut numbers)?);
            self.classes.extend((atom.0 < lexicon.count()).then_some(atom));
        }
        Some(())
    }

    /// Each class with its expression.
    pub fn written_out(self, lexicon: &Lexicon) -> Vec<(Atom, Concept)> {
        let mut owners = FxHashMap::default();
        for &class in &self.classes {
            if let Concept::Is(part) = self.values[&class] {
                owners.entry(part).or_insert(class);
            }
        }
        // What stands for each atom in the others, and the expressions of the classes that stand there by name.
        let (mut copies, mut large) = (FxHashMap::<Atom, Concept>::default(), FxHashMap::default());
        for atom in self.in_order() {
            let value = self.values[&atom].substituted(&|other| copies.get(&other));
            let is_large = lexicon.size(&value) > LARGEST_COPY || value.depth() > DEEPEST / 2;
            let name = if atom.0 < lexicon.count() { Some(&atom) } else { owners.get(&atom) };
            match name.filter(|_| is_large) {
                Some(&class) => {
                    large.insert(class, value);
                    copies.insert(atom, Concept::Is(class));
                }
                None => drop(copies.insert(atom, value)),
            }
        }
        let expression = |class: &Atom| Some((*class, large.remove(class).or_else(|| copies.remove(class))?));
        self.classes.iter().filter_map(expression).collect()
    }

    /// Each atom after those that its value mentions.
    fn in_order(&self) -> Vec<Atom> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut open: Vec<(Atom, bool)> = self.classes.iter().map(|&class| (class, false)).collect();
        while let Some((atom, is_ready)) = open.pop() {
            if is_ready {
                order.push(atom);
            } else if let Some(value) = self.values.get(&atom).filter(|_| seen.insert(atom)) {
                open.push((atom, true));
                value.each_atom(&mut |other| open.push((other, false)));
            }
        }
        order
    }
}
