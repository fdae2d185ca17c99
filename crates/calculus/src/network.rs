//! What an expression compiles to.

use std::sync::Arc;

use osnova_fsm::{Relation, Stored};

/// A relation, and the cascade that it was composed from.
#[derive(Clone, Debug)]
pub struct Network {
    /// The relation of the whole network.
    pub relation: Arc<Relation>,
    /// The parts from the upper side down; none unless it is a composition.
    pub stages: Vec<Stage>,
}

/// One rule of a cascade.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The name of the rule's definition, or else its text.
    pub name: String,
    /// The relation of this rule alone.
    pub relation: Arc<Relation>,
}

impl Network {
    /// The network's stages, or the network itself as the one stage `name`.
    pub fn stages_or(&self, name: &str) -> Vec<Stage> {
        if self.stages.is_empty() {
            return vec![Stage { name: name.to_owned(), relation: self.relation.clone() }];
        }
        self.stages.clone()
    }

    /// The network with its sides exchanged, and so with its stages in reverse.
    pub fn invert(&self) -> Self {
        let inverse = |stage: &Stage| Stage {
            name: stage.name.clone(),
            relation: stage.relation.invert().into(),
        };
        Self {
            relation: self.relation.invert().into(),
            stages: self.stages.iter().rev().map(inverse).collect(),
        }
    }

    /// The content of the network's `.osn` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        Stored::write(
            &self.relation,
            self.stages.iter().map(|stage| (&*stage.name, &*stage.relation)),
        )
    }
}

impl From<Relation> for Network {
    fn from(relation: Relation) -> Self {
        Self { relation: relation.into(), stages: Vec::new() }
    }
}

/// The size of `relation` in words, such as `2 states, 1 arc, 1 path`.
pub fn describe_size(relation: &Relation) -> String {
    let count =
        |count: u128, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let transducer = relation.transducer();
    let paths = match transducer.path_count() {
        None => "cyclic".to_owned(),
        Some(u128::MAX) => "over 10^38 paths".to_owned(),
        Some(paths) => count(paths, "path"),
    };
    let states = transducer.state_count() as u128;
    let arcs = transducer.arc_count() as u128;
    format!("{}, {}, {paths}", count(states, "state"), count(arcs, "arc"))
}

/// The networks of one file, each with the name that it has there.
pub(crate) type Networks = Vec<(String, Network)>;
