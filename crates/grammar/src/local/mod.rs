//! Local grammars: networks whose arcs read the tokens of a text.

mod condition;
mod field;
mod filter;
mod loops;
mod mark;
mod output;
mod pairing;
mod stored;
mod terminal;

use osnova_lexicon::Mask;
use osnova_text::{Alphabet, Diagnostic, Diagnostics, Site, escape};

use crate::{Atom, Definitions, Lowering, Network};
pub use condition::{Condition, Operand, Question};
pub use field::Field;
pub use filter::SpellingFilter;
use mark::Names;
pub use mark::{Mark, Variable};
pub use output::{Output, Part, Recasing, Subject};
pub use stored::StoredGrammar;
pub use terminal::{Case, Gap, Terminal, Test};

/// A compiled local grammar.
pub type Grammar = Network<Terminal, Output>;

/// How a local grammar is compiled.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// Cuts literals into tokens, and widens filters.
    pub alphabet: &'a Alphabet,
    /// What the grammar will be used for.
    pub purpose: Purpose,
}

/// What a grammar is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Finding spans. Outputs are dropped with their tests and weights, so more paths merge.
    Spans,
    /// Finding spans with their outputs.
    Outputs,
    /// Removing readings: ELAG's marks and masks have their meaning, and an output may be a mask.
    Disambiguation,
}

/// Compiles `definitions`, and reports left recursion, loops that only write, and unpaired marks.
pub fn compile(
    definitions: &Definitions,
    Settings { alphabet, purpose }: Settings<'_>,
    diagnostics: &mut Diagnostics,
) -> Grammar {
    let needs_outputs = purpose == Purpose::Spans
        && (definitions.has_constraints || definitions.outputs().any(Condition::is_constraint_in));
    let purpose = if needs_outputs { Purpose::Outputs } else { purpose };
    let lowering = Local { alphabet, purpose, names: Names::default() };
    let grammar = Network::compile(definitions, &lowering, diagnostics);
    loops::check(&grammar, diagnostics);
    pairing::check(&grammar, &lowering.names, diagnostics);
    grammar
}

/// The lowering of local grammars: atoms become [`Terminal`]s, and output texts become [`Output`]s.
struct Local<'a> {
    alphabet: &'a Alphabet,
    purpose: Purpose,
    names: Names,
}

impl Lowering for Local<'_> {
    type Leaf = Terminal;
    type Output = Output;

    fn leaves(&self, atom: &Atom, site: &Site, diagnostics: &mut Diagnostics) -> Vec<Terminal> {
        let terminals = self.terminals(atom, site, diagnostics);
        diagnostics.ok(terminals).unwrap_or_default()
    }

    fn output(&self, text: &str, site: &Site, diagnostics: &mut Diagnostics) -> Option<Output> {
        let mask = text.trim().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let output = match (self.purpose, mask) {
            (Purpose::Spans, _) => return None,
            (Purpose::Disambiguation, Some(mask)) => parse_mask(&escape::remove(mask), site)
                .map(|mask| Output { kept: Some(mask), ..Output::default() }),
            _ => Output::parse(text, &self.names, site, diagnostics),
        };
        diagnostics.ok(output).filter(|output| *output != Output::default())
    }

    fn before_group(&self) -> Option<Terminal> {
        Some(Terminal::Gap(Gap::BeforeToken))
    }
}

fn parse_mask(text: &str, site: &Site) -> Result<Mask, Diagnostic> {
    Mask::parse(text).map_err(|fault| site.error(fault.message, fault.hint))
}
