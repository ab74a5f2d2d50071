//! Which part of the source may know which.

use std::path::{Path, PathBuf};

use regex::Regex;

/// What every feature is built from.
const SHARED: &[&str] =
    &["access", "db", "export", "files", "input", "islands", "list", "mail", "money", "pdf", "ui"];
const FEATURES: &str = "admin|app|auth|cli|demo|inbox|jobs|review|timesheets|work";

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The Rust files under these folders of `src` that match.
fn matching(folders: &[&str], pattern: &str) -> Vec<PathBuf> {
    let (root, pattern) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Regex::new(pattern).unwrap());
    let files = folders.iter().flat_map(|folder| sources(&root.join(folder)));
    let is_match = |path: &PathBuf| pattern.is_match(&std::fs::read_to_string(path).unwrap());
    files.filter(|path| path.extension().is_some_and(|ending| ending == "rs")).filter(is_match).collect()
}

#[test]
fn what_features_are_built_from_imports_no_feature() {
    // After `crate::`, or at the first level of its braces, on one line or several.
    let import = format!(r"crate::(\{{([^{{}};]*(\{{[^;]*?\}})?,)*\s*)?({FEATURES})\b");
    assert!(!matching(&["app"], &import).is_empty());
    assert_eq!(matching(SHARED, &import), [] as [PathBuf; 0]);
}

/// The compiler then sees to it that a feature gets from another only what that one's `mod.rs` offers.
#[test]
fn every_store_is_private_to_its_feature() {
    assert!(matching(&[""], "(?m)^mod store;").len() > 30);
    assert_eq!(matching(&[""], r"(?m)^pub\S* (mod store|use store::\*)"), [] as [PathBuf; 0]);
}

#[test]
fn cargo_leptos_is_told_what_leptos_toml_says() {
    let (_, table) = include_str!("../../Leptos.toml").split_once('\n').unwrap();
    assert!(include_str!("../../Cargo.toml").contains(table));
}
