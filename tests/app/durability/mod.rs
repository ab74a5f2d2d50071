//! What holds when requests collide, when clients give up, and when processes die.

mod cancelled;
mod faults;
mod races;

use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng, rngs::StdRng};

/// Far longer than anything takes on a loaded machine, so that only a hang reaches it.
const PATIENCE: Duration = Duration::from_secs(120);

async fn until(what: &str, mut is_so: impl AsyncFnMut() -> bool) {
    let started = Instant::now();
    while !is_so().await {
        assert!(started.elapsed() < PATIENCE, "waited in vain until {what}");
        tokio::time::sleep(Duration::from_millis(30)).await;
    }
}

/// Seeded chance. Each of the things that run at once has a `stream` of its own.
struct Dice(StdRng);

impl Dice {
    fn new(seed: u64, stream: usize) -> Self {
        Self(StdRng::seed_from_u64(seed ^ ((stream as u64) << 32)))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    fn pause(&mut self, most_millis: usize) -> tokio::time::Sleep {
        tokio::time::sleep(Duration::from_millis(self.below(most_millis + 1) as u64))
    }
}
