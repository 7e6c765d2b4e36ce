//! Boolean functions as and-inverter graphs, and their synthesis from clauses.
