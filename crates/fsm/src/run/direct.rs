//! A dense transition table for a transducer that is deterministic on its input already.
//!
//! A row is a state, a column a symbol, and a cell the next row with the string to write. Arcs that
//! read nothing are folded into the cells. Hyphenation patterns and most transliterations are of
//! this kind.
//!
//! No subsets are needed, so the table is made in one pass even if it is large. The pass gives up
//! as soon as two paths want one cell. A word then costs one cell for each symbol, with no test for
//! failure: a missing arc leads to row 0, the dead state, which is never left.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Word;
use crate::{Sigma, StateId, Symbol, Transducer};

/// The size at which a table is given up. A cell takes up to 8 bytes.
const MAX_CELLS: usize = 1 << 25;
/// A table with more cells than this must have half of them in use.
const FEW_CELLS: usize = 1 << 12;
/// The characters below this find their column in a list.
const LISTED_CHARS: usize = 0x600;
/// A string up to this length is copied as this many bytes, which takes no branch, and the excess
/// is dropped.
const CHUNK: usize = 32;
/// No symbol reads nothing, so that column is free for what is written at the end of the word.
const END: usize = Symbol::EPSILON.0 as usize;

#[derive(Debug)]
pub(super) struct Direct {
    columns: usize,
    cells: Cells,
    /// The start and the length of each distinct string in `bytes`.
    strings: Vec<[u32; 2]>,
    bytes: Vec<u8>,
    /// The column of each character that is a symbol wherever it stands, or else 0.
    char_columns: Vec<u32>,
}

/// The next row and the string to write. Row 0 leads only to itself. A step's time is mostly the wait for
/// its cell, so cells are narrow where they can be.
#[derive(Debug)]
enum Cells {
    Narrow(Vec<[u16; 2]>),
    Wide(Vec<[u32; 2]>),
}

/// The row of the start state. In the column [`END`] it means that the word is accepted.
const FIRST_ROW: usize = 1;

impl Direct {
    /// `None` if some symbol has two paths from one state, or the table would be too large or too empty.
    pub(super) fn new(transducer: &Transducer, sigma: &Sigma) -> Option<Self> {
        let columns = sigma.end();
        let mut cells = vec![[0_u32; 2]; columns];
        let mut strings = IndexSet::<Vec<u8>, FxBuildHasher>::default();
        strings.insert(Vec::new());
        // `rows` gives each state's row, or 0. `origins` is its inverse, and the queue of rows to
        // fill.
        let mut rows = vec![0; transducer.state_count()];
        let mut origins = vec![StateId::START];
        rows[0] = FIRST_ROW;
        let mut filled = 0;
        let mut written = Vec::<u8>::new();
        let mut pending = Vec::new();
        while let Some(&origin) = origins.get(cells.len() / columns - FIRST_ROW) {
            let row = cells.len();
            if row > MAX_CELLS || row > FEW_CELLS && filled < row / 2 {
                return None;
            }
            cells.resize(row + columns, [0; 2]);
            pending.push((origin, 0, Symbol::EPSILON));
            while let Some((state, length, last)) = pending.pop() {
                written.truncate(length);
                written.extend(sigma.name(last).bytes());
                let mut fill = |column: usize, target: usize, more: &str| {
                    let string = strings.insert_full([&written, more.as_bytes()].concat()).0;
                    filled += 1;
                    let cell = [target as u32, string as u32];
                    let was_free = cells[row + column] == [0; 2];
                    cells[row + column] = cell;
                    was_free.then_some(())
                };
                if transducer.is_final(state) {
                    fill(END, FIRST_ROW, "")?;
                }
                for arc in transducer.arcs(state) {
                    let input = arc.label.input;
                    let output = arc.label.output;
                    // The bound on `written` also ends a cycle of arcs that read nothing.
                    if input == Symbol::OTHER || output == Symbol::OTHER || written.len() > 255 {
                        return None;
                    } else if input == Symbol::EPSILON {
                        pending.push((arc.target, written.len(), output));
                        continue;
                    }
                    // What is certain to be written next goes into this cell, and needs no row of its own.
                    let mut reached = arc.target;
                    let mut more = sigma.name(output).to_owned();
                    while let [only] = transducer.arcs(reached)
                        && only.label.input == Symbol::EPSILON
                        && !transducer.is_final(reached)
                        && !only.label.output.is_open()
                        && input != Symbol::SAME
                    {
                        more += sigma.name(only.label.output);
                        reached = only.target;
                    }
                    let target = &mut rows[reached.index()];
                    if *target == 0 {
                        *target = FIRST_ROW + origins.len();
                        origins.push(reached);
                    }
                    match input {
                        Symbol::SAME => fill(Symbol::OTHER.index(), *target, "")?,
                        _ => fill(input.index(), *target, &more)?,
                    }
                }
            }
        }
        let mut bytes = Vec::new();
        let place = |string: Vec<u8>| {
            let start = u32::try_from(bytes.len()).ok()?;
            bytes.extend(&string);
            Some([start, string.len() as u32])
        };
        let strings = strings.into_iter().map(place).collect::<Option<_>>()?;
        bytes.extend([0; CHUNK]);
        let is_narrow = cells.as_flattened().iter().all(|&number| u16::try_from(number).is_ok());
        let cells = if is_narrow {
            Cells::Narrow(cells.iter().map(|cell| cell.map(|number| number as u16)).collect())
        } else {
            Cells::Wide(cells)
        };
        Some(Self { columns, cells, strings, bytes, char_columns: char_columns(sigma) })
    }

