//! The statements and operators that other tools have.
