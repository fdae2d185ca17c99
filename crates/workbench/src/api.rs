//! The requests that the page makes. Each reply has a value, which is null after a fault, and messages.

use std::sync::atomic::AtomicBool;

use osnova_api::internal::text::{Diagnostic, Diagnostics};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::call::{Answer, Call, Failure};
use crate::folder::Drafts;
use crate::messages::{self, Message};
use crate::workspace::Workspace;
use crate::{dictionary, documents, picture, reading, search, transducer, words};

#[derive(Serialize)]
struct Reply<T> {
    value: Option<T>,
    messages: Vec<Message>,
}

/// The JSON of the reply to the request `name`.
pub(crate) fn answer(workspace: &Workspace, name: &str, body: &[u8], stop: &AtomicBool) -> String {
    let call =
        Call { workspace, stop, diagnostics: Diagnostics::default(), drafts: Drafts::default() };
    match name {
        "overview" => reply(call, body, documents::overview),
        "open" => reply(call, body, documents::open),
        "save" => reply(call, body, documents::save),
        "upload" => reply(call, body, documents::upload),
        "graph" => reply(call, body, picture::of_graph),
        "rule" => reply(call, body, picture::of_rule),
        "search" => reply(call, body, search::search),
        "rows" => reply(call, body, search::rows),
        "download" => reply(call, body, search::download),
        "path" => reply(call, body, search::path),
        "page" => reply(call, body, reading::page),
        "unknown" => reply(call, body, reading::unknown),
        "lattice" => reply(call, body, reading::lattice),
        "codes" => reply(call, body, dictionary::codes),
        "find" => reply(call, body, dictionary::find),
        "family" => reply(call, body, dictionary::family),
        "propose" => reply(call, body, words::propose),
        "entry" => reply(call, body, words::entry),
        "apply" => reply(call, body, transducer::apply),
        _ => reply(call, body, |_, _: IgnoredAny| -> Answer<()> {
            Err(Diagnostic::error(format!("there is no question `{name}`")).into())
        }),
    }
}

fn reply<'a, Q: DeserializeOwned, T: Serialize>(
    mut call: Call<'a>,
    body: &[u8],
    handler: impl FnOnce(&mut Call<'a>, Q) -> Answer<T>,
) -> String {
    let answer = match serde_json::from_slice(body) {
        Ok(request) => handler(&mut call, request),
        Err(error) => Err(Diagnostic::error(format!("the question is malformed: {error}")).into()),
    };
    let value = match answer {
        Ok(value) => Some(value),
        Err(Failure::Reported) => None,
        Err(Failure::Message(message)) => {
            call.diagnostics.push(message);
            None
        }
    };
    // Every key of a reply is a string, so it cannot fail to be JSON.
    serde_json::to_string(&Reply { value, messages: messages::all(call) }).unwrap_or_default()
}
