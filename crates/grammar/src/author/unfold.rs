//! From the syntax tree of a graph or rule to its chart, by Thompson's construction.
//!
//! Each expression is appended after a node, and gives the node where its paths end. Junctions
//! stand for the construction's epsilon arcs, and `tidy` then removes most of them. The chart is
//! linear in the tree, except that a counted repetition is unrolled unless it fits one box.

use osnova_text::{Cause, Diagnostic, Span};

use super::chart::{Chart, Content, Line};
use crate::Definitions;
use crate::network::MAX_TURNS;
use crate::syntax::{Definition, END_BOX, Expression, START_BOX, Turns};

const MAX_REPEATED_NODES: usize = 1_000_000;

/// The chart of the definition at `index`, without its comments.
pub(super) fn chart(definitions: &Definitions, index: usize) -> Result<Chart, Diagnostic> {
    let definition = &definitions.all[index];
    let unfolder = Unfolder { definitions, definition, index };
    let mut chart = Chart::new(&definition.site);
    let entries: Vec<_> = definition.boxes.iter().map(|_| chart.junction()).collect();
    chart.link(START_BOX, entries[START_BOX]);
    chart.link(entries[END_BOX], END_BOX);
    for (graph_box, &entry) in definition.boxes.iter().zip(&entries) {
        let exit = unfolder.append(&mut chart, entry, &graph_box.content)?;
        for &target in &graph_box.targets {
            chart.link(exit, entries[target]);
        }
    }
    chart.tidy();
    Ok(chart)
}

struct Unfolder<'a> {
    definitions: &'a Definitions,
    definition: &'a Definition,
    index: usize,
}

impl Unfolder<'_> {
    /// Adds the paths of `expression` after `source`, and gives the node where they end.
    fn append(
        &self,
        chart: &mut Chart,
        source: usize,
        expression: &Expression,
    ) -> Result<usize, Diagnostic> {
        let site = |span| self.definition.site_at(span);
        Ok(match expression {
            Expression::Atom(atom, span) => chart.append_atom(source, atom, "", site(span)),
            Expression::Call(name, span) => match self.definitions.callees[self.index].get(name) {
                Some(&callee) => {
                    chart.append(source, Content::line(Line::Call(callee), ""), site(span))
                }
                None => chart.junction(),
            },
            Expression::Sequence(parts) => {
                parts.iter().try_fold(source, |last, part| self.append(chart, last, part))?
            }
            Expression::Union(parts) => {
                let exit = chart.junction();
                for part in parts {
                    let last = self.append(chart, source, part)?;
                    chart.link(last, exit);
                }
                exit
            }
            Expression::Star(inner) => {
                // The loop needs a node of its own, since other alternatives may leave `source`
                // too.
                let hub = chart.junction();
                chart.link(source, hub);
                let last = self.append(chart, hub, inner)?;
                chart.link(last, hub);
                hub
            }
            Expression::Repeat(inner, turns, span) => {
                self.repeat(chart, source, inner, *turns, span)?
            }
            Expression::Output(item, output, span) => match item.as_ref() {
                _ if output.is_empty() => self.append(chart, source, item)?,
                Expression::Atom(atom, span) => chart.append_atom(source, atom, output, site(span)),
                Expression::Sequence(parts) if parts.is_empty() => {
                    chart.append(source, Content::writing(output), site(span))
                }
                _ => {
                    let content = Content::GroupOutput(output.clone());
                    let writer = chart.append(source, content, site(span));
                    self.append(chart, writer, item)?
                }
            },
        })
    }

    /// Adds a counted repetition after `source`. What fits one box keeps its count; the rest is
    /// unrolled.
    fn repeat(
        &self,
        chart: &mut Chart,
        source: usize,
        inner: &Expression,
        Turns { least, most }: Turns,
        span: &Span,
    ) -> Result<usize, Diagnostic> {
        let site = self.definition.site_at(span);
        let mut once = Chart::new(&site);
        let last = self.append(&mut once, START_BOX, inner)?;
        once.link(last, END_BOX);
        once.tidy();
        let copies = most.unwrap_or(least);
        if copies < least {
            return Err(site.error("the least count is above the greatest", "write `$[2,5]$`"));
        }
        if copies > MAX_TURNS || chart.nodes.len() + copies * once.nodes.len() > MAX_REPEATED_NODES
        {
            let hint = "the limit is 1,000 turns; leave the end open: `$[2,]$`";
            return Err(site.error("this repeats too often", hint).caused_by(Cause::Limit));
        }
        if let [start, _, only] = &once.nodes[..]
            && start.targets.len() == 1
            && only.targets == [END_BOX]
            && let Content::Lines { lines, output, turns: None } = &only.content
            && only.content.callees().next().is_none()
            && most != Some(0)
        {
            // Unitex miscounts after another repetition if the least count is 0, so an arrow says
            // that.
            let turns = (most != Some(1)).then_some(Turns { least: least.max(1), most });
            let content = Content::Lines { lines: lines.clone(), output: output.clone(), turns };
            let counted = chart.append(source, content, site);
            let exit = chart.junction();
            chart.link(counted, exit);
            if least == 0 {
                chart.link(source, exit);
            }
            return Ok(exit);
        }
        let exit = chart.junction();
        let mut last = source;
        for done in 0..copies {
            if done >= least {
                chart.link(last, exit);
            }
            last = append_copy(chart, last, &once);
        }
        chart.link(last, exit);
        if most.is_none() {
            let last = append_copy(chart, exit, &once);
            chart.link(last, exit);
        }
        Ok(exit)
    }
}

/// Adds a copy of `part` after `source`, and gives the copy's end.
fn append_copy(chart: &mut Chart, source: usize, part: &Chart) -> usize {
    let first = chart.nodes.len();
    for node in &part.nodes {
        let copy = chart.add(node.content.clone(), node.site.clone());
        for target in &node.targets {
            chart.link(copy, first + target);
        }
    }
    chart.link(source, first + START_BOX);
    first + END_BOX
}
