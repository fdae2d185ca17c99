//! The durations of syllables: statistics, and a model of them (Načinović Prskalo 2016, chapter 7).

mod features;
mod read;
mod statistics;
mod trees;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use osnova_text::container::Format;
use osnova_text::{Diagnostic, wire};

use crate::{Rules, Word};
pub use features::Group;
use features::Value;
pub use read::read_speech;
pub use statistics::{Lengthening, lengthening};
use trees::{CODES, Feature, Forest};

const FORMAT: Format = Format { kind: *b"DURS", name: "model of durations", version: 1 };

/// Some speech or text.
#[derive(Clone, Debug, Default)]
pub struct Clip {
    /// The clip's name, if that is a number, or else its place among the clips, from 1.
    pub number: usize,
    /// The words that have a syllable.
    pub words: Vec<SpokenWord>,
}

/// A word in a clip.
#[derive(Clone, Debug, Default)]
pub struct SpokenWord {
    syllables: Vec<Syllable>,
    /// The signs that follow it.
    pub punctuation: String,
    speaker: String,
}

#[derive(Clone, Debug, Default)]
struct Syllable {
    /// Each sound as it is spelt.
    sounds: Vec<String>,
    nucleus: usize,
    accent: String,
    milliseconds: f32,
}

/// One phone of a word.
struct Sound {
    /// How the sound is spelt.
    letters: String,
    /// The name of its accent or stress, or nothing.
    accent: String,
    milliseconds: f32,
}

impl SpokenWord {
    /// A word of a text, unless it has no syllable.
    pub fn of_text(word: &Word, rules: &Rules) -> Option<Self> {
        let plain = word.bare().plain();
        let mut sounds = Vec::new();
        let mut rest = plain.as_str();
        let mut index = 0;
        while let Some(first) = rest.chars().next() {
            let digraph = rules
                .settings
                .digraphs
                .iter()
                .find(|digraph| !digraph.is_empty() && rest.starts_with(*digraph));
            let letters = digraph.cloned().unwrap_or_else(|| first.into());
            let accent = rules
                .settings
                .marks
                .accents(word)
                .find(|&(at, _)| at == index)
                .map_or("", |(_, name)| name);
            rest = &rest[letters.len()..];
            index += letters.chars().count();
            sounds.push(Sound { letters, accent: accent.to_owned(), milliseconds: 0.0 });
        }
        Self::of_sounds(sounds, rules)
    }

    fn of_sounds(sounds: Vec<Sound>, rules: &Rules) -> Option<Self> {
        let word = Word(
            sounds
                .iter()
                .flat_map(|sound| sound.letters.chars())
                .map(|letter| (letter, None))
                .collect(),
        );
        let nuclei = rules.nuclei(&word);
        let mut sounds = sounds.into_iter();
        let mut syllables = Vec::new();
        let mut read = 0;
        let mut end = 0;
        for letters in rules.syllables(&word) {
            let mut syllable = Syllable::default();
            end += letters.0.len();
            while read < end {
                let Some(Sound { letters, accent, milliseconds }) = sounds.next() else { break };
                if nuclei.contains(&read) {
                    syllable.nucleus = syllable.sounds.len();
                }
                read += letters.chars().count();
                syllable.accent += &accent;
                syllable.milliseconds += milliseconds;
                syllable.sounds.push(letters);
            }
            if !syllable.sounds.is_empty() {
                syllables.push(syllable);
            }
        }
        (!syllables.is_empty()).then(|| Self { syllables, ..Self::default() })
    }

    /// How many syllables it has.
    pub fn syllable_count(&self) -> usize {
        self.syllables.len()
    }
}

impl Clip {
    fn sentences(&self) -> impl Iterator<Item = &[SpokenWord]> {
        self.words.split_inclusive(|word| word.punctuation.contains(['.', '!', '?', '…']))
    }

    /// The duration of each of the clip's syllables, in milliseconds.
    pub fn durations(&self) -> impl Iterator<Item = f32> {
        self.words.iter().flat_map(|word| &word.syllables).map(|syllable| syllable.milliseconds)
    }
}

