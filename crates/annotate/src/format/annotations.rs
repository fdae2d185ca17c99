//! Annotations as JSON Lines, and as Unitex's tags in the text.

use super::json::JsonLines;
use crate::overlay::{Spelling, View};
use crate::stream::Piece;

/// An object for each annotation: `file`, `start`, `end`, `text`, `type`, and the fields that it has.
pub fn annotations_as_jsonl(piece: &Piece) -> Vec<u8> {
    let mut lines = JsonLines::new(piece, piece.overlay.tags.len());
    let source = View::source(&piece.text, &piece.overlay.patches);
    for annotation in
        piece.annotations().filter(|annotation| !source.span(&annotation.span).is_empty())
    {
        lines.open(&annotation.span);
        lines.field("type", &annotation.kind());
        let values = [
            ("lemma", annotation.lemma()),
            ("super_lemma", annotation.super_lemma()),
            ("role", annotation.role()),
        ];
        for (name, value) in values {
            if let Some(value) = value {
                lines.field(name, &value);
            }
        }
        let lists: [(_, Vec<_>); 2] = [
            ("markers", annotation.markers().collect()),
            ("inflections", annotation.inflections().collect()),
        ];
        for (name, list) in &lists {
            if !list.is_empty() {
                lines.field(name, list);
            }
        }
        lines.close();
    }
    lines.finish()
}

/// The text with the grammars' outputs in it. What would read as markup gets a backslash: braces
/// in untagged text, and inside a tag also its separators and any inner tag, as in Unitex's cascades.
pub fn annotations_as_text(piece: &Piece) -> Vec<u8> {
    spelled(piece, Spelling::Document)
}

/// The text as grammars see it, sentence marks included.
pub fn as_snt(piece: &Piece) -> Vec<u8> {
    spelled(piece, Spelling::Shown)
}

fn spelled(piece: &Piece, spelling: Spelling) -> Vec<u8> {
    let mut out = String::with_capacity(piece.own.len() + 32 * piece.overlay.tags.len());
    piece.overlay.spell(
        &piece.text,
        piece.own.start..piece.overlay_end(),
        piece.tagged,
        spelling,
        &mut out,
    );
    out.into_bytes()
}
