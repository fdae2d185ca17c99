//! The walk over a tree in NooJ's notation, and the items from which translations are built.

use std::sync::Arc;

use osnova_text::{Diagnostic, Diagnostics, Files, Site, Source, Span, is_combining_mark};
use rustc_hash::FxHashSet;

use super::dataflow::{Use, Uses};
use super::properties::Properties;
use super::{Kind, file};
use crate::syntax::{Atom, Definition, Expression, Filter};

pub(super) type Translated<T = Expression> = Result<T, Diagnostic>;

impl Expression {
    /// The empty language: an expression with no path.
    pub(super) const NOTHING: Self = Self::Union(Vec::new());

    /// This expression without any brackets that hold only one item.
    pub(super) fn unwrapped(&self) -> &Self {
        match self {
            Self::Sequence(parts) | Self::Union(parts) if parts.len() == 1 => parts[0].unwrapped(),
            _ => self,
        }
    }
}

/// Rewrites a tree in NooJ's notation into Osnova's, and collects the uses of variables on the way.
pub(super) struct Translator<'a> {
    pub(super) source: &'a Arc<Source>,
    pub(super) diagnostics: &'a mut Diagnostics,
    pub(super) kind: Kind,
    /// Whether the items come from nodes, in which each `+` that is no union is stored as `\+`.
    pub(super) is_drawn: bool,
    pub(super) properties: Properties<'a>,
    /// The names of all captures, as they are written.
    pub(super) variables: FxHashSet<String>,
    /// The place of what is being translated. Everything made of it gets this place.
    pub(super) span: Span,
    /// What the output that is being put together does with variables.
    pub(super) pending_uses: Vec<Use>,
    pub(super) uses: Uses,
    pub(super) has_constraints: bool,
    pub(super) has_warned_of_recursion: bool,
    /// Whether `$0` occurs.
    pub(super) reads_whole_word: bool,
}

impl<'a> Translator<'a> {
    pub(super) fn new(
        files: &'a Files,
        source: &'a Arc<Source>,
        kind: Kind,
        definitions: &[Definition],
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let mut variables = FxHashSet::default();
        for definition in definitions {
            definition.walk(|expression| {
                if let Expression::Atom(Atom::Mark(mark), _) = expression {
                    let name = mark.strip_prefix("$(").map(|name| name.trim_start_matches('@'));
                    variables.extend(name.map(str::to_owned));
                }
            });
        }
        Self {
            source,
            diagnostics,
            kind,
            is_drawn: file::is_drawn(source.text()),
            properties: Properties::new(files, source.path()),
            variables,
            span: 0..0,
            pending_uses: Vec::new(),
            uses: Uses::default(),
            has_constraints: false,
            has_warned_of_recursion: false,
            reads_whole_word: false,
        }
    }

    /// Translates `expression`. A part that has no equivalent is reported, and matches nothing.
    pub(super) fn expression(&mut self, expression: &Expression) -> Expression {
        let translated = match expression.unwrapped() {
            Expression::Sequence(items) => {
                let items = with_whole_references(items);
                Ok(Expression::Sequence(items.iter().map(|item| self.expression(item)).collect()))
            }
            Expression::Union(parts) => {
                Ok(Expression::Union(parts.iter().map(|part| self.expression(part)).collect()))
            }
            Expression::Star(inner) => Ok(Expression::Star(self.expression(inner).into())),
            call @ Expression::Call(..) => Ok(call.clone()),
            Expression::Atom(atom, span) => {
                self.span = span.clone();
                self.leaf(atom)
            }
            Expression::Output(item, text, span) => {
                // Rule text has lost its quotes, which a constraint needs.
                let source = self.source;
                let text = if self.is_drawn { text } else { &source.text()[span.clone()] };
                self.output(item, text, span)
            }
            Expression::Repeat(.., span) => {
                self.span = span.clone();
                Err(self.foreign())
            }
        };
        self.diagnostics.ok(translated).unwrap_or(Expression::NOTHING)
    }

