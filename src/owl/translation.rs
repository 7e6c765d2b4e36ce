//! A whole ontology as formulas, by the [standard translation](Standard).
//!
//! Classes and datatypes are unary predicates, properties binary ones, and individuals and literals constants. What a
//! datatype means is not stated. Keys and rules hold only of `owl:NamedIndividual`s, which is a predicate too.

use horned_owl::model::{
    self as horned, Component, DArgument, IArgument, Individual, PropertyExpression, SubObjectPropertyExpression as Sub,
};
use indexmap::IndexSet;

use super::concept::{Atom, Concept, Lexicon, Role, Standard, every};
use super::error::Error;
use super::model::{self, BareAxiom, DataRange, EntityKind, Expression, Iri, Ontology, Property, Text};
use super::symbol_table::SymbolTable;
use super::vocabulary;
use super::write::Manchester;
use crate::logic::{Formula, Node, Store, Term, Var};
use crate::problem::{Meter, Translation};
use crate::syntax::{MAX_VARIABLES, code};

/// Counting is written out with a variable for each successor, and an inequality for each two.
const MOST_COUNTED: u32 = 100;
/// The most symbols that the formulas may have, counted as in a tree.
const MOST_SYMBOLS: u64 = 1 << 26;
/// The most parts of one class expression, once each `exactly` is two restrictions.
const MOST_PARTS: u64 = 1 << 21;

/// The logical axioms, in their order.
pub fn translation(ontology: &Ontology, meter: &Meter) -> Result<Translation, Error> {
    let (symbols, lexicon) = (SymbolTable::of(ontology), Lexicon::default());
    let mut translator =
        AxiomTranslator { symbols, lexicon, meter, formulas: Vec::new(), size: 0, is_too_large: false };
    let mut last = None;
    for statement in ontology.logical_axioms().filter(|statement| last.replace(*statement) != Some(statement)) {
        translator.axiom(statement);
        meter.step()?;
        if translator.is_too_large {
            let axiom = code(&Manchester(&|iri| model::local_name(iri).to_owned()).axiom(statement));
            let fault = format!("counts past the limit of {MOST_COUNTED}, or is too large to write out");
            return Err(Error::new(format!("{axiom} {fault}")));
        }
        // A name can be eliminated even where the shape of its axiom has made it vanish.
        if !matches!(statement, Component::SubClassOf(it) if it.sup == model::class(&model::iri(vocabulary::THING))) {
            model::each_entity(statement, |kind, iri| translator.symbols.declare(kind, iri));
        }
    }
    if translator.symbols.has_named() {
        for (_, iri) in ontology.entities().into_iter().filter(|entity| entity.0 == EntityKind::Individual) {
            let individual = translator.symbols.individual(&iri.into());
            translator.formulas.push(translator.symbols.named(individual));
        }
    }
    Ok(Translation { formulas: translator.formulas, ..translator.symbols.into_translation() })
}

struct AxiomTranslator<'a> {
    symbols: SymbolTable,
    lexicon: Lexicon,
    meter: &'a Meter,
    formulas: Vec<Formula>,
    size: u64,
    /// What is built from then on means nothing.
    is_too_large: bool,
}

/// What is said of a successor. The number is that of the first variable that is free for use.
type Unary<'a, 'b> = &'a dyn Fn(&mut AxiomTranslator<'b>, Term, usize) -> Formula;

fn variable(number: usize) -> Term {
    Var::numbered(number).term()
}

/// The parts of the concept for an expression.
fn parts(expression: &Expression) -> u64 {
    use horned::ClassExpression::*;
    match expression {
        ObjectIntersectionOf(all) | ObjectUnionOf(all) => all.iter().map(parts).fold(1, u64::saturating_add),
        ObjectExactCardinality { n: 1.., bce, .. } => parts(bce).saturating_add(1).saturating_mul(2),
        ObjectComplementOf(bce)
        | ObjectSomeValuesFrom { bce, .. }
        | ObjectAllValuesFrom { bce, .. }
        | ObjectMinCardinality { bce, .. }
        | ObjectMaxCardinality { bce, .. }
        | ObjectExactCardinality { bce, .. } => parts(bce).saturating_add(1),
        _ => 1,
    }
}

