//! Which part of the source may know which.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use crate::support::source;

/// They put the features together. Every folder that is neither these nor a feature is shared.
const ABOVE_THE_FEATURES: &[&str] = &["app", "cli", "demo"];

/// Such as `work`, for `src/work/calls/mod.rs`. A file at the top is a folder of its own.
fn folder_of(path: &str) -> String {
    path.split('/').nth(1).unwrap().trim_end_matches(".rs").to_owned()
}

/// The first name of each path that starts at the crate's root.
fn roots_named_in(code: &str) -> BTreeSet<String> {
    let first_word =
        |text: &str| text.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let mut roots = BTreeSet::new();
    for rest in code.split("crate::").skip(1) {
        roots.insert(first_word(rest));
        let mut depth = 0;
        for (at, sign) in rest.char_indices() {
            depth += i32::from(sign == '{') - i32::from(sign == '}');
            match (depth, sign) {
                (0, _) => break,
                (1, '{' | ',') => _ = roots.insert(first_word(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    roots
}

/// For each folder, the others that it uses.
fn uses() -> BTreeMap<String, BTreeSet<String>> {
    let comment = Regex::new(r"(?m)^\s*//.*").unwrap();
    let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (path, code) in source::files("src", ".rs") {
        uses.entry(folder_of(&path)).or_default().extend(roots_named_in(&comment.replace_all(&code, "")));
    }
    let folders: BTreeSet<String> = uses.keys().cloned().collect();
    for (folder, used) in &mut uses {
        used.retain(|other| other != folder && folders.contains(other));
    }
    uses
}

/// The folders that register a feature.
fn features() -> BTreeSet<String> {
    let files = source::files("src", ".rs").into_iter();
    files
        .filter(|(_, code)| code.contains("pub const FEATURE: Feature"))
        .map(|(path, _)| folder_of(&path))
        .collect()
}

#[test]
fn imports_are_read_at_every_depth() {
    let code = "use crate::{\n a::{b, c::{d, e}},\n f,\n}; fn g() { crate::h::i(j, k); }";
    assert_eq!(roots_named_in(code).into_iter().collect::<String>(), "afh");
}

#[test]
fn no_folders_use_each_other() {
    let mut uses = uses();
    assert!(uses["app"].contains("work"));
    // Whatever uses nothing that is left, or is used by nothing that is left, is in no cycle.
    while let Some(free) = uses.keys().find(|folder| {
        uses[*folder].iter().all(|used| !uses.contains_key(used))
            || uses.values().all(|used| !used.contains(*folder))
    }) {
        uses.remove(&free.clone());
    }
    assert_eq!(uses.keys().collect::<Vec<_>>(), [] as [&String; 0], "these are in a cycle");
}

#[test]
fn what_features_are_built_from_uses_no_feature() {
    let mut upper = features();
    assert!(upper.contains("work") && !upper.contains("http"));
    upper.extend(ABOVE_THE_FEATURES.iter().map(|folder| (*folder).to_owned()));
    // `lib` and `main` are the crate's roots.
    for (folder, used) in uses().iter().filter(|(folder, _)| !["lib", "main"].contains(&folder.as_str())) {
        assert!(upper.contains(folder) || used.is_disjoint(&upper), "{folder} is shared, and uses {used:?}");
    }
}

#[test]
fn every_feature_and_rule_file_is_registered() {
    let files = source::files("src", ".rs");
    let declared = files.iter().filter(|(_, code)| code.contains("pub const FEATURE: Feature")).count();
    assert_eq!(vantage::app::FEATURES.len(), declared, "a feature is missing from src/app/mod.rs");

    let rules = vantage::feature::rules_of(vantage::app::FEATURES);
    for (path, _) in source::files("src", "/rules.sql") {
        assert!(rules.scripts.iter().any(|script| script.path == path), "no `rule_file!` names {path}");
    }
}

/// A sentence that both walls refuse with is a constant, which `rule_file!` hands to the SQL.
#[test]
fn no_sentence_stands_in_both_sql_and_rust() {
    let continuation = Regex::new(r"\\\n\s*").unwrap();
    let rust: String = source::files("src", ".rs").into_iter().map(|(_, code)| code).collect();
    let rust = continuation.replace_all(&rust, "");
    let sentence = Regex::new(r"'([A-Z](?:[^'\n]|'')+ (?:[^'\n]|'')+\.)'").unwrap();
    let mut sentences = 0;
    for (path, sql) in source::files("src", ".sql") {
        for found in sentence.captures_iter(&sql) {
            let text = found[1].replace("''", "'");
            assert!(!rust.contains(&format!("\"{text}\"")), "{path} repeats “{text}”");
            sentences += 1;
        }
    }
    assert!(sentences > 50);
}

/// The compiler then sees to it that a feature gets from another only what that one's `mod.rs` offers.
#[test]
fn every_store_is_private_to_its_feature() {
    let matching = |pattern: &str| -> Vec<String> {
        let pattern = Regex::new(pattern).unwrap();
        let files = source::files("src", ".rs").into_iter();
        files.filter(|(_, code)| pattern.is_match(code)).map(|(path, _)| path).collect()
    };
    assert!(matching("(?m)^mod store;").len() > 30);
    assert_eq!(matching(r"(?m)^pub\S* (mod store|use store::\*)"), [] as [String; 0]);
}

/// The first match wins, so `/reports/:id` would take `/reports/pnl` if its feature came first.
#[test]
fn no_page_is_hidden_behind_an_earlier_one() {
    let pages: Vec<String> = vantage::app::endpoints().into_iter().map(|(_, path)| path).collect();
    let covers = |earlier: &str, later: &str| {
        earlier.split('/').count() == later.split('/').count()
            && earlier
                .split('/')
                .zip(later.split('/'))
                .all(|(one, other)| one == other || one.starts_with('{'))
    };
    // Downloads and JSON routes are matched before any page, and `endpoints` lists the pages first.
    let pages: Vec<&String> = pages.iter().take_while(|path| *path != "/api/v1/me").collect();
    assert!(pages.iter().any(|page| *page == "/reports/{id}"));
    for (index, page) in pages.iter().enumerate() {
        assert_eq!(pages[..index].iter().find(|earlier| covers(earlier, page)), None, "it hides {page}");
    }
}

#[test]
fn cargo_leptos_is_told_what_leptos_toml_says() {
    let (_, table) = include_str!("../../Leptos.toml").split_once('\n').unwrap();
    assert!(include_str!("../../Cargo.toml").contains(table));
}
