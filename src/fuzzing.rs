//! What must hold for every input. The fuzz targets and a seeded test feed these; a violation panics.

use crate::circuit;
use crate::formats::{self, Disk, InputFormat, Recognised};
use crate::logic::{Budget, Cancel};
use crate::problem::{Analysis, Meter, NoFiles, Overrides, Unit, analyze};
use crate::render::{Notation, Printer};
use crate::syntax::{Document, Language, Span, format};

fn analysis(document: &Document) -> Analysis {
    analyze(document, None, &NoFiles, &Overrides::default())
}

/// Reads bytes as a .soqe file.
pub fn soqe(bytes: &[u8]) {
    read(Language::Soqe, bytes);
}

/// Reads bytes as a TPTP file.
pub fn tptp(bytes: &[u8]) {
    read(Language::Tptp, bytes);
}

fn open(bytes: &[u8], format: Option<InputFormat>) -> Option<Recognised> {
    let meter = Meter::new(None, Some(64), Cancel::new());
    formats::open(bytes.to_vec(), None, format, &meter).ok().map(|opened| opened.text)
}

/// Reads bytes as a file of any format, compressed or not. Its findings lie in its text, and its problems are built.
pub fn any_file(bytes: &[u8]) {
    let disk = Disk { meter: Meter::new(None, Some(64), Cancel::new()), is_barred: true, ..Disk::default() };
    let Some(Ok(contents)) = open(bytes, None).map(|text| disk.contents(text, None, &mut Overrides::default())) else {
        return;
    };
    let (text, analysis) =
        (contents.document.rope().to_string(), analyze(contents, None, &disk, &Overrides::default()));
    assert!(analysis.findings.iter().all(|finding| text.get(finding.diagnostic.span.range()).is_some()));
    for unit in &analysis.units {
        assert_eq!(unit.build().map(|it| it.formulas.len()), unit.error.is_none().then(|| unit.formula_places().len()));
    }
}

/// Reads bytes as a DIMACS file. What is read has a circuit that passes its check, unless the work runs out.
pub fn dimacs(bytes: &[u8]) {
    let Some(Recognised::Dimacs(text, guess)) = open(bytes, Some(InputFormat::Dimacs)) else { return };
    let (clauses, found) = formats::dimacs::read(&text, guess, &Overrides::default(), &Meter::default()).unwrap();
    assert!(found.iter().all(|it| text.get(it.span.range()).is_some()), "{found:?}");
    assert_eq!(clauses.is_none(), found.iter().any(|it| it.is_error()));
    let Some(clauses) = clauses else { return };
    let budget = Budget::new(None, usize::MAX, Cancel::new());
    if let Ok(Some(circuit)) = budget.within(1 << 22, || circuit::synthesise(&clauses.specification, &budget)) {
        let aiger = clauses.aiger(&circuit.expect("the check passes"));
        assert!(aiger.ascii().starts_with(b"aag ") && aiger.binary().starts_with(b"aig "));
    }
}

/// Reads bytes as an ontology in any syntax. What is read can be written and translated, and reads back as it was.
#[cfg(feature = "owl")]
pub fn ontology(bytes: &[u8]) {
    use crate::owl::{Imports, Syntax, parse, translation, write};
    let read = |text: &str| parse(text, None, Imports::Ignore, &Meter::default());
    let Some(Recognised::Ontology(text)) = open(bytes, Some(InputFormat::Ontology)) else { return };
    let Ok(loaded) = read(&text) else { return };
    for syntax in [Syntax::RdfXml, Syntax::Turtle, Syntax::OwlXml, Syntax::Functional, Syntax::Manchester] {
        let Ok(text) = write(&loaded.ontology, syntax, &mut Vec::new()) else { continue };
        let again = read(&text);
        if syntax == Syntax::Functional {
            let again = again.unwrap_or_else(|error| panic!("{error} in {text}")).ontology;
            assert_eq!(again.axioms.len(), loaded.ontology.axioms.len(), "{text}");
        }
    }
    if let Ok(it) = translation(&loaded.ontology, &Meter::new(None, Some(64), Cancel::new())) {
        assert!(it.formulas.iter().all(|&formula| it.store.free_variables(formula).is_empty()));
        let names: std::collections::BTreeSet<_> =
            it.store.symbols().skip(1).map(|symbol| it.store.name(symbol)).collect();
        assert_eq!(names.len() + 1, it.store.symbols().len(), "no two symbols have one name");
    }
}

