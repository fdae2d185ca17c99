//! Compiling definitions to a recursive transition network (RTN; Woods 1970).
//!
//! An RTN is a set of finite automata whose arcs may call one another. Each graph or rule becomes
//! one: its expressions are built from union, concatenation and closure as in Thompson's
//! construction, its boxes are joined by epsilon arcs, and the whole is freed of those and
//! minimised.
//!
//! ```text
//! Main = a :Main b | c ;      0 -a-> 1 -:Main-> 2 -b-> 3 (final)
//!                             0 -c-> 3
//! ```
//!
//! Leaves, calls and outputs are interned as symbols, so the automaton algorithms see only numbers.
//! Two leaves with different symbols may still match one token, and so a search must try every arc.
//!
//! # Cost
//!
//! A call stays one arc, so recursion costs nothing here. Determinisation can be exponential, so
//! [`simplify`] gives it a budget, and past that keeps the rule nondeterministic.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use osnova_fsm::{Builder, Label, Limit, StateId, Symbol, TooLarge, Transducer};
use osnova_text::{Cause, Diagnostics, Reporter, Site, Span};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use crate::syntax::{END_BOX, Expression, START_BOX, Turns};
use crate::{Atom, Definitions};

/// The greatest count in `$[least,most]$`. Each turn is a copy of the item.
pub(crate) const MAX_TURNS: usize = 1000;

/// Gives the leaves and outputs of a grammar their meaning. It reports what has none.
pub trait Lowering {
    /// What an arc reads.
    type Leaf: Eq + Hash;
    /// What an arc writes.
    type Output: Eq + Hash;

    /// The leaves that `atom` stands for, in order.
    fn leaves(&self, atom: &Atom, site: &Site, diagnostics: &mut Diagnostics) -> Vec<Self::Leaf>;

    /// What the output `text`, with its escapes, writes.
    fn output(
        &self,
        text: &str,
        site: &Site,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self::Output>;

    /// The leaf that writes the output of a group or a call before it. With none, it is written
    /// after.
    fn before_group(&self) -> Option<Self::Leaf>;
}

/// What an input symbol stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Input<L> {
    /// Nothing: the arc only writes.
    Empty,
    /// A path through the rule with this index.
    Call(usize),
    /// What the [`Lowering`] made of an atom.
    Leaf(L),
}

/// One compiled graph or rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name of the rule, or of the graph's file.
    pub name: String,
    /// Where it is defined.
    pub site: Site,
    /// The rule's paths, with no epsilon arc or useless state. Minimal unless that would be far
    /// larger.
    pub transducer: Transducer,
}

/// Rules that may call one another, over shared tables of symbols.
#[derive(Debug)]
pub struct Network<L, O> {
    /// All rules, used or not.
    pub rules: Vec<Rule>,
    /// The index of the rule where matching begins.
    pub main: usize,
    /// Each input with the place of its first use. Symbols count from 1, since 0 is epsilon.
    pub(crate) inputs: IndexMap<Input<L>, Site, FxBuildHasher>,
    /// Each output with the place of its first use. Symbols count from 1, since 0 is epsilon.
    pub(crate) outputs: IndexMap<O, Site, FxBuildHasher>,
    /// Every label, in the order of first use.
    pub(crate) labels: IndexSet<Label, FxBuildHasher>,
}

impl<L: Eq + Hash, O: Eq + Hash> Network<L, O> {
    /// Compiles `definitions`. If errors are reported, the result lacks the paths at fault.
    pub fn compile(
        definitions: &Definitions,
        lowering: &impl Lowering<Leaf = L, Output = O>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut network = Self {
            rules: Vec::new(),
            main: definitions.main,
            inputs: IndexMap::default(),
            outputs: IndexMap::default(),
            labels: IndexSet::default(),
        };
        for index in 0..definitions.all.len() {
            let rule =
                Compiler { network: &mut network, definitions, index, lowering, diagnostics }
                    .rule();
            network.rules.push(rule);
        }
        network
    }

