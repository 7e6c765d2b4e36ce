//! Class expressions, data ranges, lists and the atoms of rules, from the blank nodes that stand for them.

use std::cell::Cell;

use horned_owl::model::{
    self as horned, AnonymousIndividual, Atom, DArgument, FacetRestriction, IArgument, Individual, Variable,
};
use horned_owl::vocab::Facet;

use super::graph::{RdfGraph, RdfNode};
use super::kinds::EntityKinds;
use crate::owl::error::{Flaw, Read, too_deep};
use crate::owl::model::{DataRange, EntityKind, Expression, Iri, OwlLiteral, Property, Text, class, iri};
use crate::owl::vocabulary::{LITERAL, THING};
use crate::syntax::{MAX_DEPTH, code};

/// Blank nodes may be shared. Written out, they may be this many times the triples, and so many more.
const EXPANSION: (usize, usize) = (16, 100_000);

pub struct GraphReader<'a> {
    pub graph: &'a RdfGraph,
    pub kinds: EntityKinds<'a>,
    /// The place of the axiom that is being read.
    pub at: Cell<usize>,
    depth: Cell<usize>,
    room: Cell<usize>,
}

impl<'a> GraphReader<'a> {
    pub fn new(graph: &'a RdfGraph, kinds: EntityKinds<'a>) -> Self {
        let room = Cell::new(EXPANSION.0 * graph.triples.len() + EXPANSION.1);
        Self { graph, kinds, at: Cell::new(0), depth: Cell::new(0), room }
    }

    pub fn expected<T>(&self, what: &str, node: RdfNode) -> Read<T> {
        let first = self.graph.about(node).next().filter(|_| self.graph.is_blank(node));
        let found = match (self.graph.iri(node), self.graph.literal(node)) {
            (Some(iri), _) => code(iri),
            (_, Some(literal)) => format!("the literal {}", code(literal.literal())),
            _ => "a blank node that is none".to_owned(),
        };
        Err(Flaw::new(first.map_or(self.at.get(), |triple| triple.at), format!("expected {what}, but found {found}")))
    }

    fn spend(&self) -> Read<()> {
        let message = "blank nodes form a cycle, or are shared past the limit of 16 times the size of the file";
        self.room.set(self.room.get().checked_sub(1).ok_or_else(|| Flaw::new(self.at.get(), message))?);
        Ok(())
    }

    pub fn nested<T>(&self, read: impl FnOnce() -> Read<T>) -> Read<T> {
        if self.depth.get() >= MAX_DEPTH {
            return Err(too_deep(self.at.get()));
        }
        self.spend()?;
        self.depth.set(self.depth.get() + 1);
        let result = read();
        self.depth.set(self.depth.get() - 1);
        result
    }

    pub fn part(&self, node: RdfNode, predicate: &str) -> Read<RdfNode> {
        self.graph.take(node, predicate).map_or_else(|| self.expected(&format!("a node with {predicate}"), node), Ok)
    }

    pub fn name<T: From<Iri>>(&self, node: RdfNode) -> Read<T> {
        self.graph.iri(node).map_or_else(|| self.expected("an IRI", node), |iri| Ok(iri.clone().into()))
    }

    pub fn literal(&self, node: RdfNode) -> Read<OwlLiteral> {
        self.graph.literal(node).cloned().map_or_else(|| self.expected("a literal", node), Ok)
    }

    pub fn anonymous(&self, node: RdfNode) -> AnonymousIndividual<Text> {
        AnonymousIndividual(node.index().to_string().into())
    }

    pub fn individual(&self, node: RdfNode) -> Read<Individual<Text>> {
        if self.graph.is_blank(node) { Ok(self.anonymous(node).into()) } else { self.name(node) }
    }

    pub fn property(&self, node: RdfNode) -> Read<Property> {
        if self.graph.is_blank(node) {
            Ok(Property::InverseObjectProperty(self.name(self.part(node, "owl:inverseOf")?)?))
        } else {
            self.name(node)
        }
    }

    pub fn list<T>(&self, mut cell: RdfNode, read: impl Fn(RdfNode) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while self.graph.word(cell) != "rdf:nil" {
            self.spend()?;
            items.push(read(self.part(cell, "rdf:first")?)?);
            cell = self.part(cell, "rdf:rest")?;
        }
        Ok(items)
    }

