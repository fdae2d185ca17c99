//! Flattening: inlining every call, which turns a recursive transition network into one transducer.
//!
//! The strongly connected components of the call graph are flattened callees first. Inside a
//! component, a tail call becomes a jump, and any other call is unrolled to a given depth:
//!
//! ```text
//! Main = a :Main | c ;      a* c             exact
//! Main = a :Main b | c ;    c | a c b        at depth 1
//! ```
//!
//! # Guarantee
//!
//! The result is an under-approximation: it has no path that the rule lacks. If [`Flat::is_exact`],
//! it also lacks none.
//!
//! # Cost
//!
//! Each call gets a copy of its callee, so the size can be exponential in the depth of the calls.
//! Past the default [`Limit`], the result is [`TooLarge`].

use std::hash::Hash;

use osnova_fsm::{Builder, Label, Limit, StateId, TooLarge, Transducer};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;

use crate::network::simplify;
use crate::{Input, Network};

/// A rule without calls, over the symbols of its network.
#[derive(Clone, Debug)]
pub struct Flat {
    /// Minimal, unless that would make it far larger.
    pub transducer: Transducer,
    /// Whether it has all the rule's paths.
    pub is_exact: bool,
}

/// The result of one round of inlining for one rule.
struct Inlined {
    flat: Flat,
    /// Whether it met a recursive call that is no tail call, so that another round may add paths.
    needs_unrolling: bool,
}

impl<L: Eq + Hash, O: Eq + Hash> Network<L, O> {
    /// The rule with the index `rule` as one transducer. Recursion at the end of a path becomes a
    /// loop. Any other is followed `depth` times, and deeper paths are left out.
    pub fn flatten(&self, rule: usize, depth: usize) -> Result<Flat, TooLarge> {
        let mut calls = DiGraphMap::<usize, ()>::new();
        let mut pending = vec![calls.add_node(rule)];
        while let Some(caller) = pending.pop() {
            for callee in self.callees(caller) {
                if !calls.contains_node(callee) {
                    pending.push(callee);
                }
                calls.add_edge(caller, callee, ());
            }
        }
        let mut flats = FxHashMap::default();
        // The components come in reverse topological order, so a callee outside one is finished.
        for component in kosaraju_scc(&calls) {
            for _ in 0..=depth {
                // A round reads only the results of earlier rounds, so it adds exactly one level.
                let round = component.iter().map(|&rule| self.inline(rule, &component, &flats));
                let round: Vec<Inlined> = round.collect::<Result<_, _>>()?;
                let needs_unrolling = round.iter().any(|inlined| inlined.needs_unrolling);
                for (&rule, inlined) in component.iter().zip(round) {
                    flats.insert(rule, inlined.flat);
                }
                if !needs_unrolling {
                    break;
                }
            }
        }
        Ok(flats
            .remove(&rule)
            .unwrap_or(Flat { transducer: Transducer::union(&[]), is_exact: false }))
    }

    /// The rules that the rule with the index `rule` calls. One may come several times.
    pub fn callees(&self, rule: usize) -> impl Iterator<Item = usize> {
        self.rules[rule].transducer.labels().filter_map(|label| match self.input(label.input) {
            Input::Call(callee) => Some(*callee),
            _ => None,
        })
    }

    /// Builds `rule` with its calls replaced by copies from `flats`. A tail call within `component`
    /// becomes a jump, and a path that calls a rule not yet in `flats` is left out.
    fn inline(
        &self,
        rule: usize,
        component: &[usize],
        flats: &FxHashMap<usize, Flat>,
    ) -> Result<Inlined, TooLarge> {
        let mut builder = Builder::default();
        let mut size = 0;
        let mut is_exact = true;
        let mut needs_unrolling = false;
        let mut copies = FxHashMap::<usize, Vec<StateId>>::default();
        for &member in component {
            let states = self.rules[member].transducer.states();
            copies.insert(member, states.map(|_| builder.add_state()).collect());
        }
        builder.add_arc(StateId::START, Label::EPSILON, copies[&rule][0]);
        for member in component {
            let transducer = &self.rules[*member].transducer;
            let copy = &copies[member];
            let finals = transducer.states().filter(|&state| transducer.is_final(state));
            for state in finals {
                builder.set_final(copy[state.index()]);
            }
            for (state, arc) in transducer.all_arcs() {
                let source = copy[state.index()];
                let target = copy[arc.target.index()];
                let Input::Call(callee) = self.input(arc.label.input) else {
                    builder.add_arc(source, arc.label, target);
                    continue;
                };
                match copies.get(callee) {
                    // A rule has no useless state, so a target without arcs is final. The caller
                    // has nothing left to do, and the callee's final states can stand for its own.
                    Some(start) if transducer.arcs(arc.target).is_empty() => {
                        builder.add_arc(source, Label::EPSILON, start[0]);
                    }
                    in_component => {
                        needs_unrolling |= in_component.is_some();
                        is_exact &= flats.get(callee).is_some_and(|flat| flat.is_exact);
                        let Some(flat) = flats.get(callee) else { continue };
                        size += flat.transducer.size();
                        Limit::default().check(size)?;
                        builder.embed(source, &flat.transducer, target);
                    }
                }
            }
        }
        let flat = Flat { transducer: simplify(&builder.build())?, is_exact };
        Ok(Inlined { flat, needs_unrolling })
    }
}
