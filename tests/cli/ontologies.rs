//! `wscan forget`.
