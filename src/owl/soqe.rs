//! An ontology as a .soqe text, by the standard translation.
//!
//! Classes and datatypes are unary predicates, properties binary ones, and individuals and literals constants. What a
//! datatype means is not stated. Keys and rules hold only of `owl:NamedIndividual`s, which is a predicate too.

use std::cell::Cell;
use std::path::Path;

use horned_owl::model::{
    self as horned, Atom, Component, DArgument, IArgument, Individual, PropertyExpression,
    SubObjectPropertyExpression as Sub,
};
use rustc_hash::FxHashMap;

use super::error::{Error, printable};
use super::model::{self, DataRange, Entity, Expression, Iri, Kind, Literal, Ontology, Property, Statement, Text};
use super::names::{names, other_names};
use super::read::{Files, Imports, parse};
use super::vocabulary;
use super::write::Manchester;
use crate::syntax::{MAX_BYTES, code, quote, spell, variable_name};

/// Counting is written out with a variable for each successor, and an inequality for each two.
const MOST_COUNTED: u32 = 100;
const ALIAS: &str = "% alias\t";
const NAMED: &str = "'owl:NamedIndividual'";

/// The logical axioms of the file and of all that it imports, one on a line.
pub fn theory(path: &Path, files: &dyn Files) -> Result<String, Error> {
    theory_of(&parse(&files.bytes(path)?, Some(path), Imports::From(files))?.merged())
        .map_err(|error| error.in_file(Some(path)))
}

pub fn theory_of(ontology: &Ontology) -> Result<String, Error> {
    let writer = Writer { names: names(ontology), room: Cell::new(MAX_BYTES) };
    let (mut text, mut last) = (String::new(), None);
    for statement in ontology.logical_axioms().filter(|statement| last.replace(*statement) != Some(statement)) {
        let formulas = writer.axiom(statement).ok_or_else(|| {
            let axiom = code(&Manchester(&|iri| model::local_name(iri).to_owned()).axiom(statement));
            Error::new(format!("{axiom} counts past the limit of {MOST_COUNTED}, or is too large to write out"))
        })?;
        formulas.iter().filter(|formula| *formula != "true").for_each(|formula| text.extend([formula, ".\n"]));
    }
    if text.contains(NAMED) {
        let individuals = ontology.entities().into_iter().filter(|entity| entity.0 == Kind::Individual);
        text.extend(individuals.map(|(kind, iri)| format!("{NAMED}({}).\n", writer.name(kind, &iri))));
    }
    text.extend(other_names(ontology, &writer.names).iter().map(|(other, name)| format!("{ALIAS}{other}\t{name}\n")));
    Ok(text)
}

/// For a line of a [`theory`] that gives a predicate another name: that name, and the predicate's own.
pub fn alias(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix(ALIAS)?.trim_end_matches('\n').split_once('\t')
}

struct Writer {
    names: FxHashMap<Entity, String>,
    /// The bytes that counting and pairs may still add.
    room: Cell<usize>,
}

/// Each of its parts is an atom, a negation or in brackets.
fn junction(sign: &str, mut parts: Vec<String>) -> String {
    let unit = if sign == " & " { "true" } else { "false" };
    parts.retain(|part| part != unit);
    match &parts[..] {
        [] => unit.to_owned(),
        [only] => only.clone(),
        _ => format!("({})", parts.join(sign)),
    }
}

fn and(parts: impl IntoIterator<Item = String>) -> String {
    junction(" & ", parts.into_iter().collect())
}

fn or(parts: impl IntoIterator<Item = String>) -> String {
    junction(" | ", parts.into_iter().collect())
}

fn implies(premise: &str, conclusion: &str) -> String {
    if premise == "true" || conclusion == "true" { conclusion.to_owned() } else { format!("{premise} -> {conclusion}") }
}

fn all_differ(terms: &[String]) -> Vec<String> {
    terms.iter().enumerate().flat_map(|(at, b)| terms[..at].iter().map(move |a| format!("({a} != {b})"))).collect()
}

