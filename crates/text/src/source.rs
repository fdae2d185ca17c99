//! A decoded source file, and places in it.
//!
//! Parsers keep no positions. They report a slice of the text, and its address gives its offset
//! ([`span_within`]). The table of line starts is built at the first message, and then searched by
//! bisection, so a sound file pays nothing for it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::{Diagnostic, Excerpt, Fault, Place, Severity, odd_space};

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// How much of a long line is shown on either side of a fault.
const EXCERPT_BYTES: usize = 200;

/// The text of a dictionary, grammar or settings file, with every line end as `\n`.
#[derive(Debug)]
pub struct Source {
    path: PathBuf,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
    /// How many lines of the file come before this text.
    lines_before: usize,
}

impl Source {
    /// Wraps decoded text. `path` names it in messages.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let text = with_plain_line_ends(text.into());
        Self { path: path.into(), text, line_starts: OnceLock::new(), lines_before: 0 }
    }

    /// Makes the text a later part of its file: its lines are numbered from `lines_before + 1`.
    pub fn after_lines(self, lines_before: usize) -> Self {
        Self { lines_before, ..self }
    }

    /// The text in parts of whole lines, each of about `bytes`, to share out among threads.
    pub fn parts(&self, bytes: usize) -> Vec<&str> {
        let mut text = self.text();
        let mut parts = Vec::new();
        while !text.is_empty() {
            let least = text.floor_char_boundary(bytes);
            let part;
            (part, text) =
                text.split_at(text[least..].find('\n').map_or(text.len(), |end| least + end + 1));
            parts.push(part);
        }
        parts
    }

    /// Where the text came from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where `part`, a slice of [`Self::text`], lies.
    pub fn span_of(&self, part: &str) -> Span {
        span_within(&self.text, part)
    }

    /// The line on which `span` begins, with the text there.
    pub fn place(&self, span: Span) -> Place {
        let text = self.text.as_str();
        let starts = self.line_starts.get_or_init(|| {
            let after_ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
            std::iter::once(0).chain(after_ends).collect()
        });
        // The end of the file is shown on its last line.
        let start = text.floor_char_boundary(span.start.min(text.trim_end_matches('\n').len()));
        let line = starts.partition_point(|&line_start| line_start <= start);
        let line_end = starts.get(line).map_or(text.len(), |next| next - 1);
        let end =
            text.floor_char_boundary(span.end.clamp(start, line_end.min(start + EXCERPT_BYTES)));
        let from =
            text.floor_char_boundary(starts[line - 1].max(start.saturating_sub(EXCERPT_BYTES)));
        let to = text.floor_char_boundary(line_end.min(end + EXCERPT_BYTES));
        let excerpt = Excerpt { text: text[from..to].to_owned(), span: start - from..end - from };
        Place {
            file: self.path.display().to_string(),
            line: Some(self.lines_before + line),
            excerpt: Some(excerpt),
        }
    }

    /// The error for a fault found in a slice of [`Self::text`].
    pub fn error(&self, fault: Fault<'_>) -> Diagnostic {
        self.report(Severity::Error, fault)
    }

    /// The message for a fault found in a slice of [`Self::text`].
    pub fn report(&self, severity: Severity, fault: Fault<'_>) -> Diagnostic {
        self.message(severity, self.span_of(fault.at), fault.message, fault.hint)
    }

    /// A message about `span`. If its line has an odd space, the message names it, since a character that
    /// cannot be seen is often the true cause.
    pub fn message(
        &self,
        severity: Severity,
        span: Span,
        mut message: String,
        hint: String,
    ) -> Diagnostic {
        let place = self.place(span);
        let odd = place.excerpt.as_ref().and_then(|excerpt| odd_space(&excerpt.text));
        if let Some(odd) = odd.filter(|odd| !message.contains(&odd.message)) {
            message = format!("{message}; the line has {}", odd.message);
        }
        Diagnostic::new(severity, message).with_hint(hint).at(place)
    }
}

/// A span together with its source, for things that outlive their parser.
#[derive(Clone, Debug)]
pub struct Site {
    /// The file.
    pub source: Arc<Source>,
    /// The bytes in it.
    pub span: Span,
}

impl Site {
    /// An error at this site.
    pub fn error(&self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        self.source.message(Severity::Error, self.span.clone(), message.into(), hint.into())
    }

    /// A warning at this site.
    pub fn warning(&self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        self.source.message(Severity::Warning, self.span.clone(), message.into(), hint.into())
    }
}

/// Where `part` lies in `whole`; all of `whole` if it is not a slice of it.
pub fn span_within(whole: &str, part: &str) -> Span {
    let start = (part.as_ptr() as usize).wrapping_sub(whole.as_ptr() as usize);
    match start.checked_add(part.len()) {
        Some(end) if end <= whole.len() => start..end,
        _ => 0..whole.len(),
    }
}

/// `text` with each CRLF and each lone CR as LF.
pub(crate) fn with_plain_line_ends(text: String) -> String {
    let mut returns = memchr::memchr_iter(b'\r', text.as_bytes()).peekable();
    if returns.peek().is_none() {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    let mut copied = 0;
    for at in returns {
        plain.push_str(&text[copied..at]);
        copied = at + 1;
        if !text[copied..].starts_with('\n') {
            plain.push('\n');
        }
    }
    plain + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_becomes_a_newline() {
        assert_eq!(Source::new("f", "a\r\nb\rc\n\r\rd").text(), "a\nb\nc\n\n\nd");
    }

    #[test]
    fn a_fault_is_placed_on_its_line() {
        let source = Source::new("f.dic", "one\r\nčetiri pet\r\n");
        let fault = Fault::new(&source.text()[12..15], "odd", "mend it");
        assert_eq!(
            source.report(Severity::Error, fault).to_string(),
            "f.dic:2: odd, at `pet` (mend it)"
        );
    }

    #[test]
    fn a_long_line_is_shown_in_part() {
        let source = Source::new("f", format!("{0}x{0}", "ž".repeat(5000)));
        let excerpt = source.place(10_000..10_001).excerpt.unwrap();
        assert_eq!(&excerpt.text[excerpt.span], "x");
        assert!(excerpt.text.len() < 500);
    }

    #[test]
    fn the_end_of_the_file_is_on_its_last_line() {
        assert_eq!(Source::new("f", "a\nb\n").place(4..4).line, Some(2));
        assert_eq!(Source::new("f", "").place(0..0).line, Some(1));
    }
}
