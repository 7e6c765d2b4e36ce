//! Names for the subformulas that would make a clause form blow up (Plaisted and Greenbaum).

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Budget, Formula, Junction, Node, Sign, Stop, Store, Symbol, SymbolKind, Term};

/// A product of up to this many clauses is multiplied out.
const CLAUSE_LIMIT: u64 = 12;

/// Whether a subformula occurs negatively and whether it occurs positively.
type Signs = [bool; 2];

/// A formula, with the number of clauses of its negation and of itself.
#[derive(Clone, Copy)]
struct Measured {
    formula: Formula,
    clauses: [u64; 2],
}

/// The names given so far, each with the signs for which it is defined.
#[derive(Default)]
pub(super) struct SubformulaNames {
    atoms: FxHashMap<Formula, (Formula, Signs)>,
    done: FxHashMap<(Formula, Signs), Measured>,
}

impl SubformulaNames {
    /// The formula with names in it, and the implications that define the new ones.
    pub fn shorten(
        &mut self,
        store: &mut Store,
        formula: Formula,
        sign: Sign,
        symbols: &mut Vec<Symbol>,
        budget: &Budget,
    ) -> Result<(Formula, Vec<Formula>), Stop> {
        let mut pass = Namer { names: self, store, symbols, budget, definitions: Vec::new() };
        let short = pass.visit(formula, Sign::BOTH.map(|own| own == sign))?;
        Ok((short.formula, pass.definitions))
    }
}

struct Namer<'a> {
    names: &'a mut SubformulaNames,
    store: &'a mut Store,
    symbols: &'a mut Vec<Symbol>,
    budget: &'a Budget,
    definitions: Vec<Formula>,
}

impl Namer<'_> {
    fn visit(&mut self, formula: Formula, signs: Signs) -> Result<Measured, Stop> {
        self.budget.spend(2)?;
        let node = self.store.node(formula);
        let children = node.children();
        if children.is_empty() {
            return Ok(Measured { formula, clauses: [1, 1] });
        }
        if let Some(&known) = self.names.done.get(&(formula, signs)) {
            return Ok(known);
        }
        let counted = match node {
            Node::Iff(a, b) => self.equivalence(a, b, signs)?,
            Node::And(_) => self.junction(formula, &children, signs, Junction::And, Sign::Positive)?,
            Node::Implies(..) | Node::Not(_) => {
                self.junction(formula, &children, signs, Junction::Or, Sign::Negative)?
            }
            _ => self.junction(formula, &children, signs, Junction::Or, Sign::Positive)?,
        };
        self.names.done.insert((formula, signs), counted);
        Ok(counted)
    }

    /// The formula is this junction of its children, of which the first has the sign `first`.
    fn junction(
        &mut self,
        formula: Formula,
        children: &[Formula],
        signs: Signs,
        junction: Junction,
        first: Sign,
    ) -> Result<Measured, Stop> {
        let (mut product, mut sum) = (1u64, 0u64);
        let mut parts = SmallVec::<[Formula; 4]>::new();
        for (position, &child) in children.iter().enumerate() {
            let negated = first == Sign::Negative && position == 0;
            let child_signs = if negated { [signs[1], signs[0]] } else { signs };
            let side = usize::from((junction == Junction::Or) != negated);
            let mut part = self.visit(child, child_signs)?;
            let factor = part.clauses[side];
            if child_signs[side] && product > 1 && factor > 1 && product.saturating_mul(factor) > CLAUSE_LIMIT {
                part = self.name(part.formula, child_signs);
            }
            product = product.saturating_mul(part.clauses[side]);
            sum = sum.saturating_add(part.clauses[1 - side]);
            parts.push(part.formula);
        }
        let clauses = if junction == Junction::Or { [sum, product] } else { [product, sum] };
        Ok(Measured { formula: self.store.with_children(formula, &parts), clauses })
    }

    fn equivalence(&mut self, a: Formula, b: Formula, signs: Signs) -> Result<Measured, Stop> {
        let total = |part: &Measured| part.clauses[0].saturating_add(part.clauses[1]);
        let mut sides = [self.visit(a, [true; 2])?, self.visit(b, [true; 2])?];
        loop {
            let [a, b] = sides;
            let pair = |i: usize, j: usize| a.clauses[i].saturating_mul(b.clauses[j]);
            let clauses = [pair(0, 0).saturating_add(pair(1, 1)), pair(0, 1).saturating_add(pair(1, 0))];
            let needed = (0..2).filter(|&i| signs[i]).fold(0u64, |sum, i| sum.saturating_add(clauses[i]));
            if needed <= CLAUSE_LIMIT.max(total(&a).saturating_add(total(&b))) {
                return Ok(Measured { formula: self.store.formula(Node::Iff(a.formula, b.formula)), clauses });
            }
            let larger = usize::from(total(&b) > total(&a));
            sides[larger] = self.name(sides[larger].formula, [true; 2]);
        }
    }

    fn name(&mut self, formula: Formula, signs: Signs) -> Measured {
        let (atom, defined) = self.names.atoms.entry(formula).or_insert_with(|| {
            let arguments: Vec<Term> = self.store.free_variables(formula).iter().map(|var| var.term()).collect();
            let symbol = self.store.invent("N", arguments.len(), SymbolKind::Predicate);
            self.symbols.push(symbol);
            (self.store.atom(symbol, &arguments), [false; 2])
        });
        for (side, implication) in
            [Node::Implies(formula, *atom), Node::Implies(*atom, formula)].into_iter().enumerate()
        {
            if signs[side] && !std::mem::replace(&mut defined[side], true) {
                self.definitions.push(self.store.formula(implication));
            }
        }
        Measured { formula: *atom, clauses: [1, 1] }
    }
}
