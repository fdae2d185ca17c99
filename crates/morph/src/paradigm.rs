//! Listing the paths of a paradigm: depth-first search of a recursive transition network.
//!
//! Each path is one cell of the paradigm. A call is followed with an explicit stack of returns, so
//! `N = :Stem (a/s | e/p)` has two paths for each path of `Stem`. The paths do not depend on the lemma:
//! they are listed once, and then run on every word of the class.
//!
//! # Cost
//!
//! The number of paths may be exponential in the size of the grammar, and a loop makes it infinite.
//! So the search stops with an error past [`MAX_PATHS`] paths, [`MAX_PATH_STEPS`] steps on one path, or
//! [`MAX_VISITS`] visits to states.

use std::hash::Hash;

use osnova_fsm::StateId;
use osnova_grammar::{Input, Network};
use osnova_text::{Cause, Diagnostic};

/// Far above any language's paradigm, and soon reached by a rule with a loop.
const MAX_PATHS: usize = 100_000;
const MAX_PATH_STEPS: usize = 500;
const MAX_VISITS: usize = 100 * MAX_PATHS;

/// One event on a path.
#[derive(Debug)]
pub(crate) enum Step<'a, L> {
    Leaf(&'a L),
    Output(&'a str),
    Enter,
    Leave,
}

/// What `make` makes of each path through the rule with the index `rule`, in the order of the grammar.
pub(crate) fn paths<'a, L: Eq + Hash, T>(
    network: &'a Network<L, String>,
    rule: usize,
    make: impl FnMut(&[Step<'a, L>]) -> T,
) -> Result<Vec<T>, Diagnostic> {
    let mut walker = Walker {
        network,
        make,
        steps: Vec::new(),
        returns: Vec::new(),
        paths: Vec::new(),
        visits: 0,
    };
    walker.walk(rule, StateId::START).map(|()| walker.paths).ok_or_else(|| {
        let message =
            format!("this gives over {MAX_PATHS} forms, or one of over {MAX_PATH_STEPS} steps");
        network.rules[rule]
            .site
            .error(message, "a paradigm may not loop or call itself")
            .caused_by(Cause::Limit)
    })
}

struct Walker<'a, L, T, F> {
    network: &'a Network<L, String>,
    make: F,
    steps: Vec<Step<'a, L>>,
    /// Where each call in progress goes on.
    returns: Vec<(usize, StateId)>,
    paths: Vec<T>,
    /// How many states have been visited, in dead ends too.
    visits: usize,
}

impl<'a, L: Eq + Hash, T, F: FnMut(&[Step<'a, L>]) -> T> Walker<'a, L, T, F> {
    /// Lists every way to finish the path from `state`. `None` means that a limit was reached.
    ///
    /// On success `steps` and `returns` are as they were, so the caller can try its next arc.
    fn walk(&mut self, rule: usize, state: StateId) -> Option<()> {
        let network = self.network;
        let length = self.steps.len();
        self.visits += 1;
        if length > MAX_PATH_STEPS || self.paths.len() > MAX_PATHS || self.visits > MAX_VISITS {
            return None;
        }
        let transducer = &network.rules[rule].transducer;
        if transducer.is_final(state) {
            self.end(length)?;
        }
        for arc in transducer.arcs(state) {
            let input = network.input(arc.label.input);
            let output = network.output(arc.label.output);
            if let Input::Leaf(leaf) = input {
                self.steps.push(Step::Leaf(leaf));
            }
            if let Some(text) = output {
                self.steps.push(Step::Output(text));
            }
            if let Input::Call(callee) = *input {
                self.steps.push(Step::Enter);
                self.returns.push((rule, arc.target));
                self.walk(callee, StateId::START)?;
                self.returns.pop();
            } else {
                self.walk(rule, arc.target)?;
            }
            self.steps.truncate(length);
        }
        Some(())
    }

    /// At a final state: returns to the calling rule, or completes the path if there is none.
    fn end(&mut self, length: usize) -> Option<()> {
        let Some((caller, state)) = self.returns.pop() else {
            self.paths.push((self.make)(&self.steps));
            return Some(());
        };
        self.steps.push(Step::Leave);
        self.walk(caller, state)?;
        self.steps.truncate(length);
        self.returns.push((caller, state));
        Some(())
    }
}
