//! Filling paragraphs to a width, with the cheapest choice of line ends (Knuth and Plass 1981).
//!
//! Filling each line in turn can leave a later one nearly empty. Dynamic programming weighs the whole
//! paragraph, and finds the least sum of costs. At a width of 6:
//!
//! ```text
//! greedy   aaa bb / cc / ddddd     0 + 16
//! best     aaa / bb cc / ddddd     9 + 1     the last line is free
//! ```
//!
//! The time is the number of pieces times the number that fit on a line.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{NoBreakSpan, bound};
use crate::{Break, Mark};

const SOFT_HYPHEN: char = '\u{AD}';

/// A line costs the square of the columns that it leaves free, and these for how it ends.
const PREFERRED_COST: u64 = 9;
const BREAK_COST: u64 = 25;
const OVERFLOW_COST: u64 = 1 << 24;

/// Text that stays on one line, and the place after it.
struct Piece {
    text: String,
    /// What follows the text if the line goes on.
    joint: &'static str,
    /// What follows the text if the line ends.
    end: &'static str,
    /// The penalty for ending a line here.
    cost: u64,
}

/// `text` in lines of at most `width` columns, where its words allow. Empty lines part paragraphs, and a
/// line with none of `prose` stays as it is.
pub fn fill(
    text: &str,
    prose: &[Range<usize>],
    breaks: &[Break],
    unbroken: &[NoBreakSpan],
    width: usize,
) -> String {
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let bound = bound(text, unbroken, |c| c.is_whitespace() || c == '-');
    let mut out = String::new();
    let mut paragraph = 0;
    let mut start = 0;
    for line in text.split_inclusive('\n').chain([""]) {
        let next = prose.get(prose.partition_point(|span| span.end <= start));
        let end = start + line.len();
        if line.trim().is_empty() || next.is_none_or(|span| span.start >= end) {
            let body = text[paragraph..start].trim_end_matches(is_space);
            let indent = body.len() - body.trim_start_matches(is_space).len();
            let mut pieces =
                pieces(text, paragraph + indent..paragraph + body.len(), breaks, &bound);
            pieces[0].text.insert_str(0, &body[..indent]);
            set(&pieces, width, newline, &mut out);
            out += if text[paragraph..start].ends_with('\n') { newline } else { "" };
            out += line;
            paragraph = end;
        }
        start = end;
    }
    out
}

fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

fn pieces(text: &str, span: Range<usize>, breaks: &[Break], bound: &[usize]) -> Vec<Piece> {
    let mut breaks =
        breaks[breaks.partition_point(|found| found.offset < span.start)..].iter().peekable();
    let mut pieces = Vec::new();
    let mut current = String::new();
    let mut cut = |current: &mut String, joint, end, cost| {
        pieces.push(Piece { text: std::mem::take(current), joint, end, cost });
    };
    for (at, c) in text[span.clone()].char_indices().map(|(at, c)| (span.start + at, c)) {
        match breaks.next_if(|found| found.offset == at).map(|found| found.mark) {
            Some(Mark::Preferred) => cut(&mut current, "", "-", PREFERRED_COST),
            Some(Mark::Allowed) => cut(&mut current, "", "-", BREAK_COST),
            _ => {}
        }
        let is_free = || bound.binary_search(&at).is_err();
        let joins_words = || {
            text[..at].ends_with(char::is_alphanumeric)
                && text[at + 1..].starts_with(char::is_alphanumeric)
        };
        match c {
            _ if is_space(c) && text[..at].ends_with(is_space) => {}
            _ if is_space(c) && is_free() => cut(&mut current, " ", "", 0),
            _ if is_space(c) => current.push(' '),
            '-' if joins_words() && is_free() => cut(&mut current, "-", "-", PREFERRED_COST),
            SOFT_HYPHEN => cut(&mut current, "\u{AD}", "-", BREAK_COST),
            _ => current.push(c),
        }
    }
    cut(&mut current, "", "", 0);
    pieces
}

/// The best way to set a paragraph from some piece on. The cheaper is the lesser.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Layout {
    /// The cost of all its lines.
    cost: u64,
    /// The last piece of its first line.
    last: usize,
}

/// Appends `pieces` to `out`, in the cheapest lines.
fn set(pieces: &[Piece], width: usize, newline: &str, out: &mut String) {
    let widths = Vec::from_iter(pieces.iter().map(|piece| piece.text.width()));
    // `best[first]` sets the pieces from `first` on. A line costs the same whatever came before it, so the
    // best layout is some first line and then the best layout of the rest, which is known already.
    let mut best = vec![Layout::default(); pieces.len() + 1];
    for first in (0..pieces.len()).rev() {
        let mut used = 0;
        let mut choice = Layout { cost: u64::MAX, last: first };
        for (last, piece) in pieces.iter().enumerate().skip(first) {
            used += widths[last];
            if used > width && last > first {
                break;
            }
            let cost = match width.checked_sub(used + piece.end.len()) {
                None => OVERFLOW_COST,
                Some(_) if last + 1 == pieces.len() => 0,
                Some(free) => (free as u64).pow(2) + piece.cost,
            };
            choice = choice.min(Layout { cost: cost + best[last + 1].cost, last });
            // A soft hyphen, which has two bytes, takes no column.
            used += usize::from(piece.joint.len() == 1);
        }
        best[first] = choice;
    }
    let mut last = best[0].last;
    for (index, piece) in pieces.iter().enumerate() {
        out.push_str(&piece.text);
        if index < last {
            out.push_str(piece.joint);
        } else if index + 1 < pieces.len() {
            out.extend([piece.end, newline]);
            last = best[index + 1].last;
        }
    }
}
