//! What an item of a grammar reads in morphological mode.

use osnova_fsm::Symbol;
use osnova_grammar::local::{Case, Test};
use osnova_lexicon::Entry;
use osnova_text::Alphabet;

use super::Matcher;
use super::program::{Read, ReadKind};
use crate::lookup::first_letter;

/// Whether `read` stands for a dictionary entry in morphological mode.
pub(super) fn reads_entry(read: &Read, test: &Test) -> bool {
    read.kind == ReadKind::Entry || matches!(test, Test::NotMask(_))
}

/// Whether `terminal`, whose test is `test`, takes `entry` in morphological mode.
pub(super) fn selects(matcher: &Matcher, terminal: Symbol, test: &Test, entry: &Entry<'_>) -> bool {
    *test != Test::TagEntry
        && matcher.terminals.selects(terminal, entry, false) != matches!(test, Test::NotMask(_))
}

/// Whether `test` can never read past the end of a word.
pub(super) fn reads_only_letters(test: &Test, alphabet: &Alphabet) -> bool {
    match test {
        Test::Literal(text) | Test::Exact(text) => text.chars().all(|c| alphabet.is_letter(c)),
        _ => matches!(test, Test::Letter | Test::Word | Test::Case(_) | Test::NotCase(_)),
    }
}

/// How many bytes `test` reads at the start of `text`.
pub(super) fn characters(test: &Test, text: &str, alphabet: &Alphabet) -> Option<usize> {
    let (c, length) = first_letter(text, alphabet)?;
    let has_case = |case: &Case| {
        if *case == Case::Lower { alphabet.is_lower(c) } else { alphabet.is_upper(c) }
    };
    let passes = match test {
        Test::Literal(literal) | Test::Exact(literal) => {
            return literal.chars().try_fold(0, |read, wanted| {
                let (c, length) = first_letter(&text[read..], alphabet)?;
                let is_loose = matches!(test, Test::Literal(_));
                (c == wanted || is_loose && alphabet.readings(c).any(|other| other == wanted))
                    .then_some(read + length)
            });
        }
        Test::Number => {
            return Some(text.bytes().take_while(u8::is_ascii_digit).count())
                .filter(|&digits| digits > 0);
        }
        Test::Token => true,
        Test::Letter | Test::Word => alphabet.is_letter(c),
        Test::Symbol => !alphabet.is_letter(c),
        Test::Punctuation => super::terminals::PUNCTUATION.contains(c),
        Test::Case(case) => has_case(case),
        Test::NotCase(case) => alphabet.is_letter(c) && !has_case(case),
        _ => false,
    };
    passes.then_some(length)
}
