//! The list of messages of one run, and the type that says that a step has failed.
//!
//! A reader does not stop at its first fault: it adds a message and goes on, so that one run reports
//! every fault. A step whose result cannot be used returns [`Reported`], which carries no message of
//! its own. Only this module can make one, so a failure is never silent.

use std::collections::HashSet;

use crate::{Diagnostic, Severity};

/// Proof that an error is in the [`Diagnostics`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported(());

/// The messages of one run, in the order found.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    messages: Vec<Diagnostic>,
    /// Gets each message at once, in the place of `messages`.
    listener: Option<fn(&Diagnostic)>,
    /// The gravest message of the innermost [`Reporter::watch`], or else of the whole run.
    gravest: Option<Severity>,
    errors: usize,
    /// What [`Self::push_once`] has added.
    said: HashSet<String>,
}

impl Diagnostics {
    /// A list that keeps no message, but gives each to `listener` as it comes.
    pub fn heard_by(listener: fn(&Diagnostic)) -> Self {
        Self { listener: Some(listener), ..Self::default() }
    }

    /// Adds a message.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.severity() == Severity::Error);
        self.gravest = self.gravest.max(Some(diagnostic.severity()));
        match self.listener {
            Some(listener) => listener(&diagnostic),
            None => self.messages.push(diagnostic),
        }
    }

    /// Adds a message unless this method has added the same before, as a shared subgraph's faults would be.
    pub fn push_once(&mut self, diagnostic: Diagnostic) {
        if self.said.insert(diagnostic.to_string()) {
            self.push(diagnostic);
        }
    }

    /// Adds the error that ends a step.
    pub fn fail(&mut self, error: Diagnostic) -> Reported {
        self.push(error);
        Reported(())
    }

    /// Gives the value, or records the error. It serves a fault that costs only its own line or row.
    pub fn ok<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.or_report(self).ok()
    }

    /// Fails if any error has been added, also one that has been taken or heard since.
    pub fn verdict(&self) -> Result<(), Reported> {
        if self.errors == 0 { Ok(()) } else { Err(Reported(())) }
    }

    /// How many errors have been added, for a summary. [`Reporter::strictly`] tells whether a step failed.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// The messages not yet taken.
    pub fn messages(&self) -> &[Diagnostic] {
        &self.messages
    }

    /// Removes the messages, to show them. The errors still count.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.messages)
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

/// Whatever adds to a list of messages: the list itself, or a compiler that holds one.
pub trait Reporter: Sized {
    /// The list that it adds to.
    fn diagnostics(&mut self) -> &mut Diagnostics;

    /// Runs `step`, and tells how grave the worst of its messages was, if it had any.
    fn watch<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> (T, Option<Severity>) {
        let outer = self.diagnostics().gravest.take();
        let value = step(self);
        let inner = self.diagnostics().gravest;
        self.diagnostics().gravest = outer.max(inner);
        (value, inner)
    }

    /// Runs `step` to its end, so that it reports every fault, and fails if any was an error.
    fn strictly<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Result<T, Reported> {
        match self.watch(step) {
            (_, Some(Severity::Error)) => Err(Reported(())),
            (value, _) => Ok(value),
        }
    }
}

impl Reporter for Diagnostics {
    fn diagnostics(&mut self) -> &mut Diagnostics {
        self
    }
}

/// Turns a result that holds its error into one whose error has been reported.
pub trait OrReport<T> {
    /// Gives the value, or adds the error to `diagnostics`.
    fn or_report(self, diagnostics: &mut Diagnostics) -> Result<T, Reported>;
}

impl<T, E: Into<Diagnostic>> OrReport<T> for Result<T, E> {
    fn or_report(self, diagnostics: &mut Diagnostics) -> Result<T, Reported> {
        self.map_err(|error| diagnostics.fail(error.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_answers_for_its_own_errors_and_those_of_steps_inside_it() {
        let mut all = Diagnostics::default();
        all.push(Diagnostic::error("earlier"));
        assert_eq!(all.watch(|_| 1), (1, None));
        assert_eq!(all.strictly(|all| all.push(Diagnostic::warning("odd"))), Ok(()));
        let outer = all.strictly(|all| {
            assert!(all.strictly(|all| all.push(Diagnostic::error("inner"))).is_err());
            assert!(all.strictly(|_| ()).is_ok());
        });
        assert!(outer.is_err());
        assert_eq!(all.take().len(), 3);
        assert!(all.verdict().is_err());
    }
}
