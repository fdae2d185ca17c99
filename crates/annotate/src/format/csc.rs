//! The XML form of Unitex's cascades: `<csc><form>..</form><lemma>..</lemma><code>..</code></csc>`.

use osnova_lexicon::Codes;
use osnova_text::escape;

use super::Dialect;
use crate::overlay::TagKind;
use crate::stream::Piece;

/// The text as the grammars have left it, with its own tags and theirs as elements.
pub fn annotations_as_csc(piece: &Piece) -> Vec<u8> {
    let mut out = String::new();
    let mut copied = piece.own.start;
    let mut open = Vec::<(usize, &str)>::new();
    let mut copy_until = |end: usize, out: &mut String| {
        push_tagged(&piece.text[copied..end.max(copied)], piece.tagged, out);
        copied = end.max(copied);
    };
    let tags = piece.overlay.tags_in(&piece.own).iter().filter_map(|tag| match &tag.kind {
        TagKind::Annotation(tail) => Some((tag.span.clone(), Some(&**tail))),
        _ => None,
    });
    for (span, tail) in tags.chain([(piece.own.end..piece.own.end, None)]) {
        while let Some((end, tail)) = open.pop_if(|(end, _)| *end <= span.start) {
            copy_until(end, &mut out);
            push_tail(tail, &mut out);
        }
        copy_until(span.start, &mut out);
        if let Some(tail) = tail {
            open.push((span.end, tail));
            out.push_str("<csc><form>");
        }
    }
    out.into_bytes()
}

fn push_tagged(mut text: &str, is_tagged: bool, out: &mut String) {
    while is_tagged && let Some(start) = text.find('{') {
        Dialect::Xml.push_text(&text[..start], out);
        text = match split_tag(&text[start + 1..]) {
            Some(SplitTag { form, tail, rest }) => {
                out.push_str("<csc><form>");
                push_tagged(&escape::remove(form), true, out);
                push_tail(tail, out);
                rest
            }
            None => {
                out.push('{');
                &text[start + 1..]
            }
        };
    }
    Dialect::Xml.push_text(text, out);
}

/// The parts of `{form,tail}rest`.
struct SplitTag<'a> {
    form: &'a str,
    tail: &'a str,
    rest: &'a str,
}

/// Splits the tag whose opening brace precedes `text`. The backslashes of inner tags are not doubled,
/// so after one round of unescaping only braces pair them.
fn split_tag(text: &str) -> Option<SplitTag<'_>> {
    const MAX_DEPTH: usize = 200;
    let mut depth = 0;
    let mut at = 0;
    let mut comma = None;
    while depth < MAX_DEPTH && at < osnova_text::MAX_TAG_BYTES {
        at += escape::find(&text[at..], b"{},")?;
        match text.as_bytes()[at] {
            b'{' => depth += 1,
            b'}' if depth > 0 => depth -= 1,
            b'}' => {
                let form = &text[..comma?];
                let tail = &text[comma? + 1..at];
                return (!form.is_empty() && tail.contains('.')).then_some(SplitTag {
                    form,
                    tail,
                    rest: &text[at + 1..],
                });
            }
            _ if depth == 0 => comma = Some(at),
            _ => {}
        }
        at += 1;
    }
    None
}

fn push_tail(tail: &str, out: &mut String) {
    let (lemma, codes) = escape::split_once(tail, b'.').unwrap_or_default();
    out.push_str("</form>");
    let lemma = (!lemma.is_empty()).then(|| ("lemma", escape::remove(lemma)));
    let labels = Codes(codes).labels().map(|code| ("code", code));
    for (name, text) in lemma
        .into_iter()
        .chain(labels)
        .chain(Codes(codes).inflections().map(|code| ("inflect", code)))
    {
        out.extend(["<", name, ">"]);
        Dialect::Xml.push_text(&text, out);
        out.extend(["</", name, ">"]);
    }
    out.push_str("</csc>");
}
