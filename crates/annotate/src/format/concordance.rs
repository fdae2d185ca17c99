//! A concordance in the layout "key word in context" (KWIC): each match between its contexts.

use osnova_text::without_accents;

use crate::Match;
use crate::overlay::View;
use crate::stream::Piece;

/// The width of each context, in characters of the text.
const WIDTH: usize = 40;

/// A line for each match: the left context, the match or else its output, and the right context,
/// with tabs between them. With `names_file`, the file's name comes first.
pub fn concordance(
    piece: &Piece,
    matches: &[Match],
    shows_output: bool,
    names_file: bool,
) -> Vec<u8> {
    let mut out = Vec::with_capacity(matches.len() * 3 * WIDTH);
    let view = View::plain(&piece.text, &piece.overlay.patches);
    for found in matches {
        let span = view.span(&found.span);
        if names_file {
            push_on_one_line(&mut out, &piece.file, b'\t');
        }
        let (left, width) = last_chars(&view.text[..span.start]);
        out.resize(out.len() + WIDTH - width, b' ');
        push_on_one_line(&mut out, left, b'\t');
        push_on_one_line(
            &mut out,
            if shows_output { &found.output } else { &view.text[span.clone()] },
            b'\t',
        );
        push_on_one_line(&mut out, first_chars(&view.text[span.end..]), b'\n');
    }
    out
}

/// A part of a concordance's line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// The words before the match, the nearest first.
    Left,
    /// The match.
    Match,
    /// The words after the match.
    Right,
}

/// The lines of a [`concordance`], sorted by `column`.
pub fn sorted_concordance(printed: &str, column: Column) -> String {
    let mut lines: Vec<_> = printed.split_inclusive('\n').collect();
    lines.sort_by_cached_key(|line| column.key(line));
    lines.concat()
}

impl Column {
    /// What sorts a line of a [`concordance`] by this part and then by the other two. Case and accents
    /// only break ties.
    pub fn key(self, line: &str) -> impl Ord + use<> {
        let mut cells = line.rsplit('\t');
        let [right, found, left] =
            [(); 3].map(|()| cells.next().unwrap_or_default().split_whitespace());
        let [left, found, right] = [left.rev().collect(), found.collect(), right.collect()]
            .map(|words: Vec<_>| words.join(" "));
        let cells = match self {
            Self::Left => [left, found, right],
            Self::Match => [found, right, left],
            Self::Right => [right, found, left],
        };
        let plain =
            |cell: &String| String::from_iter(cell.to_lowercase().chars().map(without_accents));
        (cells.each_ref().map(plain), cells)
    }
}

/// The last [`WIDTH`] characters of `text`, or all if it has fewer, and their number.
fn last_chars(text: &str) -> (&str, usize) {
    if let Some(ascii) = text.get(text.len().saturating_sub(WIDTH)..).filter(|end| end.is_ascii()) {
        return (ascii, ascii.len());
    }
    let last = text.char_indices().rev().zip(1..=WIDTH).last();
    last.map_or(("", 0), |((start, _), width)| (&text[start..], width))
}

fn first_chars(text: &str) -> &str {
    let ascii = text.get(..WIDTH).filter(|start| start.is_ascii());
    ascii.unwrap_or_else(|| {
        &text[..text.char_indices().nth(WIDTH).map_or(text.len(), |(end, _)| end)]
    })
}

/// Appends `text` and then `end`. Line ends, tabs and other controls in `text` become spaces.
fn push_on_one_line(out: &mut Vec<u8>, text: &str, end: u8) {
    out.extend(text.bytes().map(|byte| byte.max(b' ')));
    out.push(end);
}
