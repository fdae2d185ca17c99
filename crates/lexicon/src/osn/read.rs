//! Reading an `.osn` dictionary in place.
//!
//! The index is a transducer over UTF-8 bytes. The outputs along a form's path, with that of its final
//! state, add up to the number of its set of readings, so a [`Node`] carries the sum so far.

use std::ops::Range;
use std::sync::Arc;

use fst::raw::{Fst, Transition};
use osnova_text::container::HEADER_BYTES;
use osnova_text::wire::take_number;
use osnova_text::{Bytes, Diagnostic};

use super::table::Table;
use super::{FORMAT, reading};
use crate::{Codes, Entry, Node};

pub(crate) struct Osn {
    pub(crate) file: Arc<Bytes>,
    readings: Table,
    sets: Table,
    shards: Vec<Fst<Part>>,
    /// Where each first character leads, sorted.
    initials: Vec<(char, Node)>,
}

/// The bytes of one shard, within the file that all shards share.
struct Part(Arc<Bytes>, Range<usize>);

impl AsRef<[u8]> for Part {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        &self.0[self.1.clone()]
    }
}

impl Osn {
    /// The point above all shards.
    pub(crate) const ROOT: Node = Node { address: 0, shard: u32::MAX, output: 0 };

    pub(crate) fn open(file: Bytes) -> Result<Self, Diagnostic> {
        FORMAT.check(&file)?;
        Self::find_parts(Arc::new(file)).ok_or_else(|| FORMAT.damaged())
    }

    fn find_parts(file: Arc<Bytes>) -> Option<Self> {
        let mut at = HEADER_BYTES;
        let mut table = || Table::read(&file, &mut at);
        let readings = table()?;
        let sets = table()?;
        let indexes = table()?;
        // `fst` trusts its bytes, so a table that is out of place must not pass for an index.
        let shard = |index| {
            let fst = Fst::new(Part(file.clone(), indexes.range(&file, index)?)).ok()?;
            fst.verify().is_ok().then_some(fst)
        };
        let shards = (0..indexes.count()).map(shard).collect::<Option<Vec<_>>>()?;
        let mut osn = Self { file, readings, sets, shards, initials: Vec::new() };

        let mut initials = Vec::new();
        for (fst, shard) in osn.shards.iter().zip(0..) {
            let root = Node { address: fst.root().addr(), shard, output: 0 };
            osn.for_each_step(root, &mut |c, node| initials.push((c, node)));
        }
        osn.initials = initials;
        Some(osn)
    }

    #[inline]
    pub(crate) fn step(&self, node: Node, c: char) -> Option<Node> {
        let Some(fst) = self.shards.get(node.shard as usize) else {
            let found = self.initials.binary_search_by_key(&c, |&(initial, _)| initial);
            return Some(self.initials[found.ok()?].1);
        };
        c.encode_utf8(&mut [0; 4]).bytes().try_fold(node, |node, byte| {
            let state = fst.node(node.address);
            Some(follow(node, state.transition(state.find_input(byte)?)))
        })
    }

    pub(crate) fn for_each_step(&self, node: Node, visit: &mut impl FnMut(char, Node)) {
        match self.shards.get(node.shard as usize) {
            Some(fst) => for_each_character(fst, node, [0; 4], 0, visit),
            None => self.initials.iter().for_each(|&(c, next)| visit(c, next)),
        }
    }

    pub(crate) fn for_each_entry<'a>(
        &'a self,
        node: Node,
        form: &str,
        visit: impl FnMut(Entry<'a>),
    ) {
        let mut set = self.set_at(node).unwrap_or_default();
        std::iter::from_fn(|| take_number(&mut set))
            .filter_map(|number| reading::entry(self.readings.get(&self.file, number)?, form))
            .for_each(visit);
    }

    pub(crate) fn ends_form(&self, node: Node) -> bool {
        self.set_at(node).is_some()
    }

    pub(crate) fn for_each_codes(&self, visit: impl FnMut(Codes<'_>)) {
        let codes = |number| reading::codes(self.readings.get(&self.file, number)?);
        (0..self.readings.count()).filter_map(codes).for_each(visit);
    }

    /// The numbers of the readings of the form that ends at `node`, if one does.
    fn set_at(&self, node: Node) -> Option<&[u8]> {
        let state = self.shards.get(node.shard as usize)?.node(node.address);
        let number = node.output as usize + state.final_output().value() as usize;
        self.sets.get(&self.file, state.is_final().then_some(number)?)
    }
}

fn follow(node: Node, transition: Transition) -> Node {
    let output = node.output.wrapping_add(transition.out.value() as u32);
    Node { address: transition.addr, output, ..node }
}

/// Follows byte arcs until `bytes`, of which `length` are known, spell a character.
fn for_each_character(
    fst: &Fst<Part>,
    node: Node,
    mut bytes: [u8; 4],
    length: usize,
    visit: &mut impl FnMut(char, Node),
) {
    for transition in fst.node(node.address).transitions() {
        bytes[length] = transition.inp;
        let next = follow(node, transition);
        match str::from_utf8(&bytes[..=length]) {
            Ok(text) => text.chars().for_each(|c| visit(c, next)),
            Err(_) if length < 3 => for_each_character(fst, next, bytes, length + 1, visit),
            Err(_) => {}
        }
    }
}
