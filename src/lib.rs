//! Second-order quantifier elimination with witnesses.

#![allow(dead_code, unused_imports)]

mod eliminate;
mod logic;
mod prove;
mod render;
mod server;
