/// A rising list of offsets into a text, in a quarter of a byte for each byte of it.
#[derive(Default)]
pub struct Offsets {
    /// For each 64 bytes: how many offsets come before them, and a bit for each that is among them.
    blocks: Vec<(usize, u64)>,
    count: usize,
}

impl Offsets {
    /// `offset` is greater than the last.
    pub fn push(&mut self, offset: usize) {
        if self.blocks.len() <= offset / 64 {
            self.blocks.resize(offset / 64 + 1, (self.count, 0));
        }
        self.blocks[offset / 64].1 |= 1 << (offset % 64);
        self.count += 1;
    }

    pub fn contains(&self, offset: usize) -> bool {
        self.blocks.get(offset / 64).is_some_and(|(_, bits)| bits >> (offset % 64) & 1 == 1)
    }

    pub fn count_below(&self, offset: usize) -> usize {
        self.blocks.get(offset / 64).map_or(self.count, |(before, bits)| {
            before + (bits & ((1 << (offset % 64)) - 1)).count_ones() as usize
        })
    }

    /// Counted from 0. Past the end, it is the last.
    pub fn nth(&self, index: usize) -> usize {
        let index = index.min(self.count.saturating_sub(1));
        let block = self.blocks.partition_point(|(before, _)| *before <= index).saturating_sub(1);
        self.blocks.get(block).map_or(0, |&(before, bits)| {
            block * 64 + (before..index).fold(bits, |bits, _| bits & (bits - 1)).trailing_zeros() as usize
        })
    }
}
