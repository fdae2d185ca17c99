//! How much longer a syllable is at an edge than the same syllable inside a word.

use std::collections::{BTreeMap, HashMap};

use super::{Clip, Syllable};
use crate::Settings;

/// A syllable is compared only if it occurs so often inside words.
const MIN_INSIDE: f32 = 3.0;
const PLACES: [&str; 4] = ["word-initial", "word-final", "sentence-initial", "sentence-final"];
const WORD_INITIAL: usize = 0;
const WORD_FINAL: usize = 1;
const SENTENCE_INITIAL: usize = 2;
const SENTENCE_FINAL: usize = 3;

/// The syllables at one kind of place.
pub struct Lengthening {
    /// The name of the place.
    pub place: String,
    /// How many syllables were compared.
    pub count: usize,
    /// By what share they are longer than the same syllables inside words.
    pub share: f32,
}

/// The sums for one kind of place, in milliseconds.
#[derive(Default)]
struct Totals {
    count: usize,
    /// How long the syllables are.
    own: f32,
    /// How long the same syllables are inside words, on average.
    usual: f32,
}

/// The lengthening at the edges of words and sentences, and in first syllables by the manner of the next consonant.
/// Words of one syllable count only at the edge of a sentence.
pub fn lengthening(clips: &[Clip], settings: &Settings) -> Vec<Lengthening> {
    let mut inside = HashMap::<_, (f32, f32)>::new();
    let mut edges = Vec::<(usize, &str, &Syllable)>::new();
    for words in clips.iter().flat_map(Clip::sentences) {
        for (number, word) in words.iter().enumerate() {
            for (index, syllable) in word.syllables.iter().enumerate() {
                match (index == 0, word.syllables.get(index + 1)) {
                    (_, None) if number + 1 == words.len() => {
                        edges.push((SENTENCE_FINAL, "", syllable))
                    }
                    (true, _) if number == 0 => edges.push((SENTENCE_INITIAL, "", syllable)),
                    (true, None) => {}
                    (false, None) => edges.push((WORD_FINAL, "", syllable)),
                    (true, Some(next)) => {
                        let is_next = |sound| sound == next.sounds[0];
                        let manner = settings
                            .manners
                            .iter()
                            .find(|(_, sounds)| sounds.split(' ').any(is_next));
                        edges.push((WORD_INITIAL, "", syllable));
                        edges.extend(
                            manner.map(|(name, _)| (WORD_INITIAL, name.as_str(), syllable)),
                        );
                    }
                    (false, Some(_)) => {
                        let (sum, count) = inside.entry(&syllable.sounds).or_default();
                        *sum += syllable.milliseconds;
                        *count += 1.0;
                    }
                }
            }
        }
    }
    let mut sums = BTreeMap::<_, Totals>::new();
    for (place, manner, syllable) in edges {
        if let Some((sum, count)) =
            inside.get(&syllable.sounds).filter(|(_, count)| *count >= MIN_INSIDE)
        {
            let all = sums.entry((!manner.is_empty(), place, manner)).or_default();
            all.count += 1;
            all.own += syllable.milliseconds;
            all.usual += sum / count;
        }
    }
    let row = |((has_manner, place, manner), Totals { count, own, usual }): (
        (bool, usize, &str),
        Totals,
    )| {
        let place = if has_manner {
            format!("{}, then {manner}", PLACES[place])
        } else {
            PLACES[place].to_owned()
        };
        Lengthening { place, count, share: own / usual - 1.0 }
    };
    sums.into_iter().map(row).collect()
}
