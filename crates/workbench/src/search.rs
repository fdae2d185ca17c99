//! Searching a text with a grammar as it is being edited, and listing the results.

use std::collections::HashMap;
use std::path::Path;

use osnova_api::Grammar;
use osnova_api::internal::editing::{Concordance, Row, Shown, compile_query};
use osnova_api::internal::text::Diagnostic;
use osnova_api::internal::texts::ConcordancePart;
use osnova_api::internal::{Passes, read_through};
use serde::{Deserialize, Serialize};

use crate::call::{Answer, Call};
use crate::documents::Content;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Search {
    grammar: String,
    drafts: HashMap<String, Content>,
    /// Empty if the grammar is only to be checked.
    text: String,
    #[serde(with = "Policy")]
    policy: osnova_api::Policy,
    #[serde(with = "Outputs")]
    outputs: osnova_api::Outputs,
    after_cascade: bool,
    /// The search to compare this one with.
    since: Option<u64>,
}

#[derive(Deserialize)]
#[serde(remote = "osnova_api::Policy", rename_all = "lowercase")]
enum Policy {
    Longest,
    Shortest,
    All,
}

#[derive(Deserialize)]
#[serde(remote = "osnova_api::Outputs", rename_all = "lowercase")]
enum Outputs {
    Ignore,
    Merge,
    Replace,
}

#[derive(Serialize)]
pub(crate) struct Counts {
    id: u64,
    all: usize,
    gained: usize,
    lost: usize,
}

/// `None` if there is no text, or nobody waits for the answer.
pub(crate) fn search(call: &mut Call<'_>, request: Search) -> Answer<Option<Counts>> {
    call.add_drafts(&request.drafts)?;
    let workspace = call.workspace;
    let open = workspace.language();
    let grammar = Grammar::file(workspace.folder.named(&request.grammar)?)
        .policy(request.policy)
        .outputs(request.outputs)
        .after_cascade(request.after_cascade);
    let (grammar, _) = workspace.folder.watch(&call.drafts, |files| {
        compile_query(
            read_through(grammar, files),
            &open.language,
            Path::new(&request.text),
            &mut call.diagnostics,
        )
    });
    let grammar = grammar?;
    if request.text.is_empty() {
        return Ok(None);
    }
    let passes = if request.after_cascade { Passes::All } else { Passes::BeforeCascade };
    let text = workspace.text(&open, &request.text, passes, &mut call.diagnostics)?;
    let Some(mut found) = Concordance::new(grammar, text, call.stop, &mut call.diagnostics) else {
        return Ok(None);
    };
    if let Some(before) = request.since.and_then(|id| workspace.search(id).ok()) {
        found.compare_with(&before);
    }
    let [all, gained, lost] =
        [Shown::All, Shown::Gained, Shown::Lost].map(|shown| found.count(shown));
    Ok(Some(Counts { id: workspace.keep(found), all, gained, lost }))
}

#[derive(Deserialize)]
pub(crate) struct Listing {
    id: u64,
    shown: Shown,
    order: Order,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Order {
    Text,
    Left,
    Match,
    Right,
}

impl Order {
    fn part(self) -> Option<ConcordancePart> {
        match self {
            Self::Text => None,
            Self::Left => Some(ConcordancePart::Left),
            Self::Match => Some(ConcordancePart::Match),
            Self::Right => Some(ConcordancePart::Right),
        }
    }
}

#[derive(Deserialize)]
pub(crate) struct Rows {
    listing: Listing,
    first: usize,
    count: usize,
}

pub(crate) fn rows(call: &mut Call<'_>, Rows { listing, first, count }: Rows) -> Answer<Vec<Row>> {
    Ok(call.workspace.search(listing.id)?.rows(listing.shown, listing.order.part(), first, count))
}

#[derive(Deserialize)]
pub(crate) struct Download {
    listing: Listing,
    format: DownloadFormat,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum DownloadFormat {
    /// The concordance as it is listed.
    Txt,
    Tsv,
    Jsonl,
}

pub(crate) fn download(
    call: &mut Call<'_>,
    Download { listing, format }: Download,
) -> Answer<String> {
    let search = call.workspace.search(listing.id)?;
    Ok(match format {
        DownloadFormat::Txt => search.to_text(listing.shown, listing.order.part()),
        DownloadFormat::Tsv => search.to_tsv(),
        DownloadFormat::Jsonl => search.to_jsonl(),
    })
}

#[derive(Deserialize)]
pub(crate) struct OneMatch {
    id: u64,
    index: usize,
}

/// One call of a graph or rule, with the boxes that the match goes through.
#[derive(Serialize)]
pub(crate) struct Visit {
    file: String,
    rule: String,
    boxes: Vec<usize>,
}

pub(crate) fn path(call: &mut Call<'_>, OneMatch { id, index }: OneMatch) -> Answer<Vec<Visit>> {
    let visits = call.workspace.search(id)?.path(index, call.stop).ok_or_else(|| {
        Diagnostic::note("the path of this match cannot be shown")
            .with_hint("`osnova locate --format trace` lists its steps")
    })?;
    let named = visits.into_iter().filter_map(|visit| {
        Some(Visit {
            file: call.workspace.folder.name_within(&visit.file)?,
            rule: visit.rule,
            boxes: visit.boxes,
        })
    });
    Ok(named.collect())
}
