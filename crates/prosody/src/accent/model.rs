//! A log-linear model of a word's accent, and of the lengths after it.
//!
//! It weighs all the pairs of a syllable and an accent in a word against each other, and takes the best
//! that the language's rules of placement allow.
//!
//! The accent is multinomial logistic regression, trained on the softmax-margin loss. A pair's score is the
//! sum of a weight for the place and one for the accent, so what is learned about *where* serves all accents.
//! The length of each later syllable is a binary logistic regression, given the accent.
//!
//! A syllable has a bounded number of features, so scoring is linear in the syllables times the accents.

use std::collections::BTreeMap;
use std::path::Path;

use osnova_learn::{AdaGrad, Settings, for_each_shuffled, score, sigmoid, softmax};
use osnova_text::container::Format;
use osnova_text::{Diagnostic, wire};
use rustc_hash::FxHashMap;

use super::relatives::{Accent, Known, Relatives};
use super::spelling::Spelling;
use crate::{Rules, Word};

const FORMAT: Format = Format { kind: *b"ACNT", name: "model of accents", version: 1 };

const EPOCHS: usize = 8;
const TRAINING: Settings =
    Settings { rate: 0.03, initial_squares: 0.01, damping: 0.0, tolerance: 1e-3 };
/// The right answer is trained on until it leads by about this much.
const MARGIN: f32 = 3.0;
/// Weights are stored as whole numbers of this.
const GRAIN: f32 = 1.0 / 512.0;
const MAX_LETTERS: usize = 60;

/// A feature's weight for an accent on its syllable, and for length; then one for each accent.
const PLACE: usize = 0;
const LENGTH: usize = 1;
const FIRST_ACCENT: usize = 2;

/// The weights that were learned.
pub struct Model {
    accents: Vec<char>,
    /// Where each feature's row begins in `weights`.
    rows: FxHashMap<u32, usize>,
    weights: Vec<f32>,
    relatives: Relatives,
}

/// A word to learn from, with the rows of its features.
struct Lesson {
    /// The rows for the accent on each syllable.
    syllables: Vec<Vec<usize>>,
    answer: Accent,
    /// For each syllable after the accent, the rows for its length and whether it is long.
    lengths: Vec<(Vec<usize>, bool)>,
}

impl Model {
    /// Learns by AdaGrad from the `examples` that have one accent, on a nucleus.
    pub fn learn(examples: &[Word], rules: &Rules) -> Self {
        let accents = Vec::from_iter(rules.settings.marks.accents.values().copied());
        let (spellings, known): (Vec<_>, Vec<_>) =
            examples.iter().filter_map(|word| described(word, &accents, rules)).unzip();
        let mut model = Self {
            accents,
            rows: FxHashMap::default(),
            weights: Vec::new(),
            relatives: Relatives::new(known),
        };
        let mut lessons = Vec::from_iter(
            spellings.iter().enumerate().map(|(index, spelling)| model.lesson(spelling, index)),
        );
        let accents = model.accents.len();
        let mut trainer = AdaGrad::new(model.weights.len(), TRAINING);
        for_each_shuffled(&mut lessons, EPOCHS, |Lesson { syllables, answer, lengths }| {
            let mut probabilities = scores(trainer.weights(), syllables, accents);
            let right = answer.syllable * accents + answer.kind;
            probabilities[right] -= MARGIN;
            softmax(&mut probabilities);
            for (syllable, rows) in syllables.iter().enumerate() {
                // The weight for the place is in the score of every accent, so it gets all their gradients.
                let mut place_gradient = 0.0;
                for accent in 0..accents {
                    let pair = syllable * accents + accent;
                    let gradient = f32::from(pair == right) - probabilities[pair];
                    trainer.step(cells(rows, FIRST_ACCENT + accent), gradient);
                    place_gradient += gradient;
                }
                trainer.step(cells(rows, PLACE), place_gradient);
            }
            for (rows, is_long) in lengths {
                let expected = sigmoid(score(trainer.weights(), cells(rows, LENGTH)));
                trainer.step(cells(rows, LENGTH), f32::from(*is_long) - expected);
            }
        });
        model.weights = trainer.into_weights();
        model
    }

    fn width(&self) -> usize {
        FIRST_ACCENT + self.accents.len()
    }

    fn lesson(&mut self, spelling: &Spelling, index: usize) -> Lesson {
        let width = self.width();
        let relatives = &self.relatives;
        let Known { answer, ref marked, .. } = relatives.known[index];
        let mut rows = |features: Vec<u32>| {
            let row = |feature| {
                *self.rows.entry(feature).or_insert_with(|| {
                    self.weights.resize(self.weights.len() + width, 0.0);
                    self.weights.len() - width
                })
            };
            Vec::from_iter(features.into_iter().map(row))
        };
        let syllables = (0..marked.len())
            .map(|syllable| rows(spelling.features(syllable, relatives)))
            .collect();
        let length = |syllable: usize| {
            (rows(spelling.features_of_length(syllable, answer, relatives)), marked[syllable])
        };
        Lesson {
            syllables,
            answer,
            lengths: (answer.syllable + 1..marked.len()).map(length).collect(),
        }
    }

