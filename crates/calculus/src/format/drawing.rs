//! Pictures of a network. All the arcs between two states share one arrow.

use std::collections::BTreeMap;
use std::fmt::Write;

use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use osnova_fsm::{Label, Relation, StateId, Symbol, Weight};
use osnova_text::{Diagnostic, escape};

/// The most arrows in a picture. Nobody can read a larger one, and its layout takes long.
const MAX_ARROWS: usize = 400;
const LINE_CHARS: usize = 24;

pub(super) fn dot(relation: &Relation) -> String {
    let transducer = relation.transducer();
    let mut text = String::from("digraph network {\n  rankdir=LR;\n");
    for state in transducer.states() {
        let shape = if transducer.is_final(state) { "doublecircle" } else { "circle" };
        _ = writeln!(
            text,
            "  {} [shape={shape}{}];",
            state.0,
            if state == StateId::START { ", style=bold" } else { "" }
        );
    }
    for ((source, target), caption) in arrows(relation) {
        let mut label = String::new();
        escape::push(&mut label, &caption, &['"', '\\']);
        _ = writeln!(
            text,
            "  {} -> {} [label=\"{}\"];",
            source.0,
            target.0,
            label.replace('&', "&amp;").replace('\n', "\\n")
        );
    }
    text + "}\n"
}

pub(super) fn svg(relation: &Relation) -> Result<String, Diagnostic> {
    let transducer = relation.transducer();
    let arrows = arrows(relation);
    if arrows.len() > MAX_ARROWS {
        let message = format!(
            "the picture would have {} arrows, and the limit is {MAX_ARROWS}",
            arrows.len()
        );
        return Err(Diagnostic::limit(message)
            .with_hint("draw a part of the network, or give --format dot to Graphviz"));
    }
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut node = |state: StateId| {
        let name = state.0.to_string();
        let shape = if transducer.is_final(state) {
            ShapeKind::new_double_circle(&name)
        } else {
            ShapeKind::new_circle(&name)
        };
        let style = StyleAttr {
            line_width: if state == StateId::START { 3 } else { 1 },
            ..StyleAttr::simple()
        };
        graph.add_node(Element::create(shape, style, Orientation::TopToBottom, Point::splat(40.0)))
    };
    let nodes: Vec<_> = transducer.states().map(&mut node).collect();
    for ((source, target), caption) in arrows {
        graph.add_edge(Arrow::simple(&caption), nodes[source.index()], nodes[target.index()]);
    }
    let mut writer = SVGWriter::new();
    graph.do_it(false, false, false, &mut writer);
    Ok(writer.finalize() + "\n")
}

fn arrows(relation: &Relation) -> BTreeMap<(StateId, StateId), String> {
    let mut arrows = BTreeMap::<_, String>::new();
    for (source, arc) in relation.transducer().all_arcs() {
        let caption = arrows.entry((source, arc.target)).or_default();
        let line = caption.rsplit('\n').next().unwrap_or_default().chars().count();
        if line > 0 {
            caption.push(if line < LINE_CHARS { ' ' } else { '\n' });
        }
        *caption += &label_text(arc.label, relation);
    }
    arrows
}

/// `label` as in an expression, except that `?:?` is a pair of two different symbols.
fn label_text(label: Label, relation: &Relation) -> String {
    let name = |symbol: Symbol| match relation.sigma().name(symbol) {
        "" => "0".to_owned(),
        name if name.contains(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}')) => {
            format!("{name:?}")
        }
        name @ ("0" | "?" | ":" | " ") if !symbol.is_open() => format!("\"{name}\""),
        name => name.to_owned(),
    };
    let lower = (label.input != label.output || label.input == Symbol::OTHER)
        .then(|| format!(":{}", name(label.output)));
    let weight = (label.weight != Weight::FREE).then(|| format!("::{}", label.weight));
    [Some(name(label.input)), lower, weight].into_iter().flatten().collect()
}
