//! Comments, which the parsers skip, read from the source and written in either notation.

use std::sync::Arc;

use osnova_text::Span;

use super::chart::Comment;
use super::drawing::Drawing;
use super::{face, spelling};
use crate::Definitions;
use crate::syntax::{Definition, Expression, rules};

impl Comment {
    fn from_box(text: &str) -> Self {
        let line = |line: &str| match line.trim() {
            // Such a line is a directive, as `#example` is.
            line if line.starts_with('#') => line.to_owned(),
            line => format!("# {line}").trim_end().to_owned(),
        };
        Self(face::box_lines(text).iter().flat_map(|text| text.split('\n')).map(line).collect())
    }

    pub(super) fn box_text(&self) -> String {
        let line = |line: &String| {
            let prose = line.strip_prefix("# ").filter(|text| !text.trim_start().starts_with('#'));
            spelling::escaped(prose.unwrap_or(line), |c| matches!(c, '+' | '"' | '\\'))
        };
        // An unescaped `<` could reach over the `+` that ends its line.
        let guarded = |line: String| match face::split(&format!("{line}+>>}}"), false).0.len() {
            1 => line.replace('<', r"\<").replace('{', r"\{"),
            _ => line,
        };
        let text = self.0.iter().map(line).map(guarded).collect::<Vec<_>>().join("+");
        if text.starts_with('/') { format!("\\{text}") } else { text }
    }
}

/// The comments of each definition.
pub(super) fn read(definitions: &Definitions) -> Vec<Vec<Comment>> {
    let files = definitions.all.chunk_by(|a, b| Arc::ptr_eq(&a.site.source, &b.site.source));
    let of_file = |file: &[Definition]| match Drawing::stored(&file[0]) {
        Some(drawing) if file.len() == 1 => {
            vec![drawing.comments().map(|drawn| Comment::from_box(&drawn.text)).collect()]
        }
        _ if is_rule(&file[0]) => of_rules(file),
        _ => vec![Vec::new(); file.len()],
    };
    files.flat_map(of_file).collect()
}

fn is_rule(Definition { name, site, .. }: &Definition) -> bool {
    let text = site.source.text();
    text.get(site.span.clone()) == Some(name) && rules::is_rule_text(&text[site.span.start..])
}

/// The comments of each rule in one file. A comment goes with the rule that it is in, or that ends
/// on its line, or else with the next one.
fn of_rules(file: &[Definition]) -> Vec<Vec<Comment>> {
    let text = file[0].site.source.text();
    let mut items = item_spans(file).into_iter().peekable();
    let mut comments = vec![Vec::<Comment>::new(); file.len()];
    let mut at = 0;
    let mut rules_ended = 0;
    let mut last_end = None;
    // The rule that the last comment went with, and where that comment ended.
    let mut last_comment: Option<(usize, usize)> = None;
    while let Some(found) = text[at..].find(['#', ';']).map(|offset| at + offset) {
        while items.next_if(|span| span.end <= found).is_some() {}
        at = found + 1;
        if items.peek().is_some_and(|span| span.contains(&found)) {
            continue;
        }
        if text[found..].starts_with(';') {
            rules_ended += 1;
            last_end = Some(found);
            continue;
        }
        at = text[found..].find('\n').map_or(text.len(), |length| found + length);
        let trails = last_end.take().is_some_and(|end| {
            !text[end..found].contains('\n') && text[end + 1..found].trim().is_empty()
        });
        let rule = (rules_ended - usize::from(trails)).min(file.len() - 1);
        let continues = last_comment.is_some_and(|(last_rule, end)| {
            last_rule == rule && text[end + 1..found].trim_matches([' ', '\t']).is_empty()
        });
        last_comment = Some((rule, at));
        let line = text[found..at].trim_end().to_owned();
        match comments[rule].last_mut() {
            Some(Comment(lines)) if continues => lines.push(line),
            _ => comments[rule].push(Comment(vec![line])),
        }
    }
    comments
}

/// The spans of atoms and outputs, where `#` and `;` are mere characters, in the order of the text.
fn item_spans(file: &[Definition]) -> Vec<Span> {
    let mut spans = Vec::new();
    for definition in file {
        definition.walk(|expression| {
            if let Expression::Atom(_, span) | Expression::Output(_, _, span) = expression {
                spans.push(span.clone());
            }
        });
    }
    spans.sort_by_key(|span| span.start);
    spans
}
