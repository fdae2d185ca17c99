//! Diagnostics as the page shows them: at a line of a text, or at a box of a graph.

use std::path::Path;

use osnova_api::internal::editing::box_at_line;
use osnova_api::internal::text::{Diagnostic, Diagnostics, Severity, Source};
use serde::Serialize;

use crate::call::Call;
use crate::documents::is_graph;

const MAX_MESSAGES: usize = 200;

#[derive(Serialize)]
pub(crate) struct Message {
    severity: &'static str,
    message: String,
    hint: Option<String>,
    file: Option<String>,
    line: Option<usize>,
    /// The box that the line describes, in a graph.
    #[serde(rename = "box")]
    graph_box: Option<usize>,
    /// The text that is at fault.
    at: Option<String>,
}

/// The messages of `call`, the gravest first.
pub(crate) fn all(mut call: Call<'_>) -> Vec<Message> {
    let mut messages = call.diagnostics.take();
    messages.sort_by_key(|message| std::cmp::Reverse(message.severity()));
    if messages.len() > MAX_MESSAGES {
        let more = messages.split_off(MAX_MESSAGES).len();
        messages.push(Diagnostic::new(Severity::Note, format!("there are {more} more messages")));
    }
    messages.iter().map(|message| one(&call, message)).collect()
}

fn one(call: &Call<'_>, message: &Diagnostic) -> Message {
    let folder = &call.workspace.folder;
    let place = message.place();
    let path = place.and_then(|place| folder.resolve(Path::new(&place.file)).ok());
    let line = place.and_then(|place| place.line);
    let graph_box =
        path.as_deref().filter(|path| is_graph(path)).zip(line).and_then(|(path, line)| {
            let bytes = call.drafts.get(path).cloned().or_else(|| folder.bytes(path).ok())?;
            let source = Source::decode(path, &bytes, None, &mut Diagnostics::default()).ok()?;
            box_at_line(source.text(), line)
        });
    Message {
        severity: match message.severity() {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        },
        message: message.message().to_owned(),
        hint: message.hint().map(|hint| folder.shortened(hint)),
        file: path
            .map(|path| folder.name_of(&path))
            .or(place.map(|place| folder.shortened(&place.file))),
        line,
        graph_box,
        at: place
            .and_then(|place| place.excerpt.as_ref())
            .map(|at| at.text[at.span.clone()].to_owned()),
    }
}
