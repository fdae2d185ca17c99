//! Open NooJ's graph file: settings, the named graphs with their nodes, and the contract.

use std::sync::Arc;

use nom::Parser;
use nom::character::complete::{char, multispace0, not_line_ending, space0, usize};
use nom::combinator::{all_consuming, opt};
use nom::sequence::{delimited, terminated};
use osnova_text::{Diagnostic, Diagnostics, Fault, Site, Source};

use super::{Kind, label};
use crate::syntax::graph::{DAMAGED, StoredBox, boxes_on_a_path, stored_box};
use crate::syntax::scanner::{Parsed, Problem, fail};
use crate::syntax::{Definition, END_BOX, Expression, GraphBox};

struct StoredGraph<'a> {
    name: &'a str,
    nodes: Vec<StoredBox<'a>>,
}

pub(super) fn is_drawn(text: &str) -> bool {
    text.trim_start().starts_with("#OpenNooJ")
}

/// The lines after the last graph, if `text` is a graph file.
pub(crate) fn contract(text: &str) -> Option<&str> {
    is_drawn(text).then(|| file(text).map_or("", |(contract, _)| contract))
}

/// Reads the graphs. Their labels keep NooJ's notation.
pub(super) fn parse(
    source: &Arc<Source>,
    diagnostics: &mut Diagnostics,
) -> Result<(Kind, Vec<Definition>), Diagnostic> {
    let (kind, graphs) = match file(source.text()) {
        Ok((_, parsed)) => parsed,
        Err(nom::Err::Failure(Problem::Fault(fault))) => return Err(source.error(fault)),
        Err(_) => return Err(source.error(Fault::new("", "this is no graph file", DAMAGED))),
    };
    let names: Vec<_> = graphs.iter().map(|graph| graph.name).collect();
    let mut definitions = Vec::new();
    for StoredGraph { name, nodes } in &graphs {
        let mut boxes = Vec::new();
        for (index, is_useful) in boxes_on_a_path(nodes, str::is_empty).into_iter().enumerate() {
            let StoredBox { content, targets, .. } = &nodes[index];
            boxes.push(match (index, is_useful) {
                (END_BOX, _) => GraphBox { content: Expression::EMPTY, targets: Vec::new() },
                (_, true) => GraphBox {
                    content: label::parse(source, content, &names, diagnostics),
                    targets: targets.clone(),
                },
                // Any other node is a comment, and may hold anything.
                (_, false) => GraphBox { content: Expression::NOTHING, targets: Vec::new() },
            });
        }
        let site = Site { source: source.clone(), span: source.span_of(name) };
        definitions.push(Definition { name: (*name).to_owned(), site, boxes });
    }
    Ok((kind, definitions))
}

fn file(text: &str) -> Parsed<'_, (Kind, Vec<StoredGraph<'_>>)> {
    let (mut rest, (kind, count_text)) = settings(text)?;
    let mut graphs = Vec::<StoredGraph<'_>>::new();
    while let Some((after, (name, count))) = graph_head(rest) {
        if graphs.iter().any(|graph| graph.name == name) {
            return fail(name, "a graph of this name is defined already", "rename one of the two");
        }
        let nodes;
        (rest, nodes) = graph_nodes(after, count)?;
        graphs.push(StoredGraph { name, nodes });
    }
    if graphs.is_empty() || number(count_text) != Some(graphs.len()) {
        return fail(count_text, "this is not the number of graphs that follow", DAMAGED);
    }
    Ok((rest, (kind, graphs)))
}

/// Reads up to the first line `#`, and gives the kind and the number of graphs as it is written.
fn settings(text: &str) -> Parsed<'_, (Kind, &str)> {
    let (mut rest, first) = line(text)?;
    let mut kind = None;
    let mut count = None;
    while !rest.is_empty() {
        let setting;
        (rest, setting) = line(rest)?;
        match setting.split_once([' ', '\t']).map(|(key, value)| (key, value.trim())) {
            Some(("TYPE", "SYNTAX")) => kind = Some(Kind::Syntax),
            Some(("TYPE", "MORPHOLOGY")) => kind = Some(Kind::Morphology),
            Some(("TYPE", other)) => {
                let hint = "the types are SYNTAX and MORPHOLOGY; write a paradigm as rule text";
                return fail(other, "graphs of this type are not supported", hint);
            }
            Some(("NUMBEROFGRAPHS", value)) => count = Some(value),
            None if setting == "#" => break,
            _ => {}
        }
    }
    match kind.zip(count) {
        Some(found) => Ok((rest, found)),
        None => fail(first, "the settings lack `TYPE` or `NUMBEROFGRAPHS`", DAMAGED),
    }
}

/// A line `#`, then the lines with a graph's name and the number of its nodes.
fn graph_head(input: &str) -> Option<(&str, (&str, &str))> {
    let (rest, (sign, name, count)) = (line, line, line).parse(input).ok()?;
    (sign == "#" && !name.starts_with('#') && number(count).is_some())
        .then_some((rest, (name, count)))
}

fn graph_nodes<'a>(mut rest: &'a str, count_text: &'a str) -> Parsed<'a, Vec<StoredBox<'a>>> {
    let count = number(count_text).unwrap_or(0);
    let mut nodes = Vec::new();
    while !rest.trim_start().is_empty() && !rest.trim_start().starts_with('#') {
        let node;
        (rest, node) = stored_box(rest.trim_start(), count)?;
        nodes.push(node);
    }
    if nodes.len() != count || count <= END_BOX {
        return fail(count_text, "this is not the number of nodes that follow", DAMAGED);
    }
    match nodes[END_BOX].content {
        "" | "<E>" => Ok((rest, nodes)),
        label => fail(label, "the final node has a label", "move it to a node before this one"),
    }
}

/// The next line that is not blank, trimmed.
fn line(input: &str) -> Parsed<'_, &str> {
    delimited(multispace0, not_line_ending, opt(char('\n'))).map(str::trim_end).parse(input)
}

fn number(text: &str) -> Option<usize> {
    let parsed: Parsed<'_, usize> = all_consuming(terminated(usize, space0)).parse(text);
    parsed.ok().map(|(_, number)| number)
}