    /// A list that is not empty.
    pub fn members<T>(&self, cell: RdfNode, read: impl Fn(RdfNode) -> Read<T>) -> Read<Vec<T>> {
        let items = self.list(cell, read)?;
        if items.is_empty() { self.expected("a list with members", cell) } else { Ok(items) }
    }

    pub fn expression(&self, node: RdfNode) -> Read<Expression> {
        match self.graph.iri(node) {
            Some(iri) => Ok(class(iri)),
            None => self.nested(|| self.constructed(node)),
        }
    }

    fn constructed(&self, node: RdfNode) -> Read<Expression> {
        if self.graph.peek(node, "owl:onProperty").is_some() {
            return self.restriction(node);
        }
        for word in ["owl:intersectionOf", "owl:unionOf", "owl:complementOf", "owl:oneOf"] {
            if let Some(operand) = self.graph.take(node, word) {
                return self.boolean(word, operand);
            }
        }
        self.expected("a class expression", node)
    }

    pub fn boolean(&self, word: &str, operand: RdfNode) -> Read<Expression> {
        let operands = || self.list(operand, |node| self.expression(node));
        Ok(match word {
            "owl:complementOf" => Expression::ObjectComplementOf(self.expression(operand)?.into()),
            "owl:intersectionOf" if self.graph.word(operand) == "rdf:nil" => class(&iri(THING)),
            _ if self.graph.word(operand) == "rdf:nil" => class(&iri(crate::owl::vocabulary::NOTHING)),
            "owl:intersectionOf" => Expression::ObjectIntersectionOf(operands()?),
            "owl:unionOf" => Expression::ObjectUnionOf(operands()?),
            _ => Expression::ObjectOneOf(self.list(operand, |node| self.individual(node))?),
        })
    }

    pub fn restriction(&self, node: RdfNode) -> Read<Expression> {
        const WORDS: [&str; 10] = [
            "owl:someValuesFrom",
            "owl:allValuesFrom",
            "owl:hasValue",
            "owl:hasSelf",
            "owl:minCardinality",
            "owl:maxCardinality",
            "owl:cardinality",
            "owl:minQualifiedCardinality",
            "owl:maxQualifiedCardinality",
            "owl:qualifiedCardinality",
        ];
        let on = self.part(node, "owl:onProperty")?;
        let Some((word, value)) = WORDS.into_iter().find_map(|word| Some((word, self.graph.take(node, word)?))) else {
            return self.expected("a restriction with a filler or a cardinality", node);
        };
        let number =
            || self.literal(value)?.literal().trim().parse().or_else(|_| self.expected("a cardinality", value));
        let filler = self.graph.take(node, "owl:onClass").or_else(|| self.graph.take(node, "owl:onDataRange"));
        if self.kinds.has_data_filler(node) || self.kinds.property(on) == Some(EntityKind::DataProperty) {
            let dp = self.name(on)?;
            let range = || filler.map_or_else(|| Ok(DataRange::Datatype(iri(LITERAL).into())), |it| self.range(it));
            return Ok(match &word[4..7] {
                "som" => Expression::DataSomeValuesFrom { dp, dr: self.range(value)? },
                "all" => Expression::DataAllValuesFrom { dp, dr: self.range(value)? },
                "has" => Expression::DataHasValue { dp, l: self.literal(value)? },
                "min" => Expression::DataMinCardinality { n: number()?, dp, dr: range()? },
                "max" => Expression::DataMaxCardinality { n: number()?, dp, dr: range()? },
                _ => Expression::DataExactCardinality { n: number()?, dp, dr: range()? },
            });
        }
        let ope = self.property(on)?;
        let counted = || filler.map_or_else(|| Ok(class(&iri(THING))), |it| self.expression(it)).map(Box::new);
        Ok(match &word[4..7] {
            "som" => Expression::ObjectSomeValuesFrom { ope, bce: self.expression(value)?.into() },
            "all" => Expression::ObjectAllValuesFrom { ope, bce: self.expression(value)?.into() },
            "has" if word == "owl:hasSelf" => Expression::ObjectHasSelf(ope),
            "has" => Expression::ObjectHasValue { ope, i: self.individual(value)? },
            "min" => Expression::ObjectMinCardinality { n: number()?, ope, bce: counted()? },
            "max" => Expression::ObjectMaxCardinality { n: number()?, ope, bce: counted()? },
            _ => Expression::ObjectExactCardinality { n: number()?, ope, bce: counted()? },
        })
    }

