//! Relations in an `.osn` file. `docs/calculus.md` gives the layout.

use indexmap::IndexSet;
use osnova_text::Diagnostic;
use osnova_text::container::{Format, HEADER_BYTES};
use osnova_text::wire::{push_number, push_text, take_number, take_text};
use rustc_hash::FxBuildHasher;

use super::{Relation, Sigma};
use crate::{Arc, Label, StateId, Symbol, Transducer, Weight};

/// The kind and version of the files that [`Stored::write`] makes.
pub const FORMAT: Format = Format { kind: *b"FSTR", name: "transducer", version: 1 };

/// A checked file: a relation, and the named stages whose composition it is.
#[derive(Clone, Copy, Debug)]
pub struct Stored<'a>(&'a [u8]);

impl<'a> Stored<'a> {
    /// The file for `relation`, with the `stages` of its cascade if it has any.
    pub fn write<'r>(
        relation: &'r Relation,
        stages: impl IntoIterator<Item = (&'r str, &'r Relation)>,
    ) -> Vec<u8> {
        FORMAT.seal(|file| {
            push_relation(file, relation);
            for (name, stage) in stages {
                push_text(file, name);
                push_relation(file, stage);
            }
        })
    }

    /// Checks the envelope of `file`.
    pub fn open(file: &'a [u8]) -> Result<Self, Diagnostic> {
        FORMAT.check(file).map(|()| Self(&file[HEADER_BYTES..]))
    }

    /// The relation, and its stages from the upper side down.
    pub fn read(mut self) -> Result<(Relation, Vec<(String, Relation)>), Diagnostic> {
        let mut read = || {
            let relation = take_relation(&mut self.0)?;
            let mut stages = Vec::new();
            while !self.0.is_empty() {
                stages.push((take_text(&mut self.0)?.to_owned(), take_relation(&mut self.0)?));
            }
            Some((relation, stages))
        };
        read().ok_or_else(|| FORMAT.damaged())
    }
}

fn push_relation(file: &mut Vec<u8>, Relation { sigma, transducer }: &Relation) {
    push_number(file, sigma.iter().len());
    sigma.iter().for_each(|(_, name)| push_text(file, name));

    let mut labels = IndexSet::<Label, FxBuildHasher>::default();
    let mut states = Vec::new();
    for state in transducer.states() {
        push_number(
            &mut states,
            2 * transducer.arcs(state).len() + usize::from(transducer.is_final(state)),
        );
        for arc in transducer.arcs(state) {
            push_number(&mut states, labels.insert_full(arc.label).0);
            push_number(&mut states, arc.target.index());
        }
    }
    push_number(file, labels.len());
    for label in labels {
        for number in [label.input.0, label.output.0, label.weight.to_bits()] {
            push_number(file, number as usize);
        }
    }
    push_number(file, transducer.state_count());
    file.extend(states);
}

fn take_relation(input: &mut &[u8]) -> Option<Relation> {
    let names = (0..take_number(input)?).map(|_| take_text(input)).collect::<Option<Vec<_>>>()?;
    let sigma = Sigma::new(names);
    let below = |input: &mut &[u8], end: usize| {
        u32::try_from(take_number(input).filter(|&number| number < end)?).ok()
    };
    let mut labels = Vec::new();
    for _ in 0..take_number(input)? {
        let upper = Symbol(below(input, sigma.end())?);
        let lower = Symbol(below(input, sigma.end())?);
        let weight = Weight::new(f32::from_bits(below(input, usize::MAX)?))?;
        labels.push(Label { weight, ..Label::new(upper, lower) });
    }
    let mut transducer = Transducer::without_states();
    let mut arcs = Vec::new();
    let state_count = take_number(input).filter(|&count| count > 0)?;
    for _ in 0..state_count {
        let header = take_number(input)?;
        for _ in 0..header / 2 {
            arcs.push(Arc {
                label: *labels.get(take_number(input)?)?,
                target: StateId(below(input, state_count)?),
            });
        }
        transducer.push_state(header % 2 == 1, &mut arcs);
    }
    Some(Relation { sigma, transducer })
}
