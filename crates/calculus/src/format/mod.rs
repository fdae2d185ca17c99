//! Networks in other programs' formats, and as pictures.

pub mod att;
mod drawing;
pub(crate) mod foma;
pub(crate) mod prolog;
mod reader;
pub mod words;

use osnova_fsm::{Pair, Relation};
use osnova_text::Diagnostic;

/// What a network can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// AT&T text, as foma and HFST write it.
    Att,
    /// xfst's Prolog facts.
    Prolog,
    /// foma's saved file.
    Foma,
    /// Graphviz's language.
    Dot,
    /// A picture.
    Svg,
}

impl Format {
    /// The content of a file for `relation`, unless the format cannot hold it.
    pub fn write(self, relation: &Relation) -> Result<Vec<u8>, Diagnostic> {
        match self {
            Self::Att => Ok(att::write(relation, att::EPSILON, false).into_bytes()),
            Self::Prolog => prolog::write(relation).map(String::into_bytes),
            Self::Foma => foma::write([("", relation)]),
            Self::Dot => Ok(drawing::dot(relation).into_bytes()),
            Self::Svg => drawing::svg(relation).map(String::into_bytes),
        }
    }
}

/// Makes a line of each pair of `relation`: the string, the lower string of a transducer, and the weight if it has any.
pub fn pair_line(relation: &Relation) -> impl Fn(&Pair) -> String + use<> {
    let is_language = relation.is_language();
    let is_weighted = relation.transducer().is_weighted();
    move |Pair { upper, lower, weight }| match (is_language, is_weighted) {
        (true, false) => format!("{upper}\n"),
        (true, true) => format!("{upper}\t{weight}\n"),
        (false, false) => format!("{upper}\t{lower}\n"),
        (false, true) => format!("{upper}\t{lower}\t{weight}\n"),
    }
}

fn check_unweighted(relation: &Relation, format: &str) -> Result<(), Diagnostic> {
    if !relation.transducer().is_weighted() {
        return Ok(());
    }
    Err(Diagnostic::error(format!("the network has weights, which {format} cannot hold"))
        .with_hint("write it as AT&T text, or compile it to an .osn file"))
}

/// The names that no arc has. They matter, since "any symbol" leaves them out.
fn unused_symbols(relation: &Relation) -> impl Iterator<Item = (osnova_fsm::Symbol, &str)> {
    let mut is_used = vec![false; relation.sigma().end()];
    for label in relation.transducer().labels() {
        is_used[label.input.index()] = true;
        is_used[label.output.index()] = true;
    }
    relation.sigma().iter().filter(move |(symbol, _)| !is_used[symbol.index()])
}
