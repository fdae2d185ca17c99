//! The offered Rust API, as a program meets it. Its doc tests and `examples/` show the usual paths.

mod automata;
mod dictionaries;
mod errors;
mod texts;
