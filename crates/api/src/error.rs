//! Errors and warnings, as a program sees them.

use std::fmt;

use osnova_text::{Cause, Diagnostics, Reported};

/// Why a call failed. It prints one line for each fault, with the file, the line, the cause and a hint.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{ErrorKind, Language, Resource};
///
/// let words = Resource::text("words.dic", "cat,.N\ndog\nbird,.N");
/// let error = Language::builder().dictionary(words).build().unwrap_err();
///
/// assert_eq!(error.kind(), ErrorKind::InvalidInput);
/// let fault = &error.diagnostics()[0];
/// assert_eq!((fault.file(), fault.line()), (Some("words.dic"), Some(2)));
/// assert!(fault.hint().is_some());
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

/// What kind of trouble an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text, grammar, dictionary or setting is malformed or unsupported.
    InvalidInput,
    /// A file or stream could not be read or written.
    Io,
    /// There is no such language, or it lacks what the call needs, such as a cascade.
    MissingResource,
    /// The work met a bound on its size or time. `docs/limits.md` lists them.
    Limit,
}

/// One message: an error, a warning or a note. It prints as ``file:line: message, at `text` (hint)``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(pub(crate) osnova_text::Diagnostic);

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A decision made on your behalf, such as a detected encoding.
    Note,
    /// Input that is valid, but probably not what was meant.
    Warning,
    /// Input that could not be used.
    Error,
}

impl Error {
    /// The kind of the first fault.
    pub fn kind(&self) -> ErrorKind {
        match self.faults().next().map(|fault| fault.0.cause()) {
            Some(Cause::Io) => ErrorKind::Io,
            Some(Cause::Missing) => ErrorKind::MissingResource,
            Some(Cause::Limit) => ErrorKind::Limit,
            Some(Cause::Invalid) | None => ErrorKind::InvalidInput,
        }
    }

    /// Every fault that the call found, and its warnings and notes, in the order found.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|message| message.severity() == Severity::Error)
    }

    pub(crate) fn of(fault: osnova_text::Diagnostic) -> Self {
        Self { diagnostics: vec![Diagnostic(fault)] }
    }

    pub(crate) fn invalid(cause: impl fmt::Display) -> Self {
        Self::of(osnova_text::Diagnostic::error(cause.to_string()))
    }

    pub(crate) fn limit(cause: impl fmt::Display) -> Self {
        Self::of(osnova_text::Diagnostic::limit(cause.to_string()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.faults().map(Diagnostic::to_string)).join("\n"))
    }
}

impl std::error::Error for Error {}

impl Diagnostic {
    /// How much the message matters.
    pub fn severity(&self) -> Severity {
        match self.0.severity() {
            osnova_text::Severity::Note => Severity::Note,
            osnova_text::Severity::Warning => Severity::Warning,
            osnova_text::Severity::Error => Severity::Error,
        }
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// Advice on how to mend it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint()
    }

    /// The file or [`Resource`](crate::Resource) that the message is about.
    pub fn file(&self) -> Option<&str> {
        self.0.place().map(|place| place.file.as_str())
    }

    /// The line in that file, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place()?.line
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Runs `work`, and gives its value with its warnings. Any error fails it, also one that cost only a
/// line: a program has no exit status in which to notice that.
pub fn attempt<T>(
    work: impl FnOnce(&mut Diagnostics) -> Result<T, Reported>,
) -> Result<(T, Vec<Diagnostic>), Error> {
    let mut heard = Diagnostics::default();
    let outcome = work(&mut heard);
    let diagnostics = Vec::from_iter(heard.take().into_iter().map(Diagnostic));
    match heard.verdict().and(outcome) {
        Ok(value) => Ok((value, diagnostics)),
        Err(_) => Err(Error { diagnostics }),
    }
}

/// The error for a dictionary that turns out to be damaged while it is read through.
pub(crate) fn damaged(error: std::io::Error) -> osnova_text::Diagnostic {
    osnova_text::Diagnostic::error(format!("a dictionary is damaged: {error}"))
        .with_hint("compile it again")
}
