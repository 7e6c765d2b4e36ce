//! Descriptions in Turtle.

use super::prefixes::Prefixes;
use super::terms::{Pairs, RdfTerm, TYPE};
use super::triples::Description;
use crate::owl::model::OwlLiteral;
use crate::owl::vocabulary::SWRL;

pub fn write(descriptions: &[Description], prefixes: &Prefixes) -> String {
    let text = prefixes.0.iter().map(|(name, namespace)| format!("@prefix {name}: <{namespace}> .\n")).collect();
    let mut writer = TurtleWriter { text, prefixes };
    for (subject, pairs) in descriptions {
        writer.text.push('\n');
        match subject {
            Some(subject) => writer.term(subject),
            None => writer.text += "[]",
        }
        writer.text.push(' ');
        writer.pairs(pairs, " ;\n    ");
        writer.text += " .\n";
    }
    writer.text
}

struct TurtleWriter<'a> {
    text: String,
    prefixes: &'a Prefixes,
}

impl TurtleWriter<'_> {
    fn pairs(&mut self, pairs: &Pairs, separator: &str) {
        for (position, (predicate, object)) in pairs.iter().enumerate() {
            self.text += if position > 0 { separator } else { "" };
            if *predicate == RdfTerm::Word(TYPE) {
                self.text.push('a')
            } else {
                self.term(predicate)
            }
            self.text.push(' ');
            self.term(object);
        }
    }

    fn iri(&mut self, iri: &str) {
        let name = self.prefixes.short(iri);
        self.text += &if name.contains('\\') { name.replace('\\', "\\u005C") } else { name };
    }

    fn term(&mut self, term: &RdfTerm) {
        match term {
            RdfTerm::Iri(iri) => self.iri(iri),
            RdfTerm::Word(word) if word.starts_with("swrl:") => {
                self.iri(&word.replace("swrl:", SWRL));
            }
            RdfTerm::Word(word) => self.text += word,
            RdfTerm::Label(label) => self.text.extend(["_:", label]),
            RdfTerm::Literal(literal) => {
                // The OWL API reads `\n` as `n`, so line ends and tabs stand as they are.
                let text = literal.literal().replace('\\', "\\\\").replace('"', "\\\"").replace('\r', "\\u000D");
                let quotes = if text.contains('\n') { "\"\"\"" } else { "\"" };
                self.text.extend([quotes, &text.replace('\0', "\\u0000"), quotes]);
                match literal {
                    OwlLiteral::Simple { .. } => {}
                    OwlLiteral::Language { lang, .. } => self.text.extend(["@", lang]),
                    OwlLiteral::Datatype { datatype_iri, .. } => {
                        self.text += "^^";
                        self.iri(datatype_iri);
                    }
                }
            }
            RdfTerm::Blank(pairs) => {
                self.text += "[ ";
                self.pairs(pairs, " ; ");
                self.text += " ]";
            }
            RdfTerm::List(items) => {
                self.text += "( ";
                for item in items {
                    self.term(item);
                    self.text.push(' ');
                }
                self.text.push(')');
            }
        }
    }
}
