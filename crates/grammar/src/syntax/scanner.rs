//! What every parser here needs: a way to fail with a hint, and to tell where it is.

use std::cell::RefCell;

use nom::IResult;
use nom::error::{ErrorKind, ParseError};
use osnova_text::{Cause, Diagnostic, Diagnostics, Fault, Severity, Source, Span, span_within};

/// How deep brackets may nest. It bounds the recursion of the parsers, and of all that walks their
/// trees.
const MAX_NESTING: usize = 200;

pub(super) type Parsed<'a, T> = IResult<&'a str, T, Problem<'a>>;

/// Why a parser failed.
#[derive(Debug)]
pub(super) enum Problem<'a> {
    /// This parser does not apply here; another may.
    Mismatch(&'a str),
    /// The input is wrong, and no other parser is tried.
    Fault(Fault<'a>),
    /// The input goes past a limit, and no other parser is tried.
    Limit(Fault<'a>),
}

impl<'a> ParseError<&'a str> for Problem<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self::Mismatch(input)
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Stops the parse with a message.
pub(super) fn fail<'a, T>(at: &'a str, message: &str, hint: &str) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Problem::Fault(Fault::new(at, message, hint))))
}

/// The first character of `input`, to point at.
pub(super) fn first_char(input: &str) -> &str {
    &input[..input.chars().next().map_or(0, char::len_utf8)]
}

/// The depth inside the bracket at `input`. Fails past [`MAX_NESTING`].
pub(super) fn deeper(input: &str, depth: usize) -> Parsed<'_, usize> {
    if depth == MAX_NESTING {
        let message = format!("brackets nest more than {MAX_NESTING} deep");
        let hint = "give a part of the expression a rule of its own";
        let fault = Fault::new(first_char(input), message, hint);
        return Err(nom::Err::Failure(Problem::Limit(fault)));
    }
    Ok((input, depth + 1))
}

/// A text being parsed, and its place in a source.
pub(super) struct Scanner<'a> {
    source: &'a Source,
    pub(super) text: &'a str,
    /// The offset in the source at which `text` begins.
    start: usize,
    /// The offsets in `text` before which the source has one more byte, a backslash.
    dropped: &'a [usize],
    warnings: RefCell<Vec<Diagnostic>>,
}

impl<'a> Scanner<'a> {
    pub(super) fn whole(source: &'a Source) -> Self {
        Self::part(source, source.text(), 0, &[])
    }

    pub(super) fn part(
        source: &'a Source,
        text: &'a str,
        start: usize,
        dropped: &'a [usize],
    ) -> Self {
        Self { source, text, start, dropped, warnings: RefCell::default() }
    }

    /// Where `piece`, a slice of the text, lies in the source.
    pub(super) fn span(&self, piece: &str) -> Span {
        let in_source = |at| self.start + at + self.dropped.partition_point(|&offset| offset < at);
        let span = span_within(self.text, piece);
        in_source(span.start)..in_source(span.end)
    }

    pub(super) fn warn(&self, at: &str, message: &str, hint: &str) {
        let warning = self.report(Severity::Warning, Fault::new(at, message, hint));
        self.warnings.borrow_mut().push(warning);
    }

    /// Hands over the warnings so far, and the error if `parsed` is one.
    pub(super) fn finish<'i, T>(
        &self,
        parsed: Parsed<'i, T>,
        diagnostics: &mut Diagnostics,
    ) -> Option<(&'i str, T)> {
        diagnostics.extend(self.warnings.take());
        let error = |fault| self.report(Severity::Error, fault);
        diagnostics.push(match parsed {
            Ok(success) => return Some(success),
            Err(nom::Err::Error(problem) | nom::Err::Failure(problem)) => match problem {
                Problem::Fault(fault) => error(fault),
                Problem::Limit(fault) => error(fault).caused_by(Cause::Limit),
                Problem::Mismatch(rest) => error(unexpected(rest)),
            },
            Err(nom::Err::Incomplete(_)) => error(unexpected(&self.text[self.text.len()..])),
        });
        None
    }

    fn report(&self, severity: Severity, fault: Fault<'_>) -> Diagnostic {
        let place = self.source.place(self.span(fault.at));
        Diagnostic::new(severity, fault.message).with_hint(fault.hint).at(place)
    }
}

fn unexpected(rest: &str) -> Fault<'_> {
    match first_char(rest) {
        "" => Fault::new(rest, "the text ends too soon", "complete the last item"),
        "\\" => {
            Fault::new(&rest[..1], "the backslash escapes nothing", r"write `\\` for a backslash")
        }
        c => Fault::new(
            c,
            format!("`{c}` has no meaning here"),
            format!("write `\\{c}` for the character"),
        ),
    }
}
