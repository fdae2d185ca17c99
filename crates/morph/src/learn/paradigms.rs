//! Stems and classes from a list of forms, after Zupan (1999).
//!
//! A word's stem is the longest beginning that all its forms keep, and its class is what they have
//! after it. A form may also have a prefix before the stem, as a superlative does.
//!
//! ```text
//! miza mize mizi    stem miz    class -a -e -i
//! lipa lipe lipi    stem lip    the same class
//! ```
//!
//! A class is exact: its endings and a stem give back the rows of that lemma and no others. After one sort
//! of the rows, each lemma is analysed by itself, and equal classes meet in a hash table.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use indexmap::{IndexMap, IndexSet};
use osnova_lexicon::TagScheme;
use osnova_lexicon::exchange::Triple;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::Analogy;

const MAX_PREFIX_BYTES: usize = 12;
/// A prefix is assumed only if that makes the stem this much longer.
const MIN_GAIN_BYTES: usize = 2;

/// One lemma in this many is left out to measure the proposals.
const LEFT_OUT: u64 = 10;

/// A set of endings.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Class<'a> {
    pub(super) pos: &'a str,
    /// What the lemma has after its stem.
    pub(super) ending: &'a str,
    /// The cells of the paradigm, sorted, so that those which are spelt alike are neighbours.
    pub(super) forms: Vec<Cell<'a>>,
}

/// One form of a class, without the stem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell<'a> {
    pub(super) prefix: &'a str,
    pub(super) ending: &'a str,
    /// The part of the tag that varies within the paradigm.
    pub(super) tag: &'a str,
}

impl<'a> Class<'a> {
    /// The cells in groups that are spelt alike: the syncretisms of the paradigm.
    pub(super) fn syncretisms(&self) -> impl Iterator<Item = &[Cell<'a>]> {
        self.forms.chunk_by(|a, b| a.prefix == b.prefix && a.ending == b.ending)
    }
}

#[derive(Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) lemma: &'a str,
    /// The beginning that all its tags share.
    pub(super) category: &'a str,
    pub(super) class: usize,
}

/// A lexicon as lemmas with their classes.
#[derive(Debug)]
pub struct Paradigms<'a> {
    pub(super) scheme: TagScheme,
    pub(super) lexemes: Vec<Lexeme<'a>>,
    /// Each class with the number of its lemmas.
    pub(super) classes: IndexMap<Class<'a>, usize, FxBuildHasher>,
}

/// How often a left-out lemma got a proposal that gives exactly its rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Accuracy {
    /// The lemmas that were left out.
    pub tried: usize,
    /// The lemmas whose first proposal is right.
    pub first: usize,
    /// The lemmas with a right proposal among the first three.
    pub first_three: usize,
}

