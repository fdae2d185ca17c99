//! Graphs and rules as boxes to edit, and as shapes to show.

use std::collections::BTreeMap;
use std::sync::Arc;

use osnova_grammar::Definitions;
use osnova_grammar::author::{self, Drawing, DrawnBox};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, Reporter, Source};
use serde::{Deserialize, Serialize};

/// A box of a Unitex graph. The first is the start, and the second the end.
#[derive(Clone, Debug, Deserialize, Serialize, PartialEq)]
pub struct GraphBox {
    text: String,
    x: i32,
    y: i32,
    targets: Vec<usize>,
}

/// What there is to see of a graph.
#[derive(Debug, Serialize)]
pub struct Picture {
    /// One for each box.
    figures: Vec<Figure>,
    arrows: Vec<Arrow>,
    bounds: Bounds,
}

#[derive(Debug, Serialize)]
struct Figure {
    x: i32,
    y: i32,
    /// How far to the right its arrows leave.
    exit: i32,
    bounds: Bounds,
    shapes: Vec<Shape>,
}

#[derive(Debug, Serialize)]
struct Arrow {
    from: usize,
    to: usize,
    shape: Shape,
}

/// An SVG element.
#[derive(Debug, Serialize)]
struct Shape {
    element: &'static str,
    attributes: BTreeMap<&'static str, String>,
    text: String,
}

#[derive(Debug, Serialize)]
struct Bounds {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

/// One rule of a file of rule text.
#[derive(Debug, Serialize)]
pub struct RulePicture {
    name: String,
    /// The name and first line of each rule of the file.
    outline: Vec<(String, usize)>,
    picture: Option<Picture>,
}

/// The boxes of the `.grf` file whose text is `text`, unless it is damaged.
pub fn read_graph(text: &str) -> Option<Vec<GraphBox>> {
    let boxes = Drawing::read("", text)?.boxes.into_iter();
    Some(boxes.map(|DrawnBox { text, x, y, targets }| GraphBox { text, x, y, targets }).collect())
}

/// The text of a `.grf` file with `boxes`, and with the settings of the `old` one.
pub fn write_graph(boxes: &[GraphBox], old: &str) -> Result<String, Diagnostic> {
    Ok(drawing(boxes)?.to_grf_like(old))
}

/// The index of the box that `line` of a `.grf` file describes.
pub fn box_at_line(text: &str, line: usize) -> Option<usize> {
    Drawing::box_at_line(text, line)
}

/// The picture of `boxes`: where they are, or else laid out anew.
pub fn picture_of_graph(boxes: &[GraphBox], lays_out: bool) -> Result<Picture, Diagnostic> {
    let mut drawing = drawing(boxes)?;
    if lays_out {
        drawing.lay_out();
    }
    Ok(Picture::of(&drawing))
}

/// The rule of `source` in which `line` lies. `None` if there is no rule.
pub fn picture_of_rule(
    source: Source,
    line: usize,
    diagnostics: &mut Diagnostics,
) -> Result<Option<RulePicture>, Reported> {
    let definitions = diagnostics
        .strictly(|diagnostics| Definitions::from_rules(&[Arc::new(source)], diagnostics))?;
    let outline =
        Vec::from_iter(author::outline(&definitions).map(|(name, line)| (name.to_owned(), line)));
    let chosen = outline.iter().rfind(|(_, first)| *first <= line).or(outline.first());
    let Some((name, _)) = chosen.cloned() else { return Ok(None) };
    let drawn = author::drawings(&definitions, Some(&name)).or_report(diagnostics)?.pop();
    let picture = drawn.map(|mut drawing| {
        // The comments are the last boxes, and lead nowhere. An editor shows them in the text.
        let kept = drawing
            .boxes
            .iter()
            .rposition(|drawn| !drawn.targets.is_empty())
            .map_or(0, |last| last + 1);
        drawing.boxes.truncate(kept.max(2));
        drawing.lay_out();
        Picture::of(&drawing)
    });
    Ok(Some(RulePicture { name, outline, picture }))
}

fn drawing(boxes: &[GraphBox]) -> Result<Drawing, Diagnostic> {
    let drawn = |GraphBox { text, x, y, targets }| DrawnBox { text, x, y, targets };
    Drawing::of_boxes(boxes.iter().cloned().map(drawn).collect()).ok_or_else(|| {
        Diagnostic::error("a graph needs a start and an end, and its arrows must lead to boxes")
    })
}

impl Picture {
    pub(super) fn of(drawing: &Drawing) -> Self {
        let author::Picture { boxes, arrows, bounds } = drawing.picture();
        let edges =
            |author::Bounds { left, top, right, bottom }| Bounds { left, top, right, bottom };
        let shape = |author::Shape { element, attributes, text }| Shape {
            element,
            attributes: attributes.into_iter().collect(),
            text,
        };
        let figures = boxes.into_iter().zip(&drawing.boxes).map(|(figure, drawn)| Figure {
            x: drawn.x,
            y: drawn.y,
            exit: figure.exit,
            bounds: edges(figure.bounds),
            shapes: figure.shapes.into_iter().map(shape).collect(),
        });
        let arrows =
            arrows.into_iter().map(|(from, to, course)| Arrow { from, to, shape: shape(course) });
        Self { figures: figures.collect(), arrows: arrows.collect(), bounds: edges(bounds) }
    }
}
