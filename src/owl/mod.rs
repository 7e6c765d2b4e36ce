//! OWL ontologies: their files, and their axioms as formulas.
