//! Listing, opening and saving files.

use std::collections::HashMap;
use std::path::Path;

use osnova_api::internal::editing::{self, GraphBox, Parts};
use osnova_api::internal::text::{Diagnostic, Diagnostics, Source, encoded_like};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use crate::call::{Answer, Call};

const MAX_EDITED_BYTES: usize = 8 * 1024 * 1024;

/// A file as the page edits it.
#[derive(Deserialize, Serialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Content {
    Boxes(Vec<GraphBox>),
    Text(String),
}

pub(crate) fn is_graph(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("grf"))
}

impl Content {
    /// A damaged graph is shown as its text, so that it can be mended.
    fn of(source: &Source) -> Self {
        match editing::read_graph(source.text()).filter(|_| is_graph(source.path())) {
            Some(boxes) => Self::Boxes(boxes),
            None => Self::Text(source.text().to_owned()),
        }
    }

    /// The file's new bytes, which are the `old` ones unless something has changed.
    fn to_bytes(&self, path: &Path, old: &[u8]) -> Result<Vec<u8>, Diagnostic> {
        let Ok(source) = Source::decode(path, old, None, &mut Diagnostics::default()) else {
            return self.to_bytes(path, b"");
        };
        Ok(match self {
            _ if Self::of(&source) == *self => old.to_vec(),
            Self::Boxes(boxes) => encoded_like(&editing::write_graph(boxes, source.text())?, old),
            Self::Text(text) => encoded_like(text, old),
        })
    }
}

impl Call<'_> {
    /// Takes in the page's unsaved edits. They are only read, so their encoding does not matter.
    pub(crate) fn add_drafts(
        &mut self,
        drafts: &HashMap<String, Content>,
    ) -> Result<(), Diagnostic> {
        for (name, content) in drafts {
            let path = self.workspace.folder.named(name)?;
            let bytes = content.to_bytes(&path, b"")?;
            self.drafts.insert(path, bytes);
        }
        Ok(())
    }
}

fn version(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}

/// The files, and their parts in the language.
#[derive(Serialize)]
pub(crate) struct Overview {
    folder: String,
    files: Vec<String>,
    dictionaries: Vec<String>,
    paradigms: Vec<String>,
    cascade: Vec<String>,
    hyphenators: Vec<String>,
}

/// This answer alone has the language's faults among its messages.
pub(crate) fn overview(call: &mut Call<'_>, _: IgnoredAny) -> Answer<Overview> {
    let folder = &call.workspace.folder;
    let open = call.workspace.language_with(&mut call.diagnostics);
    let names = |paths: &[std::path::PathBuf]| {
        paths.iter().filter_map(|path| folder.name_within(path)).collect()
    };
    let parts = Parts::of(&open.language);
    Ok(Overview {
        folder: folder.root.display().to_string(),
        files: folder.list(),
        dictionaries: names(&parts.dictionaries),
        paradigms: names(&open.dictionary_sources),
        cascade: names(&parts.cascade),
        hyphenators: names(&parts.hyphenators),
    })
}

#[derive(Deserialize)]
pub(crate) struct Open {
    file: String,
}

#[derive(Serialize)]
pub(crate) struct Opened {
    version: String,
    content: Content,
}

pub(crate) fn open(call: &mut Call<'_>, Open { file }: Open) -> Answer<Opened> {
    let path = call.workspace.folder.named(&file)?;
    if path.metadata().is_ok_and(|metadata| metadata.len() > MAX_EDITED_BYTES as u64) {
        let error =
            Diagnostic::error("the file is over 8 MB, too large to edit here").in_file(file, None);
        return Err(error.with_hint("change it in another editor; the workbench follows").into());
    }
    let bytes = call
        .workspace
        .folder
        .bytes(&path)
        .map_err(|error| Diagnostic::io("read", &path, &error))?;
    let source = Source::decode(&path, &bytes, None, &mut call.diagnostics)?;
    Ok(Opened { version: version(&bytes), content: Content::of(&source) })
}

#[derive(Deserialize)]
pub(crate) struct Save {
    file: String,
    /// The version that the page has seen, or none for a new file.
    version: Option<String>,
    content: Content,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Saved {
    is_saved: bool,
    /// The version that the file now has, if it exists.
    version: Option<String>,
}

pub(crate) fn save(call: &mut Call<'_>, Save { file, version, content }: Save) -> Answer<Saved> {
    replace(call, &file, version, |path, old| content.to_bytes(path, old))
}

#[derive(Deserialize)]
pub(crate) struct Upload {
    file: String,
    /// A character below 256 for each byte, so that the text keeps its encoding.
    bytes: String,
}

pub(crate) fn upload(call: &mut Call<'_>, Upload { file, bytes }: Upload) -> Answer<Saved> {
    replace(call, &file, None, |_, _| Ok(bytes.chars().map(|byte| byte as u8).collect()))
}

/// Saves only if the file still has the version `seen`.
fn replace(
    call: &Call<'_>,
    name: &str,
    seen: Option<String>,
    make: impl FnOnce(&Path, &[u8]) -> Result<Vec<u8>, Diagnostic>,
) -> Answer<Saved> {
    let path = call.workspace.folder.named(name)?;
    let mut answer = Saved::default();
    call.workspace.folder.rewrite(&path, |old| {
        let present = old.map(version);
        let new = (present == seen).then(|| make(&path, old.unwrap_or_default())).transpose()?;
        answer =
            Saved { is_saved: new.is_some(), version: new.as_deref().map(version).or(present) };
        Ok(new)
    })?;
    Ok(answer)
}
