//! The words of a lexc file.

use osnova_fsm::Weight;
use osnova_text::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word<'a> {
    Plain(&'a str),
    /// A string with its quotes. After a continuation it is a gloss.
    Quoted(&'a str),
    Semicolon,
    End,
}

/// The text after the word with which `text` begins, and that word.
#[inline]
pub(super) fn word(text: &str) -> (&str, Word<'_>) {
    match text.as_bytes().first() {
        None => return (text, Word::End),
        Some(b';') => return (&text[1..], Word::Semicolon),
        Some(b'"') => {
            let gloss = crate::syntax::token::enclosed(text, '"')
                .ok()
                .filter(|(rest, _)| rest.trim_ascii_start().starts_with(';'));
            if let Some((rest, _)) = gloss {
                return (rest, Word::Quoted(&text[..text.len() - rest.len()]));
            }
        }
        Some(_) => {}
    }
    let (word, rest) = text.split_at(
        find(text, |byte| byte.is_ascii_whitespace() || byte == b';' || byte == b'!')
            .unwrap_or(text.len()),
    );
    (rest, Word::Plain(word))
}

/// The upper and the lower string of a form, which may have spaces around its `:`.
pub(super) fn sides<'a>(form: &[&'a str]) -> Option<[&'a str; 2]> {
    let colon = |text: &str| find(text, |byte| byte == b':');
    Some(match *form {
        [] => ["", ""],
        [whole] => colon(whole).map_or([whole, whole], |at| [&whole[..at], &whole[at + 1..]]),
        [upper, ":", lower] => [upper, lower],
        [upper, lower] if colon(upper) == Some(upper.len() - 1) => {
            [&upper[..upper.len() - 1], lower]
        }
        [upper, lower] => [upper, lower.strip_prefix(':')?],
        _ => return None,
    })
}

/// The number in a gloss such as `"weight: 2.5"`.
pub(super) fn weight(gloss: &str) -> Result<Option<Weight>, Fault<'_>> {
    let Some(number) = gloss.trim_matches('"').trim().strip_prefix("weight:") else {
        return Ok(None);
    };
    let weight = number.trim().parse().ok().and_then(Weight::new);
    weight.map(Some).ok_or_else(|| {
        Fault::new(gloss, "the weight is not a number", "write it as \"weight: 2.5\"")
    })
}

/// The first ASCII byte that is `wanted` and has no `%` before it.
#[inline]
fn find(text: &str, wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        if wanted(byte) {
            return Some(at);
        }
        at += 1 + usize::from(byte == b'%');
    }
    None
}
