//! How hard a generated test tries. `scripts/test` runs the quick form, and `scripts/prove` the long one.

pub fn is_long_run() -> bool {
    std::env::var_os("PROVE_LONG").is_some()
}

pub fn rounds(quick: usize, long: usize) -> usize {
    if is_long_run() { long } else { quick }
}

/// Fixed, unless `PROVE_SEED` names another. A failing test prints it.
pub fn seed() -> u64 {
    let seed = std::env::var("PROVE_SEED").map_or(1, |seed| seed.parse().expect("PROVE_SEED is a number"));
    println!("PROVE_SEED={seed}");
    seed
}
