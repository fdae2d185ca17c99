//! The shift of accents to proclitics: a local grammar says where, and its output names the rule that does it.

use std::fmt::Write;

use osnova_annotate::stream::{self, Piece, Settings, Text, Texts};
use osnova_annotate::{Locate, Match, Matcher, Outputs, Policy};
use osnova_lexicon::Codes;
use osnova_text::{Diagnostic, Diagnostics, escape};

use super::choice::UNSAID;
use super::{Accented, Origin, Token};
use crate::Rules;
use crate::marks::ACCENT;

/// The part of speech of a word that has none.
const UNKNOWN: char = 'X';

/// Writes the tokens as a tagged text, runs `matcher` on it, and rewrites the words of each match in `all`.
pub(super) fn apply(
    rules: &Rules,
    matcher: &Matcher,
    tokens: &[Token],
    all: &mut [Accented],
    diagnostics: &mut Diagnostics,
) {
    let mut tagged = String::new();
    let mut starts = Vec::new();
    for (token, accented) in tokens.iter().zip(&*all) {
        starts.push(tagged.len() as u64);
        tagged += &if token.is_word() { tag(rules, token, accented) } else { "{STOP} ".to_owned() };
    }
    let job = Locate { matcher, policy: Policy::Longest, outputs: Outputs::Replace, stop: None };
    let place = |piece: &Piece, matches: Vec<Match>| {
        let source = piece.source();
        let index = |offset| starts.partition_point(|&start| start < offset);
        let words = |found: Match| (source.bytes(&found.span), found.output);
        matches
            .into_iter()
            .map(words)
            .map(|(bytes, output)| (index(bytes.start)..index(bytes.end), output))
            .collect()
    };
    let settings = Settings { tagged: true, ..Settings::default() };
    let lexicon = matcher.lexicon();
    let texts = Texts { texts: &[Text::Memory(&tagged)], lexicon, steps: &[], settings };
    let mut reach = 0;
    for (span, name) in stream::gather(&job, texts, place, diagnostics) {
        if span.start < reach {
            continue;
        }
        reach = span.end;
        let before = Vec::from_iter(all[span.clone()].iter().map(|one| one.word.apart())).join(" ");
        let Some(after) = rules
            .apply(name.trim(), &before)
            .filter(|after| after.split(' ').count() == span.len())
        else {
            let error = Diagnostic::error(format!(
                "the shift `{}` gives no one result for `{before}`",
                name.trim()
            ));
            diagnostics.push_once(
                error.with_hint(
                    "an output of the grammar names a definition of the script of prosody",
                ),
            );
            continue;
        };
        for (one, text) in all[span].iter_mut().zip(after.split(' ')) {
            one.word = rules.settings.marks.read(text).cased_like(&one.word);
            one.origin = Some(Origin::Shift);
        }
    }
}

/// A word as the grammar sees it: `{form,lemma.CODES}`, with its attributes, accent and count of syllables.
fn tag(rules: &Rules, token: &Token, Accented { word, reading, .. }: &Accented) -> String {
    let mut text = "{".to_owned();
    let form = word.bare().plain();
    for (part, end) in
        [(&*form, ','), (reading.as_ref().map_or(&*form, |reading| &reading.entry.lemma), '.')]
    {
        escape::push(&mut text, part, &['\\', '{', '}', ',', '.']);
        text.push(end);
    }
    let given = token.tag.as_ref().map(|tag| Vec::from_iter(tag.chars()));
    let attributes = given
        .as_ref()
        .or(reading.as_ref().map(|reading| &reading.tag))
        .map_or(&[][..], Vec::as_slice);
    text.push(attributes.first().copied().filter(char::is_ascii_alphabetic).unwrap_or(UNKNOWN));
    for (place, value) in attributes
        .iter()
        .enumerate()
        .skip(1)
        .filter(|&(_, &value)| value != UNSAID && value.is_alphanumeric())
    {
        _ = write!(text, "+{place}{value}");
    }
    let markers = reading.iter().flat_map(|reading| reading.entry.codes().plain_markers());
    for marker in markers
        .filter(|marker| marker.starts_with(char::is_alphabetic) && !marker.starts_with(ACCENT))
    {
        text.push('+');
        escape::push(&mut text, &marker, Codes::SPECIAL);
    }
    rules.settings.marks.accents(word).for_each(|(_, name)| _ = write!(text, "+{name}"));
    _ = write!(text, "+Syllables={}}} ", rules.syllables(word).len());
    text
}
