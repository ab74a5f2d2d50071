//! SplitMix64, so that a seed means the same whatever the version of `rand`.

pub struct Dice(pub u64);

impl Dice {
    /// Each of the things that run at once has a `stream` of its own.
    pub fn new(seed: u64, stream: usize) -> Self {
        Self(seed ^ ((stream as u64) << 32))
    }

    pub fn pause(&mut self, most_millis: usize) -> tokio::time::Sleep {
        tokio::time::sleep(std::time::Duration::from_millis(self.below(most_millis + 1) as u64))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<'a, T>(&mut self, among: &'a [T]) -> &'a T {
        &among[self.below(among.len())]
    }

    /// One of them, or with `100 - chance` percent the empty text.
    pub fn maybe(&mut self, chance: usize, among: &[String]) -> String {
        if self.percent(chance) { self.pick(among).clone() } else { String::new() }
    }
}
