//! Readings for a word that no dictionary holds, from the forms that end as it does.
//!
//! The class that [`Analogy`] proposes is a set of readings, each a suffix replacement with its codes.
//! From *mizami*, a form of *miza*, it learns to cut *mi*, and so takes *hišami* to *hiša*.

use std::io;

use indexmap::IndexSet;
use osnova_lexicon::{Codes, Dictionary, Entry, GUESS};
use osnova_text::{composed, escape};

use super::Analogy;

/// Short words are mostly of closed classes, which no new word joins.
const MIN_EXAMPLE_CHARS: usize = 4;
/// What a guess leaves of the word as its stem.
const MIN_STEM_CHARS: usize = 2;
const MAX_GUESSES: usize = 3;
/// A guess is dropped if the best one is this many times as likely.
const MAX_ODDS: f64 = 5.0;

/// How to get an entry from a form.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Reading {
    /// What the form has after the beginning that it shares with its lemma.
    form_ending: String,
    /// What the lemma has after the shared beginning.
    lemma_ending: String,
    codes: String,
}

/// Guesses from the simple words of some dictionaries.
#[derive(Debug)]
pub struct Guesser {
    analogy: Analogy<u32>,
    sets: IndexSet<Vec<Reading>>,
}

impl Guesser {
    /// Reads all of `dictionaries`.
    pub fn new<'a>(dictionaries: impl Iterator<Item = &'a Dictionary>) -> io::Result<Self> {
        let mut sets = IndexSet::new();
        let mut forms = Vec::new();
        for dictionary in dictionaries {
            for found in dictionary.forms() {
                let (form, node) = found?;
                if form.chars().count() >= MIN_EXAMPLE_CHARS
                    && form.chars().all(char::is_alphabetic)
                {
                    let entries = dictionary.entries(node, &form);
                    // The readings of one lemma go together.
                    for lemma in entries.iter().map(|entry| &entry.lemma).collect::<IndexSet<_>>() {
                        let set: IndexSet<_> = entries
                            .iter()
                            .filter(|entry| entry.lemma == *lemma)
                            .map(reading)
                            .collect();
                        forms.push((form.clone(), sets.insert_full(Vec::from_iter(set)).0 as u32));
                    }
                }
            }
        }
        Ok(Self { analogy: Analogy::new(forms), sets })
    }

    /// The likeliest readings of `word`, each with the marker `Guess`.
    pub fn guess(&self, word: &str) -> Vec<Entry<'static>> {
        let word = composed(word);
        let stem = |set: u32| {
            word.strip_suffix(&self.sets[set as usize][0].form_ending)
                .filter(|stem| stem.chars().count() >= MIN_STEM_CHARS)
        };
        let proposals = self.analogy.propose(&word, |set| stem(set).is_some());
        let likely = proposals.iter().take(MAX_GUESSES).filter(|proposal| {
            proposal.shared > 0 && proposal.score * MAX_ODDS >= proposals[0].score
        });
        let entries = likely.flat_map(|proposal| {
            let word = &word;
            let stem = stem(proposal.class).unwrap_or_default();
            self.sets[proposal.class as usize].iter().map(
                move |Reading { lemma_ending, codes, .. }| Entry {
                    form: word.to_string().into(),
                    lemma: [stem, lemma_ending].concat().into(),
                    codes: codes.clone().into(),
                },
            )
        });
        Vec::from_iter(entries.collect::<IndexSet<_>>())
    }
}

/// An attribute such as `Super=Pariz` belongs to one word, and is left out.
fn reading(entry: &Entry<'_>) -> Reading {
    let common = entry.form.bytes().zip(entry.lemma.bytes()).take_while(|(a, b)| a == b).count();
    let stem = entry.form.floor_char_boundary(common);
    let (labels, inflections) =
        entry.codes.split_at(escape::find(&entry.codes, b":").unwrap_or(entry.codes.len()));
    let is_general = |label: &&str| {
        Codes(label).attribute(osnova_lexicon::SUPER_LEMMA).is_none() && *label != GUESS
    };
    let labels: Vec<_> = escape::split(labels, b'+').filter(is_general).chain([GUESS]).collect();
    Reading {
        form_ending: entry.form[stem..].to_owned(),
        lemma_ending: entry.lemma[stem..].to_owned(),
        codes: labels.join("+") + inflections,
    }
}
