//! What the text of a box looks like, and how much room it takes.

use osnova_text::{escape, is_combining_mark};

use super::spelling::is_unitex_mark;

pub(super) const LINE_HEIGHT: i32 = 16;
pub(super) const PADDING: i32 = 4;
pub(super) const TIP_WIDTH: i32 = 10;
pub(super) const END_RADIUS: i32 = 11;

/// How a box is shown.
pub(super) enum Face {
    End,
    Comment(Vec<String>),
    /// `<E>` has no lines.
    Box {
        lines: Vec<FaceLine>,
        output: String,
    },
    Mark {
        kind: MarkKind,
        sign: &'static str,
        name: String,
    },
}

pub(super) struct FaceLine {
    pub(super) text: String,
    pub(super) is_call: bool,
}

#[derive(Clone, Copy)]
pub(super) enum MarkKind {
    Variable,
    OutputVariable,
    Context,
    Zone,
}

/// The edges of a rectangle.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the fields are the four edges")]
pub struct Bounds {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Face {
    pub(super) fn comment(text: &str) -> Self {
        Self::Comment(box_lines(text))
    }

    pub(super) fn of(text: &str) -> Self {
        let mark = |kind, sign, name: &str| Self::Mark { kind, sign, name: name.to_owned() };
        match text {
            "$[" => mark(MarkKind::Context, "[", ""),
            "$![" => mark(MarkKind::Context, "![", ""),
            "$]" => mark(MarkKind::Context, "]", ""),
            "$*" => mark(MarkKind::Context, "*", ""),
            "$<" => mark(MarkKind::Zone, "<", ""),
            "$>" => mark(MarkKind::Zone, ">", ""),
            _ if is_unitex_mark(text) || text == "$)" || text.starts_with("$(") => {
                let is_output = text.starts_with("$|");
                let kind = if is_output { MarkKind::OutputVariable } else { MarkKind::Variable };
                let sign = if text.ends_with(')') { ")" } else { "(" };
                mark(kind, sign, text.trim_matches(['$', '|', '(', ')']))
            }
            _ => {
                let (mut lines, output) = split(text, true);
                lines.retain(|line| !line.trim().is_empty());
                let line = |line: &str| match called_name(line) {
                    Some(text) => FaceLine { text, is_call: true },
                    None => FaceLine { text: line.to_owned(), is_call: false },
                };
                let lines = if lines == ["<E>"] { Vec::new() } else { lines };
                let output = output.unwrap_or_default().to_owned();
                Self::Box { lines: lines.into_iter().map(line).collect(), output }
            }
        }
    }

    /// The distance from the left edge to where the arrows leave.
    pub(super) fn width(&self) -> i32 {
        match self {
            Self::End => 2 * END_RADIUS,
            Self::Comment(lines) => lines.iter().map(|line| text_width(line)).max().unwrap_or(0),
            Self::Box { lines, .. } => {
                let widest = lines.iter().map(|line| text_width(&line.text)).max();
                widest.map_or(0, |width| width + 2 * PADDING) + TIP_WIDTH
            }
            Self::Mark { sign, .. } => 8 + 8 * sign.len() as i32,
        }
    }

    /// Half the height, not counting the caption.
    pub(super) fn half_height(&self) -> i32 {
        match self {
            Self::End => END_RADIUS,
            Self::Comment(lines) => lines.len() as i32 * LINE_HEIGHT / 2,
            Self::Box { lines, .. } if lines.is_empty() => 5,
            Self::Box { lines, .. } => lines.len() as i32 * LINE_HEIGHT / 2 + 2,
            Self::Mark { .. } => 14,
        }
    }

    /// The text under the box: its output, or the name of its variable.
    pub(super) fn caption(&self) -> &str {
        match self {
            Self::Box { output: caption, .. } | Self::Mark { name: caption, .. } => caption,
            _ => "",
        }
    }

    /// The room that the box and its caption take, when arrows enter it at (`x`, `y`).
    pub(super) fn bounds(&self, x: i32, y: i32) -> Bounds {
        let below = if self.caption().is_empty() { 0 } else { LINE_HEIGHT };
        let bold_width = text_width(self.caption()) * 11 / 10;
        Bounds {
            left: x,
            top: y - self.half_height(),
            right: x + self.width().max(bold_width),
            bottom: y + self.half_height() + below,
        }
    }
}

/// The width of `text` in pixels, estimated for Times at 13 pixels, since the viewer's font is not
/// known.
pub(super) fn text_width(text: &str) -> i32 {
    let tenths = |c: char| match c {
        _ if is_combining_mark(c) => 0,
        ' ' | '.' | ',' | ':' | ';' | '\'' | '|' | '/' | '\\' | 'i' | 'j' | 'l' | 't' => 37,
        '!' | '(' | ')' | '[' | ']' | '-' | 'f' | 'r' | 'I' => 45,
        'm' | 'w' | '%' | '&' | 'æ' | 'œ' | 'ж' | 'ш' | 'љ' | 'њ' | 'ю' => 103,
        'M' | 'W' | '@' | '—' | '…' | '\u{2E80}'.. => 130,
        '<' | '>' | '+' | '=' | '~' => 74,
        _ if c.is_uppercase() => 92,
        _ if c.is_ascii() => 65,
        _ => 70,
    };
    text.chars().map(tenths).fold(9, i32::saturating_add) / 10
}

pub(super) fn called_name(line: &str) -> Option<String> {
    Some(escape::remove(line.trim_start().strip_prefix(':')?.trim()).into_owned())
}

/// The alternatives of a box, and its output if one is sought. Unlike the parser, it takes any
/// text.
pub(super) fn split(text: &str, has_output: bool) -> (Vec<&str>, Option<&str>) {
    let mut lines = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at + c.len_utf8()..];
        let up_to = |close: u8| escape::find(rest, &[close]).map_or(0, |length| length + 1);
        let skipped = match c {
            '\\' => rest.chars().next().map_or(0, char::len_utf8),
            '<' if rest.starts_with('<') => rest.find(">>").map_or(0, |length| length + 2),
            '<' => up_to(b'>'),
            '{' => up_to(b'}'),
            '"' => up_to(b'"'),
            '+' => {
                lines.push(&text[start..at]);
                start = at + 1;
                0
            }
            '/' if has_output => break,
            _ => 0,
        };
        at += c.len_utf8() + skipped;
    }
    lines.push(&text[start..at]);
    (lines, text.get(at + 1..))
}

/// The lines that a comment box shows.
pub(super) fn box_lines(text: &str) -> Vec<String> {
    let (lines, _) = split(text.strip_prefix('/').unwrap_or(text), false);
    lines.into_iter().map(|line| escape::remove(line).into_owned()).collect()
}
