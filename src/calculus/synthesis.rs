//! Boolean functional synthesis: propositions have witnesses that are circuits over the rest of their formulas.

use rustc_hash::FxHashMap;

use crate::circuit::Synthesis;
use crate::logic::{Budget, Definition, DefinitionKind, Equation, Formula, Stop, Store, Symbol, Term, Var};

/// A synthesis whose gates take the `lifted` constants as arguments, so that those can become bound variables again.
#[derive(Clone, Debug)]
pub struct Gates {
    pub synthesis: Synthesis,
    pub lifted: Vec<Symbol>,
    /// One for each definition of the synthesis.
    pub names: Vec<Symbol>,
}

/// What a derivation gets from [`Gates`].
pub struct Wiring {
    pub definitions: Vec<Definition>,
    /// One for each proposition.
    pub values: Vec<Formula>,
    pub conclusions: Vec<Formula>,
}

impl Gates {
    /// Whether the values make the premises true wherever any do, and the result says where that is.
    pub fn holds(
        &self,
        store: &mut Store,
        premises: &[Formula],
        propositions: &[Symbol],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let fits = propositions.iter().all(|&proposition| store.arity(proposition) == 0)
            && self.lifted.iter().all(|&constant| store.arity(constant) == 0)
            && self.names.len() == self.synthesis.definitions.len()
            && self.names.iter().all(|&name| store.arity(name) == self.lifted.len());
        if !fits {
            return Ok(false);
        }
        let unknowns: Vec<Formula> = propositions.iter().map(|&proposition| store.atom(proposition, &[])).collect();
        self.synthesis.holds(store, premises, &unknowns, budget)
    }

    pub fn wiring(&self, store: &mut Store) -> Wiring {
        let constants: Vec<Term> = self.lifted.iter().map(|&constant| store.apply(constant, &[])).collect();
        let gates = || self.synthesis.definitions.iter().zip(&self.names);
        let reference = |(gate, &name): (&Equation, &Symbol)| {
            (gate.predicate, Equation { body: store.atom(name, &constants), ..gate.clone() })
        };
        let references: FxHashMap<Symbol, Equation> =
            gates().filter(|(gate, name)| gate.predicate != **name).map(reference).collect();
        let wired = |store: &mut Store, formula| {
            store.expand(formula, &|_, _| !references.is_empty(), &|gate| references.get(&gate))
        };
        let mut definitions = Vec::with_capacity(self.names.len());
        for (gate, &name) in gates() {
            let mut body = wired(store, gate.body);
            for (&constant, var) in constants.iter().zip((0..).map(Var::parameter)) {
                body = store.replace_term(body, constant, var.term());
            }
            definitions
                .push(Definition { kind: DefinitionKind::Let, equations: vec![store.over_parameters(name, body)] });
        }
        let values = self.synthesis.values.iter().map(|&value| wired(store, value)).collect();
        let (result, mut conclusions) = (wired(store, self.synthesis.result), Vec::new());
        store.conjuncts(result, &mut conclusions);
        Wiring { definitions, values, conclusions }
    }
}
