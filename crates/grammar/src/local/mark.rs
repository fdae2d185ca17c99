//! Marks: the items that read no text, and steer the match instead.

use std::cell::RefCell;

use indexmap::IndexSet;
use osnova_text::{Diagnostic, Site};
use serde::{Deserialize, Serialize};

/// A variable of a grammar, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Variable(u32);

/// One of Unitex's `$` marks, or a bound of an ELAG rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Mark {
    /// `$a(`, or NooJ's `$(a`: the text from here on goes to the variable.
    Open(Variable),
    /// `$a)`. NooJ's `$)` names no variable, and closes the last that is open.
    Close(Option<Variable>),
    /// `$|a(`: the outputs from here on go to the variable.
    OpenOutput(Variable),
    /// `$|a)`
    CloseOutput(Variable),
    /// `$[` or `$![`: looks ahead as far as its [`Mark::ContextEnd`].
    Context {
        /// Whether what follows must not match.
        is_negative: bool,
        /// Keeps minimisation from merging two contexts that begin alike.
        place: usize,
    },
    /// `$]`
    ContextEnd,
    /// `$*`: the match begins here, and what came before is its left context.
    Cut,
    /// `$<`: the text is read by characters from here on.
    Zone,
    /// `$>`
    ZoneEnd,
    /// `<!>`
    If,
    /// `<=>`
    Then,
}

/// The symbol table of a grammar's variables. It interns through `&self`, which is all a lowering
/// has.
#[derive(Debug, Default)]
pub(super) struct Names(RefCell<IndexSet<String>>);

impl Names {
    pub(super) fn variable(&self, name: &str) -> Variable {
        Variable(self.0.borrow_mut().insert_full(name.to_owned()).0 as u32)
    }

    pub(super) fn name(&self, Variable(number): Variable) -> String {
        self.0.borrow()[number as usize].clone()
    }
}

impl Mark {
    pub(super) fn parse(text: &str, names: &Names, site: &Site) -> Result<Self, Diagnostic> {
        let context = |is_negative| Self::Context { is_negative, place: site.span.start };
        let between =
            |before, after| Some(names.variable(text.strip_prefix(before)?.strip_suffix(after)?));
        let variable = || {
            (between("$|", "(").map(Self::OpenOutput))
                .or_else(|| between("$|", ")").map(Self::CloseOutput))
                .or_else(|| between("$(", "").or_else(|| between("$", "(")).map(Self::Open))
                .or_else(|| between("$", ")").map(|variable| Self::Close(Some(variable))))
        };
        match text {
            "$[" => Ok(context(false)),
            "$![" => Ok(context(true)),
            "$]" => Ok(Self::ContextEnd),
            "$*" => Ok(Self::Cut),
            "$<" => Ok(Self::Zone),
            "$>" => Ok(Self::ZoneEnd),
            "$)" => Ok(Self::Close(None)),
            "$(" => Err(site.error("the variable has no name", "write `$name(` and `$name)`")),
            _ if text.starts_with("$@") => {
                Err(site.error("extended functions are not supported", "remove the call"))
            }
            _ => variable().ok_or_else(|| {
                let hint = r"capture with `$name(` and `$name)`, or write `\$` for the character";
                site.error("this is not a mark", hint)
            }),
        }
    }

    /// Whether it matters only to outputs.
    pub fn is_capture(self) -> bool {
        matches!(self, Self::Open(_) | Self::Close(_) | Self::OpenOutput(_) | Self::CloseOutput(_))
    }
}
