//! The database's code, called its *rules*: functions, views, policies, triggers and grants.
//!
//! Rules are source code. Each is defined once, in a `.sql` file beside its feature's Rust, and is edited in
//! place. Whenever they have changed, an upgrade drops the old ones and runs every file again, as Flyway does
//! with repeatable migrations. They hold no data, so nothing is lost by that.

mod applied;
mod apply;

use std::{path::Path, sync::LazyLock};

pub(super) use applied::{AppliedRules, Revision};
pub(super) use apply::{apply, close_to_other_roles, take_down};
use regex::Regex;
use sha2::{Digest, Sha256};

use crate::rule_file;

pub(crate) const RULES: &[RuleFile] = &[rule_file!("foundation.sql")];

pub trait RuleSource {
    fn rules() -> Rules;
}

pub struct RuleFile {
    /// The Rust file that names it, and its path from there.
    pub named_in: &'static str,
    pub name: &'static str,
    pub sql: &'static str,
    /// The path and the value of each constant that it quotes.
    pub constants: &'static [(&'static str, &'static str)],
}

/// A file of rules, and then any Rust constants that it quotes.
///
/// After `rule_file!("rules.sql", model::NOT_YOURS)`, the file writes that text as `'${NOT_YOURS}'`. So a
/// sentence that both walls refuse with stands once.
#[macro_export]
macro_rules! rule_file {
    ($name:literal $(, $constant:path)* $(,)?) => {
        $crate::db::RuleFile {
            named_in: file!(),
            name: $name,
            sql: include_str!($name),
            constants: &[$((stringify!($constant), $constant)),*],
        }
    };
}

/// Every file, in the order in which they run.
#[derive(Default)]
pub struct Rules {
    pub scripts: Vec<RuleScript>,
}

/// A file with its placeholders filled in.
pub struct RuleScript {
    pub path: String,
    pub sql: String,
}

impl Rules {
    pub fn extend(&mut self, files: &[RuleFile]) {
        for file in files {
            self.add_generated(file, &[]);
        }
    }

    /// For a file whose `${NAME}` stands for SQL that is worked out from what the features register.
    pub fn add_generated(&mut self, file: &RuleFile, generated: &[(&str, String)]) {
        let mut sql = file.sql.to_owned();
        for (path, text) in file.constants {
            let name = path.rsplit(':').next().unwrap_or(path).trim();
            sql = sql.replace(&format!("'${{{name}}}'"), &quote_literal(text));
        }
        for (name, code) in generated {
            sql = sql.replace(&format!("${{{name}}}"), code);
        }
        let path = Path::new(file.named_in).with_file_name(file.name).display().to_string();
        self.scripts.push(RuleScript { path, sql });
    }

    pub fn hash(&self) -> String {
        let mut hasher = Sha256::new();
        for script in &self.scripts {
            hasher.update(&script.sql);
        }
        hex::encode(hasher.finalize())
    }

    /// Of the functions, procedures and views.
    pub fn names(&self) -> Vec<String> {
        self.scripts.iter().flat_map(|script| names_created_by(&script.sql)).collect()
    }
}

/// What `sql` creates or renames something to. Objects of other names are someone else's, and are left alone.
pub(super) fn names_created_by(sql: &str) -> Vec<String> {
    static CREATION: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let kinds = "function|procedure|view|table|sequence|type|domain";
        let create = format!(r"create\s+(?:or\s+replace\s+)?(?:{kinds})(?:\s+if\s+not\s+exists)?");
        Regex::new(&format!(r"(?i)\b(?:{create}|rename\s+to)\s+(?:public\.)?(\w+)")).ok()
    });
    let found = CREATION.iter().flat_map(|pattern| pattern.captures_iter(sql));
    found.map(|found| found[1].to_lowercase()).collect()
}

/// For text of our own. What a person typed is always bound instead.
pub fn quote_literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_is_quoted_in_the_place_of_its_name() {
        let constants = &[("model::NOT_YOURS", "It isn't yours.")];
        let file = RuleFile {
            named_in: "src/a/mod.rs",
            name: "b/rules.sql",
            sql: "refuse('${NOT_YOURS}')",
            constants,
        };
        let mut rules = Rules::default();
        rules.extend(&[file]);
        assert_eq!(rules.scripts[0].path, "src/a/b/rules.sql");
        assert_eq!(rules.scripts[0].sql, "refuse('It isn''t yours.')");
    }

    #[test]
    fn names_are_found_however_they_are_written() {
        let sql = "CREATE OR REPLACE FUNCTION public.One(); create view\n two; alter table a rename to three";
        assert_eq!(names_created_by(sql), ["one", "two", "three"]);
    }
}
