//! Instrumentation: a copy of a grammar that tells which boxes a match goes through.
//!
//! Compiling merges boxes. So in the copy each is followed by a probe, a box whose output names it.

use std::sync::Arc;

use osnova_text::{Diagnostic, Diagnostics, Source};

use super::DrawnBox;
use super::convert::drawings_at;
use crate::Definitions;
use crate::syntax::{END_BOX, graph};

/// A character for private use, with which no real output begins.
const SIGN: char = '\u{E0B0}';

/// The grammar of the drawings of `definitions`, with an output after each box.
pub fn traced(definitions: &Definitions) -> Result<Definitions, Diagnostic> {
    let drawings = drawings_at(definitions, (0..definitions.all.len()).collect())?;
    let mut copy = Definitions { main: definitions.main, ..Definitions::default() };
    for (index, mut drawing) in drawings.into_iter().enumerate() {
        for number in (0..drawing.boxes.len()).filter(|&number| number != END_BOX) {
            let added = vec![drawing.boxes.len()];
            let targets = std::mem::replace(&mut drawing.boxes[number].targets, added);
            let text = format!("<E>/{SIGN}{index} {number}");
            drawing.boxes.push(DrawnBox { text, targets, ..DrawnBox::default() });
        }
        let source = Source::new(definitions.all[index].site.source.path(), drawing.to_grf());
        let parsed = graph::parse(&Arc::new(source), &mut Diagnostics::default());
        copy.all.push(crate::syntax::Definition { name: drawing.name, ..parsed });
        let called = &definitions.callees[index];
        let by_name = called.values().map(|&callee| (definitions.all[callee].name.clone(), callee));
        copy.callees.push(by_name.chain(called.clone()).collect());
    }
    Ok(copy)
}

/// The index of the rule and the box that `output` names, if it is one that [`traced`] has added.
pub fn traced_box(output: &str) -> Option<(usize, usize)> {
    let (rule, number) = output.strip_prefix(SIGN)?.split_once(' ')?;
    rule.parse().ok().zip(number.parse().ok())
}
