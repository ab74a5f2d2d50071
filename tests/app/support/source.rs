//! The project's own files, for the tests that read them.

use std::path::{Path, PathBuf};

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn read(relative: &str) -> String {
    std::fs::read_to_string(path(relative)).unwrap()
}

/// Each file under `folder` with that ending: its path from the project's root, and its text.
pub fn files(folder: &str, ending: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(path(folder)).unwrap().map(Result::unwrap) {
        let relative = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            found.extend(files(&relative, ending));
        } else if relative.ends_with(ending) {
            found.push((relative.clone(), read(&relative)));
        }
    }
    found.sort();
    found
}
