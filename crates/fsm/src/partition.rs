//! Two ways to group small numbers in flat vectors: [`Buckets`], made by a counting sort, and
//! [`Partition`], the refinable partition of Valmari and Lehtinen (2008).
//!
//! A block of the partition is a range of one vector. Marking swaps an element to the front of its
//! block, so a split only has to draw a new border:
//!
//! ```text
//! [0 1 2 3 4]    mark 3, mark 1    [3 1 | 2 0 4]    split    [3 1] [2 0 4]
//! ```
//!
//! A mark takes constant time. A split renumbers only the smaller half, so it costs no more than
//! the marks before it.

/// Values grouped by a key, fixed once built.
pub(crate) struct Buckets<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    /// Groups the pairs of key and value by a counting sort, which reads them twice.
    pub(crate) fn new<I: Iterator<Item = (usize, T)>>(keys: usize, pairs: impl Fn() -> I) -> Self {
        let mut starts = vec![0; keys + 1];
        pairs().for_each(|(key, _)| starts[key] += 1);
        for key in 1..=keys {
            starts[key] += starts[key - 1];
        }
        // `starts[key]` is now the end of its bucket. Filling from the back moves it to the start.
        let mut values = vec![T::default(); starts[keys] as usize];
        pairs().for_each(|(key, value)| {
            starts[key] -= 1;
            values[starts[key] as usize] = value;
        });
        Self { starts, values }
    }

    pub(crate) fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// A partition of `0..n` that can be refined: mark some elements, then split every block into its
/// marked and unmarked part. Both cost time in proportion to the number of marks.
pub(crate) struct Partition {
    /// Each block is a range of this vector, with its marked elements first.
    elements: Vec<u32>,
    /// The inverse of `elements`: `elements[positions[e]] == e`.
    positions: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    /// The blocks that have a marked element, each once.
    touched: Vec<u32>,
}

/// A range of `elements`, of which `start..first_unmarked` is marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

impl Partition {
    /// Puts elements with equal keys in one block.
    pub(crate) fn by_key(keys: &[u32]) -> Self {
        // The key is the high half and the element the low half, so that plain integers are sorted.
        let mut keyed: Vec<u64> =
            keys.iter().zip(0..).map(|(&key, element)| u64::from(key) << 32 | element).collect();
        keyed.sort_unstable();
        let mut positions = vec![0; keys.len()];
        let mut block_of = vec![0; keys.len()];
        let mut blocks = Vec::new();
        let mut end = 0;
        for members in keyed.chunk_by(|a, b| a >> 32 == b >> 32) {
            let start = end;
            for &element in members {
                positions[element as u32 as usize] = end;
                block_of[element as u32 as usize] = blocks.len() as u32;
                end += 1;
            }
            blocks.push(Block { start, first_unmarked: start, end });
        }
        let elements = keyed.iter().map(|&element| element as u32).collect();
        Self { elements, positions, block_of, blocks, touched: Vec::new() }
    }

    /// Whether `element` shares its block, which could therefore be split.
    #[inline]
    pub(crate) fn is_splittable(&self, element: u32) -> bool {
        self.members(self.block_of(element)).len() > 1
    }

    pub(crate) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn block_of(&self, element: u32) -> usize {
        self.block_of[element as usize] as usize
    }

    pub(crate) fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block];
        &self.elements[start as usize..end as usize]
    }

    /// Marks an element that is not marked yet.
    pub(crate) fn mark(&mut self, element: u32) {
        let index = self.block_of[element as usize];
        let block = &mut self.blocks[index as usize];
        if block.first_unmarked == block.start {
            self.touched.push(index);
        }
        let from = self.positions[element as usize];
        let to = block.first_unmarked;
        block.first_unmarked += 1;
        self.positions[self.elements[to as usize] as usize] = from;
        self.positions[element as usize] = to;
        self.elements.swap(from as usize, to as usize);
    }

    /// Splits each block that is partly marked, and clears the marks. The larger half keeps the
    /// block's number, and the smaller half becomes a new, last block.
    pub(crate) fn split(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Block { start, first_unmarked, end } = self.blocks[index as usize];
            let marked = Block { start, first_unmarked: start, end: first_unmarked };
            let rest = Block { start: first_unmarked, first_unmarked, end };
            let (smaller, larger) = if first_unmarked - start <= end - first_unmarked {
                (marked, rest)
            } else {
                (rest, marked)
            };
            self.blocks[index as usize] = larger;
            if smaller.start < smaller.end {
                for &element in &self.elements[smaller.start as usize..smaller.end as usize] {
                    self.block_of[element as usize] = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}
