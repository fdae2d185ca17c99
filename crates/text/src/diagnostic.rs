//! Messages about faulty input: where, what, and what to do about it.

use std::fmt;
use std::io;
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Severity {
    /// A decision made on the user's behalf, such as a detected encoding.
    Note,
    /// Input that is valid but probably not what was meant.
    Warning,
    /// Input that could not be used.
    Error,
}

/// What kind of trouble an error is, for a program that must react to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cause {
    /// A text, grammar, dictionary or setting is malformed or unsupported.
    Invalid,
    /// A file could not be read or written.
    Io,
    /// The task needs something that the language lacks.
    Missing,
    /// The work met one of the bounds in `docs/limits.md`.
    Limit,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// The file's name, as the user gave it.
    pub file: String,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The text there.
    pub excerpt: Option<Excerpt>,
}

/// A line, or part of a long one, with the text at fault marked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Excerpt {
    /// The text, without a line end.
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub span: Range<usize>,
}

/// One message. It is boxed, so that a `Result` that holds it stays small.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Parts {
    severity: Severity,
    cause: Cause,
    message: String,
    hint: Option<String>,
    place: Option<Place>,
}

impl Diagnostic {
    /// A message with no place or hint yet.
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Parts { severity, cause: Cause::Invalid, message, hint: None, place: None }))
    }

    /// An error with no place or hint yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    /// A warning with no place or hint yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    /// A note with no place or hint yet.
    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    /// An error for something that a task needs and the language lacks.
    pub fn missing(message: impl Into<String>) -> Self {
        Self::error(message).caused_by(Cause::Missing)
    }

    /// An error for work that met a bound on its size or time.
    pub fn limit(message: impl Into<String>) -> Self {
        Self::error(message).caused_by(Cause::Limit)
    }

    /// A failure to `action` ("read", "write") the file at `path`.
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let hint = match error.kind() {
            io::ErrorKind::NotFound => "check the spelling of the path, and that its folder exists",
            io::ErrorKind::IsADirectory => "name a file, not a folder",
            io::ErrorKind::PermissionDenied => "check the permissions of the file and its folder",
            _ => "check the device and its free space",
        };
        Self::error(format!("cannot {action} the file: {error}"))
            .in_file(path.display(), None)
            .with_hint(hint)
            .caused_by(Cause::Io)
    }

    /// Sets the kind of trouble, which is [`Cause::Invalid`] at first.
    pub fn caused_by(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    /// Adds advice on how to mend the input.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Sets the place.
    pub fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Sets a place whose text cannot be shown.
    pub fn in_file(self, file: impl fmt::Display, line: Option<usize>) -> Self {
        self.at(Place { file: file.to_string(), line, excerpt: None })
    }

    /// How much the message matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The kind of trouble.
    pub fn cause(&self) -> Cause {
        self.0.cause
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Advice on how to mend the input.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Where the cause lies.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

/// The message on one line: ``file:line: cause, at `text` (hint)``.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            Some(Place { file, line: Some(line), .. }) => write!(f, "{file}:{line}: ")?,
            Some(Place { file, .. }) => write!(f, "{file}: ")?,
            None => {}
        }
        f.write_str(self.message())?;
        if let Some(excerpt) = self.place().and_then(|place| place.excerpt.as_ref()) {
            write!(f, ", at `{}`", &excerpt.text[excerpt.span.clone()])?;
        }
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for Diagnostic {}

/// What a parser found wrong with a piece of text, before the file and line are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault<'a> {
    /// The part of the parsed text that is at fault.
    pub at: &'a str,
    /// The cause.
    pub message: String,
    /// Advice on how to mend it.
    pub hint: String,
}

impl<'a> Fault<'a> {
    /// A fault in the text `at`.
    pub fn new(at: &'a str, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { at, message: message.into(), hint: hint.into() }
    }
}
