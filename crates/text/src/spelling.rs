//! Canonical equivalence: Unicode has two ways to write an accented letter, composed (NFC) and
//! decomposed (NFD). They are one spelling to us.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// `text` with accents joined to their letters (NFC).
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// `c` without its accents.
pub fn without_accents(c: char) -> char {
    c.nfd().next().unwrap_or(c)
}

/// The distinct ways in which a dictionary may write `word`: as given, composed, decomposed.
pub fn equivalent_spellings(word: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let mut others = [None, None];
    if !word.is_ascii() {
        let joined = composed(word);
        let apart: String = word.nfd().collect();
        let apart = (apart != word && apart != joined).then_some(Cow::Owned(apart));
        others = [(joined != word).then_some(joined), apart];
    }
    std::iter::once(Cow::Borrowed(word)).chain(others.into_iter().flatten())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_comes_once() {
        let spellings = |word| equivalent_spellings(word).collect::<Vec<_>>();
        assert_eq!(spellings("Nis"), ["Nis"]);
        assert_eq!(spellings("Ниш"), ["Ниш"]);
        assert_eq!(spellings("Niš"), ["Niš", "Nis\u{30C}"]);
        assert_eq!(spellings("Nis\u{30C}"), ["Nis\u{30C}", "Niš"]);
    }
}