impl Standard for AxiomTranslator<'_> {
    fn store(&mut self) -> &mut Store {
        &mut self.symbols.store
    }

    fn atom(&mut self, atom: Atom, subject: Term, next: usize) -> Formula {
        use horned::ClassExpression::*;
        let values = |this: &mut Self, number: u32, dp: &Iri, dr: &DataRange| {
            let link = |this: &mut Self, to, _| this.symbols.link(EntityKind::DataProperty, dp, subject, to);
            this.at_least(number, &link, &|this, to, _| this.range(dr, to), next)
        };
        let at_most = |this: &mut Self, number: u32, dp: &Iri, dr| {
            let more = values(this, number.saturating_add(1), dp, dr);
            this.store().not(more)
        };
        match &self.lexicon.expression(&Concept::Is(atom)) {
            Class(class) => self.symbols.member(EntityKind::Class, class, subject),
            ObjectOneOf(members) => {
                let members: Vec<Term> = members.iter().map(|it| self.symbols.individual(it)).collect();
                self.one_of(subject, &members)
            }
            ObjectHasValue { ope, i } => {
                let value = self.symbols.individual(i);
                self.object(ope, subject, value)
            }
            ObjectHasSelf(ope) => self.object(ope, subject, subject),
            DataHasValue { dp, l } => {
                let value = self.symbols.literal(l);
                self.data(dp, subject, value)
            }
            DataAllValuesFrom { dp, dr } => {
                let (guard, body) = (self.data(dp, subject, variable(next)), self.range(dr, variable(next)));
                every(self.store(), Var::numbered(next), guard, body)
            }
            DataSomeValuesFrom { dp, dr } => values(self, 1, dp, dr),
            DataMinCardinality { n, dp, dr } => values(self, *n, dp, dr),
            DataMaxCardinality { n, dp, dr } => at_most(self, *n, dp, dr),
            DataExactCardinality { n, dp, dr } => {
                let both = [values(self, *n, dp, dr), at_most(self, *n, dp, dr)];
                self.store().and(&both)
            }
            other => unreachable!("{other:?} is a concept, and no atom"),
        }
    }

    fn link(&mut self, property: u32, from: Term, to: Term) -> Formula {
        self.object(&self.lexicon.property(Role { property, is_inverse: false }), from, to)
    }

    fn more_than(&mut self, role: Role, beyond: u32, filler: &Concept, subject: Term, next: usize) -> Formula {
        let link = |this: &mut Self, to, _| this.step(role, subject, to);
        self.at_least(beyond.saturating_add(1), &link, &|this, to, next| this.concept(filler, to, next), next)
    }

    fn all_but(&mut self, role: Role, but: u32, filler: &Concept, subject: Term, next: usize) -> Formula {
        let more = self.more_than(role, but, &filler.negated(), subject, next);
        self.store().not(more)
    }
}

impl<'b> AxiomTranslator<'b> {
    /// Whether to go on, where so many symbols are about to be written.
    fn has_room(&mut self, symbols: u64) -> bool {
        self.is_too_large |= self.size.saturating_add(symbols) > MOST_SYMBOLS;
        !self.is_too_large && self.meter.step().and_then(|()| self.meter.hold(self.symbols.store.bytes())).is_ok()
    }

    /// Adds the universal closure.
    fn add(&mut self, body: Formula) {
        let store = self.store();
        let (free, size) = (store.free_variables(body).to_vec(), u64::from(store.size(body)));
        let closed = free.into_iter().rev().fold(body, |body, var| store.formula(Node::Forall(var, body)));
        if self.has_room(size) && body != Formula::TRUE {
            self.size += size;
            self.formulas.push(closed);
        }
    }

    fn add_rule(&mut self, premises: &[Formula], conclusion: Formula) {
        let premise = self.store().and(premises);
        let rule = self.store().implies(premise, conclusion);
        self.add(rule);
    }

    fn add_equivalences(&mut self, operands: &[Formula]) {
        for pair in operands.windows(2) {
            let equivalence = self.store().iff(pair[0], pair[1]);
            self.add(equivalence);
        }
    }

    /// Each operand denies those before it.
    fn add_disjointness(&mut self, operands: &[Formula]) {
        let denials: Vec<Formula> = operands.iter().map(|&operand| self.store().not(operand)).collect();
        for at in 1..operands.len() {
            if self.has_room(0) {
                let others = self.store().and(&denials[..at]);
                self.add_rule(&[operands[at]], others);
            }
        }
    }

    fn add_denial(&mut self, formula: Formula) {
        self.add_rule(&[formula], Formula::FALSE);
    }

    fn object(&mut self, property: &Property, from: Term, to: Term) -> Formula {
        match property {
            Property::ObjectProperty(name) => self.symbols.link(EntityKind::ObjectProperty, name, from, to),
            Property::InverseObjectProperty(name) => self.symbols.link(EntityKind::ObjectProperty, name, to, from),
        }
    }

