//! Circuits are compared with the truth tables of their specifications.

mod clauses;
mod formulas;
mod methods;
