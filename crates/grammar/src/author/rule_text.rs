//! Writing a chart as a rule, with further rules for its large shared parts.
//!
//! State elimination gives an expression as a DAG, which printed as a tree can be exponentially
//! longer. So this is common subexpression elimination: a part that is large and used twice, or
//! that nests deeply, is written once as a rule of its own, and called. A *pinned* part, such as
//! one with a weight, would change its meaning there, and stays.
//!
//! Choosing the parts takes two passes over the DAG. Lines are then filled greedily.

use std::collections::BTreeMap;
use std::fmt::Write;

use osnova_text::{Cause, Diagnostic};

use super::chart::Chart;
use super::names::Names;
use super::term::{EMPTY, Term, TermId, Terms};
use super::{eliminate, spelling};
use crate::syntax::START_BOX;

/// A part that is used twice gets a rule from this many items on.
const SHARED_ITEMS: usize = 12;
/// A part gets a rule at this depth, well short of the parser's limit.
const DEEP: usize = 40;
/// The deepest nesting that is written, just short of what the parser reads.
const MAX_DEPTH: usize = 190;
/// The most items that are written for one chart.
const MAX_ITEMS: usize = 1_000_000;
const LINE_WIDTH: usize = 100;
/// Stands where a line may break, since no item holds it.
const BREAK: char = '\n';

/// The rule `name`, after its comments. With `part_names`, parts of it may get rules of their own.
pub(super) fn write(
    chart: &Chart,
    name: &str,
    callees: &[String],
    part_names: Option<&mut Names>,
) -> Result<String, Diagnostic> {
    let blocks: Vec<_> = chart.comments.iter().map(|comment| comment.0.join("\n") + "\n").collect();
    let mut text = blocks.join("\n");
    if chart.nodes[START_BOX].targets.is_empty() {
        return Ok(
            text + &format!("{name} = \"  \" ; # No path: no text has two spaces in a row.\n")
        );
    }
    let (terms, whole) = eliminate::expression(chart, callees)?;
    let parts = parts_to_name(&terms, whole, part_names.is_some()).ok_or_else(|| {
        let hint = "weights and `$<` cannot leave their rule; move parts with them to subgraphs";
        chart
            .site
            .error("this is too tangled to be written as rule text", hint)
            .caused_by(Cause::Limit)
    })?;
    let mut writer = Writer { terms: &terms, names: BTreeMap::new() };
    if let Some(names) = part_names {
        let numbered = parts.iter().rev().zip(1..);
        writer.names.extend(numbered.map(|(&part, n)| (part, names.fresh(&format!("{name}_{n}")))));
    }
    writer.rule(name, whole, &mut text);
    for (&part, name) in writer.names.iter().rev() {
        writer.rule(name, part, &mut text);
    }
    Ok(text)
}

/// The size of a term as it will be written, where a named part counts as one item.
#[derive(Clone, Copy, Default)]
struct Extent {
    items: usize,
    depth: usize,
    is_pinned: bool,
}

/// The parts of `whole` that get rules of their own. `None` if the text is too long or too deep
/// even so.
fn parts_to_name(terms: &Terms, whole: TermId, may_name: bool) -> Option<Vec<TermId>> {
    // A term's number is above those of its parts. So counting down meets every user of a term
    // before the term, and counting up meets every part first.
    let mut uses = vec![0usize; whole + 1];
    uses[whole] = 1;
    for id in (0..=whole).rev() {
        if uses[id] > 0 {
            for &part in terms.get(id).parts() {
                uses[part] += 1;
            }
        }
    }
    let mut extents = vec![Extent::default(); whole + 1];
    let mut named = Vec::new();
    let mut total = 0;
    for id in (0..=whole).filter(|&id| uses[id] > 0) {
        let term = terms.get(id);
        let is_pinned = matches!(term, Term::Item(item) if item.is_pinned);
        let mut extent = Extent { is_pinned, ..Extent::default() };
        for part in term.parts().iter().map(|&part| extents[part]) {
            extent.items += part.items;
            extent.depth = extent.depth.max(part.depth);
            extent.is_pinned |= part.is_pinned;
        }
        extent.items = extent.items.max(1);
        extent.depth += usize::from(!matches!(term, Term::Sequence(_)));
        if total + extent.items > MAX_ITEMS || extent.depth > MAX_DEPTH {
            return None;
        }
        let deserves_name = uses[id] > 1 && extent.items >= SHARED_ITEMS || extent.depth >= DEEP;
        if may_name && deserves_name && !extent.is_pinned && id != whole {
            named.push(id);
            total += extent.items;
            extent = Extent { items: 1, ..Extent::default() };
        }
        extents[id] = extent;
    }
    Some(named)
}

struct Writer<'a> {
    terms: &'a Terms,
    names: BTreeMap<TermId, String>,
}

impl Writer<'_> {
    fn rule(&self, name: &str, id: TermId, out: &mut String) {
        let indent = " ".repeat(name.chars().count());
        let alternatives: Vec<_> = match self.terms.get(id) {
            Term::Union(parts) => parts.iter().map(|&part| self.part(part)).collect(),
            _ => vec![self.body(id)],
        };
        let is_short =
            alternatives.iter().map(|text| text.len() + 3).sum::<usize>() + name.len() < LINE_WIDTH;
        let rows = if is_short { vec![alternatives.join(" | ")] } else { alternatives };
        for (number, row) in rows.iter().enumerate() {
            _ = if number == 0 { write!(out, "{name} =") } else { write!(out, "\n{indent} |") };
            let mut width = indent.len() + 2;
            for (index, word) in row.split(BREAK).enumerate() {
                let length = 1 + word.chars().count();
                if index > 0 && width + length > LINE_WIDTH {
                    _ = write!(out, "\n{indent}    ");
                    width = indent.len() + 4;
                }
                _ = write!(out, " {word}");
                width += length;
            }
        }
        out.push_str(" ;\n");
    }

    /// The text of the term `id` itself, even if it has a name.
    fn body(&self, id: TermId) -> String {
        match self.terms.get(id) {
            _ if id == EMPTY => "<E>".to_owned(),
            Term::Item(item) => item.text.clone(),
            Term::Sequence(parts) => self.joined(parts, &BREAK.to_string()),
            Term::Union(parts) => format!("({})", self.joined(parts, &format!("{BREAK}| "))),
            Term::Star(inner) => self.operand(*inner) + "*",
            Term::Repeat(inner, turns) => {
                format!("{}/{}", self.operand(*inner), spelling::count(*turns))
            }
            Term::Context(mark, interior) => format!("{mark} {} $]", self.part(*interior)),
        }
    }

    /// The text of the term `id` inside another: a call if it has a name.
    fn part(&self, id: TermId) -> String {
        self.names.get(&id).map_or_else(|| self.body(id), |name| format!(":{name}"))
    }

    fn joined(&self, parts: &[TermId], separator: &str) -> String {
        parts.iter().map(|&part| self.part(part)).collect::<Vec<_>>().join(separator)
    }

    /// The text of the term `id` before `*` or a count, in brackets where it needs them.
    fn operand(&self, id: TermId) -> String {
        match self.terms.get(id) {
            Term::Item(item) if item.is_bare => self.part(id),
            Term::Union(_) => self.part(id),
            _ if self.names.contains_key(&id) => self.part(id),
            _ => format!("({})", self.part(id)),
        }
    }
}
