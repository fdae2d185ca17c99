//! The intermediate representation: a graph or rule as boxes and arrows, with no spelling or
//! positions.
//!
//! A chart is an automaton whose labels are on its nodes. A *junction* is a node that reads and
//! writes nothing, the counterpart of an epsilon arc. The name has nothing to do with chart
//! parsing.

use osnova_text::Site;

use crate::Atom;
use crate::syntax::Turns;

/// A comment box, or a block of comment lines. Each line is as rule text has it, with its `#`.
#[derive(Clone, Debug)]
pub(super) struct Comment(pub(super) Vec<String>);

/// One alternative of a box.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Line {
    /// A row of atoms, none of which is a mark. An empty row is `<E>`.
    Atoms(Vec<Atom>),
    /// A call of the chart with this index. The box then has no output, since Unitex would drop it.
    Call(usize),
}

/// What a node reads and writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// `output` keeps its escapes, and goes with the first item of each line. `turns` begin at 1.
    Lines {
        lines: Vec<Line>,
        output: String,
        turns: Option<Turns>,
    },
    Mark(String),
    /// Reads nothing, but writes after the space that comes next, which no single box can.
    GroupOutput(String),
}

impl Content {
    pub(super) fn line(line: Line, output: &str) -> Self {
        Self::Lines { lines: vec![line], output: output.to_owned(), turns: None }
    }

    /// `<E>`, with an output unless that is empty.
    pub(super) fn writing(output: &str) -> Self {
        Self::line(Line::Atoms(Vec::new()), output)
    }

    /// Whether this is `<E>` with no output.
    pub(super) fn is_junction(&self) -> bool {
        matches!(self, Self::Lines { lines, output, .. }
            if output.is_empty() && matches!(&lines[..], [Line::Atoms(atoms)] if atoms.is_empty()))
    }

    pub(super) fn lines(&self) -> &[Line] {
        if let Self::Lines { lines, .. } = self { lines } else { &[] }
    }

    pub(super) fn output(&self) -> &str {
        match self {
            Self::Lines { output, .. } | Self::GroupOutput(output) => output,
            Self::Mark(_) => "",
        }
    }

    pub(super) fn mark(&self) -> Option<&str> {
        if let Self::Mark(mark) = self { Some(mark) } else { None }
    }

    pub(super) fn callees(&self) -> impl Iterator<Item = usize> {
        self.lines().iter().filter_map(|line| match line {
            Line::Call(callee) => Some(*callee),
            Line::Atoms(_) => None,
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) content: Content,
    pub(super) targets: Vec<usize>,
    pub(super) site: Site,
    /// Nodes are written in this order, since of two equal matches the earlier output is chosen.
    pub(super) rank: usize,
}

/// One graph or rule. Paths run from the junction `START_BOX`, which no arrow enters, to the
/// junction `END_BOX`.
#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub(super) site: Site,
    pub(super) nodes: Vec<Node>,
    pub(super) comments: Vec<Comment>,
}

impl Chart {
    /// A start and an end, with no path between them.
    pub(super) fn new(site: &Site) -> Self {
        let mut chart = Self { site: site.clone(), nodes: Vec::new(), comments: Vec::new() };
        chart.junction();
        chart.junction();
        chart
    }

    pub(super) fn add(&mut self, content: Content, site: Site) -> usize {
        let rank = self.nodes.len();
        self.nodes.push(Node { content, targets: Vec::new(), site, rank });
        rank
    }

    pub(super) fn junction(&mut self) -> usize {
        self.add(Content::writing(""), self.site.clone())
    }

    pub(super) fn link(&mut self, source: usize, target: usize) {
        self.nodes[source].targets.push(target);
    }

    /// Adds a node with an arrow from `source`.
    pub(super) fn append(&mut self, source: usize, content: Content, site: Site) -> usize {
        let node = self.add(content, site);
        self.link(source, node);
        node
    }

    /// Adds `atom` with its output after `source`, and gives the last new node.
    pub(super) fn append_atom(
        &mut self,
        source: usize,
        atom: &Atom,
        output: &str,
        site: Site,
    ) -> usize {
        match atom {
            Atom::Mark(mark) => {
                let mark = self.append(source, Content::Mark(mark.clone()), site.clone());
                self.append(mark, Content::writing(output), site)
            }
            _ if is_empty_word(atom) => self.append(source, Content::writing(output), site),
            _ => self.append(source, Content::line(Line::Atoms(vec![atom.clone()]), output), site),
        }
    }
}

pub(super) fn is_empty_word(atom: &Atom) -> bool {
    match atom {
        Atom::Angle(name, _) => name == "E",
        Atom::Text(text) | Atom::Quoted(text) => text.is_empty(),
        _ => false,
    }
}

pub(super) fn opens_context(mark: &str) -> bool {
    matches!(mark, "$[" | "$![")
}
