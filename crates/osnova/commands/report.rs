//! Showing messages on standard error, each under the text that it is about.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use osnova_api::internal::text::{Diagnostic, Place, Severity};

use super::progress;

/// Prints one message.
pub(super) fn show(diagnostic: &Diagnostic) {
    let text = Renderer::styled().render(&[group(diagnostic)]) + "\n";
    // With standard error closed, the exit status is all that can be told.
    progress::hidden(|| _ = anstream::stderr().write_all(text.as_bytes()));
}

fn group(diagnostic: &Diagnostic) -> Group<'_> {
    let level = match diagnostic.severity() {
        Severity::Note => Level::NOTE,
        Severity::Warning => Level::WARNING,
        Severity::Error => Level::ERROR,
    };
    let group = Group::with_title(level.primary_title(diagnostic.message()));
    let group = match diagnostic.place() {
        Some(Place { file, line: Some(line), excerpt: Some(excerpt) }) => {
            let marked = AnnotationKind::Primary.span(excerpt.span.clone());
            group.element(
                Snippet::source(&excerpt.text).path(file).line_start(*line).annotation(marked),
            )
        }
        Some(Place { file, line: Some(line), .. }) => group.element(Origin::path(file).line(*line)),
        Some(Place { file, .. }) => group.element(Origin::path(file)),
        None => group,
    };
    group.elements(diagnostic.hint().map(|hint| Level::HELP.message(hint)))
}