/// What is said of a term. The number is that of the first variable that is free for use.
type Unary<'a> = &'a dyn Fn(&str, usize) -> Option<String>;

#[derive(Clone, Copy)]
enum Count {
    Only,
    AtLeast(u32),
    AtMost(u32),
    Exactly(u32),
}

impl Writer {
    fn name(&self, kind: Kind, iri: &Iri) -> String {
        let name = self.names.get(&(kind, iri.clone())).map_or(&**iri, String::as_str);
        // A capital or a digit may look like a slip for a variable, or like another symbol.
        if kind == Kind::Individual { quote(name) } else { spell(name, false).into_owned() }
    }

    fn individual(&self, individual: &Individual<Text>) -> String {
        match individual {
            Individual::Named(name) => self.name(Kind::Individual, name),
            Individual::Anonymous(name) => quote(name),
        }
    }

    fn opaque(&self, show: impl Fn(Manchester<'_>) -> String) -> String {
        let text = show(Manchester(&|iri| vocabulary::word(iri).unwrap_or_else(|| iri.to_string())));
        let escaped: String =
            text.chars().map(|it| if it.is_control() { it.escape_default().to_string() } else { it.into() }).collect();
        quote(&printable(&escaped))
    }

    fn literal(&self, literal: &Literal) -> String {
        self.opaque(|printer| format!("literal {}", printer.literal(literal)))
    }

    fn link(&self, kind: Kind, property: &Iri, from: &str, to: &str) -> String {
        match vocabulary::word(property).as_deref() {
            Some("owl:topObjectProperty" | "owl:topDataProperty") => "true".to_owned(),
            Some("owl:bottomObjectProperty" | "owl:bottomDataProperty") => "false".to_owned(),
            _ => format!("{}({from}, {to})", self.name(kind, property)),
        }
    }

    fn object(&self, property: &Property, from: &str, to: &str) -> String {
        match property {
            Property::ObjectProperty(name) => self.link(Kind::ObjectProperty, name, from, to),
            Property::InverseObjectProperty(name) => self.link(Kind::ObjectProperty, name, to, from),
        }
    }

    fn data(&self, property: &Iri, from: &str, to: &str) -> String {
        self.link(Kind::DataProperty, property, from, to)
    }

    fn spend(&self, text: String) -> Option<String> {
        self.room.set(self.room.get().checked_sub(text.len())?);
        Some(text)
    }

    fn restriction(
        &self,
        count: Count,
        link: &dyn Fn(&str) -> String,
        filler: Unary<'_>,
        next: usize,
    ) -> Option<String> {
        let with = |count| self.restriction(count, link, filler, next);
        match count {
            Count::Only => {
                let variable = variable_name(next);
                let body = implies(&link(&variable), &filler(&variable, next + 1)?);
                Some(if body == "true" { body } else { format!("(forall {variable}: {body})") })
            }
            Count::AtLeast(0) => Some("true".to_owned()),
            Count::AtLeast(number) if number > MOST_COUNTED + 1 => None,
            Count::AtLeast(number) => {
                let variables: Vec<String> = (next..next + number as usize).map(variable_name).collect();
                let mut parts = all_differ(&variables);
                for variable in &variables {
                    let filler = filler(variable, next + variables.len())?;
                    parts.extend([link(variable), if number > 1 { self.spend(filler)? } else { filler }]);
                }
                Some(format!("(exists {}: {})", variables.join(", "), and(parts)))
            }
            Count::AtMost(number) => Some(format!("~{}", with(Count::AtLeast(number.saturating_add(1)))?)),
            Count::Exactly(number) => self.spend(and([with(Count::AtLeast(number))?, with(Count::AtMost(number))?])),
        }
    }

    fn expression(&self, expression: &Expression, term: &str, next: usize) -> Option<String> {
        use horned::ClassExpression::*;
        let each =
            |parts: &[Expression]| parts.iter().map(|it| self.expression(it, term, next)).collect::<Option<Vec<_>>>();
        let objects = |count, ope, bce: &Expression| {
            self.restriction(count, &|to| self.object(ope, term, to), &|to, next| self.expression(bce, to, next), next)
        };
        let values = |count, dp: &Iri, dr| {
            self.restriction(count, &|to| self.data(dp, term, to), &|to, _| Some(self.range(dr, to)), next)
        };
        Some(match expression {
            Class(class) if &*class.0 == vocabulary::THING => "true".to_owned(),
            Class(class) if &*class.0 == vocabulary::NOTHING => "false".to_owned(),
            Class(class) => format!("{}({term})", self.name(Kind::Class, class)),
            ObjectIntersectionOf(parts) => and(each(parts)?),
            ObjectUnionOf(parts) => or(each(parts)?),
            ObjectComplementOf(inner) => format!("~{}", self.expression(inner, term, next)?),
            ObjectOneOf(members) => or(members.iter().map(|it| format!("({term} = {})", self.individual(it)))),
            ObjectSomeValuesFrom { ope, bce } => objects(Count::AtLeast(1), ope, bce)?,
            ObjectAllValuesFrom { ope, bce } => objects(Count::Only, ope, bce)?,
            ObjectHasValue { ope, i } => self.object(ope, term, &self.individual(i)),
            ObjectHasSelf(ope) => self.object(ope, term, term),
            ObjectMinCardinality { n, ope, bce } => objects(Count::AtLeast(*n), ope, bce)?,
            ObjectMaxCardinality { n, ope, bce } => objects(Count::AtMost(*n), ope, bce)?,
            ObjectExactCardinality { n, ope, bce } => objects(Count::Exactly(*n), ope, bce)?,
            DataSomeValuesFrom { dp, dr } => values(Count::AtLeast(1), dp, dr)?,
            DataAllValuesFrom { dp, dr } => values(Count::Only, dp, dr)?,
            DataHasValue { dp, l } => self.data(dp, term, &self.literal(l)),
            DataMinCardinality { n, dp, dr } => values(Count::AtLeast(*n), dp, dr)?,
            DataMaxCardinality { n, dp, dr } => values(Count::AtMost(*n), dp, dr)?,
            DataExactCardinality { n, dp, dr } => values(Count::Exactly(*n), dp, dr)?,
        })
    }

    fn range(&self, range: &DataRange, term: &str) -> String {
        match range {
            DataRange::Datatype(name) if &*name.0 == vocabulary::LITERAL => "true".to_owned(),
            DataRange::Datatype(name) => format!("{}({term})", self.name(Kind::Datatype, name)),
            DataRange::DataIntersectionOf(parts) => and(parts.iter().map(|part| self.range(part, term))),
            DataRange::DataUnionOf(parts) => or(parts.iter().map(|part| self.range(part, term))),
            DataRange::DataComplementOf(inner) => format!("~{}", self.range(inner, term)),
            DataRange::DataOneOf(members) => or(members.iter().map(|it| format!("({term} = {})", self.literal(it)))),
            DataRange::DatatypeRestriction(..) => format!("{}({term})", self.opaque(|printer| printer.range(range))),
        }
    }

    /// Each operand denies those before it.
    fn disjoint(&self, operands: &[String]) -> Option<Vec<String>> {
        let denials = |before: &[String]| and(before.iter().map(|other| format!("~{other}")));
        (1..operands.len()).map(|at| self.spend(implies(&operands[at], &denials(&operands[..at])))).collect()
    }

    /// Over the free variables `u`, `v`, `w`, and so on.
    fn axiom(&self, statement: &Statement) -> Option<Vec<String>> {
        use Component::*;
        let class = |it: &Expression| self.expression(it, "u", 1);
        let classes = |all: &[Expression]| all.iter().map(class).collect::<Option<Vec<_>>>();
        let objects = |all: &[Property]| all.iter().map(|it| self.object(it, "u", "v")).collect::<Vec<_>>();
        let data =
            |all: &[horned::DataProperty<Text>]| all.iter().map(|it| self.data(it, "u", "v")).collect::<Vec<_>>();
        let individuals = |all: &[Individual<Text>]| all.iter().map(|it| self.individual(it)).collect::<Vec<_>>();
        let equivalent = |all: Vec<String>| all.windows(2).map(|pair| pair.join(" <-> ")).collect::<Vec<_>>();
        let formula = match statement {
            SubClassOf(it) => implies(&class(&it.sub)?, &class(&it.sup)?),
            EquivalentClasses(it) => return Some(equivalent(classes(&it.0)?)),
            DisjointClasses(it) => return self.disjoint(&classes(&it.0)?),
            DisjointUnion(it) => {
                let whole = format!("{} <-> {}", class(&model::class(&it.0))?, or(classes(&it.1)?));
                return Some([vec![whole], self.disjoint(&classes(&it.1)?)?].concat());
            }
            SubObjectPropertyOf(it) => {
                let links = match &it.sub {
                    Sub::ObjectPropertyChain(links) => &links[..],
                    Sub::ObjectPropertyExpression(only) => std::slice::from_ref(only),
                };
                let path = links
                    .iter()
                    .zip(0..)
                    .map(|(link, at)| self.object(link, &variable_name(at), &variable_name(at + 1)));
                implies(&and(path), &self.object(&it.sup, "u", &variable_name(links.len())))
            }
            EquivalentObjectProperties(it) => return Some(equivalent(objects(&it.0))),
            DisjointObjectProperties(it) => return self.disjoint(&objects(&it.0)),
            InverseObjectProperties(it) => {
                let [first, second] = [&it.0, &it.1].map(|name| Property::from(name.clone()));
                format!("{} <-> {}", self.object(&first, "u", "v"), self.object(&second, "v", "u"))
            }
            ObjectPropertyDomain(it) => implies(&self.object(&it.ope, "u", "v"), &self.expression(&it.ce, "u", 2)?),
            ObjectPropertyRange(it) => implies(&self.object(&it.ope, "u", "v"), &self.expression(&it.ce, "v", 2)?),
            SubDataPropertyOf(it) => implies(&self.data(&it.sub, "u", "v"), &self.data(&it.sup, "u", "v")),
            EquivalentDataProperties(it) => return Some(equivalent(data(&it.0))),
            DisjointDataProperties(it) => return self.disjoint(&data(&it.0)),
            DataPropertyDomain(it) => implies(&self.data(&it.dp, "u", "v"), &self.expression(&it.ce, "u", 2)?),
            DataPropertyRange(it) => implies(&self.data(&it.dp, "u", "v"), &self.range(&it.dr, "v")),
            FunctionalDataProperty(it) => {
                format!("{} & {} -> v = w", self.data(&it.0, "u", "v"), self.data(&it.0, "u", "w"))
            }
            DatatypeDefinition(it) => {
                format!("{} <-> {}", self.range(&it.kind.clone().into(), "u"), self.range(&it.range, "u"))
            }
            HasKey(it) => self.key(it)?,
            SameIndividual(it) => return Some(individuals(&it.0).windows(2).map(|pair| pair.join(" = ")).collect()),
            DifferentIndividuals(it) => {
                self.room.set(self.room.get().checked_sub(it.0.len().saturating_mul(it.0.len()).saturating_mul(32))?);
                and(all_differ(&individuals(&it.0)))
            }
            ClassAssertion(it) => self.expression(&it.ce, &self.individual(&it.i), 0)?,
            ObjectPropertyAssertion(it) => self.object(&it.ope, &self.individual(&it.from), &self.individual(&it.to)),
            NegativeObjectPropertyAssertion(it) => {
                format!("~{}", self.object(&it.ope, &self.individual(&it.from), &self.individual(&it.to)))
            }
            DataPropertyAssertion(it) => self.data(&it.dp, &self.individual(&it.from), &self.literal(&it.to)),
            NegativeDataPropertyAssertion(it) => {
                format!("~{}", self.data(&it.dp, &self.individual(&it.from), &self.literal(&it.to)))
            }
            Rule(it) => self.rule(it)?,
            other => {
                let (name, property) = model::characteristic(other)?;
                let link = |from, to| self.object(property, from, to);
                match name {
                    "Functional" => format!("{} & {} -> v = w", link("u", "v"), link("u", "w")),
                    "InverseFunctional" => format!("{} & {} -> u = v", link("u", "w"), link("v", "w")),
                    "Reflexive" => link("u", "u"),
                    "Irreflexive" => format!("~{}", link("u", "u")),
                    "Symmetric" => format!("{} -> {}", link("u", "v"), link("v", "u")),
                    "Asymmetric" => format!("{} -> ~{}", link("u", "v"), link("v", "u")),
                    _ => format!("{} & {} -> {}", link("u", "v"), link("v", "w"), link("u", "w")),
                }
            }
        };
        Some(vec![formula])
    }

    fn key(&self, key: &horned::HasKey<Text>) -> Option<String> {
        let (mut premises, next) = (Vec::new(), 2 + key.vpe.len());
        for term in ["u", "v"] {
            premises.extend([format!("{NAMED}({term})"), self.expression(&key.ce, term, next)?]);
            for (property, value) in key.vpe.iter().zip((2..).map(variable_name)) {
                premises.push(match property {
                    PropertyExpression::ObjectPropertyExpression(it) => {
                        and([format!("{NAMED}({value})"), self.object(it, term, &value)])
                    }
                    PropertyExpression::DataProperty(it) => self.data(it, term, &value),
                    PropertyExpression::AnnotationProperty(it) => self.data(it, term, &value),
                });
            }
        }
        Some(implies(&and(premises), "u = v"))
    }

    fn rule(&self, rule: &horned::Rule<Text>) -> Option<String> {
        // The variables of the rule end in a prime, so that those of class expressions are apart from them.
        let (seen, named) =
            (std::cell::RefCell::new(indexmap::IndexSet::new()), std::cell::RefCell::new(indexmap::IndexSet::new()));
        let variable =
            |it: &horned::Variable<Text>| format!("{}'", variable_name(seen.borrow_mut().insert_full(it.clone()).0));
        let object = |it: &IArgument<Text>| match it {
            IArgument::Individual(it) => self.individual(it),
            IArgument::Variable(it) => {
                named.borrow_mut().insert(format!("{NAMED}({})", variable(it)));
                variable(it)
            }
        };
        let value = |it: &DArgument<Text>| match it {
            DArgument::Literal(it) => self.literal(it),
            DArgument::Variable(it) => variable(it),
        };
        let atom = |atom: &Atom<Text>| {
            Some(match atom {
                Atom::BuiltInAtom { pred, args } => {
                    let name = quote(&printable(&format!("{pred}/{}", args.len())));
                    format!("{name}({})", args.iter().map(value).collect::<Vec<_>>().join(", "))
                }
                Atom::ClassAtom { pred, arg } => self.expression(pred, &object(arg), 0)?,
                Atom::DataPropertyAtom { pred, args } => {
                    named.borrow_mut().insert(format!("{NAMED}({})", value(&args.0)));
                    self.data(pred, &value(&args.0), &value(&args.1))
                }
                Atom::DataRangeAtom { pred, arg } => self.range(pred, &value(arg)),
                Atom::DifferentIndividualsAtom(a, b) => format!("({} != {})", object(a), object(b)),
                Atom::ObjectPropertyAtom { pred, args } => self.object(pred, &object(&args.0), &object(&args.1)),
                Atom::SameIndividualAtom(a, b) => format!("({} = {})", object(a), object(b)),
            })
        };
        let [body, head] = [&rule.body, &rule.head].map(|atoms| atoms.iter().map(atom).collect::<Option<Vec<_>>>());
        Some(implies(&and(named.take().into_iter().chain(body?)), &and(head?)))
    }
}
