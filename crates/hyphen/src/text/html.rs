//! Finding the prose of an HTML or XML document, which is never parsed further or written anew.

use std::ops::Range;

/// The elements whose content is code, or is not set in lines.
const SKIPPED: [&str; 11] =
    ["script", "style", "pre", "code", "kbd", "samp", "var", "tt", "textarea", "title", "math"];

/// The references that part words. Any other may be a letter, so its word is left alone.
const PUNCTUATION: [&str; 16] = [
    "nbsp", "quot", "apos", "amp", "lt", "gt", "ndash", "mdash", "hellip", "laquo", "raquo",
    "ldquo", "rdquo", "bdquo", "lsquo", "rsquo",
];

/// The stretches of character data outside code.
pub fn html_prose(text: &str) -> Vec<Range<usize>> {
    let small = text.to_ascii_lowercase();
    let mut prose = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while let Some(next) = small[at..].find(['<', '&']) {
        at += next;
        match markup_length(&small[at..]) {
            Some(length) => {
                prose.push(start..at);
                at += length;
                start = at;
            }
            None => at += 1,
        }
    }
    prose.push(start..text.len());
    prose
}

/// The length of the markup with which `text` begins, with the content of a skipped element.
fn markup_length(text: &str) -> Option<usize> {
    let past = |from: usize, end: &str| {
        text[from..].find(end).map_or(text.len(), |at| from + at + end.len())
    };
    let name = text[1..].split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    if text.starts_with('&') {
        let is_closed = text[1 + name.len()..].starts_with(';');
        return (is_closed && PUNCTUATION.contains(&name)).then_some(name.len() + 2);
    } else if text.starts_with("<!--") {
        return Some(past(2, "-->"));
    } else if text.starts_with("<![cdata[") {
        return Some(past(0, "]]>"));
    } else if !text[1..].starts_with(|c: char| c.is_alphabetic() || "/!?".contains(c)) {
        return None;
    }
    let mut quote = None;
    let mut last = '<';
    let closes = |c: char| {
        match quote {
            Some(open) if c == open => quote = None,
            None if last == '=' && matches!(c, '"' | '\'') => quote = Some(c),
            _ => {}
        }
        last = if c.is_whitespace() { last } else { c };
        quote.is_none() && c == '>'
    };
    let end = text.find(closes).map_or(text.len(), |at| at + 1);
    let is_skipped = SKIPPED.contains(&name) && !text[..end].ends_with("/>");
    Some(if is_skipped { past(past(end, &format!("</{name}")), ">") } else { end })
}
