//! Taking a word's accents off its letters, and putting them back.

use std::collections::BTreeMap;
use std::fmt;

use osnova_lexicon::{Codes, Entry};
use osnova_text::{escape, is_combining_mark};
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

/// The attribute in which an entry that is listed by its plain spelling keeps the accented one.
pub(crate) const ACCENT: &str = "Accent";

/// The combining characters that write accents, and the letters that take them.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Marks {
    carriers: String,
    pub(crate) length: char,
    pub(crate) accents: BTreeMap<String, char>,
}

/// Letters, each with its accent or its mark of length. It prints in NFC.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(pub(crate) Vec<(char, Option<char>)>);

/// Each character with the combining marks after it, and its offset.
fn clusters(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let first = text[start..].chars().next()?.len_utf8();
        let end = text.len() - text[start + first..].trim_start_matches(is_combining_mark).len();
        let from = start;
        start = end;
        Some((from, &text[from..end]))
    })
}

impl Marks {
    /// Reads `text`, which may be in any case and Unicode spelling.
    pub fn read(&self, text: &str) -> Word {
        let mut word = Word::default();
        clusters(text).for_each(|(_, cluster)| self.push(&mut word, cluster));
        word
    }

    fn push(&self, word: &mut Word, cluster: &str) {
        if cluster.is_ascii() {
            return word.0.extend(cluster.chars().map(|letter| (letter, None)));
        }
        let mut parts = Vec::from_iter(cluster.nfd());
        let is_carrier = parts[0].to_lowercase().all(|small| self.carriers.contains(small));
        let is_mark = |part: &char| is_carrier && (*part == self.length || self.is_accent(*part));
        let mark =
            parts.extract_if(.., |part| is_mark(part)).min_by_key(|&mark| mark == self.length);
        let marks = [mark].into_iter().chain(std::iter::repeat(None));
        word.0.extend(parts.into_iter().nfc().zip(marks));
    }

    fn is_accent(&self, mark: char) -> bool {
        self.accents.values().any(|&accent| accent == mark)
    }

    /// `text` without accents, and for each of its bytes and its end, the offset in `text`.
    pub(crate) fn strip(&self, text: &str) -> (String, Vec<usize>) {
        let mut plain = String::new();
        let mut origins = Vec::new();
        let mut letters = Word::default();
        for (offset, cluster) in clusters(text) {
            self.push(&mut letters, cluster);
            plain.extend(letters.0.drain(..).map(|(letter, _)| letter));
            origins.resize(plain.len(), offset);
        }
        origins.push(text.len());
        (plain, origins)
    }

    /// The index of each accented letter of `word`, with the name of its accent.
    pub fn accents<'a>(&'a self, word: &'a Word) -> impl Iterator<Item = (usize, &'a str)> {
        let name = |mark| self.accents.iter().find(|&(_, &accent)| Some(accent) == mark);
        word.0
            .iter()
            .enumerate()
            .filter_map(move |(index, &(_, mark))| Some((index, name(mark)?.0.as_str())))
    }

    /// `entry` under its plain spelling, if it has another.
    pub fn by_plain_spelling(&self, entry: &Entry<'_>) -> Option<Entry<'static>> {
        let form = self.read(&entry.form);
        let lemma = self.read(&entry.lemma);
        let mut codes = entry.codes.to_string();
        if form.is_marked() {
            let mut marker = format!("+{ACCENT}=");
            escape::push(&mut marker, &form.to_string(), Codes::SPECIAL);
            codes.insert_str(escape::find(&codes, b":").unwrap_or(codes.len()), &marker);
        }
        (form.is_marked() || lemma.is_marked()).then(|| Entry {
            form: form.plain().into(),
            lemma: lemma.plain().into(),
            codes: codes.into(),
        })
    }
}

pub(crate) fn small(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

impl Word {
    /// The letters of the word, without marks.
    pub fn plain(&self) -> String {
        self.0.iter().map(|&(letter, _)| letter).collect()
    }

    /// Whether it has any mark.
    pub fn is_marked(&self) -> bool {
        self.0.iter().any(|(_, mark)| mark.is_some())
    }

    pub(crate) fn mark_count(&self) -> usize {
        self.0.iter().filter(|(_, mark)| mark.is_some()).count()
    }

    /// The word as the rules read it: in small letters, with each mark after its letter.
    pub(crate) fn apart(&self) -> String {
        self.0.iter().flat_map(|&(letter, mark)| [small(letter)].into_iter().chain(mark)).collect()
    }

    /// The word in small letters, without marks.
    pub(crate) fn bare(&self) -> Self {
        Self(self.0.iter().map(|&(letter, _)| (small(letter), None)).collect())
    }

    /// The word with the capitals of `model`. A letter past the end of `model` is a capital if all of those are.
    pub(crate) fn cased_like(mut self, model: &Self) -> Self {
        let all_are = model.0.len() > 1 && model.0.iter().all(|(letter, _)| letter.is_uppercase());
        for (index, (letter, _)) in self.0.iter_mut().enumerate() {
            let is_capital = model.0.get(index).map_or(all_are, |(own, _)| own.is_uppercase());
            *letter = if is_capital {
                letter.to_uppercase().next().unwrap_or(*letter)
            } else {
                small(*letter)
            };
        }
        self
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().flat_map(|&(letter, mark)| [letter].into_iter().chain(mark)).nfc().fmt(f)
    }
}
