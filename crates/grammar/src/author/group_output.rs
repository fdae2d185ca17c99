//! Finding a box for the output of a group or a call, which goes after the skipped space.
//!
//! A graph has no groups, and `<E>/x` writes before the space. So the output is pushed forward onto
//! the words that can come first, as outputs are pushed along the arcs of a transducer:
//!
//! ```text
//! (a | b c)/x      a/x | b/x c
//! ```
//!
//! Those words are copied, since other paths may reach them without the output. Where no word comes
//! first, a graph has to read the space itself, and there is a warning if that may change its
//! matches.

use std::collections::BTreeSet;

use osnova_text::Diagnostics;
use rustc_hash::FxHashSet;

use super::Notation;
use super::chart::{Chart, Content, Line, Node};
use crate::Atom;
use crate::syntax::{END_BOX, START_BOX};

/// A node that some path reaches, and the mode in which it does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    chart: usize,
    node: usize,
    /// Whether the path is in morphological mode, where no space is skipped.
    is_in_zone: bool,
}

/// Moves each group's output to the words that follow it. Where something else follows, a graph
/// reads the space with `" "+#` and then writes; rule text keeps the group.
pub(super) fn place(
    charts: &mut [Chart],
    main: usize,
    notation: Notation,
    diagnostics: &mut Diagnostics,
) {
    let is_writer = |node: &Node| matches!(node.content, Content::GroupOutput(_));
    if !charts.iter().flat_map(|chart| &chart.nodes).any(is_writer) {
        return;
    }
    let visits = visits(charts, main);
    for index in 0..charts.len() {
        // Inner groups come later, and go first.
        for node in (0..charts[index].nodes.len()).rev() {
            if !is_writer(&charts[index].nodes[node]) {
                continue;
            }
            let Node { content, site, rank, .. } = charts[index].nodes[node].clone();
            let is_reached =
                |is_in_zone| visits.contains(&Visit { chart: index, node, is_in_zone });
            let is_in_zone = is_reached(true);
            if is_in_zone && !is_reached(false) {
                charts[index].nodes[node].content = Content::writing(content.output());
                continue;
            }
            let others = push_to_words(&mut charts[index], node);
            if others.is_empty() {
                continue;
            }
            if notation == Notation::Graph && (is_in_zone || !words_follow(charts, index, &others))
            {
                diagnostics.push(site.warning(
                    "a graph must read the space before this output, so its matches may differ",
                    "put the output on a word, or on `<E>`",
                ));
            }
            let chart = &mut charts[index];
            let writer = match notation {
                Notation::Rules => chart.append(node, content, site),
                Notation::Graph => {
                    let gaps = [Atom::Quoted(" ".to_owned()), Atom::NoSpace];
                    let lines = gaps.map(|gap| Line::Atoms(vec![gap])).into();
                    let gap = Content::Lines { lines, output: String::new(), turns: None };
                    let gap = chart.append(node, gap, site.clone());
                    chart.nodes[gap].rank = rank;
                    chart.append(gap, Content::writing(content.output()), site)
                }
            };
            chart.nodes[writer].targets = others;
            chart.nodes[writer].rank = rank;
        }
    }
    for chart in charts {
        chart.tidy();
    }
}

/// Makes `writer` a junction before copies of the words after it, and gives its other successors.
fn push_to_words(chart: &mut Chart, writer: usize) -> Vec<usize> {
    let content = std::mem::replace(&mut chart.nodes[writer].content, Content::writing(""));
    let first = content.output();
    let rank = chart.nodes[writer].rank;
    let mut pending = chart.nodes[writer].targets.clone();
    let mut successors = BTreeSet::new();
    let is_passed =
        |chart: &Chart, node: usize| node != END_BOX && chart.nodes[node].content.is_junction();
    while let Some(node) = pending.pop() {
        let is_new = successors.insert(node);
        if is_new && is_passed(chart, node) {
            pending.extend(&chart.nodes[node].targets);
        }
    }
    successors.retain(|&node| !is_passed(chart, node));
    chart.nodes[writer].targets.clear();
    let mut others = Vec::new();
    for successor in successors {
        let mut copy = Node { rank, ..chart.nodes[successor].clone() };
        match &mut copy.content {
            // A `$` in the first of two outputs could pair up with one in the second.
            Content::Lines { lines, output, turns: None }
                if lines.iter().all(begins_with_token)
                    && (output.is_empty() || !first.contains('$')) =>
            {
                output.insert_str(0, first);
                chart.link(writer, chart.nodes.len());
                chart.nodes.push(copy);
            }
            _ => others.push(successor),
        }
    }
    others
}

fn begins_with_token(line: &Line) -> bool {
    let Line::Atoms(atoms) = line else { return false };
    match atoms.first() {
        Some(Atom::Text(_)) => true,
        Some(Atom::Quoted(text)) => !text.starts_with([' ', '\t']),
        Some(Atom::Angle(name, _)) => !matches!(name.as_str(), "^" | "^^" | "!" | "="),
        Some(Atom::Brace(text)) => !matches!(text.as_str(), "{^}" | "{$}"),
        _ => false,
    }
}

/// Whether every path from `nodes` reads a token before anything that minds a space.
fn words_follow(charts: &[Chart], chart: usize, nodes: &[usize]) -> bool {
    let mut pending: Vec<_> = nodes.iter().map(|&node| (chart, node)).collect();
    let mut seen = FxHashSet::default();
    while let Some((chart, index)) = pending.pop() {
        if !seen.insert((chart, index)) {
            continue;
        }
        let node = &charts[chart].nodes[index];
        let goes_on = match &node.content {
            _ if index == END_BOX => return false,
            content if content.is_junction() => true,
            Content::GroupOutput(_) => true,
            Content::Mark(mark) if mark.contains('(') || mark == "$<" => true,
            Content::Mark(_) => return false,
            Content::Lines { lines, .. } => {
                let is_safe = |line| matches!(line, &Line::Call(_)) || begins_with_token(line);
                if !lines.iter().all(is_safe) {
                    return false;
                }
                pending.extend(node.content.callees().map(|callee| (callee, START_BOX)));
                false
            }
        };
        if goes_on {
            pending.extend(node.targets.iter().map(|&next| (chart, next)));
        }
    }
    true
}

/// Every node that a path from the chart `main` reaches, once for each mode in which it does.
fn visits(charts: &[Chart], main: usize) -> FxHashSet<Visit> {
    let mut visits = FxHashSet::default();
    let mut pending = vec![Visit { chart: main, node: START_BOX, is_in_zone: false }];
    while let Some(visit) = pending.pop() {
        if !visits.insert(visit) {
            continue;
        }
        let node = &charts[visit.chart].nodes[visit.node];
        let is_in_zone = match node.content.mark() {
            Some("$<") => true,
            Some("$>") => false,
            _ => visit.is_in_zone,
        };
        for &next in &node.targets {
            pending.push(Visit { chart: visit.chart, node: next, is_in_zone });
        }
        for callee in node.content.callees() {
            pending.push(Visit { chart: callee, node: START_BOX, is_in_zone });
        }
    }
    visits
}
