//! The output formats. Each function prints what was found in one piece.

mod analyses;
mod annotations;
mod columns;
mod concordance;
mod csc;
mod dialects;
mod frequencies;
mod inline;
mod json;
mod matches;
mod words;

pub use analyses::{analyses_as_jsonl, analyses_as_text};
pub use annotations::{annotations_as_jsonl, annotations_as_text, as_snt};
pub use columns::{Columns, Row, rows};
pub use concordance::{Column, concordance, sorted_concordance};
pub use csc::annotations_as_csc;
pub use dialects::Dialect;
pub use frequencies::Frequencies;
pub use inline::annotations_inline;
pub(crate) use matches::push_cell;
pub use matches::{TSV_HEADER, matches_as_jsonl, matches_as_traces, matches_as_tsv};
pub use words::{in_record, respelled};
