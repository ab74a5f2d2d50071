//! The least that an analysis could do, for `scripts/bench analysis`: build an automaton and make one pass.
//!
//! It takes a file with one term a line and a text, and prints the seconds that took and then each match.

use std::{env, error::Error, fs, time::Instant};

use aho_corasick::AhoCorasick;

fn main() -> Result<(), Box<dyn Error>> {
    let files = env::args().skip(1).map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let [terms, text] = files.as_slice() else { return Err("usage: analysis_baseline TERMS TEXT".into()) };
    let start = Instant::now();
    let found: Vec<_> = AhoCorasick::new(terms.lines())?.find_overlapping_iter(text).collect();
    println!("{}", start.elapsed().as_secs_f64());
    for found in found {
        println!("{} {} {}", found.pattern().as_usize(), found.start(), found.end());
    }
    Ok(())
}
