//! Writing atoms, outputs and boxes so that they are read back as they were.

use super::Notation;
use super::chart::{Content, Line};
use crate::syntax::Turns;
use crate::{Atom, Filter};

pub(super) fn atom(atom: &Atom, notation: Notation) -> String {
    match (atom, notation) {
        (Atom::Text(text), Notation::Graph) if text == "$" => text.clone(),
        (Atom::Text(text), Notation::Graph) => escaped(text, |c| r#"\<>"{+/:#$"#.contains(c)),
        (Atom::Text(text), Notation::Rules) => {
            escaped(text, |c| c.is_whitespace() || r#"\<"{|+/:#;=()*$"#.contains(c))
        }
        // A .grf file cannot store `\\"`, and Unitex misreads `"\""` before an output. These two
        // signs have no case to keep exact, so they stand outside the quotes.
        (Atom::Quoted(text), Notation::Graph) => {
            let piece = |piece: &str| {
                let head = piece.trim_end_matches(['"', '\\']);
                let sign = escaped(&piece[head.len()..], |_| true);
                if head.is_empty() { sign } else { quoted(head) + &sign }
            };
            text.split_inclusive(['"', '\\']).map(piece).collect()
        }
        (Atom::Quoted(text), Notation::Rules) => quoted(text),
        (Atom::Angle(name, None), Notation::Rules) if name == "#" => r"<\#>".to_owned(),
        (Atom::Angle(name, None), _) => format!("<{name}>"),
        (Atom::Angle(name, Some(Filter { expression, exact_case })), _) => {
            format!("<{name}><<{expression}>>{}", if *exact_case { "_f_" } else { "" })
        }
        (Atom::Brace(text) | Atom::Mark(text), _) => text.clone(),
        (Atom::NoSpace, Notation::Graph) => "#".to_owned(),
        (Atom::NoSpace, Notation::Rules) => "<#>".to_owned(),
        (Atom::Colon, _) => ":".to_owned(),
    }
}

/// The text of a box. `names` has the name to call each chart by.
pub(super) fn box_text(content: &Content, names: &[String]) -> String {
    let (lines, count) = match content {
        Content::Mark(mark) => return mark.clone(),
        Content::GroupOutput(_) => ("<E>".to_owned(), None),
        Content::Lines { lines, turns, .. } => {
            let lines: Vec<_> = lines.iter().map(|line| box_line(line, names)).collect();
            (lines.join("+"), turns.map(count))
        }
    };
    match count.unwrap_or_default() + &output(content.output(), Notation::Graph) {
        output if output.is_empty() => lines,
        output => format!("{lines}/{output}"),
    }
}

fn box_line(line: &Line, names: &[String]) -> String {
    match line {
        Line::Call(callee) => box_call(&names[*callee]),
        Line::Atoms(atoms) if atoms.is_empty() => "<E>".to_owned(),
        Line::Atoms(atoms) => {
            atoms.iter().map(|item| atom(item, Notation::Graph)).collect::<Vec<_>>().join(" ")
        }
    }
}

pub(super) fn box_call(name: &str) -> String {
    format!(":{}", escaped(name, |c| r"\+/".contains(c)))
}

/// `item` with an output, in rule text.
pub(super) fn with_output(item: &str, text: &str) -> String {
    match output(text, Notation::Rules) {
        text if text.is_empty() => item.to_owned(),
        text if text.contains(|c: char| c.is_whitespace() || "|;)#".contains(c)) => {
            format!("{item}/\"{text}\"")
        }
        text => format!("{item}/{text}"),
    }
}

pub(super) fn count(Turns { least, most }: Turns) -> String {
    format!("$[{least},{}]$", most.map(|most| most.to_string()).unwrap_or_default())
}

/// An output that has its escapes, with those added that keep it from being read as something else.
fn output(text: &str, notation: Notation) -> String {
    let mut written = String::from(if text.starts_with("$[") { "\\" } else { "" });
    let mut characters = text.chars();
    while let Some(c) = characters.next() {
        let escaped = if c == '\\' { characters.next() } else { None };
        if escaped.unwrap_or(c) != '"' {
            written.extend([c].into_iter().chain(escaped));
        } else if notation == Notation::Rules || written.ends_with('\\') {
            written.push_str("\\\"");
        } else {
            // Unitex would print a backslash before a quote.
            written.push('"');
        }
    }
    written
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, |c| matches!(c, '"' | '\\')))
}

/// `text` with a backslash before each character that `is_special`.
pub(super) fn escaped(text: &str, is_special: impl Fn(char) -> bool) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if is_special(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

pub(super) fn is_unitex_mark(text: &str) -> bool {
    let Some(mark) = text.strip_prefix('$') else { return false };
    let name = mark.strip_prefix('|').unwrap_or(mark).strip_suffix(['(', ')']).unwrap_or_default();
    matches!(mark, "[" | "![" | "]" | "*" | "<" | ">")
        || !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
