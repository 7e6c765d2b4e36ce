//! DIMACS and QDIMACS: clauses as a problem of synthesis, as formulas, and with their circuit.

mod parse;

pub(super) use parse::{Likeness, likeness};

use crate::circuit::aiger::Aiger;
use crate::circuit::{Circuit, Specification, Wire};
use crate::logic::{Formula, Node, SymbolKind};
use crate::problem::{LoadError, Meter, Overrides, Stopped, Translation};
use crate::syntax::{Span, SpanDiagnostic, code};
use parse::{Cnf, Unparsed};

/// Variables are renumbered densely, so a large number costs nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dimacs {
    pub specification: Specification,
    /// The file's number for each of the specification's variables, in ascending order.
    numbers: Vec<u32>,
    /// The place of each clause.
    spans: Vec<Span>,
}

/// The clauses, unless the text has an error, and all that there is to say about it. `guess` is the offset of a
/// character that was not in UTF-8.
pub fn read(
    text: &str,
    guess: Option<usize>,
    overrides: &Overrides,
    meter: &Meter,
) -> Result<(Option<Dimacs>, Vec<SpanDiagnostic>), LoadError> {
    let mut cnf = match parse::parse(text, meter) {
        Ok(cnf) => cnf,
        Err(Unparsed::Error(error)) => return Ok((None, vec![error])),
        Err(Unparsed::Stopped) => return Err(LoadError::Stopped),
    };
    let mut diagnostics = std::mem::take(&mut cnf.warnings);
    diagnostics.extend(guess.map(|at| SpanDiagnostic::warning("dimacs", Span::at(at), "this comment is not in UTF-8")));
    let is_overridden = !overrides.eliminate.is_empty() || overrides.keep.is_some();
    diagnostics.extend(free_variables(&cnf).filter(|_| !is_overridden));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let mut dimacs = Dimacs::of(cnf, meter)?;
    if is_overridden {
        dimacs.choose_outputs(overrides).map_err(LoadError::Usage)?;
    }
    Ok((Some(dimacs), diagnostics))
}

/// The note for variables that QDIMACS would take as outermost existential ones.
fn free_variables(cnf: &Cnf) -> Option<SpanDiagnostic> {
    let literals =
        cnf.clauses.iter().zip(&cnf.spans).flat_map(|(clause, span)| clause.iter().map(move |it| (it, span)));
    let (literal, &span) =
        literals.filter(|_| cnf.has_prefix).find(|(literal, _)| !cnf.bound.contains_key(&literal.unsigned_abs()))?;
    let message = format!(
        "variable {} is in no quantifier line. Free variables are inputs here, so the result is a condition on them; \
         by the QDIMACS standard, the file is true if some value of them makes the result valid",
        literal.unsigned_abs()
    );
    Some(SpanDiagnostic::note("free-variable", span, message))
}

impl Dimacs {
    fn of(Cnf { clauses, spans, bound, outputs, .. }: Cnf, meter: &Meter) -> Result<Self, Stopped> {
        let mut numbers: Vec<u32> =
            clauses.iter().flatten().map(|it| it.unsigned_abs()).chain(bound.into_keys()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let wire = |&literal: &i32| {
            Wire::of(numbers.partition_point(|&n| n <= literal.unsigned_abs())).negated_if(literal < 0)
        };
        let clauses = clauses.into_iter().map(|clause| meter.step().map(|()| clause.iter().map(wire).collect()));
        let specification = Specification {
            variables: numbers.len(),
            outputs: outputs.iter().map(|output| wire(output).node()).collect(),
            clauses: clauses.collect::<Result<_, _>>()?,
        };
        Ok(Self { specification, numbers, spans })
    }

    fn choose_outputs(&mut self, Overrides { eliminate, keep, .. }: &Overrides) -> Result<(), String> {
        let (numbers, mut is_named) = (&self.numbers, vec![false; self.numbers.len()]);
        for name in keep.as_ref().unwrap_or(eliminate) {
            let (first, last) = name.split_once('-').unwrap_or((name, name));
            let [Ok(first), Ok(last)] = [first, last].map(|end| end.trim().trim_start_matches('p').parse::<u32>())
            else {
                return Err(format!("{} is no variable of a DIMACS file: write numbers, as in `3,7-9`", code(name)));
            };
            let named =
                numbers.partition_point(|&number| number < first)..numbers.partition_point(|&number| number <= last);
            if named.is_empty() {
                return Err(format!("{} names no variable that occurs in the file", code(name)));
            }
            is_named[named].fill(true);
        }
        let is_output = |&variable: &usize| is_named[variable - 1] != keep.is_some();
        self.specification.outputs = (1..=is_named.len()).filter(is_output).collect();
        Ok(())
    }

    /// The same problem as formulas, in which variable 7 is `p7`.
    pub(super) fn translation(self, meter: &Meter) -> Result<Translation, Stopped> {
        let mut it = Translation { spans: self.spans, ..Translation::default() };
        let mut symbols = vec![None; self.numbers.len()];
        let mut symbol = |it: &mut Translation, variable: usize| {
            let name = || format!("p{}", self.numbers[variable - 1]);
            *symbols[variable - 1].get_or_insert_with(|| it.store.add_symbol(name(), 0, SymbolKind::Predicate))
        };
        for clause in self.specification.clauses {
            meter.step().and_then(|()| meter.hold(it.store.bytes()))?;
            let literal = |wire: Wire| {
                let symbol = symbol(&mut it, wire.node());
                let atom = it.store.atom(symbol, &[]);
                if wire.is_negated() { it.store.formula(Node::Not(atom)) } else { atom }
            };
            let literals: Vec<Formula> = clause.into_iter().map(literal).collect();
            it.formulas.push(it.store.formula(Node::Or(&literals)));
        }
        it.eliminate = self.specification.outputs.iter().map(|&output| symbol(&mut it, output)).collect();
        Ok(it)
    }

    /// The circuit, with the file's numbers as names.
    pub fn aiger(&self, circuit: &Circuit) -> Aiger {
        Aiger::of_circuit(circuit, &self.specification, |variable| self.numbers[variable - 1].to_string())
    }
}
