//! What one notation can say and another cannot: respelt where possible, and otherwise refused.

use osnova_text::{Diagnostic, Site};
use rustc_hash::FxHashMap;

use super::Notation;
use super::chart::{Chart, Content, Line, Node};
use super::spelling::is_unitex_mark;
use crate::Atom;
use crate::syntax::START_BOX;

/// Makes sure that all of `chart` can be written in `notation`.
pub(super) fn adapt(chart: &mut Chart, notation: Notation) -> Result<(), Diagnostic> {
    if notation == Notation::Graph {
        respell_nooj_variables(chart)?;
        lengthen_counted_loops(chart);
    }
    chart.nodes.iter().try_for_each(|node| check(node, notation))
}

/// Refuses an output with a line end, which no notation can hold.
pub(super) fn check_output(output: &str, site: &Site) -> Result<(), Diagnostic> {
    if output.contains('\n') {
        return Err(
            site.error("an output with a line end cannot be written", "remove the line end")
        );
    }
    Ok(())
}

fn check(Node { content, site, .. }: &Node, notation: Notation) -> Result<(), Diagnostic> {
    let has_colon =
        |line: &Line| matches!(line, Line::Atoms(atoms) if atoms.contains(&Atom::Colon));
    match content.mark() {
        Some(mark) if mark.starts_with("$@") => {
            Err(site.error("extended functions are not supported", "remove the call"))
        }
        Some(mark) if notation == Notation::Graph && !is_unitex_mark(mark) => Err(site.error(
            format!("a graph has no mark like `{mark}`"),
            "capture with `$name(` and `$name)`; a name has ASCII letters, digits and `_`",
        )),
        _ if content.lines().iter().any(has_colon) => Err(site.error(
            "`:` stands in the middle of an alternative, as only an inflection graph may have it",
            r"a call must stand alone; write `\:` for the character",
        )),
        _ => check_output(content.output(), site),
    }
}

/// Puts a junction into each arrow from a box with a count to itself, since Unitex refuses such an
/// arrow.
fn lengthen_counted_loops(chart: &mut Chart) {
    for index in 0..chart.nodes.len() {
        let Node { content, targets, .. } = &chart.nodes[index];
        if let Content::Lines { turns: Some(_), .. } = content
            && let Some(place) = targets.iter().position(|&target| target == index)
        {
            let junction = chart.junction();
            chart.nodes[index].targets[place] = junction;
            chart.link(junction, index);
        }
    }
}

/// Rewrites `$(a` as `$a(`, and gives each `$)` the name of the variable that it closes.
///
/// This is a forward data-flow analysis whose value at a node is the stack of open variables. All
/// paths to a node must bring the same stack, as in a bytecode verifier, so each node is expanded
/// only once.
fn respell_nooj_variables(chart: &mut Chart) -> Result<(), Diagnostic> {
    for node in &mut chart.nodes {
        if let Some(name) = node.content.mark().and_then(|mark| mark.strip_prefix("$(")) {
            node.content = Content::Mark(format!("${name}("));
        }
    }
    if !chart.nodes.iter().any(|node| node.content.mark() == Some("$)")) {
        return Ok(());
    }
    let mut open_at = FxHashMap::<usize, Vec<String>>::default();
    let mut pending = vec![(START_BOX, Vec::new())];
    let mut closers = Vec::new();
    let unclear = |site: &Site| {
        let hint = "write `$name(` and `$name)`, since a graph names the variable in both";
        site.error("it is not clear which variable `$)` closes", hint)
    };
    while let Some((index, mut open)) = pending.pop() {
        let node = &chart.nodes[index];
        let earlier = open_at.insert(index, open.clone());
        match earlier {
            Some(known) if known == open => continue,
            Some(_) => return Err(unclear(&node.site)),
            None => {}
        }
        let mark = node.content.mark().filter(|mark| !mark.starts_with("$|")).unwrap_or_default();
        if mark == "$)" {
            closers.push((index, open.pop().ok_or_else(|| unclear(&node.site))?));
        } else if let Some(name) = mark.strip_suffix('(') {
            open.push(name.to_owned());
        } else if let Some(name) = mark.strip_suffix(')') {
            open.retain(|other| other != name);
        }
        pending.extend(node.targets.iter().map(|&next| (next, open.clone())));
    }
    for (index, name) in closers {
        chart.nodes[index].content = Content::Mark(name + ")");
    }
    Ok(())
}
