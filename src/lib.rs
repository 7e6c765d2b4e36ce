//! Second-order quantifier elimination with witnesses.

#![allow(dead_code, unused_imports)]

mod eliminate;
mod logic;
mod problem;
mod prove;
mod syntax;
mod render;
mod server;
