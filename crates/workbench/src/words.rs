//! A new word: the classes that it may have, and adding it to a source.

use std::path::Path;

use osnova_api::internal::editing::{self, Paradigm, Proposal};
use osnova_api::internal::text::{Diagnostic, Diagnostics, Source, encoded_like};
use serde::Deserialize;

use crate::call::{Answer, Call};
use crate::folder::Drafts;

#[derive(Deserialize)]
pub(crate) struct Propose {
    source: String,
    word: String,
}

pub(crate) fn propose(
    call: &mut Call<'_>,
    Propose { source, word }: Propose,
) -> Answer<Vec<Proposal>> {
    let folder = &call.workspace.folder;
    let path = folder.named(&source)?;
    let open = call.workspace.language();
    let (proposals, _) = folder
        .watch(&Drafts::default(), |files| editing::propose(&open.language, files, &path, &word));
    Ok(proposals?)
}

#[derive(Deserialize)]
pub(crate) struct Line {
    source: String,
    line: String,
    /// Whether to write it, and not only to try it.
    adds: bool,
}

/// What `line` gives in the source. It is added only if it is sound and new.
pub(crate) fn entry(
    call: &mut Call<'_>,
    Line { source, line, adds }: Line,
) -> Answer<Vec<Paradigm>> {
    let folder = &call.workspace.folder;
    let path = folder.named(&source)?;
    let line = line.trim();
    let open = call.workspace.language();
    let (paradigms, _) = folder.watch(&Drafts::default(), |files| {
        editing::entries_of_line(&open.language, files, &path, line)
    });
    let paradigms = paradigms?;
    if adds {
        folder.rewrite(&path, |old| appended(&path, old.unwrap_or_default(), line).map(Some))?;
    }
    Ok(paradigms)
}

fn appended(path: &Path, old: &[u8], line: &str) -> Result<Vec<u8>, Diagnostic> {
    let source = Source::decode(path, old, None, &mut Diagnostics::default())?;
    let text = source.text();
    if let Some(index) = text.lines().position(|known| known.trim() == line) {
        return Err(Diagnostic::error("the source has this line already")
            .in_file(path.display(), Some(index + 1)));
    }
    let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    Ok(encoded_like(&format!("{text}{gap}{line}\n"), old))
}
