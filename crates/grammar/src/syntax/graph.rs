//! Unitex's `.grf`: display settings, a line `#`, the number of boxes, and a line for each box.

use std::sync::Arc;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_until};
use nom::character::complete::{anychar, char, i64, multispace0, space1, usize};
use nom::combinator::{consumed, opt, recognize};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded};
use osnova_text::{Diagnostics, Site, Source};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::scanner::{Parsed, Scanner, fail};
use super::{Definition, END_BOX, Expression, GraphBox, START_BOX};

pub(super) const DAMAGED: &str =
    "the file is damaged or cut short; open it in a graph editor and save it again";

/// A box as the file has it.
pub(crate) struct StoredBox<'a> {
    pub(crate) content: &'a str,
    pub(crate) position: (i64, i64),
    pub(crate) targets: Vec<usize>,
}

/// The boxes of the graph `text`, unless it is damaged.
pub(crate) fn stored_boxes(text: &str) -> Option<Vec<StoredBox<'_>>> {
    file(text).ok().map(|(_, boxes)| boxes)
}

/// Whether `text` is a graph.
pub(crate) fn is_graph(text: &str) -> bool {
    text.trim_start().starts_with("#Unigraph")
}

/// Reads a graph. A faulty box is reported and matches nothing.
pub(crate) fn parse(source: &Arc<Source>, diagnostics: &mut Diagnostics) -> Definition {
    let stored = Scanner::whole(source).finish(file(source.text()), diagnostics);
    let stored = stored.map(|(_, boxes)| boxes).unwrap_or_default();
    let is_useful = boxes_on_a_path(&stored, is_comment);
    let mut boxes = Vec::new();
    for (index, stored) in stored.iter().enumerate() {
        let content = match index {
            END_BOX => Some(Expression::EMPTY),
            // Any other box is a comment, and may hold anything.
            _ if is_useful[index] => content(source, stored.content, diagnostics),
            _ => None,
        };
        let targets =
            if is_useful[index] && index != END_BOX { stored.targets.clone() } else { Vec::new() };
        boxes.push(GraphBox { content: content.unwrap_or(Expression::Union(Vec::new())), targets });
    }
    let name = source.path().file_stem().unwrap_or_default().to_string_lossy();
    let span = stored.first().map_or(0..0, |start| source.span_of(start.content));
    let site = Site { source: source.clone(), span };
    if boxes.is_empty() {
        return Definition::from_expression(&name, site, Expression::Union(Vec::new()));
    }
    Definition { name: name.into_owned(), site, boxes }
}

/// The boxes that lie on no path, as the file has them.
pub(crate) fn comments(text: &str) -> Vec<&str> {
    let stored = file(text).map(|(_, boxes)| boxes).unwrap_or_default();
    let boxes = stored.iter().zip(boxes_on_a_path(&stored, is_comment));
    boxes.filter(|(_, is_useful)| !is_useful).map(|(stored, _)| stored.content).collect()
}

fn is_comment(content: &str) -> bool {
    content.is_empty() || content.starts_with('/')
}

fn file(text: &str) -> Parsed<'_, Vec<StoredBox<'_>>> {
    let Ok((mut rest, (count_text, count))) = preceded(header, consumed(usize)).parse(text) else {
        let first_line = text.lines().next().unwrap_or(text);
        let hint = "a graph has display settings, a line `#`, and then the number of its boxes";
        return fail(first_line, "this is not a Unitex graph", hint);
    };
    let mut boxes = Vec::new();
    while !rest.trim_start().is_empty() && boxes.len() < count {
        let stored;
        (rest, stored) = stored_box(rest.trim_start(), count)?;
        boxes.push(stored);
    }
    // Old editors leave a NUL or a DOS end mark after the last box.
    let is_whole =
        boxes.len() == count && rest.chars().all(|c| c.is_whitespace() || c.is_control());
    if !is_whole || count <= END_BOX {
        return fail(count_text, "this is not the number of boxes that follow", DAMAGED);
    }
    Ok((rest, boxes))
}

fn header(mut text: &str) -> Parsed<'_, &str> {
    loop {
        let (rest, (line, _)) = (take_until("\n"), tag("\n")).parse(text)?;
        if line.trim() == "#" {
            return multispace0(rest);
        }
        text = rest;
    }
}

pub(super) fn stored_box(input: &str, box_count: usize) -> Parsed<'_, StoredBox<'_>> {
    let line = input.lines().next().unwrap_or(input);
    let content = recognize(many0_count(alt((is_not("\"\\"), recognize((char('\\'), anychar))))));
    let content = delimited((opt(char('s')), char('"')), content, char('"'));
    let position = (space1, i64, space1, i64, space1);
    let parsed: Parsed<'_, _> =
        (content, position, usize, many0(preceded(space1, usize))).parse(input);
    match parsed {
        Ok((rest, (content, (_, x, _, y, _), count, targets))) if count == targets.len() => {
            if targets.iter().any(|&target| target >= box_count) {
                return fail(line, "an arrow leads to a box that does not exist", DAMAGED);
            }
            Ok((rest, StoredBox { content, position: (x, y), targets }))
        }
        _ => fail(line, r#"a box is stored as `"content" x y count targets`"#, DAMAGED),
    }
}

/// For each box, whether it is useful: on some path from the start to the end. No path leaves a
/// comment.
pub(super) fn boxes_on_a_path(boxes: &[StoredBox<'_>], is_comment: fn(&str) -> bool) -> Vec<bool> {
    let mut arrows = DiGraphMap::<usize, ()>::new();
    for (index, stored) in boxes.iter().enumerate() {
        let is_comment = is_comment(stored.content);
        arrows.add_node(index);
        if !is_comment {
            arrows.extend(stored.targets.iter().map(|&target| (index, target, ())));
        }
    }
    // With an arrow back from the end, the useful boxes are one strongly connected component.
    let mut is_useful = vec![false; boxes.len()];
    arrows.add_edge(END_BOX, START_BOX, ());
    let components = kosaraju_scc(&arrows);
    let component = components
        .into_iter()
        .find(|component| component.contains(&START_BOX) && component.contains(&END_BOX));
    for index in component.unwrap_or_default() {
        is_useful[index] = true;
    }
    is_useful
}

/// The text of a box as it was typed.
pub(crate) struct BoxText {
    pub(crate) text: String,
    /// For each backslash that the file had in addition, its offset in `text`.
    pub(crate) dropped: Vec<usize>,
}

/// Undoes the file's own escapes, `\"` for `"` and `\\\"` for `\"`, and tells where bytes were
/// dropped.
pub(crate) fn box_text(stored: &str) -> BoxText {
    let mut text = String::new();
    let mut dropped = Vec::new();
    let mut rest = stored;
    while let Some(c) = rest.chars().next() {
        let (read, written) = match c {
            '\\' if rest.starts_with(r#"\\\""#) => (4, r#"\""#),
            '\\' if rest.starts_with(r#"\""#) => (2, "\""),
            '\\' if rest.starts_with(r"\\") => (2, r"\\"),
            _ => (c.len_utf8(), &rest[..c.len_utf8()]),
        };
        dropped.resize(dropped.len() + read - written.len(), text.len());
        text.push_str(written);
        rest = &rest[read..];
    }
    BoxText { text, dropped }
}

fn content(source: &Source, stored: &str, diagnostics: &mut Diagnostics) -> Option<Expression> {
    let BoxText { text, dropped } = box_text(stored);
    let scanner = Scanner::part(source, &text, source.span_of(stored).start, &dropped);
    scanner.finish(scanner.box_content(&text), diagnostics).map(|(_, content)| content)
}