    fn data(&mut self, property: &Iri, from: Term, to: Term) -> Formula {
        self.symbols.link(EntityKind::DataProperty, property, from, to)
    }

    fn one_of(&mut self, subject: Term, members: &[Term]) -> Formula {
        let equations: Vec<Formula> = members.iter().map(|&member| self.store().equation(subject, member)).collect();
        self.store().or(&equations)
    }

    fn differ(&mut self, a: Term, b: Term) -> Formula {
        let equation = self.store().equation(a, b);
        self.store().not(equation)
    }

    fn all_differ(&mut self, terms: &[Term]) -> Vec<Formula> {
        let mut inequalities = Vec::new();
        for (at, &later) in terms.iter().enumerate() {
            if self.has_room(2 * (terms.len() as u64).pow(2)) {
                inequalities.extend(terms[..at].iter().map(|&earlier| self.differ(earlier, later)));
            }
        }
        inequalities
    }

    fn at_least(&mut self, number: u32, link: Unary<'_, 'b>, filler: Unary<'_, 'b>, next: usize) -> Formula {
        let after = next.saturating_add(number as usize);
        self.is_too_large |= number > MOST_COUNTED + 1 || after > MAX_VARIABLES;
        let successors: Vec<Var> = (next..after).take_while(|_| !self.is_too_large).map(Var::numbered).collect();
        let (mut conjuncts, mut size) = (self.all_differ(&Vec::from_iter(successors.iter().map(|it| it.term()))), 0);
        for successor in &successors {
            if self.has_room(size) {
                let said = [link, filler].map(|say| say(self, successor.term(), after));
                size = self.store().total_size(&said) * u64::from(number);
                conjuncts.extend(said);
            }
        }
        let body = self.store().and(&conjuncts);
        successors.into_iter().rev().fold(body, |body, var| self.store().formula(Node::Exists(var, body)))
    }

    fn expression(&mut self, expression: &Expression, subject: Term, next: usize) -> Formula {
        let parts = parts(expression);
        self.is_too_large |= parts > MOST_PARTS;
        if self.is_too_large || self.meter.hold(2 * parts as usize * size_of::<Concept>()).is_err() {
            return Formula::TRUE;
        }
        let concept = self.lexicon.concept(expression);
        self.concept(&concept, subject, next)
    }

    fn range(&mut self, range: &DataRange, subject: Term) -> Formula {
        match range {
            DataRange::Datatype(name) if &*name.0 == vocabulary::LITERAL => Formula::TRUE,
            DataRange::Datatype(name) => self.symbols.member(EntityKind::Datatype, name, subject),
            DataRange::DataIntersectionOf(parts) | DataRange::DataUnionOf(parts) => {
                let parts: Vec<Formula> = parts.iter().map(|part| self.range(part, subject)).collect();
                if matches!(range, DataRange::DataUnionOf(_)) {
                    self.store().or(&parts)
                } else {
                    self.store().and(&parts)
                }
            }
            DataRange::DataComplementOf(inner) => {
                let inner = self.range(inner, subject);
                self.store().not(inner)
            }
            DataRange::DataOneOf(members) => {
                let members: Vec<Term> = members.iter().map(|it| self.symbols.literal(it)).collect();
                self.one_of(subject, &members)
            }
            DataRange::DatatypeRestriction(..) => self.symbols.restricted(range, subject),
        }
    }

