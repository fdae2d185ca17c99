//! One request under way, and its answer.

use std::sync::atomic::AtomicBool;

use osnova_api::internal::text::{Diagnostic, Diagnostics, Reported};

use crate::folder::Drafts;
use crate::workspace::Workspace;

pub(crate) struct Call<'a> {
    pub(crate) workspace: &'a Workspace,
    /// Set once nobody waits for the answer.
    pub(crate) stop: &'a AtomicBool,
    pub(crate) diagnostics: Diagnostics,
    /// What the messages' lines refer to, in the place of the files.
    pub(crate) drafts: Drafts,
}

pub(crate) type Answer<T> = Result<T, Failure>;

/// Why there is no answer.
pub(crate) enum Failure {
    /// The cause is among the call's diagnostics.
    Reported,
    Message(Diagnostic),
}

impl From<Reported> for Failure {
    fn from(_: Reported) -> Self {
        Self::Reported
    }
}

impl From<Diagnostic> for Failure {
    fn from(message: Diagnostic) -> Self {
        Self::Message(message)
    }
}
