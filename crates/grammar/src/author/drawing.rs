//! A graph as an editor shows it, and its `.grf` file.

use std::fmt::Write;

use osnova_text::span_within;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::chart::Chart;
use super::face::{self, Face};
use super::spelling;
use crate::syntax::{Definition, END_BOX, START_BOX, graph};

const SETTINGS: &str = "FONT Times New Roman:  10\nOFONT Times New Roman:B 12\nBCOLOR 16777215\n\
    FCOLOR 0\nACOLOR 13487565\nSCOLOR 16711680\nCCOLOR 255\nDBOXES y\nDFRAME y\nDDATE n\n\
    DFILE y\nDDIR n\nDRIG n\nDRST n\nFITS 100\nPORIENT L\n";
const PAGE_MARGIN: i32 = 80;
/// Stored positions are brought within this, so that sums of them cannot overflow.
const MAX_COORDINATE: i64 = 100_000_000;

/// A graph with a place for each box. Box 0 is the start, and box 1 the end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drawing {
    /// The name of the rule, or of the file without `.grf`.
    pub name: String,
    /// All boxes. One that is on no path from the start to the end is a comment.
    pub boxes: Vec<DrawnBox>,
}

/// One box of a [`Drawing`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DrawnBox {
    /// The content as it is typed into Unitex's editor: `alternative+alternative/output`.
    pub text: String,
    /// The left edge of the box.
    pub x: i32,
    /// The height at which arrows meet the box, counted downwards.
    pub y: i32,
    /// The boxes that its arrows lead to.
    pub targets: Vec<usize>,
}

impl Drawing {
    /// The box that stands on `line`, counted from 1, of the `.grf` file `text`.
    pub fn box_at_line(text: &str, line: usize) -> Option<usize> {
        let end: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let is_begun =
            |stored: &graph::StoredBox<'_>| span_within(text, stored.content).start < end;
        graph::stored_boxes(text)?.partition_point(is_begun).checked_sub(1)
    }

    /// The `.grf` file that `definition` was read from, if it was.
    pub(super) fn stored(definition: &Definition) -> Option<Self> {
        let source = &definition.site.source;
        let is_grf = source.path().extension().is_some_and(|end| end.eq_ignore_ascii_case("grf"));
        // A subgraph that could not be read has no name, and the site of its call.
        if definition.name.is_empty() || !(is_grf || graph::is_graph(source.text())) {
            return None;
        }
        Self::read(&definition.name, source.text())
    }

    /// The graph in the text of a `.grf` file, unless that is damaged.
    pub fn read(name: &str, text: &str) -> Option<Self> {
        let boxes = graph::stored_boxes(text)?.into_iter().map(|stored| DrawnBox {
            text: graph::box_text(stored.content).text,
            x: coordinate(stored.position.0),
            y: coordinate(stored.position.1),
            targets: stored.targets,
        });
        Some(Self { name: name.to_owned(), boxes: boxes.collect() })
    }

    /// A graph of `boxes`, if it has a start and an end, and its arrows lead to boxes.
    pub fn of_boxes(mut boxes: Vec<DrawnBox>) -> Option<Self> {
        let count = boxes.len();
        for DrawnBox { x, y, targets, .. } in &mut boxes {
            *x = coordinate((*x).into());
            *y = coordinate((*y).into());
            if targets.iter().any(|&target| target >= count) {
                return None;
            }
        }
        (count > END_BOX).then_some(Self { name: String::new(), boxes })
    }

    /// `chart`, laid out. `callees` has the name to call each chart by.
    pub(super) fn from_chart(chart: &Chart, name: &str, callees: &[String]) -> Self {
        let nodes = chart.nodes.iter().map(|node| DrawnBox {
            text: spelling::box_text(&node.content, callees),
            targets: node.targets.clone(),
            ..DrawnBox::default()
        });
        let comments = chart.comments.iter().map(|comment| comment.box_text());
        let comments = comments.map(|text| DrawnBox { text, ..DrawnBox::default() });
        let mut drawing = Self { name: name.to_owned(), boxes: nodes.chain(comments).collect() };
        drawing.boxes[END_BOX].text.clear();
        drawing.lay_out();
        drawing
    }

    /// The boxes with some text that lie on no path.
    pub fn comments(&self) -> impl Iterator<Item = &DrawnBox> {
        let boxes = self.boxes.iter().zip(self.are_on_a_path()).skip(END_BOX + 1);
        boxes.filter(|(drawn, is_used)| !is_used && !drawn.text.is_empty()).map(|(drawn, _)| drawn)
    }