    fn axiom(&mut self, statement: &BareAxiom) {
        use Component::*;
        let [u, v, w] = [0, 1, 2].map(variable);
        let classes =
            |this: &mut Self, all: &[Expression]| Vec::from_iter(all.iter().map(|it| this.expression(it, u, 1)));
        let objects = |this: &mut Self, all: &[Property]| Vec::from_iter(all.iter().map(|it| this.object(it, u, v)));
        let data = |this: &mut Self, all: &[horned::DataProperty<Text>]| {
            Vec::from_iter(all.iter().map(|it| this.data(it, u, v)))
        };
        let individuals = |this: &mut Self, all: &[Individual<Text>]| {
            Vec::from_iter(all.iter().map(|it| this.symbols.individual(it)))
        };
        let implication: fn(&mut Self, &[Formula]) =
            |this, parts| this.add_rule(&parts[..parts.len() - 1], parts[parts.len() - 1]);
        let equivalence: fn(&mut Self, &[Formula]) = Self::add_equivalences;
        let disjointness: fn(&mut Self, &[Formula]) = Self::add_disjointness;
        let denial: fn(&mut Self, &[Formula]) = |this, parts| this.add_denial(parts[0]);
        let facts: fn(&mut Self, &[Formula]) = |this, parts| parts.iter().for_each(|&part| this.add(part));
        let (form, parts) = match statement {
            SubClassOf(it) => (implication, vec![self.expression(&it.sub, u, 1), self.expression(&it.sup, u, 1)]),
            EquivalentClasses(it) => (equivalence, classes(self, &it.0)),
            DisjointClasses(it) => (disjointness, classes(self, &it.0)),
            DisjointUnion(it) => {
                let (whole, cases) = (self.expression(&model::class(&it.0), u, 1), classes(self, &it.1));
                let union = self.store().or(&cases);
                self.add_equivalences(&[whole, union]);
                (disjointness, cases)
            }
            SubObjectPropertyOf(it) => {
                let links = match &it.sub {
                    Sub::ObjectPropertyChain(links) => &links[..],
                    Sub::ObjectPropertyExpression(only) => std::slice::from_ref(only),
                };
                self.is_too_large |= links.len() >= MAX_VARIABLES;
                let ends = links.iter().zip(0..MAX_VARIABLES).map(|(link, at)| (link, at, at + 1));
                let ends = ends.chain([(&it.sup, 0, links.len().min(MAX_VARIABLES))]);
                (implication, ends.map(|(link, from, to)| self.object(link, variable(from), variable(to))).collect())
            }
            EquivalentObjectProperties(it) => (equivalence, objects(self, &it.0)),
            DisjointObjectProperties(it) => (disjointness, objects(self, &it.0)),
            InverseObjectProperties(it) => {
                (equivalence, objects(self, &[it.0.clone().into(), Property::InverseObjectProperty(it.1.clone())]))
            }
            ObjectPropertyDomain(it) => (implication, vec![self.object(&it.ope, u, v), self.expression(&it.ce, u, 2)]),
            ObjectPropertyRange(it) => (implication, vec![self.object(&it.ope, u, v), self.expression(&it.ce, v, 2)]),
            SubDataPropertyOf(it) => (implication, vec![self.data(&it.sub, u, v), self.data(&it.sup, u, v)]),
            EquivalentDataProperties(it) => (equivalence, data(self, &it.0)),
            DisjointDataProperties(it) => (disjointness, data(self, &it.0)),
            DataPropertyDomain(it) => (implication, vec![self.data(&it.dp, u, v), self.expression(&it.ce, u, 2)]),
            DataPropertyRange(it) => (implication, vec![self.data(&it.dp, u, v), self.range(&it.dr, v)]),
            FunctionalDataProperty(it) => {
                (implication, vec![self.data(&it.0, u, v), self.data(&it.0, u, w), self.store().equation(v, w)])
            }
            DatatypeDefinition(it) => {
                (equivalence, vec![self.range(&it.kind.clone().into(), u), self.range(&it.range, u)])
            }
            HasKey(it) => (implication, self.key(it)),
            Rule(it) => (implication, self.rule(it)),
            SameIndividual(it) => {
                let all = individuals(self, &it.0);
                (facts, all.windows(2).map(|pair| self.store().equation(pair[0], pair[1])).collect())
            }
            DifferentIndividuals(it) => {
                let all = individuals(self, &it.0);
                let inequalities = self.all_differ(&all);
                (facts, vec![self.store().and(&inequalities)])
            }
            ClassAssertion(it) => {
                let subject = self.symbols.individual(&it.i);
                (facts, vec![self.expression(&it.ce, subject, 0)])
            }
            ObjectPropertyAssertion(horned::ObjectPropertyAssertion { ope, from, to })
            | NegativeObjectPropertyAssertion(horned::NegativeObjectPropertyAssertion { ope, from, to }) => {
                let [from, to] = [from, to].map(|it| self.symbols.individual(it));
                let form = if matches!(statement, ObjectPropertyAssertion(_)) { facts } else { denial };
                (form, vec![self.object(ope, from, to)])
            }
            DataPropertyAssertion(horned::DataPropertyAssertion { dp, from, to })
            | NegativeDataPropertyAssertion(horned::NegativeDataPropertyAssertion { dp, from, to }) => {
                let (from, to) = (self.symbols.individual(from), self.symbols.literal(to));
                let form = if matches!(statement, DataPropertyAssertion(_)) { facts } else { denial };
                (form, vec![self.data(dp, from, to)])
            }
            other => {
                let (name, property) = model::characteristic(other).expect("every other logical axiom is one");
                let link = |this: &mut Self, from, to| this.object(property, from, to);
                match name {
                    "Functional" => {
                        (implication, vec![link(self, u, v), link(self, u, w), self.store().equation(v, w)])
                    }
                    "InverseFunctional" => {
                        (implication, vec![link(self, u, w), link(self, v, w), self.store().equation(u, v)])
                    }
                    "Reflexive" => (facts, vec![link(self, u, u)]),
                    "Irreflexive" => (denial, vec![link(self, u, u)]),
                    "Symmetric" => (implication, vec![link(self, u, v), link(self, v, u)]),
                    "Asymmetric" => (disjointness, vec![link(self, v, u), link(self, u, v)]),
                    _ => (implication, vec![link(self, u, v), link(self, v, w), link(self, u, w)]),
                }
            }
        };
        form(self, &parts);
    }

