//! The shapes that show a graph, in the look of Unitex's editor.

use super::face::{Bounds, END_RADIUS, Face, FaceLine, LINE_HEIGHT, MarkKind, PADDING, TIP_WIDTH};
use super::{Drawing, arrows};
use crate::syntax::START_BOX;

const START_ARROW: i32 = 26;
/// In a larger graph arrows go straight, since going round boxes takes quadratic time.
const MAX_ROUTED_BOXES: usize = 400;

/// What there is to see of a [`Drawing`].
pub struct Picture {
    /// A figure for each box of the drawing, in the same order.
    pub boxes: Vec<Figure>,
    /// Each arrow: the box that it leaves, the box that it enters, and its shape.
    pub arrows: Vec<(usize, usize, Shape)>,
    /// The room that the boxes and arrows take.
    pub bounds: Bounds,
}

/// What there is to see of a box.
pub struct Figure {
    /// The shapes of the box, from the back to the front.
    pub shapes: Vec<Shape>,
    /// The room that the shapes take.
    pub bounds: Bounds,
    /// How far to the right its arrows leave.
    pub exit: i32,
}

/// An SVG element.
pub struct Shape {
    /// The name of the element, such as `rect`.
    pub element: &'static str,
    /// The names and values of the attributes. `class` comes first.
    pub attributes: Vec<(&'static str, String)>,
    /// The content of a `text`.
    pub text: String,
}

impl Shape {
    fn new<const N: usize>(
        element: &'static str,
        class: &str,
        numbers: [(&'static str, i32); N],
    ) -> Self {
        let numbers = numbers.map(|(name, number)| (name, number.to_string()));
        let attributes = [("class", class.to_owned())].into_iter().chain(numbers).collect();
        Self { element, attributes, text: String::new() }
    }

    pub(super) fn rectangle(class: &str, x: i32, y: i32, width: i32, height: i32) -> Self {
        Self::new("rect", class, [("x", x), ("y", y), ("width", width), ("height", height)])
    }

    pub(super) fn text(class: &str, x: i32, y: i32, text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::new("text", class, [("x", x), ("y", y)]) }
    }

    fn path(class: &str, course: String) -> Self {
        let mut shape = Self::new("path", class, []);
        shape.attributes.push(("d", course));
        shape
    }
}

impl Drawing {
    /// The shapes that show this graph, with arrows that go round boxes.
    pub fn picture(&self) -> Picture {
        let figure = |(drawn, face): (&super::DrawnBox, Face)| Figure {
            shapes: shapes(&face, drawn.x, drawn.y),
            bounds: face.bounds(drawn.x, drawn.y),
            exit: drawn.x + face.width(),
        };
        let mut boxes = Vec::from_iter(self.boxes.iter().zip(self.faces()).map(figure));
        let (x, y) = (self.boxes[START_BOX].x, self.boxes[START_BOX].y);
        boxes[START_BOX].shapes.push(Shape::path("arrow", format!("M{} {y}H{x}", x - START_ARROW)));
        let mut all = boxes[START_BOX].bounds;
        let mut routes = Vec::new();
        for (source, drawn) in self.boxes.iter().enumerate() {
            for &target in &drawn.targets {
                let routed = if boxes.len() <= MAX_ROUTED_BOXES { 0..boxes.len() } else { 0..0 };
                let others = routed.filter(|&other| other != source && other != target);
                let others = Vec::from_iter(others.map(|other| boxes[other].bounds));
                let from = (boxes[source].exit, drawn.y);
                let to = &self.boxes[target];
                let ends = [boxes[source].bounds, boxes[target].bounds];
                let arrows::Route { path, lane } = arrows::route(from, (to.x, to.y), ends, &others);
                all.top = all.top.min(lane);
                all.bottom = all.bottom.max(lane);
                routes.push((source, target, Shape::path("arrow", path)));
            }
            let bounds = boxes[source].bounds;
            all.left = all.left.min(bounds.left);
            all.right = all.right.max(bounds.right);
            all.top = all.top.min(bounds.top);
            all.bottom = all.bottom.max(bounds.bottom);
        }
        Picture { boxes, arrows: routes, bounds: Bounds { left: all.left - START_ARROW, ..all } }
    }
}

fn shapes(face: &Face, x: i32, y: i32) -> Vec<Shape> {
    let width = face.width();
    let half = face.half_height();
    let mut shapes = Vec::new();
    let under = y + half + LINE_HEIGHT - 3;
    match face {
        Face::End => {
            let centre = x + END_RADIUS;
            shapes.push(Shape::new(
                "circle",
                "end",
                [("cx", centre), ("cy", y), ("r", END_RADIUS)],
            ));
            shapes.push(Shape::rectangle("end", centre - 5, y - 5, 10, 10));
        }
        Face::Comment(lines) => {
            for (line, row) in lines.iter().zip(1..) {
                shapes.push(Shape::text("comment", x, y - half + row * LINE_HEIGHT - 4, line));
            }
        }
        Face::Box { lines, output } => {
            let body = width - TIP_WIDTH;
            if !lines.is_empty() {
                shapes.push(Shape::rectangle("box", x, y - half, body, 2 * half));
            }
            for (FaceLine { text, is_call }, row) in lines.iter().zip(0..) {
                let top = y - half + 2 + row * LINE_HEIGHT;
                if *is_call {
                    shapes.push(Shape::rectangle("call", x + 2, top, body - 4, LINE_HEIGHT));
                }
                shapes.push(Shape::text("line", x + PADDING, top + LINE_HEIGHT - 4, text));
            }
            let base = x + body;
            let top = y - half;
            let bottom = y + half;
            let tip = x + width;
            shapes.push(Shape::path("tip", format!("M{base} {top}L{tip} {y}L{base} {bottom}Z")));
            shapes.push(Shape::text("output", x, under, output));
        }
        Face::Mark { kind, sign, name } => {
            let class = match kind {
                MarkKind::Variable => "mark variable",
                MarkKind::OutputVariable => "mark output-variable",
                MarkKind::Context => "mark context",
                MarkKind::Zone => "mark zone",
            };
            // A font sets the star high and the brackets low.
            let drop = match *sign {
                "*" => 15,
                "<" | ">" => 10,
                _ => 8,
            };
            shapes.push(Shape::text(&format!("{class} sign"), x + width / 2, y + drop, sign));
            shapes.push(Shape::text(class, x + 2, under, name));
        }
    }
    shapes.retain(|shape| shape.element != "text" || !shape.text.is_empty());
    shapes
}
