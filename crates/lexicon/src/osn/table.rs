//! A list of byte strings with direct access: a count, the end of each, then the bytes.

use std::ops::Range;

/// Where a table lies in its file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Table {
    count: usize,
    /// The offset in the file of the list of ends.
    ends: usize,
}

impl Table {
    /// Appends a table. `None` if its bytes cannot be counted in 32 bits.
    pub(super) fn write(out: &mut Vec<u8>, items: &[impl AsRef<[u8]>]) -> Option<()> {
        out.extend(u32::try_from(items.len()).ok()?.to_le_bytes());
        let mut end = 0;
        for item in items {
            end += item.as_ref().len();
            out.extend(u32::try_from(end).ok()?.to_le_bytes());
        }
        items.iter().for_each(|item| out.extend(item.as_ref()));
        Some(())
    }

    /// Finds the table that starts at `*at`, and moves past it.
    pub(super) fn read(file: &[u8], at: &mut usize) -> Option<Self> {
        let table = Self { count: number(file, *at)?, ends: *at + 4 };
        *at = table.boundary(file, table.count).filter(|&end| end <= file.len())?;
        Some(table)
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn range(&self, file: &[u8], index: usize) -> Option<Range<usize>> {
        if index >= self.count {
            return None;
        }
        let range = self.boundary(file, index)?..self.boundary(file, index + 1)?;
        file.get(range.clone()).map(|_| range)
    }

    pub(super) fn get<'a>(&self, file: &'a [u8], index: usize) -> Option<&'a [u8]> {
        file.get(self.range(file, index)?)
    }

    /// Where the item at `index` begins, and the one before it ends.
    fn boundary(&self, file: &[u8], index: usize) -> Option<usize> {
        let offset = if index == 0 { 0 } else { number(file, self.ends + 4 * (index - 1))? };
        Some(self.ends + 4 * self.count + offset)
    }
}

fn number(file: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?) as usize)
}

#[cfg(test)]
mod tests {
    use super::Table;

    /// The fuzzer found that a large index overflowed.
    #[test]
    fn an_index_beyond_the_table_has_no_item() {
        let mut file = Vec::new();
        Table::write(&mut file, &["a", "bc"]).unwrap();
        let table = Table::read(&file, &mut 0).unwrap();
        assert_eq!(table.get(&file, 1), Some(&b"bc"[..]));
        for index in [2, usize::MAX / 2, usize::MAX] {
            assert_eq!(table.get(&file, index), None);
        }
    }
}
