//! Seeded random goals, on which the prover, the model finder, the clause form and E must agree.

use fastrand::Rng;

use super::super::finite;
use super::eprover;
use crate::logic::{
    Budget, Definition, DefinitionKind, Equation, Formula, Node, Sign, Store, Symbol, SymbolKind, Term, Var, clausify,
};
use crate::prove::Reply;
use crate::prove::{Goal, countermodel};

struct Generator {
    rng: Rng,
    store: Store,
    functions: Vec<Symbol>,
    predicates: Vec<Symbol>,
    variables: Vec<Var>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let (mut rng, mut store) = (Rng::with_seed(seed), Store::new());
        let arities = &[0, 0, 1, 2][..rng.usize(2..=4)];
        let functions = arities.iter().map(|&arity| store.add_symbol("f", arity, SymbolKind::Function)).collect();
        let mut predicates = [1, 2, 1, 0].map(|arity| store.add_symbol("P", arity, SymbolKind::Predicate)).to_vec();
        predicates.truncate(rng.usize(1..=4));
        predicates.extend(rng.bool().then_some(Symbol::EQUALITY));
        // Few variables, so that binders shadow each other.
        let variables = (0..3).map(|_| store.fresh_variable()).collect();
        Self { rng, store, functions, predicates, variables }
    }

    fn application(&mut self, head: Symbol, depth: usize) -> Term {
        let arguments: Vec<Term> = (0..self.store.arity(head)).map(|_| self.term(depth)).collect();
        self.store.apply(head, &arguments)
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.rng.usize(..5) < 3 {
            return self.variables[self.rng.usize(..3)].term();
        }
        let head = self.functions[self.rng.usize(..self.functions.len())];
        self.application(head, depth - 1)
    }

    fn formula(&mut self, depth: usize) -> Formula {
        if depth == 0 || self.rng.usize(..8) == 0 {
            let head = self.predicates[self.rng.usize(..self.predicates.len())];
            let atom = self.application(head, 2);
            return self.store.formula(Node::Atom(atom));
        }
        let (var, first) = (self.variables[self.rng.usize(..3)], self.formula(depth - 1));
        let node = match self.rng.usize(..8) {
            0 | 1 => Node::Not(first),
            2 => Node::Forall(var, first),
            3 => Node::Exists(var, first),
            4 => Node::And(&[first, self.formula(depth - 1)]),
            5 => Node::Or(&[first, self.formula(depth - 1)]),
            6 => Node::Implies(first, self.formula(depth - 1)),
            _ => Node::Iff(first, self.formula(depth - 1)),
        };
        self.store.formula(node)
    }

    fn sentence(&mut self, depth: usize) -> Formula {
        let mut formula = self.formula(depth);
        for var in self.store.free_variables(formula).to_vec() {
            let node = if self.rng.usize(..3) == 0 { Node::Exists(var, formula) } else { Node::Forall(var, formula) };
            formula = self.store.formula(node);
        }
        formula
    }

    /// A unary fixpoint, which later formulas may use.
    fn fixpoint(&mut self) -> Definition {
        let (predicate, var) = (self.store.add_symbol("D", 1, SymbolKind::Predicate), self.variables[0]);
        self.predicates.push(predicate);
        loop {
            let formula = self.formula(3);
            let body = self.store.close(formula, &[var]);
            if self.store.occurs_with(predicate, Sign::Positive, body)
                && !self.store.occurs_with(predicate, Sign::Negative, body)
            {
                let kind = if self.rng.bool() { DefinitionKind::Least } else { DefinitionKind::Greatest };
                return Definition { kind, equations: vec![Equation { predicate, variables: vec![var].into(), body }] };
            }
        }
    }

    /// Hypotheses, and last a conclusion.
    fn goal(&mut self) -> Vec<Formula> {
        (0..self.rng.usize(2..=4)).map(|_| self.sentence(4)).collect()
    }
}

/// Whether the goal is proved, and whether it is refuted.
fn verdicts(store: &mut Store, formulas: &[Formula]) -> (bool, bool) {
    let (&conclusion, hypotheses) = formulas.split_last().unwrap();
    let (goal, budget) = (Goal { definitions: &[], hypotheses, conclusion }, Budget::unlimited());
    let model = countermodel(store, goal, 6, 100_000, &budget).unwrap();
    let work = if model.is_some() { 10_000 } else { 300_000 };
    (super::checked(store, goal, work), model.is_some())
}

#[test]
fn no_goal_is_both_proved_and_refuted_and_nearly_all_are_one() {
    let mut counts = [0; 2];
    for seed in 0..500 {
        let mut generator = Generator::new(seed);
        let formulas = generator.goal();
        let (proved, refuted) = verdicts(&mut generator.store, &formulas);
        assert!(!(proved && refuted), "seed {seed}");
        counts[usize::from(proved)] += usize::from(proved || refuted);
    }
    assert!(counts[0] > 100 && counts[1] > 100 && counts[0] + counts[1] >= 495, "{counts:?}");
}