    /// For each box, whether it is strongly connected with the start once an arrow leads back from
    /// the end.
    pub(super) fn are_on_a_path(&self) -> Vec<bool> {
        let mut arrows = DiGraphMap::<usize, ()>::from_edges([(END_BOX, START_BOX)]);
        for (index, drawn) in self.boxes.iter().enumerate() {
            if !drawn.text.is_empty() && !drawn.text.starts_with('/') {
                arrows.extend(drawn.targets.iter().map(|&target| (index, target)));
            }
        }
        let mut are_used = vec![false; self.boxes.len()];
        let component =
            kosaraju_scc(&arrows).into_iter().find(|component| component.contains(&START_BOX));
        for index in component.unwrap_or_default() {
            are_used[index] = true;
        }
        are_used
    }

    pub(super) fn faces(&self) -> Vec<Face> {
        let mut has_arrow: Vec<_> =
            self.boxes.iter().map(|drawn| !drawn.targets.is_empty()).collect();
        for &next in self.boxes.iter().flat_map(|drawn| &drawn.targets) {
            has_arrow[next] = true;
        }
        let face = |(index, drawn): (usize, &DrawnBox)| match index {
            END_BOX => Face::End,
            START_BOX => Face::of(&drawn.text),
            _ if !has_arrow[index] || drawn.text.starts_with('/') => Face::comment(&drawn.text),
            _ => Face::of(&drawn.text),
        };
        self.boxes.iter().enumerate().map(face).collect()
    }

    /// Lets each call on a path use the name that `rename` gives for its present one.
    pub(super) fn rename_calls<'a>(&mut self, rename: impl Fn(&str) -> Option<&'a str>) {
        let are_used = self.are_on_a_path();
        for (drawn, _) in self.boxes.iter_mut().zip(are_used).filter(|(_, is_used)| *is_used) {
            let (lines, output) = face::split(&drawn.text, true);
            let renamed = |line| match face::called_name(line).and_then(|name| rename(&name)) {
                Some(name) => spelling::box_call(name),
                None => line.to_owned(),
            };
            let lines = lines.into_iter().map(renamed).collect::<Vec<_>>().join("+");
            drawn.text = output.map_or(lines.clone(), |output| format!("{lines}/{output}"));
        }
    }

    /// The text of a `.grf` file for this graph, with default display settings.
    pub fn to_grf(&self) -> String {
        self.to_grf_like("")
    }

    /// The text of a `.grf` file for this graph, with the display settings of the file `model` and
    /// a page no smaller than that file's.
    pub fn to_grf_like(&self, model: &str) -> String {
        let mut width = 0;
        let mut height = 0;
        for (drawn, face) in self.boxes.iter().zip(self.faces()) {
            let bounds = face.bounds(drawn.x, drawn.y);
            width = width.max(bounds.right);
            height = height.max(bounds.bottom);
        }
        let mut size = [width + PAGE_MARGIN, height + PAGE_MARGIN];
        let mut settings = String::new();
        for line in model.lines().take_while(|line| line.trim() != "#") {
            if let Some(numbers) = line.strip_prefix("SIZE ") {
                let old = numbers.split_whitespace().filter_map(|number| number.parse().ok());
                for (new, old) in size.iter_mut().zip(old) {
                    *new = i32::max(*new, old);
                }
            } else if !graph::is_graph(line) {
                settings.extend([line, "\n"]);
            }
        }
        let settings = if settings.is_empty() { SETTINGS } else { &settings };
        let [width, height] = size;
        let count = self.boxes.len();
        let mut text = format!("#Unigraph\nSIZE {width} {height}\n{settings}#\n{count}\n");
        for DrawnBox { text: content, x, y, targets } in &self.boxes {
            _ = write!(text, "\"{}\" {x} {y} {} ", stored_text(content), targets.len());
            for target in targets {
                _ = write!(text, "{target} ");
            }
            text.push('\n');
        }
        text
    }
}

fn coordinate(value: i64) -> i32 {
    value.clamp(-MAX_COORDINATE, MAX_COORDINATE) as i32
}

/// Adds the file's own escapes to those of the box.
fn stored_text(text: &str) -> String {
    let mut stored = String::new();
    let mut is_escaped = false;
    for c in text.chars() {
        if c == '"' {
            stored.push_str(if is_escaped { r"\\" } else { r"\" });
        }
        stored.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    // A last backslash would escape the closing quote.
    if is_escaped {
        stored.push('\\');
    }
    stored
}
