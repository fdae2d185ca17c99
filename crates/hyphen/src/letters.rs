//! The letters of a word, as a hyphenator reads them: small, and one character each.

use std::sync::LazyLock;

use osnova_text::{composed, is_combining_mark};

/// Latin, Greek, Cyrillic and Armenian lie below this.
const TABLE_END: u32 = 0x590;

/// What a character is to a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A letter that stays as it is.
    Small,
    Capital,
    /// An accent that belongs to the letter before it.
    Accent,
    Other,
}

static KINDS: LazyLock<Vec<Kind>> =
    LazyLock::new(|| (0..TABLE_END).filter_map(char::from_u32).map(classify).collect());

fn classify(c: char) -> Kind {
    match c {
        _ if c.is_alphabetic() && c.to_lowercase().eq([c]) => Kind::Small,
        _ if c.is_alphabetic() => Kind::Capital,
        _ if is_combining_mark(c) => Kind::Accent,
        _ => Kind::Other,
    }
}

/// What tells the [`Kind`] of a character.
#[inline]
pub(crate) fn kinds() -> impl Fn(char) -> Kind + Copy {
    let table = KINDS.as_slice();
    move |c| table.get(c as usize).copied().unwrap_or_else(|| classify(c))
}

/// Each letter of `word` with its offset. An accent that Unicode cannot join to its letter, such as a
/// mark of stress, is left out.
pub(crate) fn letters(word: &str) -> impl Iterator<Item = (usize, char)> {
    let kind = kinds();
    let mut start = 0;
    std::iter::from_fn(move || {
        let first = word[start..].chars().next()?;
        let rest = word[start + first.len_utf8()..].trim_start_matches(|c| kind(c) == Kind::Accent);
        let offset = start;
        let end = word.len() - rest.len();
        start = end;
        let has_accent = end - offset > first.len_utf8();
        let letter = if has_accent { composed(&word[offset..end]).chars().next()? } else { first };
        let small =
            if kind(letter) == Kind::Small { letter } else { letter.to_lowercase().next()? };
        Some((offset, small))
    })
}

/// `word` as a hyphenator reads it.
pub fn folded(word: &str) -> String {
    letters(word).map(|(_, letter)| letter).collect()
}
