//! The readings of a sentence, as a graph with a box for each.

use std::collections::BTreeMap;
use std::ops::Range;

use osnova_annotate::{Analysis, Analyze, Sentences};
use osnova_grammar::author::{Drawing, DrawnBox};
use osnova_lexicon::Entry;
use osnova_text::escape;
use serde::Serialize;

use super::{OpenText, Picture};

/// How much of a long sentence is shown on each side of the chosen word.
const REACH_BYTES: usize = 600;
const BOX_SPECIAL: &[char] = &['\\', '+', '/', ':', '<', '{', '"', '$'];

/// The readings of the sentence around one token.
#[derive(Debug, Serialize)]
pub struct Lattice {
    picture: Picture,
    /// The boxes that cover the token.
    chosen: Vec<usize>,
    /// The entries of those boxes.
    readings: Vec<Reading>,
}

#[derive(Debug, Serialize)]
struct Reading {
    form: String,
    lemma: String,
    codes: String,
}

impl OpenText {
    /// The lattice around the token at the offset `at` of a piece, as a [`Page`](super::Page) gives them.
    pub fn lattice(&self, piece: usize, at: usize) -> Option<Lattice> {
        let piece = self.pieces.0.get(piece).filter(|piece| piece.own.contains(&at))?;
        let lexicon = self.language.lexicon();
        let sentence = piece.find(&Sentences { lexicon }, at..at + 1).pop()?;
        let span =
            sentence.start.max(at.saturating_sub(REACH_BYTES))..sentence.end.min(at + REACH_BYTES);
        let read = piece.reader();
        let mut units = Vec::new();
        let mut readings = Vec::new();
        for Analysis { span, readings: known, .. } in
            piece.find(&Analyze { lexicon, only_unknown: false }, span)
        {
            let form = read(span.clone());
            if known.entries.is_empty() {
                units.push((span.clone(), box_text(&form, None)));
            }
            for entry in &known.entries {
                units.push((span.clone(), box_text(&form, Some(entry))));
                if span.contains(&at) {
                    readings.push(Reading {
                        form: form.clone(),
                        lemma: entry.lemma.to_string(),
                        codes: entry.codes.to_string(),
                    });
                }
            }
        }
        let covering = (2..).zip(&units).filter(|(_, (span, _))| span.contains(&at));
        let chosen = covering.map(|(number, _)| number).collect();
        Some(Lattice { picture: Picture::of(&drawing(units)), chosen, readings })
    }
}

/// The form and the lemma in the box, and the codes under it, as Unitex shows a text's automaton.
fn box_text(form: &str, entry: Option<&Entry<'_>>) -> String {
    let mut text = String::new();
    escape::push(&mut text, form, BOX_SPECIAL);
    if let Some(entry) = entry {
        if entry.lemma != form {
            text.push('+');
            escape::push(&mut text, &entry.lemma, BOX_SPECIAL);
        }
        let inflections = Vec::from_iter(entry.codes().inflections());
        text.extend(["/", &entry.codes().pos()]);
        text.extend(inflections.iter().take(3).flat_map(|code| [":", code]));
        text.extend((inflections.len() > 3).then_some('…'));
    }
    text
}

/// Box `2 + n` is unit `n`. Where several begin, a junction keeps the arrows few.
fn drawing(units: Vec<(Range<usize>, String)>) -> Drawing {
    let plain =
        |text: &str, targets| DrawnBox { text: text.to_owned(), targets, ..DrawnBox::default() };
    let mut starts = BTreeMap::<usize, Vec<usize>>::new();
    (2..)
        .zip(&units)
        .for_each(|(number, (span, _))| starts.entry(span.start).or_default().push(number));
    let mut junctions = Vec::new();
    for targets in starts.values_mut().skip(1).filter(|targets| targets.len() > 1) {
        let junction = vec![2 + units.len() + junctions.len()];
        junctions.push(plain("<E>", std::mem::replace(targets, junction)));
    }
    let after =
        |offset| starts.range(offset..).next().map_or(vec![1], |(_, targets)| targets.clone());
    let boxes = units.iter().map(|(span, text)| plain(text, after(span.end)));
    let boxes =
        [plain("<E>", after(0)), plain("", Vec::new())].into_iter().chain(boxes).chain(junctions);
    let mut drawing = Drawing { name: String::new(), boxes: boxes.collect() };
    drawing.lay_out();
    drawing
}
