//! What the model sees of a syllable: the features of Načinović Prskalo (2016), and its sounds, punctuation and speaker.
//! A stored model knows them by their order.

use super::{Clip, SpokenWord, Syllable};

/// The features that an ablation leaves out together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// The syllable's own sounds.
    Sounds,
    /// The syllable's place in the word and the sentence.
    Position,
    /// The sounds beside the syllable.
    Context,
    /// The accent or stress of the syllable and of its neighbours.
    Accent,
    /// The signs before and after the syllable's word.
    Punctuation,
    /// Who says it.
    Speaker,
}

impl Group {
    /// Every group with its name.
    pub const ALL: [(Self, &str); 6] = [
        (Self::Sounds, "sounds"),
        (Self::Position, "position"),
        (Self::Context, "context"),
        (Self::Accent, "accent"),
        (Self::Punctuation, "punctuation"),
        (Self::Speaker, "speaker"),
    ];
}

pub(super) enum Value {
    Count(usize),
    Name(String),
}

pub(super) const COUNT: usize = 27;
pub(super) type Row = [(Group, Value); COUNT];

pub(super) fn of(clip: &Clip) -> Vec<Row> {
    clip.sentences().flat_map(of_sentence).collect()
}

fn of_sentence(words: &[SpokenWord]) -> Vec<Row> {
    use Group::{Accent, Context, Position, Punctuation, Sounds, Speaker};
    use Value::Count;
    let placed = words.iter().enumerate().flat_map(|(word, own)| {
        own.syllables.iter().enumerate().map(move |(place, one)| (word, place, one))
    });
    let all = Vec::from_iter(placed);
    let name = |text: Option<&String>| Value::Name(text.cloned().unwrap_or_default());
    let row = |(index, &(word, place, syllable)): (usize, &(usize, usize, &Syllable))| {
        let Syllable { sounds, nucleus, accent, .. } = syllable;
        let [previous, next] =
            [index.wrapping_sub(1), index + 1].map(|other| all.get(other).map(|&(.., one)| one));
        let own = &words[word];
        let sound = |step| name(sounds.get(nucleus.wrapping_add_signed(step)));
        let after = own.syllables.len() - 1 - place;
        let word_before = words.get(word.wrapping_sub(1));
        [
            (Sounds, Count(sounds.len())),
            (Sounds, Count(*nucleus)),
            (Sounds, Count(sounds.len() - 1 - nucleus)),
            (Sounds, sound(-2)),
            (Sounds, sound(-1)),
            (Sounds, sound(0)),
            (Sounds, sound(1)),
            (Sounds, sound(2)),
            (Position, Count(index)),
            (Position, Count(all.len() - 1 - index)),
            (Position, Count(word)),
            (Position, Count(words.len() - 1 - word)),
            (Position, Count(place)),
            (Position, Count(after)),
            (Position, Count(own.syllables.len())),
            (Position, Count(words.get(word + 1).map_or(0, SpokenWord::syllable_count))),
            (Context, name(previous.and_then(|one| one.sounds.last()))),
            (Context, name(next.and_then(|one| one.sounds.first()))),
            (Context, name(next.map(|one| &one.sounds[one.nucleus]))),
            (Context, Count(next.map_or(0, |one| one.sounds.len()))),
            (Accent, name(Some(accent))),
            (Accent, name(previous.map(|one| &one.accent))),
            (Accent, name(next.map(|one| &one.accent))),
            (Punctuation, name(Some(&own.punctuation))),
            (Punctuation, Count(if own.punctuation.is_empty() { 9 } else { after })),
            (Punctuation, name(word_before.map(|one| &one.punctuation))),
            (Speaker, name(Some(&own.speaker))),
        ]
    };
    all.iter().enumerate().map(row).collect()
}
