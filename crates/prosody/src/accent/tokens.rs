//! The tokens of a text, with their entries: by our own passes, or from CoNLL-U.

use osnova_annotate::stream::{self, Piece, Settings, Text, Texts};
use osnova_annotate::{Analysis, Analyze, Lexicon, Step};
use osnova_lexicon::Entry;
use osnova_text::{Diagnostics, Source, conllu};

use super::Token;
use crate::Marks;

/// The tokens of `text`, with the readings that `steps` leave them.
pub fn tokens_of_text(
    text: &str,
    marks: &Marks,
    lexicon: &Lexicon,
    steps: &[Step],
    diagnostics: &mut Diagnostics,
) -> Vec<Token> {
    let (plain, origins) = marks.strip(text);
    let convert = |piece: &Piece, analyses: Vec<Analysis>| {
        let source = piece.source();
        let token = |Analysis { span, readings, .. }| {
            let bytes = source.bytes(&span);
            let span = origins[bytes.start as usize]..origins[bytes.end as usize];
            Token {
                word: marks.read(&text[span.clone()]),
                span,
                tag: None,
                entries: readings.entries.clone(),
            }
        };
        analyses.into_iter().map(token).collect()
    };
    let texts =
        Texts { texts: &[Text::Memory(&plain)], lexicon, steps, settings: Settings::default() };
    let mut tokens =
        stream::gather(&Analyze { lexicon, only_unknown: false }, texts, convert, diagnostics);
    // An entry of several words comes after its first.
    tokens.dedup_by(|next, kept| next.span.start < kept.span.end);
    tokens
}

/// The text of the sentences of `source`, one on each line, and its tokens with their tags from the column XPOS.
pub fn read_conllu(
    source: &Source,
    marks: &Marks,
    lexicon: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> (String, Vec<Token>) {
    let mut text = String::new();
    let mut tokens = Vec::new();
    let mut push = |gap: &str, form: &str, tag: Option<&str>| {
        text += gap;
        let word = marks.read(form);
        let span = text.len()..text.len() + form.len();
        let entries = lexicon.listed(&word.plain()).0.into_iter().map(Entry::into_owned).collect();
        tokens.push(Token { span, word, tag: tag.map(str::to_owned), entries });
        text += form;
    };
    let mut reader = conllu::Reader::new(source);
    while let Some(sentence) = reader.next_sentence(diagnostics) {
        let mut gap = "";
        for word in sentence {
            push(gap, word.form, word.xpos);
            gap = if word.has_space_after() { " " } else { "" };
        }
        // The end of a sentence is a token too.
        push("", "\n", None);
    }
    (text, tokens)
}
