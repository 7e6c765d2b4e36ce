//! DIMACS files in, and circuits out.
