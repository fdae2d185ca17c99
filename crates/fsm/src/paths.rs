//! Counting and listing the paths of a transducer that has no useless states.

use crate::{Arc, Label, StateId, Transducer};

impl Transducer {
    /// The number of paths, `u128::MAX` if there are more; `None` if there is no end of them.
    pub fn path_count(&self) -> Option<u128> {
        // Kahn's topological sort: a state is ready once all its incoming arcs are counted, so its
        // number of paths is complete. A state on a cycle never gets ready.
        let mut in_degree = vec![0_u32; self.state_count()];
        for (_, arc) in self.all_arcs() {
            in_degree[arc.target.index()] += 1;
        }
        let mut paths_to = vec![0_u128; self.state_count()];
        paths_to[StateId::START.index()] = 1;
        let mut ready = if in_degree[0] == 0 { vec![StateId::START] } else { Vec::new() };
        let mut total = 0_u128;
        let mut visited = 0;
        while let Some(state) = ready.pop() {
            let paths = paths_to[state.index()];
            if self.is_final(state) {
                total = total.saturating_add(paths);
            }
            visited += 1;
            for target in self.arcs(state).iter().map(|arc| arc.target) {
                paths_to[target.index()] = paths_to[target.index()].saturating_add(paths);
                in_degree[target.index()] -= 1;
                if in_degree[target.index()] == 0 {
                    ready.push(target);
                }
            }
        }
        (visited == self.state_count()).then_some(total)
    }

    /// The paths of an acyclic transducer, in the order of their labels. It holds one path at a time.
    pub fn into_paths(self) -> impl Iterator<Item = Vec<Label>> {
        let mut pending = vec![(0, Arc { label: Label::EPSILON, target: StateId::START })];
        let mut path = Vec::new();
        std::iter::from_fn(move || {
            loop {
                let (length, arc) = pending.pop()?;
                path.truncate(length);
                if arc.label != Label::EPSILON {
                    path.push(arc.label);
                }
                pending.extend(self.arcs(arc.target).iter().rev().map(|&arc| (path.len(), arc)));
                if self.is_final(arc.target) {
                    return Some(path.clone());
                }
            }
        })
    }
}
