//! Names that SQL holds as text, which no type checks.

use regex::Regex;
use vantage::access::Permission;

use crate::support::{Database, source};

fn files_with_sql() -> impl Iterator<Item = (String, String)> {
    source::files("src", ".sql").into_iter().chain(source::files("src", ".rs"))
}

/// A misspelt key would be a permission that nobody holds.
#[test]
fn every_permission_key_in_sql_exists() {
    let key = Regex::new(r"'([a-z_]+\.[a-z_]+)'").unwrap();
    let is_another_name = Regex::new(r"^(vantage|public)\.|\.(com|csv|docx|md|pdf|png|txt|xlsx)$").unwrap();
    let mut keys = 0;
    for (path, text) in files_with_sql() {
        for found in key.captures_iter(&text).filter(|found| !is_another_name.is_match(&found[1])) {
            assert!(
                Permission::from_key(&found[1]).is_some(),
                "{path}: no permission is called {}",
                &found[0]
            );
            keys += 1;
        }
    }
    assert!(keys > 200);
}

#[tokio::test]
async fn every_function_that_is_called_by_name_exists() {
    let database = Database::demo().await;
    let functions = database.sql("select proname from pg_proc").await;
    let call = Regex::new(r#"\.call\("(\w+)"\)"#).unwrap();
    let mut calls = 0;
    for (path, code) in source::files("src", ".rs") {
        for found in call.captures_iter(&code) {
            assert!(
                functions.lines().any(|name| name == &found[1]),
                "{path}: no function is called {}",
                &found[1]
            );
            calls += 1;
        }
    }
    assert!(calls > 20);
}

/// They are kept for operators' own scripts.
#[test]
fn nothing_uses_a_function_by_its_released_name() {
    let defined = Regex::new(r"create function (\w+)").unwrap();
    let released = source::read("src/access/released.sql");
    let names: Vec<String> = defined.captures_iter(&released).map(|found| found[1].to_owned()).collect();
    assert!(!names.is_empty());
    let call = Regex::new(&format!(r"[^\w.]({})\(('|\$)", names.join("|"))).unwrap();
    for (path, text) in files_with_sql().filter(|(path, _)| path != "src/access/released.sql") {
        assert_eq!(call.find(&text).map(|found| found.as_str()), None, "in {path}");
    }
}