/// Boosted regression trees.
pub struct Model {
    /// For each feature, the names that have codes. Any other has the last code.
    names: Vec<Vec<String>>,
    forest: Forest,
}

impl Model {
    /// Learns from `clips` with every feature but those of the group `without`.
    pub fn learn(clips: &[&Clip], without: Option<Group>) -> Self {
        let rows = Vec::from_iter(clips.iter().flat_map(|clip| features::of(clip)));
        let commonest = |feature: usize| {
            let mut counts = HashMap::<&str, usize>::new();
            for row in &rows {
                if let Value::Name(name) = &row[feature].1 {
                    *counts.entry(name).or_default() += 1;
                }
            }
            let ranked = BTreeMap::from_iter(
                counts
                    .into_iter()
                    .map(|(name, count)| ((usize::MAX - count, name), name.to_owned())),
            );
            Vec::from_iter(ranked.into_values().take(CODES - 1))
        };
        let names = Vec::from_iter((0..features::COUNT).map(commonest));
        let first = rows.first().into_iter().flatten().enumerate();
        let used = first
            .filter(|(_, (group, _))| Some(*group) != without)
            .map(|(feature, _)| Feature { index: feature, is_ordered: names[feature].is_empty() });
        let coded = Vec::from_iter(rows.iter().map(|row| codes(&names, row)));
        let durations = Vec::from_iter(clips.iter().flat_map(|clip| clip.durations()));
        Self { forest: Forest::grow(&coded, &durations, &Vec::from_iter(used)), names }
    }

    /// The duration of each syllable of `clip`, in milliseconds.
    pub fn predict(&self, clip: &Clip) -> Vec<f32> {
        features::of(clip).iter().map(|row| self.forest.predict(&codes(&self.names, row))).collect()
    }

    /// The root of the mean squared error on `clips`, and the correlation.
    pub fn score(&self, clips: &[&Clip]) -> (f64, f64) {
        let pairs =
            clips.iter().flat_map(|clip| self.predict(clip).into_iter().zip(clip.durations()));
        let pairs = Vec::from_iter(pairs.map(|(found, real)| (f64::from(found), f64::from(real))));
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            pairs.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / pairs.len() as f64
        };
        let found = mean(&|x, _| x);
        let real = mean(&|_, y| y);
        let spread = (mean(&|x, _| (x - found).powi(2)) * mean(&|_, y| (y - real).powi(2))).sqrt();
        (
            mean(&|x, y| (x - y).powi(2)).sqrt(),
            mean(&|x, y| (x - found) * (y - real)) / spread.max(f64::EPSILON),
        )
    }

    /// The model as an `.osn` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        FORMAT.seal(|out| {
            for names in &self.names {
                wire::push_number(out, names.len());
                names.iter().for_each(|name| wire::push_text(out, name));
            }
            self.forest.write(out);
        })
    }

    /// Opens what [`Self::to_bytes`] made.
    pub fn open(path: &Path, file: &[u8]) -> Result<Self, Diagnostic> {
        FORMAT.open(path, file, |mut rest| {
            let mut list = || {
                let count = wire::take_number(&mut rest).filter(|&count| count < CODES)?;
                (0..count).map(|_| wire::take_text(&mut rest).map(str::to_owned)).collect()
            };
            let names = (0..features::COUNT).map(|_| list()).collect::<Option<_>>()?;
            Some(Self { names, forest: Forest::read(rest, features::COUNT)? })
        })
    }
}

fn codes(names: &[Vec<String>], row: &features::Row) -> Vec<u8> {
    let code = |((_, value), names): (&(Group, Value), &Vec<String>)| match value {
        Value::Count(count) => *count,
        Value::Name(name) => names.iter().position(|known| known == name).unwrap_or(CODES),
    };
    row.iter().zip(names).map(|one| code(one).min(CODES - 1) as u8).collect()
}
