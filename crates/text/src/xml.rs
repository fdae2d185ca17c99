//! Escaping for XML and HTML.

use std::fmt::Write;

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    for c in value.chars() {
        match c {
            '"' | '&' | '<' | '>' | '\t' | '\n' | '\r' => _ = write!(out, "&#{};", u32::from(c)),
            _ => out.push(if is_forbidden(c) { char::REPLACEMENT_CHARACTER } else { c }),
        }
    }
    out.push('"');
}

/// Appends `text` with escapes. A character that XML forbids becomes its number, between `before` and `after`.
pub fn push_text(out: &mut String, text: &str, [before, after]: [&str; 2]) {
    let mut copied = 0;
    for (at, sign) in text.match_indices(|c| matches!(c, '&' | '<' | '>' | '\r') || is_forbidden(c))
    {
        out.push_str(&text[copied..at]);
        copied = at + sign.len();
        match sign {
            "&" => out.push_str("&amp;"),
            "<" => out.push_str("&lt;"),
            ">" => out.push_str("&gt;"),
            // A parser would turn a bare one into a line feed.
            "\r" => out.push_str("&#13;"),
            _ => _ = write!(out, "{before}{}{after}", sign.chars().map(u32::from).sum::<u32>()),
        }
    }
    out.push_str(&text[copied..]);
}

/// Whether XML 1.0 cannot hold `c`, even as a reference.
fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}