    pub fn range(&self, node: RdfNode) -> Read<DataRange> {
        match self.graph.iri(node) {
            Some(iri) => Ok(DataRange::Datatype(iri.clone().into())),
            None => self.nested(|| self.constructed_range(node)),
        }
    }

    pub fn constructed_range(&self, node: RdfNode) -> Read<DataRange> {
        let (part, ranges) = (|word| self.graph.take(node, word), |list| self.members(list, |it| self.range(it)));
        Ok(if let Some(list) = part("owl:intersectionOf") {
            DataRange::DataIntersectionOf(ranges(list)?)
        } else if let Some(list) = part("owl:unionOf") {
            DataRange::DataUnionOf(ranges(list)?)
        } else if let Some(inner) = part("owl:datatypeComplementOf").or_else(|| part("owl:complementOf")) {
            DataRange::DataComplementOf(self.range(inner)?.into())
        } else if let Some(list) = part("owl:oneOf") {
            DataRange::DataOneOf(self.members(list, |it| self.literal(it))?)
        } else if let Some(datatype) = part("owl:onDatatype") {
            let facets = self.members(self.part(node, "owl:withRestrictions")?, |it| self.facet(it))?;
            DataRange::DatatypeRestriction(self.name(datatype)?, facets)
        } else {
            return self.expected("a data range", node);
        })
    }

    fn facet(&self, node: RdfNode) -> Read<FacetRestriction<Text>> {
        for triple in self.graph.about(node) {
            if let Some(f) = self.graph.iri(triple.predicate).and_then(|iri| iri.parse::<Facet>().ok()) {
                triple.is_used.set(true);
                return Ok(FacetRestriction { f, l: self.literal(triple.object)? });
            }
        }
        self.expected("a facet of OWL 2", node)
    }

    pub fn key(&self, node: RdfNode) -> Read<horned::PropertyExpression<Text>> {
        Ok(match self.kinds.property(node) {
            Some(EntityKind::DataProperty) => horned::PropertyExpression::DataProperty(self.name(node)?),
            _ => self.property(node)?.into(),
        })
    }

    pub fn atom(&self, node: RdfNode) -> Read<Atom<Text>> {
        let part = |word| self.part(node, word);
        let variable = |it| self.graph.has_type(it, "swrl:Variable").then(|| self.name::<Variable<Text>>(it));
        let object = |word| {
            let it = part(word)?;
            variable(it).map_or_else(|| self.individual(it).map(IArgument::Individual), |it| Ok(it?.into()))
        };
        let value = |it| match self.graph.literal(it) {
            Some(literal) => Ok(DArgument::Literal(literal.clone())),
            None => variable(it).unwrap_or_else(|| self.expected("a variable", it)).map(DArgument::Variable),
        };
        let (first, second) = ("swrl:argument1", "swrl:argument2");
        Ok(match self.graph.word(part("rdf:type")?) {
            "swrl:ClassAtom" => {
                Atom::ClassAtom { pred: self.expression(part("swrl:classPredicate")?)?, arg: object(first)? }
            }
            "swrl:DataRangeAtom" => {
                Atom::DataRangeAtom { pred: self.range(part("swrl:dataRange")?)?, arg: value(part(first)?)? }
            }
            "swrl:IndividualPropertyAtom" => Atom::ObjectPropertyAtom {
                pred: self.property(part("swrl:propertyPredicate")?)?,
                args: (object(first)?, object(second)?),
            },
            "swrl:DatavaluedPropertyAtom" => Atom::DataPropertyAtom {
                pred: self.name(part("swrl:propertyPredicate")?)?,
                args: (value(part(first)?)?, value(part(second)?)?),
            },
            "swrl:BuiltinAtom" => Atom::BuiltInAtom {
                pred: self.name(part("swrl:builtin")?)?,
                args: self.list(part("swrl:arguments")?, value)?,
            },
            "swrl:SameIndividualAtom" => Atom::SameIndividualAtom(object(first)?, object(second)?),
            "swrl:DifferentIndividualsAtom" => Atom::DifferentIndividualsAtom(object(first)?, object(second)?),
            _ => return self.expected("an atom of a rule", node),
        })
    }
}