    /// The premises, and then the conclusion.
    fn key(&mut self, key: &horned::HasKey<Text>) -> Vec<Formula> {
        let (mut parts, next) = (Vec::new(), 2 + key.vpe.len());
        self.is_too_large |= next > MAX_VARIABLES;
        for subject in [0, 1].map(variable) {
            parts.extend([self.symbols.named(subject), self.expression(&key.ce, subject, next)]);
            for (property, value) in key.vpe.iter().zip((2..MAX_VARIABLES).map(variable)) {
                match property {
                    PropertyExpression::ObjectPropertyExpression(it) => {
                        parts.extend([self.symbols.named(value), self.object(it, subject, value)]);
                    }
                    PropertyExpression::DataProperty(it) => parts.push(self.data(it, subject, value)),
                    PropertyExpression::AnnotationProperty(it) => parts.push(self.data(it, subject, value)),
                }
            }
        }
        parts.push(self.store().equation(variable(0), variable(1)));
        parts
    }

    /// The premises, and then the conclusion.
    fn rule(&mut self, rule: &horned::Rule<Text>) -> Vec<Formula> {
        let mut scope = RuleVariables::default();
        let [body, head] =
            [&rule.body, &rule.head].map(|atoms| Vec::from_iter(atoms.iter().map(|it| self.rule_atom(it, &mut scope))));
        self.is_too_large |= scope.variables.len() > MAX_VARIABLES;
        let named: Vec<Formula> = scope.named.iter().map(|&term| self.symbols.named(term)).collect();
        [named, body, vec![self.store().and(&head)]].concat()
    }

    fn rule_atom(&mut self, atom: &horned::Atom<Text>, scope: &mut RuleVariables) -> Formula {
        use horned::Atom::*;
        let object = |this: &mut Self, scope: &mut RuleVariables, it: &IArgument<Text>| match it {
            IArgument::Individual(it) => this.symbols.individual(it),
            IArgument::Variable(it) => scope.named(it),
        };
        let value = |this: &mut Self, scope: &mut RuleVariables, it: &DArgument<Text>| match it {
            DArgument::Literal(it) => this.symbols.literal(it),
            DArgument::Variable(it) => scope.variable(it),
        };
        match atom {
            BuiltInAtom { pred, args } => {
                let arguments: Vec<Term> = args.iter().map(|it| value(self, scope, it)).collect();
                self.symbols.built_in(pred, &arguments)
            }
            ClassAtom { pred, arg } => {
                let subject = object(self, scope, arg);
                // Its quantifiers may bind the numbers of later variables, none of which occurs in it.
                self.expression(pred, subject, scope.variables.len())
            }
            DataPropertyAtom { pred, args } => {
                let [from, to] = [&args.0, &args.1].map(|it| value(self, scope, it));
                scope.named.insert(from);
                self.data(pred, from, to)
            }
            DataRangeAtom { pred, arg } => {
                let subject = value(self, scope, arg);
                self.range(pred, subject)
            }
            ObjectPropertyAtom { pred, args } => {
                let [from, to] = [&args.0, &args.1].map(|it| object(self, scope, it));
                self.object(pred, from, to)
            }
            SameIndividualAtom(a, b) | DifferentIndividualsAtom(a, b) => {
                let [a, b] = [a, b].map(|it| object(self, scope, it));
                if matches!(atom, SameIndividualAtom(..)) { self.store().equation(a, b) } else { self.differ(a, b) }
            }
        }
    }
}

/// The variables of a rule, and the terms that must be named individuals.
#[derive(Default)]
struct RuleVariables {
    variables: IndexSet<horned::Variable<Text>>,
    named: IndexSet<Term>,
}

impl RuleVariables {
    fn variable(&mut self, name: &horned::Variable<Text>) -> Term {
        variable(self.variables.insert_full(name.clone()).0)
    }

    fn named(&mut self, name: &horned::Variable<Text>) -> Term {
        let term = self.variable(name);
        self.named.insert(term);
        term
    }
}
