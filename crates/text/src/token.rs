//! Cutting text into tokens, by Unitex's rules.
//!
//! The rule is longest match (maximal munch) within a class of characters. The tokens, spaces included,
//! spell the text exactly:
//!
//! ```text
//! "l'an 20"  ->  "l"  "'"  "an"  " "  "2"  "0"
//! ```
//!
//! A tag is at most [`MAX_TAG_BYTES`] long. That bounds how far the tokeniser looks ahead at a brace,
//! and lets a text be cut into pieces without reading it from its start.

use unicode_normalization::char::is_combining_mark;

use crate::{Alphabet, escape};

/// The longest tag. A brace that is not closed within this many bytes is plain text.
pub const MAX_TAG_BYTES: usize = 4096;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A longest run of letters, with their combining accents.
    Word,
    /// A longest run of spaces and line ends.
    Space,
    /// Any other single character; each digit is one.
    Symbol,
    /// In tagged text, a word with its reading: `{cats,cat.N:p}`.
    Tag,
    /// In tagged text, `{S}`.
    SentenceMark,
    /// In tagged text, `{STOP}`, which no match crosses.
    Stop,
}

/// The rules for cutting one text.
#[derive(Clone, Copy, Debug)]
pub struct Tokenizer<'a> {
    /// The alphabet, which says what a letter is.
    pub alphabet: &'a Alphabet,
    /// Whether braces enclose tags. Otherwise they are text.
    pub tagged: bool,
}

impl Tokenizer<'_> {
    /// The token with which `text` begins.
    pub fn first<'t>(&self, text: &'t str) -> Option<(TokenKind, &'t str)> {
        let first = text.chars().next()?;
        let until = |end: Option<usize>| &text[..end.unwrap_or(text.len())];
        Some(if self.alphabet.is_letter(first) {
            (TokenKind::Word, until(text.find(|c| !self.continues_word(c))))
        } else if self.alphabet.is_space(first) {
            (TokenKind::Space, until(text.find(|c| !self.alphabet.is_space(c))))
        } else {
            self.tag(text).unwrap_or((TokenKind::Symbol, &text[..first.len_utf8()]))
        })
    }

    /// All the tokens of `text`.
    pub fn tokens(self, mut text: &str) -> impl Iterator<Item = (TokenKind, &str)> {
        std::iter::from_fn(move || {
            let (kind, token) = self.first(text)?;
            text = &text[token.len()..];
            Some((kind, token))
        })
    }

    /// Whether `c`, after a letter, belongs to the same word.
    #[inline]
    pub fn continues_word(&self, c: char) -> bool {
        self.alphabet.is_letter(c) || !c.is_ascii() && is_combining_mark(c)
    }

    /// The last offset up to `limit` at which `text` can be cut without changing a token other
    /// than a space. `text` must itself begin at such an offset.
    pub fn boundary_before(&self, text: &str, limit: usize) -> usize {
        let mut cut = text.floor_char_boundary(limit);
        loop {
            if text[cut..].starts_with(|c| self.continues_word(c)) {
                cut = text[..cut].trim_end_matches(|c| self.continues_word(c)).len();
            }
            match self.tag_across(text, cut) {
                Some(start) => cut = start,
                None => return cut,
            }
        }
    }

    /// The start of the first tag that begins before `cut` and ends after it.
    fn tag_across(&self, text: &str, cut: usize) -> Option<usize> {
        let from = if self.tagged { cut.saturating_sub(MAX_TAG_BYTES) } else { cut };
        memchr::memchr_iter(b'{', &text.as_bytes()[from..cut])
            .map(|start| from + start)
            .find(|&start| self.tag(&text[start..]).is_some_and(|(_, tag)| start + tag.len() > cut))
    }

    fn tag<'t>(&self, text: &'t str) -> Option<(TokenKind, &'t str)> {
        if !self.tagged {
            return None;
        }
        if text.starts_with("{S}") {
            return Some((TokenKind::SentenceMark, &text[..3]));
        }
        let inside = text[..text.floor_char_boundary(MAX_TAG_BYTES)].strip_prefix('{')?;
        let end = escape::find(inside, b"{}").filter(|&end| inside[end..].starts_with('}'))?;
        let kind = match &inside[..end] {
            "STOP" => TokenKind::Stop,
            entry => {
                let (form, rest) = escape::split_once(entry, b',')?;
                let (_, codes) = escape::split_once(rest, b'.')?;
                (!form.is_empty() && !codes.is_empty()).then_some(TokenKind::Tag)?
            }
        };
        Some((kind, &text[..end + 2]))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::{Diagnostics, Source};

    fn cut(alphabet: &Alphabet, tagged: bool, text: &str) -> Vec<String> {
        let tokens = Tokenizer { alphabet, tagged }.tokens(text);
        tokens.filter(|(kind, _)| *kind != TokenKind::Space).map(|(_, t)| t.to_owned()).collect()
    }

    #[test]
    fn digits_and_foreign_letters_stand_alone() {
        let latin = Alphabet::parse(&Source::new("a", "#az"), &mut Diagnostics::default());
        assert_eq!(cut(&latin, false, "straße 12,\r\nb"), ["stra", "ß", "e", "1", "2", ",", "b"]);
        assert_eq!(cut(&latin, false, "nis\u{30C}u"), ["nis\u{30C}u"]);
    }

    #[test]
    fn braces_are_text_unless_it_is_tagged() {
        let text = r"{S}{a\} b,.N}{x}";
        assert_eq!(cut(&Alphabet::default(), true, text), ["{S}", r"{a\} b,.N}", "{", "x", "}"]);
        assert_eq!(cut(&Alphabet::default(), false, "{S}"), ["{", "S", "}"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn cutting_at_a_boundary_changes_no_token(
            text in r"(a|ž|\u{301}| |\{|\}|\\|,|\.|\{S\}|\{a b,\.N\}){0,20}",
            limit in 0..40usize,
            tagged: bool,
        ) {
            let alphabet = Alphabet::default();
            let at = Tokenizer { alphabet: &alphabet, tagged }.boundary_before(&text, limit);
            let halves = [cut(&alphabet, tagged, &text[..at]), cut(&alphabet, tagged, &text[at..])];
            prop_assert!(at <= limit);
            prop_assert_eq!(halves.concat(), cut(&alphabet, tagged, &text));
        }
    }
}