fn read(language: Language, bytes: &[u8]) {
    let Some(Recognised::Statements(document)) = open(bytes, Some(InputFormat::Statements(language))) else { return };
    let tiles: String = document.statements().map(|placed| placed.text(placed.extent())).collect();
    assert_eq!(*document.rope(), tiles, "the statements tile the text");
    let analysis = analysis(&document);
    for diagnostic in analysis.findings.iter().map(|finding| &finding.diagnostic) {
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
        assert!(edits.chain([diagnostic.span]).all(|span| tiles.get(span.range()).is_some()), "{diagnostic:?}");
    }
    for unit in &analysis.units {
        let Some(problem) = unit.build() else { continue };
        assert_eq!(problem.formulas.len(), unit.formula_places().len());
        assert_eq!(problem.claims.len(), unit.claim_places().len());
        assert!(problem.formulas.iter().all(|&formula| problem.store.free_variables(formula).is_empty()));
    }
    formatting_keeps_meaning(&document, &analysis);
    edits_equal_a_fresh_parse(document, bytes);
}

fn formatting_keeps_meaning(document: &Document, before: &Analysis) {
    let formatted = Document::new(document.language(), &format(document));
    assert_eq!(format(&formatted), formatted.rope().to_string(), "formatting is idempotent");
    let visible = |document: &Document| document.rope().chars().filter(char::is_ascii_graphic).collect::<String>();
    assert_eq!(visible(&formatted), visible(document), "formatting keeps all text");
    let meaning = |unit: &Unit| (unit.fingerprint(), unit.error.is_some());
    assert!(
        analysis(&formatted).units.iter().map(meaning).eq(before.units.iter().map(meaning)),
        "{:?}",
        formatted.rope()
    );
}

/// Moves stretches of the text about, at places that the bytes choose.
fn edits_equal_a_fresh_parse(mut document: Document, bytes: &[u8]) {
    for choice in bytes.rchunks_exact(4).take(3) {
        let span = |at: u8, length: u8| {
            let start = usize::from(at) * 31 % (document.rope().len_bytes() + 1);
            Span::new(start, start + usize::from(length % 8))
        };
        let (target, text) = (span(choice[0], choice[1]), document.text(span(choice[2], choice[3])));
        document.edit(target, &text);
        let fresh = Document::new(document.language(), &document.rope().to_string());
        assert!(document.statements().eq(fresh.statements()), "{:?}", document.rope());
    }
}

/// Reads bytes in both languages. Each formula, once printed, must read back to one that prints the same.
pub fn round_trip(bytes: &[u8]) {
    let Ok(text) = std::str::from_utf8(bytes) else { return };
    for language in [Language::Soqe, Language::Tptp] {
        for problem in analysis(&Document::new(language, text)).units.iter().filter_map(Unit::build) {
            // Printing adds brackets and binders, which may pass the limit on nesting.
            for &formula in problem.formulas.iter().filter(|&&formula| problem.store.depth(formula) < 200) {
                for notation in [Notation::Soqe, Notation::Unicode] {
                    let printed = Printer::new(&problem.store, notation).formula(formula);
                    let unit = &analysis(&Document::new(Language::Soqe, &format!("{printed} ."))).units[0];
                    let again = unit.build().unwrap_or_else(|| panic!("{printed}: {:?}", unit.error));
                    assert_eq!(again.store.size(again.formulas[0]), problem.store.size(formula), "{printed}");
                    assert_eq!(Printer::new(&again.store, notation).formula(again.formulas[0]), printed);
                }
            }
        }
    }
}

#[test]
fn damaged_files_keep_every_invariant() {
    use crate::syntax::tests::{SAMPLES, random_edit};
    let mut random = fastrand::Rng::with_seed(5);
    for (language, sample) in SAMPLES.into_iter().cycle().take(400) {
        let mut document = Document::new(language, sample);
        for _ in 0..random.usize(..4) {
            let (span, text) = random_edit(&mut random, document.rope().len_bytes());
            document.edit(span, &text);
        }
        let text = document.rope().to_string();
        (if language == Language::Soqe { soqe } else { tptp })(text.as_bytes());
        round_trip(text.as_bytes());
    }
}

#[test]
fn damaged_clauses_keep_every_invariant() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..2000 {
        let mut bytes =
            b"c two gates\np cnf 5 6\na 1 2 0\ne 3 4 5 0\n-3 1 0\n-3 2 0\n3 -1 -2 0\n4 5 3 0\n-4 -5 0\n-4 1 0\n"
                .to_vec();
        for _ in 0..random.usize(..4) {
            let at = random.usize(..bytes.len());
            bytes[at] = *random.choice(b"0123456789-  \n\nacep%\xC3").unwrap();
        }
        dimacs(&bytes);
        any_file(&bytes);
    }
}