/// Saturation ends on ground clauses, so a goal that stays open shows that a needed clause was lost.
#[test]
fn ground_equations_are_decided() {
    let mut proofs = 0;
    for seed in 0..1500 {
        let (mut rng, mut store) = (Rng::with_seed(seed), Store::new());
        let f = store.add_symbol("f", 1, SymbolKind::Function);
        let constants = [(); 4].map(|()| store.add_symbol("c", 0, SymbolKind::Function));
        let mut terms = constants.map(|constant| store.apply(constant, &[])).to_vec();
        terms.extend([0, 1].map(|position| store.apply(f, &[terms[position]])));
        let formulas: Vec<Formula> = (0..6)
            .map(|_| {
                let literals: Vec<Formula> = (0..rng.usize(1..=2))
                    .map(|_| {
                        rng.shuffle(&mut terms);
                        let equation = store.equation(terms[0], terms[1]);
                        store.signed(equation, Sign::of(rng.usize(..4) > 0))
                    })
                    .collect();
                store.or(&literals)
            })
            .collect();
        let (proved, refuted) = verdicts(&mut store, &formulas);
        assert_ne!(proved, refuted, "seed {seed}");
        proofs += usize::from(proved);
    }
    assert!(proofs > 200, "{proofs}");
}

#[test]
fn induction_proves_nothing_that_has_a_countermodel() {
    let (budget, mut counts) = (Budget::unlimited(), [0; 2]);
    for seed in 0..150 {
        let mut generator = Generator::new(seed);
        let definitions = [generator.fixpoint(), generator.fixpoint()];
        let (hypothesis, var) = (generator.sentence(2), generator.variables[0]);
        let store = &mut generator.store;
        let [a, b] = definitions.each_ref().map(|definition| {
            let atom = store.atom(definition.equations[0].predicate, &[var.term()]);
            store.signed(atom, Sign::of(generator.rng.bool()))
        });
        let either = store.or(&[a, b]);
        let goal = Goal { definitions: &definitions, hypotheses: &[hypothesis], conclusion: store.close(either, &[]) };
        let proved = super::checked(store, goal, 100_000);
        let refuted = countermodel(store, goal, 3, 100_000, &budget).unwrap().is_some();
        assert!(!(proved && refuted), "seed {seed}");
        counts[usize::from(proved)] += usize::from(proved || refuted);
    }
    assert!(counts[0] > 30 && counts[1] > 30, "{counts:?}");
}

#[test]
fn the_prover_and_e_never_disagree() {
    let Some(prover) = eprover() else { return };
    let mut agreements = 0;
    for seed in 1000..1100 {
        let mut generator = Generator::new(seed);
        let mut formulas = generator.goal();
        let (proved, refuted) = verdicts(&mut generator.store, &formulas);
        let conclusion = formulas.pop().unwrap();
        formulas.push(generator.store.formula(Node::Not(conclusion)));
        // E need not end on a satisfiable problem.
        let time = if refuted { std::time::Duration::from_millis(200) } else { prover.time };
        let reply = crate::prove::ExternalProver { time, ..prover.clone() }.run(
            &generator.store,
            &formulas,
            &Budget::unlimited(),
        );
        match reply.unwrap() {
            Reply::Unsatisfiable => assert!(!refuted, "seed {seed}"),
            Reply::Satisfiable => assert!(!proved, "seed {seed}"),
            Reply::GaveUp => continue,
            Reply::Fault(fault) => panic!("seed {seed}: {fault}"),
        }
        agreements += usize::from(proved || refuted);
    }
    assert!(agreements >= 50, "{agreements}");
}

/// The clauses entail the formula, and have a model wherever it has.
#[test]
fn the_clause_form_says_what_the_formula_says() {
    let (budget, mut named) = (Budget::unlimited(), 0);
    for seed in 0..300 {
        let mut generator = Generator::new(seed);
        let naming = seed % 2 == 0;
        let formula = generator.sentence(if naming { 6 } else { 3 });
        let store = &mut generator.store;
        let form = clausify(store, formula, naming, &budget).unwrap();
        assert!(naming || form.names.is_empty());
        named += usize::from(!form.names.is_empty());
        let mut clauses: Vec<Formula> = form.clauses.iter().map(|clause| clause.formula(store)).collect();
        if finite::find(store, &[], &[formula], 2, &budget).unwrap().is_some() {
            assert!(finite::find(store, &[], &clauses, 2, &budget).unwrap().is_some(), "seed {seed}");
        }
        clauses.push(store.formula(Node::Not(formula)));
        assert!(finite::find(store, &[], &clauses, 2, &budget).unwrap().is_none(), "seed {seed}");
    }
    assert!(named > 20, "{named}");
}

#[test]
fn nested_equivalences_give_linearly_many_clauses() {
    let mut store = Store::new();
    let mut formula = Formula::TRUE;
    for _ in 0..200 {
        let letter = store.add_symbol("P", 0, SymbolKind::Predicate);
        let atom = store.atom(letter, &[]);
        formula = store.formula(Node::Iff(atom, formula));
    }
    let budget = Budget::unlimited();
    assert!(clausify(&mut store, formula, true, &budget).unwrap().clauses.len() < 2000);
    assert!(budget.within(100_000, || clausify(&mut store, formula, false, &budget)).unwrap().is_none());
}