impl<'a> Paradigms<'a> {
    /// A lexeme is all the rows with one lemma and part of speech.
    pub fn learn(rows: &'a [Triple<'a>], scheme: TagScheme) -> Self {
        let pos = |row: &'a Triple<'a>| scheme.pieces(&row.tag).next().unwrap_or_default();
        let mut sorted: Vec<_> = rows.iter().collect();
        sorted.par_sort_by(|a, b| (&a.lemma, pos(a)).cmp(&(&b.lemma, pos(b))));
        let groups: Vec<_> =
            sorted.chunk_by(|a, b| a.lemma == b.lemma && pos(a) == pos(b)).collect();
        let mut paradigms = Self { scheme, lexemes: Vec::new(), classes: IndexMap::default() };
        for groups in groups.chunks(1024) {
            let analysed: Vec<_> =
                groups.par_iter().map(|rows| (&*rows[0].lemma, analyse(rows, scheme))).collect();
            for (lemma, (category, class)) in analysed {
                let entry = paradigms.classes.entry(class);
                paradigms.lexemes.push(Lexeme { lemma, category, class: entry.index() });
                *entry.or_default() += 1;
            }
        }
        paradigms
    }

    /// The number of lexemes.
    pub fn lemma_count(&self) -> usize {
        self.lexemes.len()
    }

    /// The number of lemmas in each class, the largest first.
    pub fn class_sizes(&self) -> Vec<usize> {
        let mut sizes: Vec<_> = self.classes.values().copied().collect();
        sizes.sort_by_key(|&size| Reverse(size));
        sizes
    }

    /// Leaves a tenth of the lemmas out, by a hash, and proposes for each from the others of its part of speech.
    pub fn accuracy(&self) -> Accuracy {
        let is_left_out = |lexeme: &&Lexeme<'_>| {
            (FxBuildHasher.hash_one(lexeme.lemma.as_bytes()) >> 20).is_multiple_of(LEFT_OUT)
        };
        let class =
            |lexeme: &Lexeme<'_>| self.classes.get_index(lexeme.class).map(|(class, _)| class);
        let mut accuracy = Accuracy::default();
        for pos in self.classes.keys().map(|class| class.pos).collect::<IndexSet<_>>() {
            let (left_out, known): (Vec<_>, Vec<_>) = self
                .lexemes
                .iter()
                .filter(|lexeme| class(lexeme).is_some_and(|class| class.pos == pos))
                .partition(is_left_out);
            let analogy = Analogy::new(
                known.iter().map(|lexeme| (lexeme.lemma, (lexeme.class, lexeme.category))),
            );
            let rank = |lexeme: &&Lexeme<'_>| {
                let fits = |(class, _)| {
                    self.classes
                        .get_index(class)
                        .is_some_and(|(class, _)| lexeme.lemma.ends_with(class.ending))
                };
                analogy
                    .propose(lexeme.lemma, fits)
                    .iter()
                    .position(|proposal| proposal.class == (lexeme.class, lexeme.category))
            };
            let ranks: Vec<_> = left_out.par_iter().filter_map(rank).collect();
            accuracy.tried += left_out.len();
            accuracy.first += ranks.iter().filter(|&&rank| rank == 0).count();
            accuracy.first_three += ranks.iter().filter(|&&rank| rank < 3).count();
        }
        accuracy
    }
}

/// The category and the class of one lexeme.
fn analyse<'a>(rows: &[&'a Triple<'a>], scheme: TagScheme) -> (&'a str, Class<'a>) {
    let lemma = &*rows[0].lemma;
    let first_tag = &*rows[0].tag;
    let shared = |row: &&Triple<'_>| {
        scheme
            .pieces(first_tag)
            .zip(scheme.pieces(&row.tag))
            .take_while(|(a, b)| a == b)
            .map(|(piece, _)| piece.len())
            .sum()
    };
    let category = &first_tag[..rows.iter().map(shared).min().unwrap_or(0)];

    let mut alignments: Vec<_> = rows.iter().map(|row| align(lemma, &row.form)).collect();
    let mut stem = alignments.iter().map(|&(_, kept)| kept).min().unwrap_or(0);
    if stem == 0 || !lemma.starts_with(char::is_alphabetic) {
        alignments = rows.iter().map(|row| (0, common_prefix(lemma, &row.form))).collect();
        stem = alignments.iter().map(|&(_, kept)| kept).min().unwrap_or(0);
    }
    let form = |(row, (prefix, _)): (&&'a Triple<'a>, (usize, usize))| Cell {
        prefix: &row.form[..prefix],
        ending: &row.form[prefix + stem..],
        tag: &row.tag[category.len()..],
    };
    let mut forms: Vec<_> = rows.iter().zip(alignments).map(form).collect();
    forms.sort_unstable();
    forms.dedup();
    (
        category,
        Class {
            pos: scheme.pieces(first_tag).next().unwrap_or_default(),
            ending: &lemma[stem..],
            forms,
        },
    )
}

/// The length of the form's prefix, and how much of the lemma follows it.
fn align(lemma: &str, form: &str) -> (usize, usize) {
    let plain = common_prefix(lemma, form);
    let starts =
        form.char_indices().skip(1).map(|(at, _)| at).take_while(|&at| at <= MAX_PREFIX_BYTES);
    let best = starts
        .map(|at| (at, common_prefix(lemma, &form[at..])))
        .min_by_key(|&(_, kept)| Reverse(kept));
    best.filter(|&(_, kept)| kept >= plain + MIN_GAIN_BYTES).unwrap_or((0, plain))
}

fn common_prefix(one: &str, other: &str) -> usize {
    one.floor_char_boundary(one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count())
}
