//! A named relation that is used as a function from text to text.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::{Lookup, Outputs};
use crate::{Relation, Side, Symbol};

/// A sound change, a transliteration or the like. Two are equal if their names are.
#[derive(Debug)]
pub struct Rewrite {
    name: String,
    lookup: Lookup,
    /// For each byte, whether a character that begins with it can be changed.
    changes: [bool; 256],
    /// See [`Self::changed_characters`].
    changed: Option<String>,
    digest: u64,
}

impl Rewrite {
    /// Applies `relation` downwards.
    pub fn new(name: &str, relation: &Relation) -> Self {
        let mut changes = [false; 256];
        for label in relation.transducer().labels().filter(|label| label.input != label.output) {
            match label.input {
                Symbol::EPSILON => {}
                symbol if symbol.is_open() => changes.fill(true),
                symbol => {
                    if let Some(byte) = relation.sigma().name(symbol).bytes().next() {
                        changes[usize::from(byte)] = true;
                    }
                }
            }
        }
        let changing = relation.transducer().labels().filter(|label| label.input != label.output);
        let symbols = BTreeSet::from_iter(changing.flat_map(|label| [label.input, label.output]));
        let names = symbols.into_iter().filter(|&symbol| symbol != Symbol::EPSILON);
        let changed = names
            .map(|symbol| (!symbol.is_open()).then(|| relation.sigma().name(symbol)))
            .collect();
        let mut hasher = DefaultHasher::new();
        let transducer = relation.transducer();
        relation.sigma().iter().for_each(|(_, name)| name.hash(&mut hasher));
        transducer.states().for_each(|state| transducer.is_final(state).hash(&mut hasher));
        transducer
            .all_arcs()
            .for_each(|(from, arc)| (from, arc.label, arc.target).hash(&mut hasher));
        let lookup = Lookup::new(relation, Side::Upper);
        Self { name: name.to_owned(), lookup, changes, changed, digest: hasher.finish() }
    }

    /// The name of its definition.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A hash of its relation, for a cache of what it has helped to make.
    pub fn digest(&self) -> u64 {
        self.digest
    }

    /// What `text` becomes. `None` unless there is exactly one result.
    pub fn apply(&self, text: &str) -> Option<String> {
        thread_local!(static OUTPUTS: RefCell<Outputs> = RefCell::default());
        OUTPUTS.with_borrow_mut(|outputs| {
            self.lookup.apply(text, None, outputs).ok()?;
            let mut results = outputs.iter();
            results.next().filter(|_| results.len() == 0).map(|(result, _)| result.to_owned())
        })
    }

    /// The characters that it may remove or write; `None` if they may be any.
    pub fn changed_characters(&self) -> Option<&str> {
        self.changed.as_deref()
    }

    /// The offset of the first character of `text` that it may change.
    pub fn first_change(&self, text: &str) -> Option<usize> {
        text.bytes().position(|byte| self.changes[usize::from(byte)] && byte & 0xC0 != 0x80)
    }
}

impl PartialEq for Rewrite {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Rewrite {}

impl Hash for Rewrite {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}
