mod errors;
mod extensions;
mod includes;
mod meaning;

use std::path::Path;

use super::{Analysis, Contents, LoadError, Loader, Overrides, analyze};
use crate::eliminate::{Claim, Problem};
use crate::render::{Notation, Printer};
use crate::syntax::tests::describe;
use crate::syntax::{Document, Language};

/// Paths and texts. The first is the document.
struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Loader for Files<'_> {
    fn load(&self, path: &Path) -> Result<Contents, LoadError> {
        let (_, text) = self.0.iter().find(|file| Path::new(file.0) == path).ok_or(LoadError::NotFound)?;
        Ok(Document::new(Language::of_path(path), text).into())
    }
}

impl Files<'_> {
    fn analyze(&self, overrides: &Overrides) -> Analysis {
        let path = Path::new(self.0[0].0);
        analyze(self.load(path).unwrap(), Some(path), self, overrides)
    }
}

fn analysis(text: &str) -> Analysis {
    Files(&[("main.soqe", text)]).analyze(&Overrides::default())
}

fn findings(analysis: &Analysis) -> String {
    let text = |file: usize| analysis.files[file].document.rope().to_string();
    analysis.findings.iter().map(|finding| describe(&text(finding.file), &finding.diagnostic)).collect()
}

/// The findings, then each problem as the engine gets it.
fn show(analysis: &Analysis) -> String {
    let problem = |unit: &super::Unit| match unit.build() {
        Some(problem) => format!("problem {}\n{}", unit.name, show_problem(&problem)),
        None => format!("problem {} is broken\n", unit.name),
    };
    findings(analysis) + &analysis.units.iter().map(problem).collect::<String>()
}

fn show_problem(problem: &Problem) -> String {
    let (store, printer) = (&problem.store, Printer::new(&problem.store, Notation::Soqe));
    let keyword = if problem.decide_validity { "solve" } else { "eliminate" };
    let mut lines: Vec<String> = problem
        .eliminate
        .iter()
        .map(|&symbol| format!("{keyword} {}/{}", store.name(symbol), store.arity(symbol)))
        .collect();
    lines.extend(problem.definitions.iter().map(|definition| printer.definition(definition)));
    let names = |group: &Vec<_>| group.iter().map(|&symbol| printer.symbol(symbol)).collect::<Vec<_>>().join(", ");
    lines.extend(problem.distinct.iter().map(|group| format!("distinct {}", names(group))));
    lines.extend(problem.assumptions.iter().map(|&formula| format!("assume {}", printer.formula(formula))));
    lines.extend(problem.formulas.iter().map(|&formula| printer.formula(formula)));
    for claim in &problem.claims {
        match claim {
            Claim::Expect(formula) => lines.push(format!("expect {}", printer.formula(*formula))),
            Claim::Witness(all) => lines.extend(all.iter().map(|one| format!("witness {}", printer.equation(one)))),
        }
    }
    lines.iter().map(|line| format!("  {line}\n")).collect()
}
