//! Behmann's elimination, for predicates of at most one argument.
//!
//! The other symbols sort the elements without a name into *cells*, and the predicates sort those of a cell into
//! *kinds*. A formula whose subformulas have at most q variables depends only on its closed atoms, and on how many
//! elements each kind has, counted up to q. So the question is which sizes of the cells can be shared out well, which a
//! decision diagram answers. A witness tells the first few elements of a cell apart by choices, and treats all others
//! alike.

mod diagram;
mod shares;
mod translate;
mod writing;

pub use writing::{Counted, count};