    /// What the input symbol `symbol` stands for.
    pub fn input(&self, symbol: Symbol) -> &Input<L> {
        let known = symbol.index().checked_sub(1).and_then(|index| self.inputs.get_index(index));
        known.map_or(&Input::Empty, |(input, _)| input)
    }

    /// Every leaf, with its symbol and the place of its first use.
    pub fn leaves(&self) -> impl Iterator<Item = (Symbol, &L, &Site)> {
        self.inputs.iter().zip(1..).filter_map(|((input, site), number)| match input {
            Input::Leaf(leaf) => Some((Symbol(number), leaf, site)),
            _ => None,
        })
    }

    /// One more than the highest input symbol.
    pub fn symbol_count(&self) -> usize {
        self.inputs.len() + 1
    }

    /// What the output symbol `symbol` writes.
    pub fn output(&self, symbol: Symbol) -> Option<&O> {
        Some(self.outputs.get_index(symbol.index().checked_sub(1)?)?.0)
    }

    /// Every output.
    pub fn outputs(&self) -> impl Iterator<Item = &O> {
        self.outputs.keys()
    }

    /// The place of each output's first use, in the order of [`Self::outputs`].
    pub fn output_sites(&self) -> impl Iterator<Item = &Site> {
        self.outputs.values()
    }

    /// How many other labels the grammar names before `label`.
    pub fn first_use(&self, label: Label) -> usize {
        self.labels.get_index_of(&label).unwrap_or(self.labels.len())
    }

    /// The place of the first use of the input symbol `symbol`.
    pub fn site(&self, symbol: Symbol) -> Option<&Site> {
        Some(self.inputs.get_index(symbol.index().checked_sub(1)?)?.1)
    }
}

/// Removes the epsilon arcs of `transducer`, and minimises it unless that would make it far larger.
pub(crate) fn simplify(transducer: &Transducer) -> Result<Transducer, TooLarge> {
    let transducer = transducer.remove_epsilons(Limit::default())?;
    // The matcher follows all paths anyway, so a blow-up is no reason to refuse a grammar.
    let affordable = Limit(200_000 + 20 * transducer.arc_count());
    Ok(transducer.minimize(affordable).unwrap_or(transducer))
}

/// Compiles the definition at `index`.
struct Compiler<'a, W: Lowering> {
    network: &'a mut Network<W::Leaf, W::Output>,
    definitions: &'a Definitions,
    index: usize,
    lowering: &'a W,
    diagnostics: &'a mut Diagnostics,
}

