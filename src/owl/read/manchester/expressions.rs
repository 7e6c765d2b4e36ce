//! Class expressions, data ranges and the atoms of rules. The frames of the file tell which a name belongs to.

use horned_owl::model::{Atom, DArgument, FacetRestriction, IArgument, Variable};
use horned_owl::vocab::Facet;

use super::parser::{ManchesterParser, SWRL_BUILT_INS};
use crate::owl::error::Read;
use crate::owl::model::{DataRange, EntityKind, Expression, Iri, Property, Text, class, iri};
use crate::owl::vocabulary::{LITERAL, RDF, THING, XSD};

const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "Self", "min", "max", "exactly"];

fn junction<T>(mut operands: Vec<T>, build: fn(Vec<T>) -> T) -> T {
    if operands.len() == 1 { operands.remove(0) } else { build(operands) }
}

impl ManchesterParser<'_> {
    pub fn expression(&mut self) -> Read<Expression> {
        let conjunction = |it: &mut Self| {
            Ok(junction(it.separated(&["and", "that"], Self::primary)?, Expression::ObjectIntersectionOf))
        };
        Ok(junction(self.separated(&["or"], conjunction)?, Expression::ObjectUnionOf))
    }

    fn primary(&mut self) -> Read<Expression> {
        self.nested(|it| {
            if it.eat("not") {
                Ok(Expression::ObjectComplementOf(it.primary()?.into()))
            } else if it.eat("(") {
                it.closed(")", Self::expression)
            } else if it.eat("{") {
                it.closed("}", |it| it.separated(&[","], Self::individual)).map(Expression::ObjectOneOf)
            } else if it.peek() != "inverse" && !it.is_at_name() {
                it.expected("a class expression")
            } else if it.ahead(|it| it.peek() == "inverse" || it.property().is_ok() && it.restriction_word().is_some())
            {
                it.restriction()
            } else {
                it.name()
            }
        })
    }

    fn closed<T>(&mut self, sign: &str, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let inner = read(self)?;
        self.expect(sign).map(|()| inner)
    }

    pub fn property(&mut self) -> Read<Property> {
        if self.peek() != "inverse" {
            return self.name();
        }
        self.eat("inverse");
        let name = if self.eat("(") { self.closed(")", Self::name)? } else { self.name()? };
        Ok(Property::InverseObjectProperty(name))
    }

    fn restriction_word(&mut self) -> Option<&'static str> {
        RESTRICTIONS.into_iter().find(|word| self.eat(word))
    }

    /// Whether a literal or a datatype comes next, brackets aside.
    fn is_at_data(&mut self) -> bool {
        self.ahead(|it| {
            while it.eat("(") || it.eat("{") || it.eat("not") {}
            it.is_at_literal() || it.is_at(EntityKind::Datatype)
        })
    }

    fn restriction(&mut self) -> Read<Expression> {
        let (is_data, is_object) = (self.is_at(EntityKind::DataProperty), self.is_at(EntityKind::ObjectProperty));
        let ope = self.property()?;
        let Some(word) = self.restriction_word() else { return self.expected("`some`, `only` or the like") };
        let (is_counting, mut n) = (matches!(word, "min" | "max" | "exactly"), 0);
        if is_counting {
            n = self.peek().parse().or_else(|_| self.expected("a cardinality"))?;
            self.advance(self.peek().len());
        }
        let has_filler = !is_counting || self.is_at_name() || matches!(self.peek(), "(" | "{" | "not" | "inverse");
        let is_data = if is_data == is_object { has_filler && word != "Self" && self.is_at_data() } else { is_data };
        if let Some(dp) = ope.as_property().filter(|_| is_data && word != "Self").map(|name| name.0.clone().into()) {
            if word == "value" {
                return Ok(Expression::DataHasValue { dp, l: self.literal()? });
            }
            let dr = if has_filler { self.primary_range()? } else { DataRange::Datatype(iri(LITERAL).into()) };
            return Ok(match word {
                "some" => Expression::DataSomeValuesFrom { dp, dr },
                "only" => Expression::DataAllValuesFrom { dp, dr },
                "min" => Expression::DataMinCardinality { n, dp, dr },
                "max" => Expression::DataMaxCardinality { n, dp, dr },
                _ => Expression::DataExactCardinality { n, dp, dr },
            });
        }
        let mut filler = || if has_filler { self.primary() } else { Ok(class(&iri(THING))) }.map(Box::new);
        Ok(match word {
            "some" => Expression::ObjectSomeValuesFrom { ope, bce: filler()? },
            "only" => Expression::ObjectAllValuesFrom { ope, bce: filler()? },
            "min" => Expression::ObjectMinCardinality { n, ope, bce: filler()? },
            "max" => Expression::ObjectMaxCardinality { n, ope, bce: filler()? },
            "exactly" => Expression::ObjectExactCardinality { n, ope, bce: filler()? },
            "value" => Expression::ObjectHasValue { ope, i: self.individual()? },
            _ => Expression::ObjectHasSelf(ope),
        })
    }

    pub fn range(&mut self) -> Read<DataRange> {
        let conjunction =
            |it: &mut Self| Ok(junction(it.separated(&["and"], Self::primary_range)?, DataRange::DataIntersectionOf));
        Ok(junction(self.separated(&["or"], conjunction)?, DataRange::DataUnionOf))
    }

    fn primary_range(&mut self) -> Read<DataRange> {
        self.nested(|it| {
            if it.eat("not") {
                return Ok(DataRange::DataComplementOf(it.primary_range()?.into()));
            } else if it.eat("(") {
                return it.closed(")", Self::range);
            } else if it.eat("{") {
                return it.closed("}", |it| it.separated(&[","], Self::literal)).map(DataRange::DataOneOf);
            }
            let datatype = it.name()?;
            if !it.eat("[") {
                return Ok(DataRange::Datatype(datatype));
            }
            Ok(DataRange::DatatypeRestriction(datatype, it.closed("]", |it| it.separated(&[","], Self::facet))?))
        })
    }

    fn facet(&mut self) -> Read<FacetRestriction<Text>> {
        let signs = [
            (">=", Facet::MinInclusive),
            ("<=", Facet::MaxInclusive),
            (">", Facet::MinExclusive),
            ("<", Facet::MaxExclusive),
        ];
        if let Some((_, f)) = signs.into_iter().find(|(sign, _)| self.eat_sign(sign)) {
            return Ok(FacetRestriction { f, l: self.literal()? });
        }
        let word = self.peek();
        let facet = [XSD, RDF].iter().find_map(|namespace| format!("{namespace}{word}").parse().ok());
        let Some(f) = facet else { return self.expected("a facet") };
        self.advance(word.len());
        Ok(FacetRestriction { f, l: self.literal()? })
    }

    pub fn atom(&mut self) -> Read<Atom<Text>> {
        let pair = |it: &mut Self| -> Read<_> {
            it.expect("(")?;
            Ok((it.closed(",", Self::object)?, it.closed(")", Self::object)?))
        };
        let values =
            |it: &mut Self| it.expect("(").and_then(|()| it.closed(")", |it| it.separated(&[","], Self::value)));
        let is_built_in = self.ahead(Self::name::<Iri>).is_ok_and(|name| name.starts_with(SWRL_BUILT_INS));
        let is_binary = self.ahead(|it| it.property().is_ok() && it.eat("(") && it.object().is_ok() && it.eat(","));
        Ok(if self.eat("SameAs") {
            pair(self).map(|(a, b)| Atom::SameIndividualAtom(a, b))?
        } else if self.eat("DifferentFrom") {
            pair(self).map(|(a, b)| Atom::DifferentIndividualsAtom(a, b))?
        } else if is_binary && self.is_at(EntityKind::DataProperty) {
            let pred = self.name()?;
            self.expect("(")?;
            Atom::DataPropertyAtom { pred, args: (self.closed(",", Self::value)?, self.closed(")", Self::value)?) }
        } else if is_binary && (self.is_at(EntityKind::ObjectProperty) || self.peek() == "inverse") {
            Atom::ObjectPropertyAtom { pred: self.property()?, args: pair(self)? }
        } else if is_built_in || is_binary {
            Atom::BuiltInAtom { pred: self.name()?, args: values(self)? }
        } else if self.is_at_data() {
            let pred = self.primary_range()?;
            self.expect("(")?;
            Atom::DataRangeAtom { pred, arg: self.closed(")", Self::value)? }
        } else {
            let pred = self.primary()?;
            self.expect("(")?;
            Atom::ClassAtom { pred, arg: self.closed(")", Self::object)? }
        })
    }

    fn variable(&mut self) -> Read<Variable<Text>> {
        self.expect("?")?;
        let word = self.peek();
        if word.contains([':', '<']) || !word.starts_with(char::is_alphanumeric) {
            return self.name();
        }
        self.advance(word.len());
        Ok(iri(&format!("urn:swrl:var#{word}")).into())
    }

    fn object(&mut self) -> Read<IArgument<Text>> {
        if self.peek().starts_with('?') { self.variable().map(Into::into) } else { self.individual().map(Into::into) }
    }

    fn value(&mut self) -> Read<DArgument<Text>> {
        if self.is_at_literal() {
            self.literal().map(DArgument::Literal)
        } else {
            self.variable().map(DArgument::Variable)
        }
    }
}
