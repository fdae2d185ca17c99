//! Compiling entries, by incremental construction of an acyclic automaton from sorted keys
//! (Daciuk and others 2000), which the crate `fst` carries out.
//!
//! 1. Each thread interns the readings of its entries in a [`Batch`].
//! 2. The readings of all batches are sorted, and numbered in that order.
//! 3. The forms of each first character are sorted, and each form's readings become one set.
//! 4. The sets are numbered by frequency, and each shard of forms becomes an automaton.
//!
//! # Guarantee
//!
//! The file depends only on the set of entries, not on their order or on the number of threads: each
//! number in it comes from a sorted order, never from the order of arrival.
//!
//! # Cost
//!
//! Sorting takes O(n log n) comparisons for n entries, and the rest is linear. All forms are in memory.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use osnova_text::Diagnostic;
use osnova_text::wire::{push_number, take_number};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::table::Table;
use super::{FORMAT, reading};
use crate::Entry;

/// The index is cut into about this many shards, which are built in parallel. Its size hardly
/// changes, since `fst` shares only the states that it has seen lately.
const SHARDS: usize = 32;
const MIN_SHARD_FORMS: usize = 10_000;

/// Entries waiting to be compiled. Each thread fills its own.
#[derive(Debug, Default)]
pub struct Batch {
    /// The entries by first character, so that only a part of a large dictionary is sorted at a time.
    groups: FxHashMap<char, Group>,
    readings: IndexSet<Box<[u8]>, FxBuildHasher>,
    record: Vec<u8>,
}

/// Forms in a row, each with the number of its reading or, later, of its set of readings.
#[derive(Debug, Default)]
struct Group {
    bytes: Vec<u8>,
    count: usize,
}

impl Batch {
    /// Adds an entry, whose form must have from 1 to [`MAX_FORM_BYTES`](crate::MAX_FORM_BYTES) bytes.
    pub fn add(&mut self, entry: &Entry<'_>) {
        self.record.clear();
        reading::push(&mut self.record, entry);
        let record = self.record.as_slice();
        let known = self.readings.get_index_of(record);
        let reading = known.unwrap_or_else(|| self.readings.insert_full(record.into()).0);
        self.groups
            .entry(entry.form.chars().next().unwrap_or_default())
            .or_default()
            .push(entry.form.as_bytes(), reading);
    }

    /// How many entries were added.
    pub fn entry_count(&self) -> usize {
        self.groups.values().map(|group| group.count).sum()
    }
}

impl Group {
    #[inline]
    fn push(&mut self, form: &[u8], value: usize) {
        push_number(&mut self.bytes, form.len());
        self.bytes.extend_from_slice(form);
        push_number(&mut self.bytes, value);
        self.count += 1;
    }

    fn rows(&self) -> impl Iterator<Item = (&[u8], usize)> {
        let mut rest = self.bytes.as_slice();
        std::iter::from_fn(move || {
            let length = take_number(&mut rest)?;
            Some((rest.split_off(..length)?, take_number(&mut rest)?))
        })
    }
}

/// The distinct forms of one first character in order, and their sets of readings with the uses of each.
struct Sorted {
    forms: Group,
    sets: IndexMap<Vec<u8>, usize, FxBuildHasher>,
}

/// The `.osn` file for all the entries of `batches`, exact duplicates counted once.
pub fn compile(mut batches: Vec<Batch>) -> Result<Vec<u8>, Diagnostic> {
    let mut by_initial = BTreeMap::<char, Vec<(usize, Group)>>::new();
    for (index, batch) in batches.iter_mut().enumerate() {
        batch.groups.drain().for_each(|(initial, group)| {
            by_initial.entry(initial).or_default().push((index, group))
        });
    }
    let mut readings: Vec<&[u8]> = batches.iter().flat_map(|b| &b.readings).map(|r| &**r).collect();
    readings.par_sort_unstable();
    readings.dedup();
    let position = |record: &[u8]| readings.partition_point(|other| *other < record) as u32;
    // For each batch, the final number of each of its readings.
    let numbers: Vec<Vec<u32>> = batches
        .iter()
        .map(|batch| batch.readings.iter().map(|record| position(record)).collect())
        .collect();

    let groups = Vec::from_iter(by_initial.into_values());
    let sorted: Vec<_> =
        groups.into_par_iter().with_max_len(1).map(|groups| sort(&groups, &numbers)).collect();
    let sets = ranked_sets(&sorted);
    let shards: Option<Vec<_>> =
        shards(&sorted).into_par_iter().with_max_len(1).map(|shard| index(shard, &sets)).collect();
    let mut written = None;
    let file = FORMAT.seal(|file| {
        written = shards.and_then(|shards| {
            Table::write(file, &readings)?;
            Table::write(file, &Vec::from_iter(&sets))?;
            Table::write(file, &shards)
        });
    });
    let too_large = || {
        Diagnostic::limit("the compiled dictionary would pass 4 GB").with_hint("split the source")
    };
    written.map(|()| file).ok_or_else(too_large)
}

