//! Canonical equivalence: Unicode has two ways to write an accented letter, composed (NFC) and
//! decomposed (NFD). They are one spelling to us.

use std::borrow::Cow;

use unicode_normalization::char::decompose_canonical;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// `text` with accents joined to their letters (NFC).
#[inline]
pub fn composed(text: &str) -> Cow<'_, str> {
    // Nothing composes below U+0300, nor in the modern Cyrillic letters.
    let is_settled = |byte: u8| byte < 0xCC || byte | 1 == 0xD1;
    if text.bytes().all(is_settled) || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// `c` without its accents.
pub fn without_accents(c: char) -> char {
    c.nfd().next().unwrap_or(c)
}

/// The distinct ways in which a dictionary may write a word.
pub struct Spellings<'a> {
    given: &'a str,
    others: [Option<String>; 2],
}

impl Spellings<'_> {
    /// The word as given, then composed, then decomposed.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.given).chain(self.others.iter().flatten().map(String::as_str))
    }
}

/// The ways to write `word` that are canonically equivalent to it.
pub fn equivalent_spellings(word: &str) -> Spellings<'_> {
    let mut others = [None, None];
    if !word.is_ascii() {
        let joined = composed(word);
        let apart = decomposed(word);
        let apart = (apart != word && apart != joined).then_some(apart);
        others = [(joined != word).then(|| joined.into_owned()), apart];
    }
    Spellings { given: word, others }
}

/// `word` with accents apart from their letters (NFD).
fn decomposed(word: &str) -> String {
    let mut apart = String::with_capacity(2 * word.len());
    // Without a combining mark of the word's own, there is none to put in order.
    if word.bytes().all(|byte| byte < 0xCC) {
        word.chars().for_each(|c| decompose_canonical(c, |part| apart.push(part)));
    } else {
        apart.extend(word.nfd());
    }
    apart
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_comes_once() {
        let spellings = |word| Vec::from_iter(equivalent_spellings(word).iter().map(str::to_owned));
        assert_eq!(spellings("Nis"), ["Nis"]);
        assert_eq!(spellings("Ниш"), ["Ниш"]);
        assert_eq!(spellings("Niš"), ["Niš", "Nis\u{30C}"]);
        assert_eq!(spellings("Nis\u{30C}"), ["Nis\u{30C}", "Niš"]);
    }
}
