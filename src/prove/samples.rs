//! Sixty-four small pseudo-random structures, evaluated together in the bits of a word.
//!
//! They refute most wrong guesses in a microsecond, so the prover sees few. They never decide an answer.

use smallvec::SmallVec;

use super::finite::Model;
use crate::logic::{
    Budget, Definition, DefinitionKind, Equation, Formula, Junction, Node, Sign, Stop, Store, Symbol, SymbolKind,
    SymbolMap, Term, Var, signed_parts,
};

pub const ELEMENTS: usize = 3;
/// For each element, the structures that have it.
const DOMAIN: Lanes = [!0, !0 << 2, !0 << 14];
/// How often to try to make the formulas true where they are not.
const REPAIRS: usize = 3;
/// The work after which an evaluation gives up.
const PATIENCE: u64 = 30_000;

/// For each element, the structures in which a term has it as its value.
type Lanes = [u64; ELEMENTS];

pub struct Samples<'a> {
    definitions: &'a [Definition],
    budget: &'a Budget,
    /// For each symbol one more than the start of its table in `cells`, or 0.
    starts: SymbolMap<u32>,
    cells: Vec<u64>,
    /// The defined predicates whose tables are up to date.
    tabulated: Vec<Symbol>,
    scope: SmallVec<[(Var, usize); 8]>,
    random: u64,
    /// The structures in which the given formulas hold.
    models: u64,
    /// Those among them that the model finder has found.
    adopted: u64,
}

impl<'a> Samples<'a> {
    /// Structures in which the closed first-order formulas hold. There may be none though they have a model.
    pub fn satisfying(
        store: &Store,
        definitions: &'a [Definition],
        formulas: &[Formula],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (starts, cells) = (SymbolMap::default(), Vec::with_capacity(96));
        let (tabulated, scope) = (Vec::new(), SmallVec::new());
        let mut samples =
            Self { definitions, budget, starts, cells, tabulated, scope, random: 1, models: 0, adopted: 0 };
        samples.models = budget.within(PATIENCE, || samples.repaired(store, formulas))?.unwrap_or(0);
        Ok(samples)
    }

    pub fn any(&self) -> bool {
        self.models != 0
    }

    /// Takes in a model of the formulas that has at most [`ELEMENTS`] elements, in the place of some structure.
    pub fn adopt(&mut self, store: &Store, model: &Model) -> Result<(), Stop> {
        let lanes = DOMAIN[model.size - 1] & !DOMAIN.get(model.size).unwrap_or(&0);
        let free =
            [lanes & !self.models, lanes & !self.adopted, lanes].into_iter().find(|&lanes| lanes != 0).unwrap_or(lanes);
        let lane = 1 << free.trailing_zeros();
        // The lane is no model while it is being changed.
        self.models &= !lane;
        let row = |tuple: &mut dyn Iterator<Item = usize>| tuple.fold(0, |row, element| row * ELEMENTS + element);
        for (function, values) in &model.functions {
            let (start, arity) = (self.table(store, *function)?, store.arity(*function) as u32);
            for (index, &value) in values.iter().enumerate() {
                let row = row(&mut (0..arity).rev().map(|place| index / model.size.pow(place) % model.size));
                let cells = self.cells[start + row * ELEMENTS..][..ELEMENTS].iter_mut().enumerate();
                cells.for_each(|(element, cell)| *cell = if element == value { *cell | lane } else { *cell & !lane });
            }
        }
        for (predicate, tuples) in &model.predicates {
            let start = self.table(store, *predicate)?;
            self.cells[start..][..ELEMENTS.pow(store.arity(*predicate) as u32)]
                .iter_mut()
                .for_each(|cell| *cell &= !lane);
            tuples.iter().for_each(|tuple| self.cells[start + row(&mut tuple.iter().copied())] |= lane);
        }
        self.tabulated.clear();
        (self.models, self.adopted) = (self.models | lane, self.adopted | lane);
        Ok(())
    }

