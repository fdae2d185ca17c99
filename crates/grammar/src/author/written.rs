//! Networks whose arcs hold atoms and outputs as they were written.

use std::ops::Range;
use std::sync::Arc;

use osnova_text::{Diagnostics, Site, escape};

use super::chart::{is_empty_word, opens_context};
use crate::{Atom, Definitions, Lowering, Network};

pub(super) type WrittenNetwork = Network<Written, String>;

/// A leaf that keeps its spelling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Written {
    Atom(Atom),
    /// `$[` or `$![`, with a place that keeps two contexts that begin alike from merging.
    Context(Atom, ContextPlace),
    /// Carries the output of a group or a call.
    BeforeGroup,
}

/// Tells one opening mark of a context from all others.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ContextPlace {
    /// The address of the file's source, which serves only as its identity.
    file: usize,
    offset: usize,
}

pub(super) fn compile(definitions: &Definitions, diagnostics: &mut Diagnostics) -> WrittenNetwork {
    Network::compile(definitions, &AsWritten, diagnostics)
}

struct AsWritten;

impl Lowering for AsWritten {
    type Leaf = Written;
    type Output = String;

    fn leaves(&self, atom: &Atom, site: &Site, _: &mut Diagnostics) -> Vec<Written> {
        match atom {
            Atom::Mark(mark) if opens_context(mark) => {
                let place = ContextPlace {
                    file: Arc::as_ptr(&site.source).addr(),
                    offset: site.span.start,
                };
                vec![Written::Context(atom.clone(), place)]
            }
            _ if is_empty_word(atom) => Vec::new(),
            _ => vec![Written::Atom(atom.clone())],
        }
    }

    fn output(&self, text: &str, _: &Site, _: &mut Diagnostics) -> Option<String> {
        (!text.is_empty()).then(|| text.to_owned())
    }

    fn before_group(&self) -> Option<Written> {
        Some(Written::BeforeGroup)
    }
}

/// Whether `output`, which has its escapes, gives its path a weight.
pub(super) fn has_weight(output: &str) -> bool {
    let output = escape::remove(output);
    dollar_pairs(&output).any(|pair| output[pair].starts_with("${"))
}

/// `output` without its escapes and weights. Variables and tests stay as they are written.
pub(super) fn printed(output: &str) -> String {
    let output = escape::remove(output);
    let mut text = String::new();
    let mut done = 0;
    for pair in dollar_pairs(&output) {
        text.push_str(&output[done..pair.start]);
        done = pair.end;
        text.push_str(match &output[pair] {
            "$$" => "$",
            weight if weight.starts_with("${") => "",
            other => other,
        });
    }
    text + &output[done..]
}

/// Each `$$`, weight, variable and test, with its dollar signs.
fn dollar_pairs(output: &str) -> impl Iterator<Item = Range<usize>> {
    let mut dollars = output.match_indices('$').map(|(at, _)| at).peekable();
    std::iter::from_fn(move || {
        loop {
            let open = dollars.next()?;
            let close = *dollars.peek()?;
            let inside = &output[open + 1..close];
            let name = inside.split('.').next().unwrap_or_default();
            if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
                || inside.starts_with(['{', '<', '>'])
            {
                dollars.next();
                return Some(open..close + 1);
            }
        }
    })
}
