//! Forgetting classes in OWL ontologies.
