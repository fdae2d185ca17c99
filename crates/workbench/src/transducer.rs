//! Trying a transducer or a hyphenator on words.

use osnova_api::internal::editing::{NetworkSource, Trial, Tried};
use osnova_api::internal::networks::Tape;
use serde::Deserialize;

use crate::call::{Answer, Call};
use crate::folder::Drafts;
use crate::workspace::NetworkChoice;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Apply {
    choice: NetworkChoice,
    is_up: bool,
    words: Vec<String>,
}

pub(crate) fn apply(call: &mut Call<'_>, Apply { choice, is_up, words }: Apply) -> Answer<Tried> {
    let workspace = call.workspace;
    let source = match &choice {
        NetworkChoice::File(name) => NetworkSource::File(workspace.folder.named(name)?),
        NetworkChoice::Expression(text) => NetworkSource::Expression(text.clone()),
    };
    let open = workspace.language();
    let compiled = workspace.network.get(choice, &mut call.diagnostics, |diagnostics| {
        workspace.folder.watch(&Drafts::default(), |files| {
            Trial::new(&open.language, source, files, diagnostics)
        })
    });
    let trial = (*compiled).as_ref().map_err(|&reported| reported)?;
    Ok(trial.apply(&words, if is_up { Tape::Lower } else { Tape::Upper }, &mut call.diagnostics))
}