    /// `word` with its likeliest marks, unless it can take none.
    pub fn predict(&self, word: &Word, rules: &Rules) -> Option<Word> {
        if word.0.len() > MAX_LETTERS || self.rows.is_empty() {
            return None;
        }
        let nuclei = rules.nuclei(word);
        let spelling = Spelling::new(word, &nuclei);
        let known = |features: Vec<u32>| {
            Vec::from_iter(features.iter().filter_map(|one| self.rows.get(one).copied()))
        };
        let syllables = Vec::from_iter(
            (0..nuclei.len()).map(|syllable| known(spelling.features(syllable, &self.relatives))),
        );
        let accents = self.accents.len();
        let mut ranked =
            Vec::from_iter(scores(&self.weights, &syllables, accents).into_iter().enumerate());
        ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let marked = |(pair, _): (usize, f32)| {
            let choice = Accent { syllable: pair / accents, kind: pair % accents };
            let mut marked = Word(word.0.iter().map(|&(letter, _)| (letter, None)).collect());
            marked.0[nuclei[choice.syllable]].1 = Some(self.accents[choice.kind]);
            for (syllable, &letter) in nuclei.iter().enumerate().skip(choice.syllable + 1) {
                let rows = known(spelling.features_of_length(syllable, choice, &self.relatives));
                let is_long = score(&self.weights, cells(&rows, LENGTH)) > 0.0;
                marked.0[letter].1 = is_long.then_some(rules.settings.marks.length);
            }
            marked
        };
        ranked.into_iter().map(marked).find(|marked| rules.is_well_placed(marked))
    }

    /// The model as an `.osn` file, with its weights quantised to 16 bits.
    pub fn to_bytes(&self) -> Vec<u8> {
        FORMAT.seal(|out| {
            wire::push_text(out, &String::from_iter(&self.accents));
            self.relatives.write(out);
            for (feature, &row) in BTreeMap::from_iter(&self.rows) {
                let grains = Vec::from_iter(
                    self.weights[row..][..self.width()]
                        .iter()
                        .map(|weight| (weight / GRAIN).round() as i16),
                );
                if grains.iter().any(|&count| count != 0) {
                    out.extend(
                        feature
                            .to_le_bytes()
                            .into_iter()
                            .chain(grains.into_iter().flat_map(i16::to_le_bytes)),
                    );
                }
            }
        })
    }

    /// Opens what [`Self::to_bytes`] made.
    pub fn open(path: &Path, file: &[u8]) -> Result<Self, Diagnostic> {
        FORMAT.open(path, file, |mut rest| {
            let accents =
                wire::take_text(&mut rest).filter(|text| !text.is_empty())?.chars().collect();
            let relatives = Relatives::read(&mut rest)?;
            let mut model =
                Self { accents, rows: FxHashMap::default(), weights: Vec::new(), relatives };
            let rows = rest.chunks_exact(4 + 2 * model.width());
            for row in rows.clone() {
                let (feature, grains) = row.split_first_chunk()?;
                model.rows.insert(u32::from_le_bytes(*feature), model.weights.len());
                model.weights.extend(
                    grains
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&count| GRAIN * f32::from(i16::from_le_bytes(count))),
                );
            }
            rows.remainder().is_empty().then_some(model)
        })
    }
}

/// The indices of the weights that `rows` have in `column`.
fn cells(rows: &[usize], column: usize) -> impl Iterator<Item = usize> {
    rows.iter().map(move |row| row + column)
}

/// The score of each syllable with each accent, at the index `syllable * accents + accent`.
fn scores(weights: &[f32], syllables: &[Vec<usize>], accents: usize) -> Vec<f32> {
    let mut scores = Vec::new();
    for rows in syllables {
        let place = score(weights, cells(rows, PLACE));
        scores.extend(
            (0..accents).map(|accent| place + score(weights, cells(rows, FIRST_ACCENT + accent))),
        );
    }
    scores
}

/// `word` as the model sees it, if it is fit to learn from.
fn described(word: &Word, accents: &[char], rules: &Rules) -> Option<(Spelling, Known)> {
    let nuclei = rules.nuclei(word);
    let [(letter, _)] = Vec::from_iter(rules.settings.marks.accents(word))[..] else { return None };
    let accented = nuclei.binary_search(&letter).ok().filter(|_| word.0.len() <= MAX_LETTERS)?;
    let kind = accents.iter().position(|&accent| Some(accent) == word.0[letter].1)?;
    let answer = Accent { syllable: accented, kind };
    let spelling = Spelling::new(word, &nuclei);
    let marked = nuclei.iter().map(|&at| word.0[at].1.is_some()).collect();
    let known = Known { letters: spelling.letters.clone(), answer, marked };
    Some((spelling, known))
}
