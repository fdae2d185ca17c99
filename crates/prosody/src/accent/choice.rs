//! Choosing among the accents that a dictionary has for a word.

use std::cmp::Reverse;

use osnova_lexicon::Entry;

use super::Token;
use crate::marks::ACCENT;
use crate::{Settings, Word};

/// In a MULTEXT-East tag, an attribute that is not given.
pub(super) const UNSAID: char = '-';
/// The marker of a clitic that needs a word before it.
const ENCLITIC: &str = "Enclitic";
/// The marker of a word which is less likely than its homographs.
const RARE: &str = "Rare";

/// One accent of a word, with one entry and tag that give it.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) word: Word,
    pub(super) entry: Entry<'static>,
    pub(super) tag: Vec<char>,
}

/// The MULTEXT-East tags of `entry`: from markers such as `4n`, which an imported one has, and from its inflections.
fn tags(settings: &Settings, entry: &Entry<'_>) -> Vec<Vec<char>> {
    let codes = entry.codes();
    let none = Vec::new();
    let attributes = settings.tags.get(&*codes.pos()).unwrap_or(&none);
    let mut base = Vec::from_iter(codes.pos().chars().take(1));
    base.resize(1 + attributes.len(), UNSAID);
    for marker in codes.plain_markers() {
        let mut letters = marker.chars();
        if let (Some(value), Ok(place @ 1..=20)) =
            (letters.next_back(), letters.as_str().parse::<usize>())
        {
            base.resize(base.len().max(place + 1), UNSAID);
            base[place] = value;
        }
    }
    let inflected = codes.inflections().map(|code| {
        let mut tag = base.clone();
        for (value, items) in tag[1..].iter_mut().zip(attributes) {
            let item = items
                .split_whitespace()
                .find(|item| item.starts_with(|feature| code.contains(feature)));
            *value = item.and_then(|item| item.chars().next_back()).unwrap_or(*value);
        }
        tag
    });
    let inflected = Vec::from_iter(inflected);
    if inflected.is_empty() { vec![base] } else { inflected }
}

/// For how many attributes from the left the two agree. One that either lacks agrees with any.
fn agreement(given: &[char], own: &[char]) -> usize {
    let differ = |(&a, &b): (&char, &char)| a != b && a != UNSAID && b != UNSAID;
    given.iter().zip(own).position(differ).unwrap_or(given.len())
}

/// A reading for each accent that `token` may have, the likeliest first.
///
/// With a tag, attributes are dropped from the right until some entry agrees, but not the part of speech.
/// Among those that remain, a clitic comes first, then the form that is its own lemma, then the accent of most readings,
/// and then the longer form, as a present tense is beside an imperative.
pub(super) fn ranked(settings: &Settings, token: &Token, follows_word: bool) -> Vec<Reading> {
    let mut readings = Vec::new();
    for entry in &token.entries {
        let accented = entry.codes().attribute(ACCENT).map(|form| settings.marks.read(&form));
        let word = accented.unwrap_or_else(|| token.word.bare()).cased_like(&token.word);
        if !token.word.is_marked() || word == token.word {
            readings.extend(tags(settings, entry).into_iter().map(|tag| Reading {
                word: word.clone(),
                entry: entry.clone(),
                tag,
            }));
        }
    }
    if let Some(given) = token.tag.as_ref().map(|tag| Vec::from_iter(tag.chars())) {
        let best = readings.iter().map(|reading| agreement(&given, &reading.tag)).max();
        readings.retain(|reading| Some(agreement(&given, &reading.tag)) == best && best != Some(0));
    }
    // Keys compare from the left, and `false` comes first.
    let rank = |Reading { word, entry, .. }: &Reading| {
        let lacks_host = !follows_word && entry.codes().has_label(ENCLITIC);
        let same = || readings.iter().filter(|other| other.word == *word);
        let is_citation_form = same()
            .any(|other| other.entry.form == other.entry.lemma && is_first_cell(&readings, other));
        (
            lacks_host,
            entry.codes().has_label(RARE),
            word.is_marked(),
            !is_citation_form,
            Reverse((same().count(), word.mark_count())),
            word.clone(),
        )
    };
    let mut ranked =
        Vec::from_iter(readings.iter().map(|reading| (rank(reading), reading.clone())));
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    let mut distinct = Vec::<Reading>::new();
    for (_, reading) in ranked {
        if distinct.iter().all(|known| known.word != reading.word) {
            distinct.push(reading);
        }
    }
    distinct
}

/// Whether no other form of its lemma has fewer marks. A genitive plural that is spelt as its lemma has more.
fn is_first_cell(readings: &[Reading], own: &Reading) -> bool {
    readings.iter().all(|other| {
        other.entry.lemma != own.entry.lemma || other.word.mark_count() >= own.word.mark_count()
    })
}
