//! Tools for a grammar's author: other notations, pictures, and lists of paths.
//!
//! Conversion goes through one intermediate representation, the chart, whose nodes hold what a
//! Unitex box may:
//!
//! ```text
//!                                       +-- layout ----> Drawing -- picture --> SVG
//! syntax tree -- unfold, tidy --> chart +
//!                                       +-- eliminate -> expression -- rule_text --> rules
//! ```
//!
//! [`Flattened`] and [`Paths`] start from a compiled network instead, whose arcs keep their
//! spelling.

mod arrows;
mod chart;
mod comments;
mod convert;
mod drawing;
mod eliminate;
mod face;
mod flat;
mod generate;
mod group_output;
mod layout;
mod names;
mod picture;
mod portable;
mod rule_text;
mod shortest;
mod spelling;
mod svg;
mod term;
mod tidy;
mod traced;
mod unfold;
mod written;

pub use convert::{calls_main, drawings, is_drawn, outline, source_paths, to_graphs, to_rules};
pub use drawing::{Drawing, DrawnBox};
pub use face::Bounds;
pub use flat::Flattened;
pub use generate::{Outputs, Paths};
pub use picture::{Figure, Picture, Shape};
pub use svg::svg;
pub use traced::{traced, traced_box};

/// A notation that grammars are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Notation {
    Graph,
    Rules,
}
