//! Telling the words of prose from addresses and code.

use std::ops::Range;

use crate::letters::{Kind, kinds};

const FENCE: &str = "```";

/// The stretches of a plain text that are not between backticks. `in_fence` tells whether a block of
/// code is open, before and after.
pub fn plain_prose(text: &str, in_fence: &mut bool) -> Vec<Range<usize>> {
    let mut prose = Vec::new();
    let mut start = 0;
    if !*in_fence && !text.contains('`') {
        prose.push(0..text.len());
        return prose;
    }
    for line in text.split_inclusive(['\n', '\r']) {
        let is_fence = line.trim_start().starts_with(FENCE);
        *in_fence ^= is_fence;
        let ticks = line.matches('`').count();
        let mut at = start;
        for (index, part) in line.split('`').enumerate().filter(|_| !is_fence && !*in_fence) {
            // A backtick that nothing closes begins no code.
            if index % 2 == 0 || index == ticks {
                prose.push(at..at + part.len());
            }
            at += part.len() + 1;
        }
        start += line.len();
    }
    prose
}

/// Visits each word of the stretches `prose` with its offset, until `visit` fails. Addresses, names
/// from code, and words that have digits or soft hyphens are passed over.
#[inline]
pub fn for_each_word<'t, E>(
    text: &'t str,
    prose: &[Range<usize>],
    mut visit: impl FnMut(usize, &'t str) -> Result<(), E>,
) -> Result<(), E> {
    let kind = kinds();
    let offset = |part: &str| osnova_text::span_within(text, part).start;
    for run in prose.iter().flat_map(|span| text[span.clone()].split_ascii_whitespace()) {
        if run.chars().all(|c| kind(c) == Kind::Small) {
            visit(offset(run), run)?;
            continue;
        }
        for part in run.split(char::is_whitespace).filter(|part| !is_code(part)) {
            let words =
                part.split(|c: char| kind(c) == Kind::Other && !c.is_numeric() && c != '\u{AD}');
            words.filter(|word| is_word(word)).try_for_each(|word| visit(offset(word), word))?;
        }
    }
    Ok(())
}

fn is_code(run: &str) -> bool {
    let core = run.trim_matches(|c: char| !c.is_alphanumeric());
    let has_extension = |(at, _)| {
        let is_small = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
        core[at + 1..].starts_with(is_small)
    };
    let start = run.trim_start_matches(['(', '[', '"', '\'']);
    core.contains(['@', '_', '\\', '=', '&'])
        || core.match_indices('.').any(has_extension)
        || ["://", "::", "()"].iter().any(|sign| run.contains(sign))
        || ["/", "~/", "./", "../", "--", "\\", "$", "#", "@", "&"]
            .iter()
            .any(|sign| start.starts_with(sign))
}

/// Not `x86`, and not `camelCase`; but `McDonald` is a word.
fn is_word(word: &str) -> bool {
    let kind = kinds();
    let is_camel =
        word.starts_with(|c| kind(c) == Kind::Small) && word.contains(|c| kind(c) == Kind::Capital);
    !word.is_empty() && !is_camel && word.chars().all(|c| kind(c) != Kind::Other)
}
