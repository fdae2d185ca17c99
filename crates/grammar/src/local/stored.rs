//! A compiled grammar as plain data, for a cache.
//!
//! The layout is not promised: whoever stores one must key it by the version of this code.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use osnova_fsm::{Builder, Label, StateId, Symbol, Transducer};
use osnova_text::{Site, Source};
use serde::{Deserialize, Serialize};

use super::{Grammar, Output, Terminal};
use crate::{Input, Rule};

/// A [`Grammar`] without its sources. Its sites name those by their indexes.
#[derive(Serialize, Deserialize)]
pub struct StoredGrammar {
    rules: Vec<StoredRule>,
    main: usize,
    inputs: Vec<(Input<Terminal>, StoredSite)>,
    outputs: Vec<(Output, StoredSite)>,
    /// The input and the output of each label.
    labels: Vec<[u32; 2]>,
}

#[derive(Serialize, Deserialize)]
struct StoredRule {
    name: String,
    site: StoredSite,
    is_final: Vec<bool>,
    /// The source, the input, the output and the target of each arc.
    arcs: Vec<[u32; 4]>,
}

#[derive(Serialize, Deserialize)]
struct StoredSite {
    source: usize,
    span: Range<usize>,
}

impl StoredGrammar {
    /// The data of `grammar`, and the sources that it points into.
    pub fn new(grammar: &Grammar) -> (Self, Vec<Arc<Source>>) {
        let mut sources = IndexMap::new();
        let mut store = |Site { source, span }: &Site| StoredSite {
            source: sources.insert_full(Arc::as_ptr(source), source.clone()).0,
            span: span.clone(),
        };
        let rules = grammar.rules.iter().map(|Rule { name, site, transducer }| {
            let arcs = transducer.all_arcs();
            StoredRule {
                name: name.clone(),
                site: store(site),
                is_final: transducer.states().map(|state| transducer.is_final(state)).collect(),
                arcs: arcs
                    .map(|(from, arc)| {
                        [from.0, arc.label.input.0, arc.label.output.0, arc.target.0]
                    })
                    .collect(),
            }
        });
        let stored = Self {
            rules: rules.collect(),
            main: grammar.main,
            inputs: grammar
                .inputs
                .iter()
                .map(|(input, site)| (input.clone(), store(site)))
                .collect(),
            outputs: grammar
                .outputs
                .iter()
                .map(|(output, site)| (output.clone(), store(site)))
                .collect(),
            labels: grammar.labels.iter().map(|label| [label.input.0, label.output.0]).collect(),
        };
        (stored, sources.into_values().collect())
    }

    /// The grammar again, with the `sources` that [`Self::new`] gave.
    pub fn restore(self, sources: &[Arc<Source>]) -> Grammar {
        let site = |StoredSite { source, span }| Site { source: sources[source].clone(), span };
        let rule = |stored: StoredRule| Rule {
            transducer: stored.transducer(),
            name: stored.name,
            site: site(stored.site),
        };
        Grammar {
            rules: self.rules.into_iter().map(rule).collect(),
            main: self.main,
            inputs: self.inputs.into_iter().map(|(input, at)| (input, site(at))).collect(),
            outputs: self.outputs.into_iter().map(|(output, at)| (output, site(at))).collect(),
            labels: self.labels.into_iter().map(|[input, output]| label(input, output)).collect(),
        }
    }
}

impl StoredRule {
    fn transducer(&self) -> Transducer {
        let mut builder = Builder::default();
        for (index, &is_final) in self.is_final.iter().enumerate() {
            let state = if index == 0 { StateId::START } else { builder.add_state() };
            if is_final {
                builder.set_final(state);
            }
        }
        for &[from, input, output, target] in &self.arcs {
            builder.add_arc(StateId(from), label(input, output), StateId(target));
        }
        builder.build()
    }
}

fn label(input: u32, output: u32) -> Label {
    Label::new(Symbol(input), Symbol(output))
}
