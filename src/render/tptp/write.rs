//! The lines of a sheet as TPTP statements.

use super::names::{Spellings, UsedNames};
use super::sheet::{Prefix, Sheet, SheetLine};
use super::thf;
use super::words::comment;
use crate::logic::{Equation, Formula, Store, Symbol};
use crate::render::{Allowance, Notation, Printer};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// FOF for a prover.
    Obligations,
    /// FOF to be a theory again.
    Axioms,
    Thf,
}

/// The text of a sheet. Its obligations are added to the file's, unless the allowance runs out.
pub fn sheet(
    sheet: &Sheet<'_>,
    form: Dialect,
    names: &mut UsedNames,
    obligations: &mut Vec<String>,
    allowance: Option<&Allowance>,
) -> String {
    let spellings = names.spell(sheet, form != Dialect::Axioms);
    let printer = Printer::new(&sheet.store, Notation::Tptp).with_spellings(spellings.of.clone()).within(allowance);
    let mut writer = SheetWriter {
        store: &sheet.store,
        is_thf: form == Dialect::Thf,
        spellings,
        printer,
        allowance,
        names,
        out: String::new(),
    };
    let heading = sheet.lines.iter().take_while(|line| matches!(line, SheetLine::Comment(_))).count();
    sheet.lines[..heading].iter().for_each(|line| writer.line(line));
    writer.signature();
    sheet.lines[heading..].iter().for_each(|line| writer.line(line));
    let in_brackets = |&obligation: &Formula| writer.conjuncts(&Prefix::default(), &[obligation]);
    let own: Vec<String> = sheet.obligations.iter().map(in_brackets).collect();
    if allowance.is_none_or(|allowance| allowance.reached().is_none()) {
        obligations.extend(own);
    }
    writer.out
}

struct SheetWriter<'a> {
    store: &'a Store,
    is_thf: bool,
    spellings: Spellings,
    printer: Printer<'a>,
    allowance: Option<&'a Allowance>,
    names: &'a mut UsedNames,
    out: String,
}

impl SheetWriter<'_> {
    fn statement(&mut self, stem: &str, role: &str, formula: &str) {
        let form = if self.is_thf { "thf" } else { "fof" };
        self.out += &format!("{form}({}, {role}, {formula}).\n", self.names.formulas.fresh(stem));
    }

    /// Says which symbols have new names, and in THF declares all.
    fn signature(&mut self) {
        let change = |&symbol: &Symbol| {
            let own = Notation::Soqe.symbol(self.store.name(symbol), self.store.arity(symbol));
            let own: String =
                own.chars().flat_map(|c| if c.is_ascii() { vec![c] } else { c.escape_unicode().collect() }).collect();
            format!("{} for {own}", self.spellings.of[&symbol])
        };
        let changes: Vec<String> = self.spellings.changed.iter().map(change).collect();
        if !changes.is_empty() {
            self.out += &comment(&format!("Written here: {}.", changes.join(", ")));
        }
        for symbol in
            std::mem::take(&mut self.spellings.declared).into_iter().filter(|_| self.is_thf).collect::<Vec<_>>()
        {
            let typing = format!("{}: {}", self.spellings.of[&symbol], thf::type_of(self.store, symbol));
            self.statement("declaration", "type", &typing);
        }
    }

    fn line(&mut self, line: &SheetLine) {
        match line {
            SheetLine::Comment(text) => self.out += &comment(text),
            SheetLine::Listing(meaning, symbols) => {
                let names: Vec<&str> = symbols.iter().map(|symbol| self.spellings.of[symbol].as_str()).collect();
                self.out += &comment(&format!("{meaning}: {}.", names.join(", ")));
            }
            SheetLine::Definition(stem, equation) => self.statement(stem, "definition", &self.equation(equation)),
            SheetLine::Proposition(symbol, prefix, conjuncts) => {
                let definition = format!("{} <=> {}", self.spellings.of[symbol], self.conjuncts(prefix, conjuncts));
                self.statement(self.store.name(*symbol), "definition", &definition);
            }
            SheetLine::Statement(stem, role, formula) => {
                let text = if self.is_thf { self.thf().formula(*formula) } else { self.printer.formula(*formula) };
                self.statement(stem, role, &text);
            }
        }
    }

    fn thf(&self) -> thf::ThfWriter<'_> {
        thf::ThfWriter::new(self.store, &self.spellings.of, self.allowance)
    }

    fn equation(&self, equation: &Equation) -> String {
        let name = &self.spellings.of[&equation.predicate];
        let (variables, body) = if self.is_thf {
            let mut thf = self.thf();
            (equation.variables.iter().map(|&var| thf.bind(var)).collect(), thf.formula(equation.body))
        } else {
            let written = self.printer.witness(equation);
            (written.variables, format!("({})", written.formula))
        };
        match (&variables[..], self.is_thf) {
            ([], _) => format!("({name} <=> {body})"),
            (_, false) => format!("! [{0}] : ({name}({0}) <=> {body})", variables.join(", ")),
            (_, true) => {
                format!("! [{}: $i] : (({name} @ {}) <=> {body})", variables.join(": $i, "), variables.join(" @ "))
            }
        }
    }

    /// A conjunction that can stand beside any connective, one conjunct a line.
    fn conjuncts(&self, prefix: &Prefix, conjuncts: &[Formula]) -> String {
        let mut thf = self.thf();
        let binders: Vec<String> = prefix.symbols.iter().map(|&symbol| thf.bind_symbol(symbol)).collect();
        let part =
            |&part: &Formula| if self.is_thf { thf.formula(part) } else { format!("({})", self.printer.formula(part)) };
        let mut parts: Vec<String> = conjuncts.iter().map(part).collect();
        let body = match parts.len() {
            0 | 1 => parts.pop().unwrap_or_else(|| "$true".to_owned()),
            _ => format!("(\n    {})", parts.join("\n  & ")),
        };
        match binders[..] {
            [] => body,
            _ => format!("({} [{}] : {body})", if prefix.universal { '!' } else { '?' }, binders.join(", ")),
        }
    }
}
