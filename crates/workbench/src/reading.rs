//! A text to read: a page of it, the readings of a sentence, and its unknown words.

use osnova_api::internal::Passes;
use osnova_api::internal::editing::{Lattice, Page};
use serde::{Deserialize, Serialize};

use crate::call::{Answer, Call};

const MAX_UNKNOWN_WORDS: usize = 2000;

#[derive(Deserialize)]
pub(crate) struct PageOfText {
    text: String,
    page: usize,
}

pub(crate) fn page(call: &mut Call<'_>, PageOfText { text, page }: PageOfText) -> Answer<Page> {
    let open = call.workspace.language();
    let mut after = |passes| call.workspace.text(&open, &text, passes, &mut call.diagnostics);
    let plain = after(Passes::BeforeCascade)?;
    let annotated = plain.can_be_annotated().then(|| after(Passes::All)).transpose()?;
    plain.check_cascade(&mut call.diagnostics);
    Ok(plain.page(page, annotated.as_deref()))
}

#[derive(Deserialize)]
pub(crate) struct Token {
    text: String,
    piece: usize,
    at: usize,
}

pub(crate) fn lattice(
    call: &mut Call<'_>,
    Token { text, piece, at }: Token,
) -> Answer<Option<Lattice>> {
    let open = call.workspace.language();
    Ok(call
        .workspace
        .text(&open, &text, Passes::BeforeCascade, &mut call.diagnostics)?
        .lattice(piece, at))
}

#[derive(Deserialize)]
pub(crate) struct Text {
    text: String,
}

#[derive(Serialize)]
pub(crate) struct UnknownWords {
    count: usize,
    /// The commonest, each with its count.
    words: Vec<(String, usize)>,
}

pub(crate) fn unknown(call: &mut Call<'_>, Text { text }: Text) -> Answer<UnknownWords> {
    let open = call.workspace.language();
    let text = call.workspace.text(&open, &text, Passes::BeforeCascade, &mut call.diagnostics)?;
    let mut words = text.unknown_words(&mut call.diagnostics);
    let count = words.len();
    words.truncate(MAX_UNKNOWN_WORDS);
    Ok(UnknownWords { count, words })
}
