//! Runs Poppler's programs. They inherit the limits and the process group of the reader that starts them.

use std::{
    io::{self, BufRead, BufReader, Read, Seek, Write},
    process::{Command, Stdio},
    thread,
};

use super::{
    boxes::{self, Area, Run},
    flow,
    text::Page,
};

pub const PACKAGE: &str = "poppler-utils";
pub const CJK_PACKAGE: &str = "poppler-data";
const PROGRAM: &str = "pdftotext";

pub struct Reading {
    pub pages: Vec<Page>,
    pub complaints: Complaints,
}

#[derive(Default)]
pub struct Complaints {
    pub of_damage: bool,
    pub of_cjk_data: bool,
    of_password: bool,
}

pub enum Failure {
    NotInstalled,
    Locked,
    Unreadable,
    TooMuchText,
    /// A limit or a crash ended it.
    Killed,
}

/// Whether Poppler is on the `PATH`. Without it, PDFs get a simpler reading and a warning.
pub fn is_installed() -> bool {
    Command::new(PROGRAM).arg("-v").output().is_ok_and(|output| output.status.success())
}

pub fn read(pdf: &[u8], without_slanted: bool) -> Result<Reading, Failure> {
    // Its plain text would turn "risk-free" at a line's end into "riskfree", and misorder mixed directions.
    let mut drawn: Vec<Vec<Area>> = Vec::new();
    run(pdf, &["-bbox", "-raw"], without_slanted, |_, runs| {
        drawn.push(runs.iter().flat_map(|run| &run.words).map(|word| word.area).collect());
    })?;
    let mut drawn = drawn.into_iter();
    let mut pages = Vec::new();
    let complaints = run(pdf, &["-bbox-layout"], without_slanted, |height, runs| {
        pages.push(flow::page(height, runs, &drawn.next().unwrap_or_default()));
    })?;
    if pages.is_empty() { Err(Failure::Unreadable) } else { Ok(Reading { pages, complaints }) }
}

fn run(
    pdf: &[u8],
    mode: &[&str],
    without_slanted: bool,
    visit: impl FnMut(f64, Vec<Run>),
) -> Result<Complaints, Failure> {
    let mut child = Command::new(PROGRAM)
        .args(mode)
        .args(without_slanted.then_some("-nodiag"))
        .args(["-enc", "UTF-8", "-", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Failure::NotInstalled,
            _ => Failure::Unreadable,
        })?;
    let (input, output, errors) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (parsed, complaints) = thread::scope(|scope| {
        scope.spawn(|| input.map(|mut input| input.write_all(pdf)));
        let complaints = scope.spawn(|| errors.map(listen));
        let parsed = output
            .ok_or(Failure::Unreadable)
            .and_then(|output| boxes::each_page(BufReader::new(output), visit));
        (parsed, complaints.join().ok().flatten().unwrap_or_default())
    });
    let status = child.wait().map_err(|_| Failure::Unreadable)?;
    parsed?;
    match status.code() {
        Some(0) => Ok(complaints),
        Some(_) if complaints.of_password => Err(Failure::Locked),
        Some(_) => Err(Failure::Unreadable),
        None => Err(Failure::Killed),
    }
}

fn listen(errors: impl Read) -> Complaints {
    let mut complaints = Complaints::default();
    for line in BufReader::new(errors).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        complaints.of_cjk_data |= line.contains("Missing language pack");
        complaints.of_password |= line.contains("Incorrect password");
        complaints.of_damage |= line.starts_with("Syntax Error");
    }
    complaints
}

/// The same pages with a new index of their objects, which is what a strict parser most often stumbles on.
pub fn rewrite(pdf: &[u8]) -> io::Result<Vec<u8>> {
    // It seeks in both files. They have no names, so nothing is left if this process is killed.
    let mut input = tempfile::tempfile()?;
    let mut output = tempfile::tempfile()?;
    input.write_all(pdf)?;
    input.rewind()?;
    let status = Command::new("pdfunite")
        .args(["/dev/stdin", "/dev/stdout"])
        .stdin(input)
        .stdout(output.try_clone()?)
        .status()?;
    if !status.success() {
        return Err(io::ErrorKind::InvalidData.into());
    }
    let mut rewritten = Vec::new();
    output.rewind()?;
    output.read_to_end(&mut rewritten)?;
    Ok(rewritten)
}
