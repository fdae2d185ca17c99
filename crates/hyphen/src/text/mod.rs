//! Hyphenating running text.

mod fill;
mod html;
mod prose;

use std::ops::Range;

use crate::{Break, Hyphenator, Scratch, Unfit};
pub use fill::fill;
pub use html::html_prose;
pub use prose::{for_each_word, plain_prose};

/// A stretch of text at whose spaces and hyphens no line may end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoBreakSpan {
    /// The bytes of the stretch.
    pub span: Range<usize>,
    /// Whether the words in the stretch have no breaks either.
    pub is_whole: bool,
}

/// The breaks inside the words of `text` that lie in the stretches of `prose`. `unbroken` are sorted by their start.
pub fn breaks(
    hyphenator: &Hyphenator,
    text: &str,
    prose: &[Range<usize>],
    unbroken: &[NoBreakSpan],
) -> Result<Vec<Break>, Unfit> {
    let mut all = Vec::new();
    let mut scratch = Scratch::default();
    let mut wholes = unbroken.iter().filter(|kept| kept.is_whole).peekable();
    let mut reach = 0;
    for_each_word(text, prose, |start, word| {
        while let Some(kept) = wholes.next_if(|kept| kept.span.start <= start) {
            reach = kept.span.end.max(reach);
        }
        if reach < start + word.len() {
            let found = hyphenator.breaks(word, &mut scratch)?.iter();
            all.extend(found.map(|found| Break { offset: start + found.offset, ..*found }));
        }
        Ok(())
    })?;
    Ok(all)
}

/// The offsets of the characters strictly inside `unbroken` that pass `test`, in order.
fn bound(text: &str, unbroken: &[NoBreakSpan], test: impl Fn(char) -> bool + Copy) -> Vec<usize> {
    let inside = |NoBreakSpan { span, .. }: &NoBreakSpan| {
        let start = span.start;
        text[span.clone()].match_indices(test).map(move |(at, _)| start + at)
    };
    let mut offsets = Vec::from_iter(unbroken.iter().flat_map(inside));
    offsets.sort_unstable();
    offsets.dedup();
    offsets
}

/// `text` with what `sign` gives at each break. The spaces and hyphens in `unbroken` become those that do not break.
pub fn marked<'s>(
    text: &str,
    breaks: &[Break],
    unbroken: &[NoBreakSpan],
    sign: impl Fn(&Break) -> &'s str,
) -> String {
    let mut out = String::with_capacity(text.len() + 2 * breaks.len());
    let mut copied = 0;
    let mut gaps = bound(text, unbroken, |c| c == ' ' || c == '-').into_iter().peekable();
    let mut copy_to = |end: usize, out: &mut String| {
        while let Some(gap) = gaps.next_if(|&gap| gap < end) {
            let joiner = if text[gap..].starts_with(' ') { "\u{A0}" } else { "\u{2011}" };
            out.extend([&text[copied..gap], joiner]);
            copied = gap + 1;
        }
        out.push_str(&text[copied..end]);
        copied = end;
    };
    for found in breaks {
        copy_to(found.offset, &mut out);
        out.push_str(sign(found));
    }
    copy_to(text.len(), &mut out);
    out
}
