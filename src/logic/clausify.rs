//! Clause form: negation normal form, miniscoping, inner Skolemisation and distribution.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::naming::SubformulaNames;
use super::{
    Budget, Clause, Formula, Junction, Literal, Literals, Node, Sign, Stop, Store, Symbol, SymbolKind, Term, Var,
};

/// The formula is equivalent to `∃ skolems, names: clauses`.
#[derive(Clone, Debug, Default)]
pub struct ClauseForm {
    pub clauses: Vec<Clause>,
    /// Their arguments are in the order in which the quantifiers nest, outermost first.
    pub skolems: Vec<Symbol>,
    /// Predicates that stand for subformulas.
    pub names: Vec<Symbol>,
}

/// The clause form of a first-order formula whose free variables are universal. With `naming`, subformulas
/// get names where distribution would blow up.
pub fn clausify(store: &mut Store, formula: Formula, naming: bool, budget: &Budget) -> Result<ClauseForm, Stop> {
    let mut clausifier = Clausifier {
        scope: store.free_variables(formula).iter().enumerate().map(|(i, &var)| (var, numbered(i))).collect(),
        store,
        budget,
        form: ClauseForm::default(),
        names: naming.then(SubformulaNames::default),
        normal_forms: FxHashMap::default(),
        next_variable: 0,
    };
    clausifier.conjunct(formula, Sign::Positive)?;
    Ok(clausifier.form)
}

fn numbered(index: usize) -> Term {
    Var::numbered(index).term()
}

type SignedParts = SmallVec<[(Formula, Sign); 4]>;

/// Which junction the formula is with this sign, and of which signed parts.
pub fn signed_parts(node: Node<'_>, sign: Sign) -> Option<(Junction, SignedParts)> {
    match node {
        Node::True => Some((Junction::And.under(sign), SmallVec::new())),
        Node::False => Some((Junction::Or.under(sign), SmallVec::new())),
        Node::And(parts) | Node::Or(parts) => {
            Some((node.junction().under(sign), parts.iter().map(|&part| (part, sign)).collect()))
        }
        Node::Implies(a, b) => Some((Junction::Or.under(sign), SmallVec::from_slice(&[(a, !sign), (b, sign)]))),
        _ => None,
    }
}

impl Store {
    /// Collects the literals of a formula or its negation, and says whether it is their disjunction.
    pub fn gather(&self, formula: Formula, sign: Sign, literals: &mut Literals) -> bool {
        match self.node(formula) {
            Node::Atom(atom) => {
                literals.push(Literal::new(atom, sign));
                true
            }
            Node::Not(body) => self.gather(body, !sign, literals),
            Node::Implies(a, b) => {
                sign.is_positive() && self.gather(a, !sign, literals) && self.gather(b, sign, literals)
            }
            node @ (Node::And(parts) | Node::Or(parts)) => {
                node.junction().under(sign) == Junction::Or
                    && parts.iter().all(|&part| self.gather(part, sign, literals))
            }
            _ => formula == Formula::constant(!sign.is_positive()),
        }
    }
}

struct Clausifier<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    form: ClauseForm,
    names: Option<SubformulaNames>,
    normal_forms: FxHashMap<(Formula, Sign), Formula>,
    /// What each variable in scope stands for, innermost last. Universal ones are numbered as they nest.
    scope: SmallVec<[(Var, Term); 8]>,
    next_variable: usize,
}