/// An entry while it is sorted. The order of the fields is the order of comparison.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Row<'a> {
    prefix: [u64; 2],
    form: &'a [u8],
    reading: u32,
}

/// Merges the groups of one first character, each of which comes with the index of its batch.
fn sort(groups: &[(usize, Group)], numbers: &[Vec<u32>]) -> Sorted {
    let mut rows = Vec::with_capacity(groups.iter().map(|(_, group)| group.count).sum());
    for (batch, group) in groups {
        rows.extend(group.rows().map(|(form, reading)| Row {
            prefix: prefix(form),
            form,
            reading: numbers[*batch][reading],
        }));
    }
    rows.sort_unstable();
    rows.dedup();
    let mut sorted = Sorted { forms: Group::default(), sets: IndexMap::default() };
    let mut set = Vec::new();
    for readings in rows.chunk_by(|a, b| a.prefix == b.prefix && a.form == b.form) {
        set.clear();
        readings.iter().for_each(|row| push_number(&mut set, row.reading as usize));
        let number = sorted
            .sets
            .get_index_of(&set)
            .unwrap_or_else(|| sorted.sets.insert_full(set.clone(), 0).0);
        sorted.sets[number] += 1;
        sorted.forms.push(readings[0].form, number);
    }
    sorted
}

/// The first bytes of a form, which settle most comparisons without a look at the text.
#[inline]
fn prefix(form: &[u8]) -> [u64; 2] {
    let mut bytes = [0; 16];
    let length = form.len().min(16);
    bytes[..length].copy_from_slice(&form[..length]);
    let number = u128::from_be_bytes(bytes);
    [(number >> 64) as u64, number as u64]
}

/// The distinct sets, the most frequent first, since `fst` stores small numbers in fewer bytes.
fn ranked_sets(sorted: &[Sorted]) -> IndexSet<&[u8], FxBuildHasher> {
    let mut uses = IndexMap::<&[u8], usize, FxBuildHasher>::default();
    sorted
        .iter()
        .flat_map(|sorted| &sorted.sets)
        .for_each(|(set, count)| *uses.entry(set).or_default() += count);
    uses.sort_by_key(|_, &count| Reverse(count));
    uses.into_keys().collect()
}

/// Cuts `sorted` into shards. A first character is never split, so it tells a reader its shard.
fn shards(mut sorted: &[Sorted]) -> Vec<&[Sorted]> {
    let least =
        MIN_SHARD_FORMS.max(sorted.iter().map(|sorted| sorted.forms.count).sum::<usize>() / SHARDS);
    let mut shards = Vec::new();
    while !sorted.is_empty() {
        let mut count = 0;
        let mut length = 0;
        while length < sorted.len() && count <= least {
            count += sorted[length].forms.count;
            length += 1;
        }
        shards.push(&sorted[..length]);
        sorted = &sorted[length..];
    }
    shards
}

/// The automaton from each form of `shard` to the rank of its set.
fn index(shard: &[Sorted], ranked: &IndexSet<&[u8], FxBuildHasher>) -> Option<Vec<u8>> {
    let mut builder = fst::MapBuilder::memory();
    for Sorted { forms, sets } in shard {
        let ranks = sets
            .keys()
            .map(|set| ranked.get_index_of(set.as_slice()))
            .collect::<Option<Vec<_>>>()?;
        builder.extend_iter(forms.rows().map(|(form, set)| (form, ranks[set] as u64))).ok()?;
    }
    builder.into_inner().ok()
}
