//! A grammar without calls, as a graph, as rule text or as AT&T text.

use std::collections::BTreeSet;
use std::fmt::Write;

use osnova_fsm::{Symbol, Transducer};
use osnova_text::{Cause, Diagnostic, Diagnostics, Severity};

use super::chart::{Chart, Comment, Content};
use super::comments;
use super::names::Names;
use super::written::{self, Written, WrittenNetwork, has_weight};
use super::{Drawing, Notation, convert, group_output, portable, rule_text, spelling};
use crate::syntax::{END_BOX, START_BOX};
use crate::{Atom, Definitions, Input, Rule};

/// A grammar as one transducer.
pub struct Flattened {
    network: WrittenNetwork,
    transducer: Transducer,
    comments: Vec<Comment>,
}

impl Flattened {
    /// Follows recursion `depth` times where no loop can stand for it, and warns of what is lost.
    pub fn new(
        definitions: &Definitions,
        depth: usize,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let network = written::compile(definitions, diagnostics);
        let site = &network.rules[network.main].site;
        let flat = network.flatten(network.main, depth).map_err(|error| {
            site.error(
                error.to_string(),
                "give a smaller --depth, or flatten a part of the grammar",
            )
            .caused_by(Cause::Limit)
        })?;
        if !flat.is_exact {
            diagnostics.push(site.warning(
                format!("the result is an approximation: recursion is cut off at depth {depth}"),
                "raise --depth to keep more paths; only a call that ends a path becomes a loop",
            ));
        }
        let callers = convert::called_by_main(definitions);
        let called: BTreeSet<_> = callers.iter().flat_map(|&rule| network.callees(rule)).collect();
        for rule in called.into_iter().map(|rule| &network.rules[rule]) {
            diagnostics.extend(changed_meaning(&network, rule));
        }
        let comments = comments::read(definitions).swap_remove(definitions.main);
        Ok(Self { network, transducer: flat.transducer, comments })
    }

    /// The flattened grammar as a graph named `name`.
    pub fn to_graph(
        &self,
        name: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Drawing, Diagnostic> {
        Ok(Drawing::from_chart(&self.chart(Notation::Graph, diagnostics)?, name, &[]))
    }

    /// The flattened grammar as the rule `Main`, with helper rules only if one expression would be
    /// too large.
    pub fn to_rules(&self, diagnostics: &mut Diagnostics) -> Result<String, Diagnostic> {
        let chart = self.chart(Notation::Rules, diagnostics)?;
        rule_text::write(&chart, "Main", &[], None).or_else(|_| {
            let text = rule_text::write(&chart, "Main", &[], Some(&mut Names::default()))?;
            let message =
                "one expression would be too large, so shared parts have rules of their own";
            let hint = "--format grf and --format att need no calls";
            diagnostics.push(Diagnostic::new(Severity::Warning, message).with_hint(hint));
            Ok(text)
        })
    }

    /// The flattened grammar as AT&T text, in which a symbol is an item or an output as a box has
    /// it.
    pub fn to_att(&self) -> Result<String, Diagnostic> {
        let mut outputs = self.network.outputs().zip(self.network.output_sites());
        outputs.try_for_each(|(output, site)| portable::check_output(output, site))?;
        let mut text = String::new();
        for (source, arc) in self.transducer.all_arcs() {
            let input = match self.network.input(arc.label.input) {
                Input::Leaf(Written::Atom(atom)) => spelling::atom(atom, Notation::Graph),
                // The number keeps contexts apart, as in an .fst2 file.
                Input::Leaf(Written::Context(atom, _)) => {
                    format!("{}{}", spelling::atom(atom, Notation::Graph), arc.label.input.0)
                }
                _ => String::new(),
            };
            let input = att_symbol(&input);
            let output = att_symbol(self.output(arc.label.output));
            _ = writeln!(text, "{}\t{}\t{input}\t{output}", source.0, arc.target.0);
        }
        let finals = self.transducer.states().filter(|&state| self.transducer.is_final(state));
        for state in finals {
            _ = writeln!(text, "{}", state.0);
        }
        Ok(text)
    }

    fn output(&self, symbol: Symbol) -> &str {
        self.network.output(symbol).map_or("", String::as_str)
    }

    /// The transducer as a chart: a junction for each state and a node for each arc, then tidied.
    fn chart(
        &self,
        notation: Notation,
        diagnostics: &mut Diagnostics,
    ) -> Result<Chart, Diagnostic> {
        let mut chart = Chart::new(&self.network.rules[self.network.main].site);
        chart.comments.clone_from(&self.comments);
        let states: Vec<_> = self.transducer.states().map(|_| chart.junction()).collect();
        chart.link(START_BOX, states[0]);
        for state in self.transducer.states().filter(|&state| self.transducer.is_final(state)) {
            chart.link(states[state.index()], END_BOX);
        }
        let mut arcs: Vec<_> = self.transducer.all_arcs().collect();
        arcs.sort_by_key(|(_, arc)| arc.label.output);
        for (state, arc) in arcs {
            let source = states[state.index()];
            let output = self.output(arc.label.output);
            let site = self.network.site(arc.label.input).unwrap_or(&chart.site).clone();
            let last = match self.network.input(arc.label.input) {
                Input::Leaf(Written::Atom(atom) | Written::Context(atom, _)) => {
                    chart.append_atom(source, atom, output, site)
                }
                Input::Leaf(Written::BeforeGroup) => {
                    chart.append(source, Content::GroupOutput(output.to_owned()), site)
                }
                _ => chart.append(source, Content::writing(output), site),
            };
            chart.link(last, states[arc.target.index()]);
        }
        chart.tidy();
        group_output::place(std::slice::from_mut(&mut chart), 0, notation, diagnostics);
        portable::adapt(&mut chart, notation)?;
        Ok(chart)
    }
}

/// The warning for a called rule that means something else once it is part of its caller.
fn changed_meaning(network: &WrittenNetwork, rule: &Rule) -> Option<Diagnostic> {
    let mut outputs = rule.transducer.labels().filter_map(|label| network.output(label.output));
    let is_negation =
        |leaf: &Written| matches!(leaf, Written::Context(Atom::Mark(mark), _) if mark == "$![");
    if outputs.any(|output| has_weight(output)) {
        Some(rule.site.warning(
            format!(
                "the weights of `{}` lose their scope: they now compete with all others",
                rule.name
            ),
            "compare the matches, or keep this grammar as it is",
        ))
    } else if rule.transducer.accepts_nothing() && network.leaves().any(|leaf| is_negation(leaf.1))
    {
        Some(rule.site.warning(
            format!("`{}` has no path, so a negative context with it is left out too", rule.name),
            "give it a path, or remove its calls",
        ))
    } else {
        None
    }
}

fn att_symbol(text: &str) -> String {
    // A backslash keeps readers of the format from seeing one of its own symbols.
    let guarded = match text {
        "" => return "@0@".to_owned(),
        "<eps>" | "<epsilon>" => text.replacen('e', r"\e", 1),
        _ if text.len() > 1 && text.starts_with('@') => format!("\\{text}"),
        _ => text.to_owned(),
    };
    guarded.replace(' ', "@_SPACE_@").replace('\t', "@_TAB_@")
}