impl<W: Lowering> Compiler<'_, W> {
    fn rule(mut self) -> Rule {
        let definition = &self.definitions.all[self.index];
        let mut builder = Builder::default();
        let entries: Vec<StateId> = definition.boxes.iter().map(|_| builder.add_state()).collect();
        builder.add_arc(StateId::START, Label::EPSILON, entries[START_BOX]);
        builder.set_final(entries[END_BOX]);
        for (graph_box, &entry) in definition.boxes.iter().zip(&entries) {
            let exit = builder.add_state();
            let content = self.expression(&graph_box.content);
            self.network.labels.extend(content.labels());
            builder.embed(entry, &content, exit);
            for &target in &graph_box.targets {
                builder.add_arc(exit, Label::EPSILON, entries[target]);
            }
        }
        let transducer = simplify(&builder.build()).unwrap_or_else(|error| {
            let error =
                definition.site.error(error.to_string(), "move parts of it to subgraphs or rules");
            self.diagnostics.push(error.caused_by(Cause::Limit));
            Transducer::union(&[])
        });
        Rule { name: definition.name.clone(), site: definition.site.clone(), transducer }
    }

    fn expression(&mut self, expression: &Expression) -> Transducer {
        let mut all = |parts: &[Expression]| {
            parts.iter().map(|part| self.expression(part)).collect::<Vec<_>>()
        };
        match expression {
            Expression::Sequence(parts) | Expression::Union(parts) if parts.len() == 1 => {
                self.expression(&parts[0])
            }
            Expression::Sequence(parts) => Transducer::concatenation(&all(parts)),
            Expression::Union(parts) => Transducer::union(&all(parts)),
            Expression::Star(inner) => self.expression(inner).closure(),
            Expression::Repeat(inner, turns, span) => self.repeat(inner, *turns, span),
            Expression::Atom(atom, span) => self.atom(atom, span, Symbol::EPSILON),
            Expression::Call(name, span) => match self.definitions.callees[self.index].get(name) {
                Some(&callee) => Transducer::path([self.input_label(Input::Call(callee), span)]),
                None => Transducer::union(&[]),
            },
            Expression::Output(item, text, span) => self.with_output(item, text, span),
        }
    }

    fn repeat(
        &mut self,
        inner: &Expression,
        Turns { least, most }: Turns,
        span: &Span,
    ) -> Transducer {
        let once = self.expression(inner);
        let error = match most.unwrap_or(least) {
            turns if turns < least => {
                self.site(span).error("the least count is above the greatest", "write `$[2,5]$`")
            }
            turns if turns > MAX_TURNS || Limit::default().check(turns * once.size()).is_err() => {
                let hint = "the limit is 1,000 turns; leave the end open: `$[2,]$`";
                self.site(span).error("this repeats too often", hint).caused_by(Cause::Limit)
            }
            _ => return once.repeat(least, most),
        };
        self.diagnostics.push(error);
        Transducer::union(&[])
    }

    /// The path that reads the leaves of `atom`, with `output` on its first arc.
    fn atom(&mut self, atom: &Atom, span: &Span, output: Symbol) -> Transducer {
        let site = self.site(span);
        let lower = |diagnostics: &mut Diagnostics| self.lowering.leaves(atom, &site, diagnostics);
        let Ok(leaves) = self.diagnostics.strictly(lower) else { return Transducer::union(&[]) };
        let mut labels: Vec<_> =
            leaves.into_iter().map(|leaf| self.input_label(Input::Leaf(leaf), span)).collect();
        // An atom with no leaves, such as `<E>`, still needs an arc to carry the output.
        labels.resize(labels.len().max(1), Label::EPSILON);
        labels[0].output = output;
        Transducer::path(labels)
    }

    /// The paths of `item` with the output `text`. [`Lowering::before_group`] places that of a
    /// group.
    fn with_output(&mut self, item: &Expression, text: &str, span: &Span) -> Transducer {
        let Some(output) = self.lowering.output(text, &self.site(span), self.diagnostics) else {
            return self.expression(item);
        };
        let site = self.site(span);
        let entry = self.network.outputs.entry(output);
        let output = Symbol(entry.index() as u32 + 1);
        entry.or_insert(site);
        let writing = |label: Label| Transducer::path([Label { output, ..label }]);
        match (item, self.lowering.before_group()) {
            (Expression::Atom(Atom::Mark(_), _), Some(_)) => {
                Transducer::concatenation(&[self.expression(item), writing(Label::EPSILON)])
            }
            (Expression::Atom(atom, span), _) => self.atom(atom, span, output),
            (Expression::Sequence(items), _) if items.is_empty() => writing(Label::EPSILON),
            (_, Some(leaf)) => Transducer::concatenation(&[
                writing(self.input_label(Input::Leaf(leaf), span)),
                self.expression(item),
            ]),
            (_, None) => {
                Transducer::concatenation(&[self.expression(item), writing(Label::EPSILON)])
            }
        }
    }

    /// Interns `input`, and gives the label that reads it and writes nothing.
    fn input_label(&mut self, input: Input<W::Leaf>, span: &Span) -> Label {
        let site = self.site(span);
        let entry = self.network.inputs.entry(input);
        let input = Symbol(entry.index() as u32 + 1);
        entry.or_insert(site);
        Label::new(input, Symbol::EPSILON)
    }

    fn site(&self, span: &Span) -> Site {
        self.definitions.all[self.index].site_at(span)
    }
}
