//! Unitex's compiled graphs: the number of graphs, the states of each, and then the labels.

use std::sync::Arc;

use nom::Parser;
use nom::combinator::all_consuming;
use osnova_text::{Diagnostic, Fault, Site, Source};
use rustc_hash::FxHashMap;

use super::atoms::{delimited_atom, mark};
use super::{Atom, Definition, END_BOX, Expression, GraphBox, START_BOX};
use crate::Definitions;

/// One state of a graph, as a line such as `t 2 1 -3 0` has it.
struct State<'a> {
    line: &'a str,
    is_final: bool,
    arcs: Vec<Transition>,
}

struct Transition {
    /// An index into the file's labels, or `-n` for a call of graph `n`, counted from 1.
    label: i64,
    target: usize,
}

pub(crate) fn parse(source: &Arc<Source>) -> Result<Definitions, Diagnostic> {
    read(source).map_err(|line| {
        source.error(Fault::new(
            line,
            "the compiled graph is damaged or cut short here",
            "name the .grf that it was made from",
        ))
    })
}

/// Reads the whole file, or gives the line at fault.
fn read(source: &Arc<Source>) -> Result<Definitions, &str> {
    let mut lines = source.text().lines().filter(|line| !line.trim().is_empty());
    let end = &source.text()[source.text().len()..];
    let header = lines.next().ok_or(end)?;
    let count = header
        .trim()
        .trim_start_matches('d')
        .parse()
        .ok()
        .filter(|&count: &usize| count > 0)
        .ok_or(header)?;
    let mut graphs = Vec::new();
    for _ in 0..count {
        let title = lines.next().ok_or(end)?;
        let (_, name) = title.split_once(' ').filter(|_| title.starts_with('-')).ok_or(title)?;
        let states = lines
            .by_ref()
            .take_while(|line| line.trim() != "f")
            .map(|line| state(line).ok_or(line));
        graphs.push((name, states.collect::<Result<Vec<_>, _>>()?));
    }
    let mut labels = Vec::new();
    loop {
        match lines.next().ok_or(end)? {
            line if line.trim() == "f" => break,
            line => labels.push(label(source, line).ok_or(line)?),
        }
    }
    let mut definitions = Definitions::default();
    for (name, states) in &graphs {
        let (definition, callees) = graph(source, name, states, &labels, count)?;
        definitions.all.push(definition);
        definitions.callees.push(callees);
    }
    Ok(definitions)
}

fn state(line: &str) -> Option<State<'_>> {
    let numbers: Vec<i64> = line
        .strip_prefix([':', 't'])?
        .split_whitespace()
        .map(|number| number.parse().ok())
        .collect::<Option<_>>()?;
    let (pairs, []) = numbers.as_chunks() else { return None };
    let arcs = pairs
        .iter()
        .map(|&[label, target]| Some(Transition { label, target: usize::try_from(target).ok()? }));
    Some(State { line, is_final: line.starts_with('t'), arcs: arcs.collect::<Option<_>>()? })
}

/// Builds one graph and its table of callees. Each state becomes an empty box, and each arc a box
/// too.
fn graph<'a>(
    source: &Arc<Source>,
    name: &str,
    states: &[State<'a>],
    labels: &[Expression],
    graph_count: usize,
) -> Result<(Definition, FxHashMap<String, usize>), &'a str> {
    const FIRST_STATE: usize = END_BOX + 1;
    let mut boxes = vec![
        GraphBox { content: Expression::EMPTY, targets: Vec::new() };
        FIRST_STATE + states.len()
    ];
    let mut callees = FxHashMap::default();
    if !states.is_empty() {
        boxes[START_BOX].targets.push(FIRST_STATE);
    }
    for (index, State { line, is_final, arcs }) in (FIRST_STATE..).zip(states) {
        if *is_final {
            boxes[index].targets.push(END_BOX);
        }
        for &Transition { label, target } in arcs {
            let number = label.unsigned_abs() as usize;
            let content = match label {
                _ if target >= states.len() => return Err(line),
                0.. => labels.get(number).ok_or(*line)?.clone(),
                _ if number > graph_count => return Err(line),
                _ => {
                    callees.insert(number.to_string(), number - 1);
                    Expression::Call(number.to_string(), source.span_of(line))
                }
            };
            let arc = boxes.len();
            boxes[index].targets.push(arc);
            boxes.push(GraphBox { content, targets: vec![FIRST_STATE + target] });
        }
    }
    Ok((
        Definition {
            name: name.to_owned(),
            site: Site { source: source.clone(), span: source.span_of(name) },
            boxes,
        },
        callees,
    ))
}

/// Reads a line `%input/output`. With `@` for `%`, the input's case is exact.
fn label(source: &Source, line: &str) -> Option<Expression> {
    let is_exact = line.starts_with('@');
    let text = line.strip_prefix(['%', '@'])?;
    let is_whole = |rest: &str| rest.is_empty() || rest.starts_with('/');
    let bracketed = delimited_atom(text)
        .ok()
        .filter(|(rest, _)| text.starts_with(['<', '{']) && is_whole(rest));
    let first = text.chars().next()?.len_utf8();
    let length = bracketed.as_ref().map_or_else(
        || text[first..].find('/').map_or(text.len(), |at| first + at),
        |(rest, _)| text.len() - rest.len(),
    );
    let input = &text[..length];
    let output = text.get(length + 1..).unwrap_or_default();
    // A context's opening mark has a number after it.
    let unnumbered = if input.starts_with("$[") || input.starts_with("$![") {
        input.trim_end_matches(|c: char| c.is_ascii_digit())
    } else {
        input
    };
    let atom = match (bracketed, all_consuming(mark).parse(unnumbered)) {
        (Some((_, atom)), _) | (_, Ok((_, atom))) => atom,
        _ if is_exact => Atom::Quoted(input.to_owned()),
        _ if input == "#" => Atom::NoSpace,
        _ => Atom::Text(input.trim_end_matches(' ').to_owned()),
    };
    let item = Expression::Atom(atom, source.span_of(input));
    Some(if output.is_empty() {
        item
    } else {
        Expression::Output(item.into(), output.replace('\\', r"\\"), source.span_of(output))
    })
}
