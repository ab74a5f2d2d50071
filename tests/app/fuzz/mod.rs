//! Damaged files, through the readers that we wrote. Each must be read or refused with no panic, by a process
//! that a signal ends if it takes too much memory or processor time.

mod damage;
mod pdf;

use std::{
    fs::{self, File},
    process::{Command, Stdio},
};

use crate::support::{
    Dice, TestApp,
    effort::{rounds, seed},
    fixture,
    node::capped,
    source,
};

const MAX_BYTES: usize = 150 << 20;
/// For a debug build, which is some ten times slower than a release.
const MAX_PROCESSOR_SECONDS: u64 = 30;

fn samples(folders: &[&str], endings: &[&str]) -> Vec<Vec<u8>> {
    let listings = folders.iter().map(|folder| source::path(&format!("tests/fixtures/{folder}")));
    let files = listings.flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths
        .retain(|path| path.extension().is_some_and(|ending| endings.iter().any(|wanted| ending == *wanted)));
    // It is made to run into the limits, which a test of its own expects.
    paths.retain(|path| !path.ends_with("greedy.pdf"));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

/// `arrange` gets the binary and the file's path, and `is_read` what a run that succeeded has printed.
fn fuzz(
    count: usize,
    mut make: impl FnMut(&mut Dice) -> Vec<u8>,
    arrange: impl Fn(&mut Command, &std::path::Path),
    is_read: impl Fn(&[u8]) -> bool,
) {
    let seed = seed();
    let mut read = 0;
    for round in 0..count {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, make(&mut Dice::new(seed, round))).unwrap();
        let mut command = capped(MAX_BYTES, Some(MAX_PROCESSOR_SECONDS));
        arrange(command.stdin(Stdio::null()).env("RUST_BACKTRACE", "0"), file.path());
        let output = command.output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        // A library's panic is caught and becomes a refusal. One of ours would be too, and is still a fault.
        if !matches!(output.status.code(), Some(0 | 1)) || errors.contains("panicked at src/") {
            panic!("round {round}, kept as {:?}: {}\n{errors:.500}", file.keep().unwrap().1, output.status);
        }
        read += usize::from(output.status.success() && is_read(&output.stdout));
    }
    println!("count: {count} files, of which {read} were read");
    assert!(0 < read && read < count, "the damage is too slight or too heavy to test anything");
}

fn fuzz_time_exports(count: usize, samples: &[Vec<u8>]) {
    let inspect = |command: &mut Command, path: &std::path::Path| {
        command.args(["inspect", "--date-order", "dmy"]).arg(path);
    };
    fuzz(count, |dice| damage::file(dice.pick(samples).as_slice(), dice), inspect, |_| true);
}

fn fuzz_scripts(count: usize, make: impl FnMut(&mut Dice) -> Vec<u8>) {
    let extract = |command: &mut Command, path: &std::path::Path| {
        command.arg("extract-text").stdin(File::open(path).unwrap());
    };
    fuzz(count, make, extract, |answer| answer.starts_with(b"{\"Ok\""));
}

#[test]
fn delimited_text() {
    fuzz_time_exports(rounds(40, 4000), &samples(&["imports"], &["csv", "txt"]));
}

#[test]
fn workbooks() {
    fuzz_time_exports(rounds(30, 3000), &samples(&["imports", "limits"], &["xlsx", "ods"]));
}

#[test]
fn word_documents() {
    let samples = samples(&["scripts"], &["docx"]);
    fuzz_scripts(rounds(30, 3000), |dice| damage::file(dice.pick(&samples).as_slice(), dice));
}

#[test]
fn pdfs() {
    let samples = samples(&["scripts"], &["pdf"]);
    fuzz_scripts(rounds(30, 3000), |dice| match dice.percent(50) {
        true => damage::bytes(dice.pick(&samples).as_slice(), dice),
        false => pdf::with_a_damaged_page(dice),
    });
}

/// The server reads these itself.
#[tokio::test]
async fn plain_scripts_and_glossaries() {
    let count = rounds(10, 500);
    let (app, _server) = TestApp::start_capped(MAX_BYTES, MAX_PROCESSOR_SECONDS + count as u64).await;
    let admin = app.sign_in("admin").await;
    let script = fixture("scripts/screenplay.fountain");
    let glossary = admin.get("/glossary/export").await.ok().bytes;
    let seed = seed();
    for round in 0..count {
        let dice = &mut Dice::new(seed, round);
        for (action, name, sample) in
            [("/api/scripts/upload", "a.fountain", &script), ("/api/glossary/import", "a.csv", &glossary)]
        {
            let answer = admin.upload(action, "", name, damage::bytes(sample, dice)).await;
            assert!([200, 422].contains(&answer.status), "round {round} of {name}: {}", answer.body);
        }
    }
}
