//! A text that is written anew, with its markup and the rest of its record as they were.

use crate::overlay::Cause;
use crate::stream::Piece;

/// No word is longer, so a run of other characters than spaces is cut into such parts at most.
const MAX_WORD_BYTES: usize = 4096;

/// The piece with what `respell` appends for each run of characters other than spaces. Markup stays.
pub fn respelled<'a>(piece: &'a Piece, mut respell: impl FnMut(&'a str, &mut String)) -> Vec<u8> {
    let text = piece.text.as_str();
    let mut out = String::with_capacity(2 * piece.own.len());
    // A run belongs to the piece in which it begins.
    let past_run = |offset: usize| {
        let window = text.floor_char_boundary(offset + MAX_WORD_BYTES);
        let is_inside = text[..offset].ends_with(|c: char| !c.is_whitespace());
        let length = text[offset..window]
            .find(char::is_whitespace)
            .or((window == text.len()).then_some(window - offset));
        offset + length.filter(|_| is_inside).unwrap_or(0)
    };
    let mut copied = past_run(piece.own.start);
    let end = past_run(piece.own.end);
    let mut respell_all = |part: &'a str, out: &mut String| {
        for run in part.split_inclusive(char::is_whitespace) {
            let word = run.trim_end();
            respell(word, out);
            out.push_str(&run[word.len()..]);
        }
    };
    for patch in piece.overlay.patches_in(&(copied..end + usize::from(piece.is_last))) {
        respell_all(&text[copied..patch.span.start.max(copied)], &mut out);
        out.push_str(if patch.span.start < copied && patch.cause != Cause::Markup {
            ""
        } else {
            &patch.original
        });
        copied = patch.span.end.min(end);
    }
    respell_all(&text[copied..end], &mut out);
    in_record(piece, out)
}

/// `text` in the place of the piece's own. In JSON Lines it is escaped, and put back in its line.
pub fn in_record(piece: &Piece, text: String) -> Vec<u8> {
    let Some(frame) = &piece.frame else { return text.into_bytes() };
    let quoted = super::json::to_string(&text);
    let before = if piece.is_first { &frame.before } else { "" };
    let after = if piece.is_last { &frame.after } else { "" };
    [before, &quoted[1..quoted.len() - 1], after].concat().into_bytes()
}
