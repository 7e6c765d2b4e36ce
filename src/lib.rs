//! Second-order quantifier elimination with witnesses.
//!
//! Given `∃X φ`, [`solve`] finds an equivalent formula without `X`, the *result*, and a *witness*: a formula to put
//! for `X` that makes `φ` true wherever the result holds. Text goes in, in the .soqe language or in TPTP, and each
//! problem's [`Report`] comes out as plain data.
//!
//! ```
//! let text = "eliminate X.  B(a, v).  X(a).  B(u, v) | ~X(u) | X(v).  ~X(c).";
//! let answers = wscan::solve(text, &wscan::Options::default());
//!
//! let report = &answers.problems[0];
//! assert_eq!(report.outcome, wscan::Outcome::FirstOrder);
//! assert_eq!(report.result.as_deref(), Some("(forall v: B(a, v)) & a != c"));
//! assert_eq!(report.witnesses[0].to_string(), "X(u) := u = a");
//! ```

#![warn(missing_docs)]
// Without an operating system there is no command line and no server, which are all that call some of the rest.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod calculus;
mod circuit;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod eliminate;
mod formats;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod ide;
mod library;
mod logic;
#[cfg(feature = "owl")]
mod owl;
mod problem;
mod prove;
mod render;
mod search;
#[cfg(not(target_family = "wasm"))]
mod server;
mod syntax;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::run_command_line;
pub use eliminate::Grade;
#[cfg(feature = "owl")]
pub use library::ontology;
pub use library::{Answers, Options, check, format, solve};
pub use logic::Cancel;
pub use render::report::{
    Came, Change, Check, Claim, Declaration, Diagnostic, Input, Limit, Outcome, Partial, Place, Report, Severity,
    Solution, Source, Statistics, Verdict, Witness,
};
pub use render::{Countermodel, Derivation, Entry, Finding, FunctionTable, PredicateTable, Premise, Step};
pub use syntax::Language;

/// Runs the examples of the library's manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