    /// False if some formula fails at the witnesses in one of the structures.
    pub fn admit(&mut self, store: &Store, witnesses: &[Equation], formulas: &[Formula]) -> Result<bool, Stop> {
        self.unless_refuted(|samples| {
            for witness in witnesses {
                samples.tabulate(store, witness)?;
            }
            for &formula in formulas {
                if !samples.truth(store, formula, samples.models)? & samples.models != 0 {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// False if the closed formulas differ in one of the structures.
    pub fn agree(&mut self, store: &Store, a: Formula, b: Formula) -> Result<bool, Stop> {
        let care = self.models;
        self.unless_refuted(|samples| Ok((samples.truth(store, a, care)? ^ samples.truth(store, b, care)?) & care == 0))
    }

    fn unless_refuted(&mut self, test: impl FnOnce(&mut Self) -> Result<bool, Stop>) -> Result<bool, Stop> {
        self.scope.clear();
        let budget = self.budget;
        Ok(!self.any() || budget.within(PATIENCE, || test(self))?.unwrap_or(true))
    }

    fn repaired(&mut self, store: &Store, formulas: &[Formula]) -> Result<u64, Stop> {
        for round in 0.. {
            let mut models = !0;
            for &formula in formulas {
                let holds = self.truth(store, formula, !0)?;
                if round < REPAIRS && holds != !0 {
                    self.force(store, formula, true, !holds)?;
                }
                models &= holds;
            }
            // A repair touches only the structures in which something failed.
            self.tabulated.clear();
            if round == REPAIRS || models.count_ones() >= 48 {
                return Ok(models);
            }
        }
        Ok(0)
    }

    /// SplitMix64.
    fn word(&mut self) -> u64 {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let word = (self.random ^ self.random >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        word ^ word >> 31
    }

    /// For each element, some of the structures that have it; each structure gets one element.
    fn element(&mut self) -> Lanes {
        let third = self.word() & (self.word() | self.word()) & DOMAIN[2];
        let second = self.word() & !third & DOMAIN[1];
        [!(second | third), second, third]
    }

    fn table(&mut self, store: &Store, symbol: Symbol) -> Result<usize, Stop> {
        if let Some(start) = self.starts.get(symbol).checked_sub(1) {
            return Ok(start as usize);
        }
        let rows = ELEMENTS.saturating_pow(store.arity(symbol) as u32).min(1 << 30);
        self.budget.spend(rows)?;
        let start = self.cells.len();
        // In some structures a predicate is nearly empty and in some nearly full.
        let (skewed, dense) = (self.word(), self.word());
        for _ in 0..rows {
            if store.kind(symbol) == SymbolKind::Function {
                let value = self.element();
                self.cells.extend(value);
            } else {
                let (even, skew) = (self.word(), skewed & (self.word() | self.word()));
                self.cells.push(even & !skew | dense & skew);
            }
        }
        *self.starts.entry(symbol) = start as u32 + 1;
        Ok(start)
    }

    /// Gives a predicate the values of a body, and says whether they changed.
    fn tabulate(&mut self, store: &Store, equation: &Equation) -> Result<bool, Stop> {
        let (start, mark, mut changed) = (self.table(store, equation.predicate)?, self.scope.len(), false);
        for row in 0..ELEMENTS.pow(equation.variables.len() as u32) {
            let digits = equation
                .variables
                .iter()
                .rev()
                .zip(0..)
                .map(|(&var, place)| (var, row / ELEMENTS.pow(place) % ELEMENTS));
            self.scope.extend(digits);
            let value = self.truth(store, equation.body, !0)?;
            self.scope.truncate(mark);
            changed |= std::mem::replace(&mut self.cells[start + row], value) != value;
        }
        Ok(changed)
    }

    fn define(&mut self, store: &Store, predicate: Symbol) -> Result<(), Stop> {
        self.budget.spend(self.definitions.len() / 4)?;
        let defines = |definition: &&Definition| definition.equations.iter().any(|e| e.predicate == predicate);
        let Some(definition) = self.definitions.iter().find(defines).filter(|_| !self.tabulated.contains(&predicate))
        else {
            return Ok(());
        };
        for equation in &definition.equations {
            let start = self.table(store, equation.predicate)?;
            let first = if definition.kind == DefinitionKind::Greatest { !0 } else { 0 };
            self.cells[start..][..ELEMENTS.pow(equation.variables.len() as u32)].fill(first);
            self.tabulated.push(equation.predicate);
        }
        loop {
            let mut changed = false;
            for equation in &definition.equations {
                changed |= self.tabulate(store, equation)?;
            }
            if !changed || definition.kind == DefinitionKind::Let {
                return Ok(());
            }
        }
    }

    /// The rows of the head's table that the arguments select, each with the structures in which they do.
    fn rows(&mut self, store: &Store, term: Term) -> Result<SmallVec<[(usize, u64); 9]>, Stop> {
        let mut rows = SmallVec::<[(usize, u64); 9]>::new();
        rows.push((0, !0));
        for &argument in store.args(term) {
            if let Some(var) = argument.as_var() {
                let element = self.lookup(var);
                rows.iter_mut().for_each(|row| row.0 = row.0 * ELEMENTS + element);
                continue;
            }
            let value = self.value(store, argument)?;
            for (row, within) in std::mem::take(&mut rows) {
                rows.extend((0..ELEMENTS).map(|e| (row * ELEMENTS + e, within & value[e])).filter(|row| row.1 != 0));
            }
        }
        Ok(rows)
    }

    fn lookup(&self, var: Var) -> usize {
        self.scope.iter().rev().find(|entry| entry.0 == var).map_or(0, |entry| entry.1)
    }

    fn value(&mut self, store: &Store, term: Term) -> Result<Lanes, Stop> {
        let mut value = [0; ELEMENTS];
        if let Some(var) = term.as_var() {
            value[self.lookup(var)] = !0;
            return Ok(value);
        }
        let start = self.table(store, store.head(term))?;
        if store.args(term).is_empty() {
            return Ok(std::array::from_fn(|element| self.cells[start + element]));
        }
        self.budget.spend(1)?;
        for (row, within) in self.rows(store, term)? {
            (0..ELEMENTS).for_each(|element| value[element] |= within & self.cells[start + row * ELEMENTS + element]);
        }
        Ok(value)
    }

    /// The structures in which the formula holds. Only those of `care` are sure to be right.
    fn truth(&mut self, store: &Store, formula: Formula, care: u64) -> Result<u64, Stop> {
        Ok(match store.node(formula) {
            Node::True => !0,
            Node::Atom(atom) => self.atom(store, atom)?,
            Node::Not(body) => !self.truth(store, body, care)?,
            node @ (Node::And(parts) | Node::Or(parts)) => {
                let flip = if matches!(node, Node::And(_)) { 0 } else { !0 };
                let mut open = care;
                for &part in parts {
                    if open != 0 {
                        open &= self.truth(store, part, open)? ^ flip;
                    }
                }
                open ^ flip
            }
            Node::Implies(a, b) => !self.truth(store, a, care)? | self.truth(store, b, care)?,
            Node::Iff(a, b) => !(self.truth(store, a, care)? ^ self.truth(store, b, care)?),
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) => {
                let flip = if matches!(node, Node::Forall(..)) { 0 } else { !0 };
                let mut open = care;
                for (element, present) in DOMAIN.into_iter().enumerate() {
                    if open & present != 0 {
                        self.scope.push((var, element));
                        open &= self.truth(store, body, open & present)? ^ flip | !present;
                        self.scope.pop();
                    }
                }
                open ^ flip
            }
            Node::False | Node::ForallPredicate(..) | Node::ExistsPredicate(..) => 0,
        })
    }

    fn atom(&mut self, store: &Store, atom: Term) -> Result<u64, Stop> {
        self.budget.spend(1)?;
        if let Some((left, right)) = store.sides(atom) {
            let (left, right) = (self.value(store, left)?, self.value(store, right)?);
            return Ok((0..ELEMENTS).fold(0, |equal, element| equal | left[element] & right[element]));
        }
        if !self.definitions.is_empty() {
            self.define(store, store.head(atom))?;
        }
        let start = self.table(store, store.head(atom))?;
        if let Some(row) =
            store.args(atom).iter().try_fold(0, |row, argument| Some(row * ELEMENTS + self.lookup(argument.as_var()?)))
        {
            return Ok(self.cells[start + row]);
        }
        Ok(self.rows(store, atom)?.iter().fold(0, |holds, &(row, within)| holds | within & self.cells[start + row]))
    }

    /// Changes predicates so that the formula is more likely to have `value` in the structures `wrong`.
    fn force(&mut self, store: &Store, formula: Formula, value: bool, wrong: u64) -> Result<(), Stop> {
        if wrong == 0 {
            return Ok(());
        }
        let flip = if value { !0 } else { 0 };
        match store.node(formula) {
            Node::Atom(atom) if store.sides(atom).is_none() => {
                let start = self.table(store, store.head(atom))?;
                for (row, within) in self.rows(store, atom)? {
                    self.cells[start + row] = self.cells[start + row] & !(within & wrong) | flip & within & wrong;
                }
            }
            Node::Not(body) => self.force(store, body, !value, wrong)?,
            Node::Iff(a, b) => {
                let wanted = self.truth(store, b, wrong)? ^ !flip;
                self.force(store, a, true, wrong & wanted)?;
                self.force(store, a, false, wrong & !wanted)?;
            }
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) => {
                let all = matches!(node, Node::Forall(..)) == value;
                for (element, chosen) in if all { DOMAIN } else { self.element() }.into_iter().enumerate() {
                    self.scope.push((var, element));
                    let failing = self.truth(store, body, wrong & chosen)? ^ flip;
                    self.force(store, body, value, wrong & chosen & failing)?;
                    self.scope.pop();
                }
            }
            node => {
                let Some((all, parts)) =
                    signed_parts(node, Sign::of(value)).map(|(junction, parts)| (junction == Junction::And, parts))
                else {
                    return Ok(());
                };
                let mut left = wrong;
                for (position, &(part, sign)) in parts.iter().enumerate() {
                    let chosen = match () {
                        () if all => {
                            wrong & (self.truth(store, part, wrong)? ^ if sign.is_positive() { !0 } else { 0 })
                        }
                        () if position + 1 == parts.len() => left,
                        () => left & self.word(),
                    };
                    left &= !chosen;
                    self.force(store, part, sign.is_positive(), chosen)?;
                }
            }
        }
        Ok(())
    }
}