    /// Appends the string of one cell to `bytes`, and gives the next row.
    #[inline(always)]
    fn step(&self, row: usize, column: usize, bytes: &mut Vec<u8>) -> usize {
        let [next, string] = match &self.cells {
            Cells::Narrow(cells) => cells[row * self.columns + column].map(u32::from),
            Cells::Wide(cells) => cells[row * self.columns + column],
        };
        let [start, length] = self.strings[string as usize].map(|number| number as usize);
        if length <= CHUNK {
            let end = bytes.len() + length;
            bytes.extend_from_slice(&self.bytes[start..start + CHUNK]);
            bytes.truncate(end);
        } else {
            bytes.extend_from_slice(&self.bytes[start..start + length]);
        }
        next as usize
    }

    /// The row after `word`, unless it has to be cut into symbols first.
    #[inline]
    pub(super) fn read_chars(&self, word: &str, bytes: &mut Vec<u8>) -> Option<usize> {
        bytes.clear();
        word.chars().try_fold(FIRST_ROW, |row, c| {
            let column = *self.char_columns.get(c as usize).filter(|&&column| column != 0)?;
            Some(self.step(row, column as usize, bytes))
        })
    }

    /// The row after `word`.
    pub(super) fn read_symbols(&self, word: Word<'_>, bytes: &mut Vec<u8>) -> usize {
        bytes.clear();
        word.symbols.iter().enumerate().fold(FIRST_ROW, |row, (position, &(symbol, _))| {
            let next = self.step(row, symbol.index(), bytes);
            if symbol == Symbol::OTHER {
                bytes.extend(word.text_at(position).bytes());
            }
            next
        })
    }

    /// Gives the output of a word that has led to `row`, if it has one.
    #[inline]
    pub(super) fn finish(
        &self,
        row: usize,
        bytes: &mut Vec<u8>,
        text: &mut String,
        found: &mut Vec<(Range<usize>, f32)>,
    ) {
        let last_row = self.step(row, END, bytes);
        if last_row == FIRST_ROW
            && let Ok(output) = str::from_utf8(bytes)
        {
            text.push_str(output);
            found.push((0..text.len(), 0.0));
        }
    }
}

fn char_columns(sigma: &Sigma) -> Vec<u32> {
    let mut columns = vec![0; LISTED_CHARS];
    // Names are sorted, so a longer one comes after the character with which it begins.
    for (symbol, name) in sigma.iter() {
        let mut chars = name.chars();
        if let Some(column) = chars.next().and_then(|first| columns.get_mut(first as usize)) {
            *column = if chars.next().is_none() { symbol.0 } else { 0 };
        }
    }
    columns
}
