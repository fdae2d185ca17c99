//! Rules of disambiguation as one automaton without calls.
//!
//! An ELAG rule has paths `<!> left <!> right <!>` and `<=> left <=> right <=>`. A plain rule is a
//! pattern with masks for outputs: it forbids each path that fits the pattern and fails a mask.
//!
//! Each rule is flattened, and its empty arcs are removed by epsilon closure. The result is one
//! nondeterministic automaton, which the [`checker`](super::checker) determinises as it goes. A rule that
//! calls itself may have no finite automaton, and is refused.

use std::sync::Arc;

use osnova_fsm::{StateId, Symbol};
use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Grammar, Mark, Terminal};
use osnova_text::{Cause, Diagnostic, Diagnostics};
use rustc_hash::FxHashSet;

pub(super) type State = u32;

/// Rules that remove readings. Their order does not matter.
#[derive(Default)]
pub struct Constraints {
    pub(super) grammars: Vec<Arc<Grammar>>,
    pub(super) nodes: Vec<Node>,
    /// The states that a rule is in wherever it may begin to match.
    pub(super) initial: Vec<State>,
}

/// An arc that reads one unit of the text.
pub(super) struct Transition {
    pub(super) terminal: Symbol,
    /// The output, which may be a mask that the unit must pass.
    pub(super) output: Symbol,
    pub(super) target: State,
}

/// A state, with all that its epsilon closure can do.
#[derive(Default)]
pub(super) struct Node {
    /// The index of the state's grammar.
    pub(super) grammar: usize,
    /// A number that only the states of one rule share.
    pub(super) rule: usize,
    pub(super) arcs: Vec<Transition>,
    /// The states that a `<!>` leads to from here.
    pub(super) ifs: Vec<State>,
    /// The states that a `<=>` leads to from here.
    pub(super) thens: Vec<State>,
    /// Whether a plain rule ends here.
    pub(super) ends_plain_rule: bool,
}

impl Constraints {
    /// Adds the main rule of `grammar`, and each other rule that no rule calls.
    pub fn add(&mut self, grammar: Arc<Grammar>, diagnostics: &mut Diagnostics) {
        let called: FxHashSet<_> =
            (0..grammar.rules.len()).flat_map(|rule| grammar.callees(rule)).collect();
        for rule in
            (0..grammar.rules.len()).filter(|rule| *rule == grammar.main || !called.contains(rule))
        {
            let added = self.add_rule(&grammar, rule);
            diagnostics.ok(added);
        }
        self.grammars.push(grammar);
    }

    fn add_rule(&mut self, grammar: &Grammar, rule: usize) -> Result<(), Diagnostic> {
        let refuse = |cause: &str, hint: &str| grammar.rules[rule].site.error(cause, hint);
        let flat = grammar.flatten(rule, 0).map_err(|error| {
            refuse(&error.to_string(), "split the rule").caused_by(Cause::Limit)
        })?;
        if !flat.is_exact {
            return Err(refuse(
                "a rule of disambiguation may not nest within itself",
                "use a loop",
            ));
        }
        let transducer = flat.transducer;
        let base = self.nodes.len() as State;
        let is_elag = transducer
            .labels()
            .any(|label| matches!(grammar.mark(label.input), Some(Mark::If | Mark::Then)));
        let has_mask = transducer
            .labels()
            .any(|label| grammar.output(label.output).is_some_and(|output| output.kept.is_some()));
        let mut nodes = Vec::new();
        for state in transducer.states() {
            let ends_plain_rule = !is_elag && transducer.is_final(state);
            let mut node = Node {
                grammar: self.grammars.len(),
                rule: base as usize,
                ends_plain_rule,
                ..Node::default()
            };
            let mut pending = vec![state];
            let mut seen = FxHashSet::default();
            while let Some(state) = pending.pop() {
                node.ends_plain_rule |= !is_elag && transducer.is_final(state);
                for arc in transducer.arcs(state) {
                    let input = arc.label.input;
                    let target = base + arc.target.0;
                    let is_masked = grammar
                        .output(arc.label.output)
                        .is_some_and(|output| output.kept.is_some());
                    match grammar.input(input) {
                        Input::Leaf(Terminal::Read(..)) => node.arcs.push(Transition {
                            terminal: input,
                            output: arc.label.output,
                            target,
                        }),
                        Input::Leaf(Terminal::Mark(Mark::If)) => node.ifs.push(target),
                        Input::Leaf(Terminal::Mark(Mark::Then)) => node.thens.push(target),
                        _ if is_masked => {
                            return Err(refuse(
                                "a mask is the output of no word",
                                "put it after one item: `<N>/<N:3>`",
                            ));
                        }
                        Input::Empty | Input::Leaf(Terminal::Gap(Gap::BeforeToken)) => {
                            let is_new = seen.insert(arc.target);
                            if is_new {
                                pending.push(arc.target);
                            }
                        }
                        _ => {
                            let message = "a rule of disambiguation cannot have this";
                            let hint = "it reads only words, masks and `{S}`";
                            return Err(grammar.site(input).map_or_else(
                                || refuse(message, hint),
                                |site| site.error(message, hint),
                            ));
                        }
                    }
                }
            }
            nodes.push(node);
        }
        if is_elag
            && !is_well_formed(&nodes, base, |state| transducer.is_final(StateId(state - base)))
        {
            let hint = "a path is `<!> left <!> right <!>`, or the same with `<=>`; one of the first kind is needed";
            return Err(refuse("a path of this ELAG rule lacks its three marks", hint));
        } else if !is_elag && !has_mask {
            let hint = "write the readings to keep as an output, as in `uprkos <N>/<N:3>`, or use ELAG's `<!>`";
            return Err(refuse("this rule removes no reading", hint));
        }
        let start = &nodes[0];
        self.initial.extend(if is_elag {
            [&start.ifs[..], &start.thens].concat()
        } else {
            vec![base]
        });
        self.nodes.extend(nodes);
        Ok(())
    }
}

/// Whether each path begins and ends with a mark, and has one more of the same kind.
fn is_well_formed(nodes: &[Node], base: State, is_final: impl Fn(State) -> bool) -> bool {
    // The search visits a state once for each count of `<!>` and of `<=>` on the way to it.
    let mut pending = vec![(base, 0, 0)];
    let mut seen = FxHashSet::default();
    while let Some((state, ifs, thens)) = pending.pop() {
        let node = &nodes[(state - base) as usize];
        let marks = ifs + thens;
        if marks > 3
            || ifs * thens > 0
            || is_final(state) && marks < 3
            || marks % 3 == 0 && !node.arcs.is_empty()
        {
            return false;
        }
        let is_new = seen.insert((state, ifs, thens));
        if is_new {
            pending.extend(node.arcs.iter().map(|arc| (arc.target, ifs, thens)));
            pending.extend(node.ifs.iter().map(|&target| (target, ifs + 1, thens)));
            pending.extend(node.thens.iter().map(|&target| (target, ifs, thens + 1)));
        }
    }
    !nodes[0].ifs.is_empty()
}
