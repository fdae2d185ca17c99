//! Derivation from place names: the classifier of Utvić (2008, 4.3), and prediction for new names.
//!
//! A rule has two parts. A *join* makes one word of the name, and a *tail* edits that word's end.
//!
//! ```text
//! Novi Sad   --join-->   Novosad   --tail-->   Novosađanin
//! ```
//!
//! [`Classes`] finds the rules of known families, and [`Predictor`] ranks derivatives for a new name.

mod classes;
mod features;
mod join;
mod link;
mod predict;
mod ranker;
mod statistics;
mod table;
mod tail;
mod text;
mod words;

pub use classes::{Classes, Derivation};
pub use predict::{Knowledge, Prediction, Predictor};
pub use table::read_families;
pub use text::Layout;

/// The roles in a place's family.
pub const ROLES: [&str; 6] =
    ["adjective", "male", "male-possessive", "female", "female-possessive", "inhabitant-adjective"];

/// The dictionary codes that learned entries get. Each language has its own tag set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FamilyCodes {
    /// The part of speech and markers of a place name.
    pub base: String,
    /// The part of speech and markers of a derivative in each of the [`ROLES`].
    pub roles: [String; ROLES.len()],
}

/// Bare parts of speech, for a language that names no codes.
impl Default for FamilyCodes {
    fn default() -> Self {
        Self { base: "N".to_owned(), roles: ["A", "N", "A", "N", "A", "A"].map(String::from) }
    }
}

/// The index of `male` in [`ROLES`].
const MALE: usize = 1;

/// A name with its known derivatives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Family {
    /// The name.
    pub name: String,
    /// The variants of each of the [`ROLES`].
    pub derivatives: [Vec<String>; ROLES.len()],
}

impl Family {
    /// Each derivative with the index of its role.
    pub fn members(&self) -> impl Iterator<Item = (usize, &str)> {
        let by_role = self.derivatives.iter().enumerate();
        by_role.flat_map(|(role, words)| words.iter().map(move |word| (role, word.as_str())))
    }

    /// A copy of the family with `spell` applied to each word.
    pub fn respelled(&self, spell: impl Fn(&str) -> String) -> Self {
        let all = |words: &Vec<String>| words.iter().map(|word| spell(word)).collect();
        Self { name: spell(&self.name), derivatives: self.derivatives.each_ref().map(all) }
    }
}

/// What the classifier must know of a language. All is in small letters.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// Pairs of characters that are one letter.
    pub digraphs: Vec<String>,
    /// The vowels.
    pub vowels: String,
    /// The last letters of a name that are its inflectional ending.
    pub endings: String,
    /// The vowels that link the parts of a compound.
    pub linking_vowels: String,
    /// The suffixes of male inhabitants by which the statistics are grouped.
    pub groups: Vec<String>,
}

impl Spelling {
    /// The length in bytes of the whole letters with which both words begin.
    fn common_prefix(&self, a: &str, b: &str) -> usize {
        let length = common_prefix(a, b);
        let Some((last, _)) = a[..length].char_indices().next_back() else { return 0 };
        let is_split = |word: &str| {
            let pair = small(&String::from_iter(word[last..].chars().take(2)));
            self.digraphs.contains(&pair)
        };
        if is_split(a) || is_split(b) { last } else { length }
    }

    /// `word` without its inflectional ending.
    fn stem<'a>(&self, word: &'a str) -> &'a str {
        let stem = word.strip_suffix(|c| self.endings.contains(c));
        stem.filter(|stem| !stem.is_empty()).unwrap_or(word)
    }
}

/// The length in bytes of the characters with which both words begin.
fn common_prefix(a: &str, b: &str) -> usize {
    a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
}

/// `text` in small letters, with as many characters.
fn small(text: &str) -> String {
    text.chars().map(|c| c.to_lowercase().next().unwrap_or(c)).collect()
}

fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn capitalized(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

#[cfg(test)]
fn serbian() -> Spelling {
    Spelling {
        digraphs: ["lj", "nj", "dž"].map(String::from).into(),
        vowels: "aeiou".into(),
        endings: "aeio".into(),
        linking_vowels: "oe".into(),
        groups: Vec::new(),
    }
}
