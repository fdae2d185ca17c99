//! Pictures of graphs as an SVG document.

use std::fmt::Write;

use super::arrows::SWING;
use super::face::{self, Bounds};
use super::{Drawing, Picture, Shape};

const MARGIN: i32 = 16;
const TITLE_HEIGHT: i32 = 26;

const STYLE: &str = "text{font:13px 'Times New Roman','Liberation Serif',Times,serif;white-space:pre}\
    .frame,.box,.end{fill:#fff;stroke:#000}.frame{stroke-width:2}.arrow{fill:none;stroke:#333}\
    .call{fill:#cdcdcd}.output,.name,.mark{font-weight:bold}.sign{font-size:30px;text-anchor:middle}\
    .comment,.variable{fill:#e00000}.output-variable{fill:#0030e0}.context{fill:#008a00}\
    .zone{fill:#a020d0}";

/// One SVG document with all of `drawings`, one below the other.
pub fn svg(drawings: &[Drawing]) -> String {
    let mut body = String::new();
    let mut width = 0;
    let mut height = 0i64;
    for drawing in drawings {
        let (picture, Bounds { left, top, right, bottom }) = framed(drawing);
        let (x, y) = (MARGIN - left, height + i64::from(MARGIN - top));
        _ = writeln!(body, "<g class=\"graph\" transform=\"translate({x} {y})\">\n{picture}</g>");
        width = width.max(right - left);
        height += i64::from(bottom - top + MARGIN);
    }
    let width = width + 2 * MARGIN;
    let height = height + i64::from(MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" xml:space=\"preserve\">\n<style>{STYLE}</style>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

/// The elements of one graph, and its frame.
fn framed(drawing: &Drawing) -> (String, Bounds) {
    let Picture { boxes, arrows, bounds } = drawing.picture();
    let left = bounds.left - MARGIN;
    let top = bounds.top - MARGIN;
    let name_end = left + face::text_width(&drawing.name) * 11 / 10;
    let right = bounds.right.max(name_end) + SWING + MARGIN;
    let bottom = bounds.bottom + MARGIN + TITLE_HEIGHT;
    let frame = [
        Shape::rectangle("frame", left, top, right - left, bottom - top),
        Shape::text("name", left + MARGIN / 2, bottom - MARGIN / 2, &drawing.name),
    ];
    let mut elements = String::new();
    let shapes = frame.iter().chain(arrows.iter().map(|(.., shape)| shape));
    for shape in shapes.chain(boxes.iter().flat_map(|figure| &figure.shapes)) {
        write(&mut elements, shape);
    }
    (elements, Bounds { left, top, right, bottom })
}

fn write(out: &mut String, Shape { element, attributes, text: content }: &Shape) {
    _ = write!(out, "<{element}");
    for (name, value) in attributes {
        _ = write!(out, " {name}=\"{value}\"");
    }
    if content.is_empty() {
        return out.push_str("/>\n");
    }
    out.push('>');
    for c in content.chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '\t' | '\n' => out.push(' '),
            // XML has no way to write these.
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(c),
        }
    }
    out.push_str("</text>\n");
}
