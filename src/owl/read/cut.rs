//! OBO and Manchester syntax have no closing mark, so a file that is cut short can be well formed.

use rustc_hash::FxHashSet;

use crate::owl::error::Flaw;
use crate::owl::model::{self, EntityKind, Ontology};
use crate::owl::vocabulary;

/// A file that a person wrote may leave a few terms undeclared.
const MOST_UNDECLARED: usize = 10;

/// The editors end the last line and declare what they use. A file that does neither is taken to be cut.
pub fn check_whole(text: &str, ontology: &Ontology) -> Result<(), Flaw> {
    if text.ends_with('\n') {
        return Ok(());
    }
    let declared: FxHashSet<_> = ontology.axioms.iter().filter_map(|axiom| model::declared(&axiom.component)).collect();
    let undeclared = ontology.entities().into_iter().filter(|(kind, iri)| {
        *kind == EntityKind::Class && !vocabulary::is_built_in(iri) && !declared.contains(&(*kind, iri))
    });
    match undeclared.count() {
        0..=MOST_UNDECLARED => Ok(()),
        count => {
            let signs = format!("it ends inside a line, and uses {count} classes that it does not declare");
            Err(Flaw::new(text.len(), format!("the file seems cut short: {signs}; if it is whole, end its last line")))
        }
    }
}