    fn leaf(&mut self, atom: &Atom) -> Translated {
        let is_letter = |c: char| c.is_alphabetic() || is_combining_mark(c);
        match (atom, self.kind) {
            (Atom::Mark(text), _) => self.variable_item(text),
            (Atom::Angle(text, None), _) => self.symbol(text),
            (Atom::Angle(..) | Atom::Brace(_) | Atom::Colon, _) => Err(self.foreign()),
            (Atom::NoSpace, Kind::Morphology) => Ok(Expression::EMPTY),
            (Atom::Text(text) | Atom::Quoted(text), Kind::Morphology)
                if !text.chars().all(is_letter) =>
            {
                self.warn(
                    "this matches nothing, since a morphological grammar reads one word's letters",
                    "describe the other characters in a syntactic grammar or a dictionary",
                );
                Ok(Expression::NOTHING)
            }
            // It asks for a space without making it the end of a match or an annotation.
            (Atom::Quoted(text), _) if text == " " => {
                Ok(self.look_ahead(self.atom(atom.clone()), true))
            }
            _ => Ok(self.atom(atom.clone())),
        }
    }

    pub(super) fn atom(&self, atom: Atom) -> Expression {
        Expression::Atom(atom, self.span.clone())
    }

    pub(super) fn mark(&self, text: &str) -> Expression {
        self.atom(Atom::Mark(text.to_owned()))
    }

    /// `<text>`, with a filter that keeps its case.
    pub(super) fn angle(&self, text: &str, filter: Option<&str>) -> Expression {
        let filter = filter.map(|text| Filter { expression: text.to_owned(), exact_case: true });
        self.atom(Atom::Angle(text.to_owned(), filter))
    }

    /// A look-ahead: a test that `item` follows, or that it does not.
    pub(super) fn look_ahead(&self, item: Expression, must_follow: bool) -> Expression {
        let open = self.mark(if must_follow { "$[" } else { "$![" });
        Expression::Sequence(vec![open, item, self.mark("$]")])
    }

    /// `item` between the marks of the variable `name`.
    pub(super) fn captured(&self, name: &str, item: Expression) -> Expression {
        let [open, close] = ['(', ')'].map(|bracket| self.mark(&format!("${name}{bracket}")));
        Expression::Sequence(vec![open, item, close])
    }

    /// `<E>` with the output `text`, which takes over the pending uses of variables.
    pub(super) fn writing(&mut self, text: String) -> Expression {
        self.uses.insert((self.span.start, text.clone()), std::mem::take(&mut self.pending_uses));
        Expression::Output(Expression::EMPTY.into(), text, self.span.clone())
    }

    pub(super) fn error(&self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        self.site().error(message, hint)
    }

    pub(super) fn warn(&mut self, message: impl Into<String>, hint: impl Into<String>) {
        let warning = self.site().warning(message, hint);
        self.diagnostics.push_once(warning);
    }

    /// The error for what only Osnova's own rule text may hold.
    pub(super) fn foreign(&self) -> Diagnostic {
        self.error(
            "this is not NooJ's notation",
            "quote it if it is text; Unitex's items need a `.rules` file without NooJ's header",
        )
    }

    fn site(&self) -> Site {
        Site { source: self.source.clone(), span: self.span.clone() }
    }
}

/// Joins the `$N` and the `$FR` of `$N$FR`, which rule text reads as two items.
fn with_whole_references(items: &[Expression]) -> Vec<Expression> {
    let is_reference = |mark: &str| !mark.contains(['(', ')']);
    let mut joined = Vec::new();
    for item in items {
        match (joined.last_mut(), item) {
            (
                Some(Expression::Atom(Atom::Mark(first), first_span)),
                Expression::Atom(Atom::Mark(next), span),
            ) if first_span.end == span.start && is_reference(first) && is_reference(next) => {
                first.push_str(next);
                first_span.end = span.end;
            }
            _ => joined.push(item.clone()),
        }
    }
    joined
}