impl Clausifier<'_> {
    /// Splits the top of the formula, so that a part that already is a clause builds no formula.
    fn conjunct(&mut self, formula: Formula, sign: Sign) -> Result<(), Stop> {
        self.budget.spend(1)?;
        match (self.store.node(formula), sign) {
            (Node::Not(body), _) => return self.conjunct(body, !sign),
            (Node::Forall(var, body), Sign::Positive) | (Node::Exists(var, body), Sign::Negative) => {
                self.scope.push((var, numbered(self.scope.len())));
                self.conjunct(body, sign)?;
                self.scope.pop();
                return Ok(());
            }
            _ => {}
        }
        let mut literals = Literals::new();
        if self.store.gather(formula, sign, &mut literals) {
            return self.emit(&literals);
        }
        if let Some((Junction::And, parts)) = signed_parts(self.store.node(formula), sign) {
            return parts.iter().try_for_each(|&(part, sign)| self.conjunct(part, sign));
        }
        let Some(names) = &mut self.names else { return self.convert(formula, sign) };
        let (formula, definitions) = names.shorten(self.store, formula, sign, &mut self.form.names, self.budget)?;
        self.convert(formula, sign)?;
        for definition in definitions {
            let closed = self.store.close(definition, &[]);
            self.convert(closed, Sign::Positive)?;
        }
        Ok(())
    }

    fn emit(&mut self, literals: &[Literal]) -> Result<(), Stop> {
        let clause = Clause::new(self.store, literals);
        self.budget.spend(clause.weight() as usize)?;
        self.form.clauses.push(clause);
        self.budget.hold(self.store.bytes() + self.form.clauses.len() * size_of::<Clause>())
    }

    fn convert(&mut self, formula: Formula, sign: Sign) -> Result<(), Stop> {
        let normal = self.normal_form(formula, sign)?;
        self.next_variable = self.scope.len();
        self.distribute(normal)?.iter().try_for_each(|literals| self.emit(literals))
    }

    /// The miniscoped negation normal form. It is remembered, since `<->` asks for each side twice.
    fn normal_form(&mut self, formula: Formula, sign: Sign) -> Result<Formula, Stop> {
        self.budget.spend(2)?;
        if let Some(literal) = self.store.as_literal(formula) {
            return Ok(self.store.literal_formula(if sign.is_positive() { literal } else { literal.dual() }));
        }
        if let Some(&known) = self.normal_forms.get(&(formula, sign)) {
            return Ok(known);
        }
        let normal = match self.store.node(formula) {
            Node::Not(body) => self.normal_form(body, !sign)?,
            Node::Iff(a, b) => {
                let forward = self.normal_junction(Junction::Or, &[(a, Sign::Negative), (b, sign)])?;
                let backward = self.normal_junction(Junction::Or, &[(a, Sign::Positive), (b, !sign)])?;
                self.store.junction(Junction::And, &[forward, backward])
            }
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) => {
                let quantifier = node.quantifier().under(sign);
                let body = self.normal_form(body, sign)?;
                self.budget.spend(self.store.size(body) as usize / 2)?;
                self.store.quantify_inside(quantifier, var, body)
            }
            node => {
                let (junction, parts) = signed_parts(node, sign).expect("clause form is for first-order formulas");
                self.normal_junction(junction, &parts)?
            }
        };
        self.normal_forms.insert((formula, sign), normal);
        Ok(normal)
    }

    fn normal_junction(&mut self, junction: Junction, parts: &[(Formula, Sign)]) -> Result<Formula, Stop> {
        let parts: SmallVec<[Formula; 4]> =
            parts.iter().map(|&(part, sign)| self.normal_form(part, sign)).collect::<Result<_, _>>()?;
        Ok(self.store.junction(junction, &parts))
    }

    /// Skolemises a normal form and multiplies it out.
    fn distribute(&mut self, formula: Formula) -> Result<Vec<Literals>, Stop> {
        self.budget.spend(2)?;
        if let Some(literal) = self.store.as_literal(formula) {
            let scope = &self.scope;
            let atom = self.store.map_variables(literal.atom(), &mut |var| image(scope, var));
            return Ok(vec![Literals::from_slice(&[literal.with_atom(atom)])]);
        }
        match self.store.node(formula) {
            Node::Forall(var, body) => {
                self.next_variable += 1;
                self.distribute_with(var, numbered(self.next_variable - 1), body)
            }
            Node::Exists(var, body) => {
                let term = self.skolem_term(formula);
                self.distribute_with(var, term, body)
            }
            node @ (Node::True | Node::And(_)) => {
                // Conjuncts end up in different clauses, so they may use the same variables.
                let (first, mut last, mut clauses) = (self.next_variable, self.next_variable, Vec::new());
                for part in node.children() {
                    self.next_variable = first;
                    clauses.append(&mut self.distribute(part)?);
                    self.budget.hold(clauses.len() * size_of::<Literals>())?;
                    last = last.max(self.next_variable);
                }
                self.next_variable = last;
                Ok(clauses)
            }
            node => node.children().iter().try_fold(vec![Literals::new()], |clauses, &part| {
                let factor = self.distribute(part)?;
                self.product(&clauses, &factor)
            }),
        }
    }

    fn distribute_with(&mut self, var: Var, term: Term, body: Formula) -> Result<Vec<Literals>, Stop> {
        self.scope.push((var, term));
        let clauses = self.distribute(body);
        self.scope.pop();
        clauses
    }

    /// A new function of the universal variables on which the existential formula depends.
    fn skolem_term(&mut self, formula: Formula) -> Term {
        let mut arguments = SmallVec::<[Term; 8]>::new();
        for &var in self.store.free_variables(formula) {
            self.store.each_variable(image(&self.scope, var), &mut |var| arguments.push(var.term()));
        }
        arguments.sort_unstable();
        arguments.dedup();
        let symbol = self.store.invent("sk", arguments.len(), SymbolKind::Function);
        self.form.skolems.push(symbol);
        self.store.apply(symbol, &arguments)
    }

    /// The clauses of a disjunction of two clause sets, without those that have complementary literals.
    fn product(&self, left: &[Literals], right: &[Literals]) -> Result<Vec<Literals>, Stop> {
        let (mut clauses, mut bytes) = (Vec::new(), 0);
        for first in left {
            for second in right {
                self.budget.spend(2 + first.len() * second.len() / 8)?;
                if !second.iter().any(|literal| first.contains(&literal.dual())) {
                    let mut clause = first.clone();
                    clause.extend(second.iter().copied().filter(|literal| !first.contains(literal)));
                    bytes += size_of::<Literals>() + clause.capacity() * size_of::<Literal>();
                    self.budget.hold(bytes)?;
                    clauses.push(clause);
                }
            }
        }
        Ok(clauses)
    }
}

fn image(scope: &[(Var, Term)], var: Var) -> Term {
    scope.iter().rev().find(|pair| pair.0 == var).map_or(var.term(), |pair| pair.1)
}
