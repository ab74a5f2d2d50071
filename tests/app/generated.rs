//! Files that follow from the source. With `UPDATE_DOCS=1`, as `scripts/generate` sets it, these tests write them.

use regex::{Captures, Regex};
use vantage::{access::Permission, db::RuleSource, installed::Installed};

use crate::support::{TestApp, source};

fn is_current(file: &str, expected: &str) {
    let written = std::fs::read_to_string(source::path(file)).unwrap_or_default();
    if written != expected {
        assert!(std::env::var_os("UPDATE_DOCS").is_some(), "{file} is out of date; run scripts/generate");
        std::fs::write(source::path(file), expected).unwrap();
    }
}

/// It is how an older binary knows that it is older, where the migrations are the same.
#[test]
fn the_revision_rises_with_each_change_of_the_rules() {
    let file = "src/db/rules/revision.txt";
    let written = source::read(file);
    let (number, hash) = written.trim().split_once(' ').unwrap();
    let today = Installed::rules().hash();
    let number = number.parse::<u32>().unwrap() + u32::from(hash != today);
    is_current(file, &format!("{number} {today}\n"));
}

#[tokio::test]
async fn the_manual_has_the_grid_that_the_database_has() {
    let app = TestApp::start().await;
    let roles = app.sql("select key from built_in_roles order by position").await.replace('\n', " | ");
    let rows = "select p.key, coalesce('`' || needs || '`', ''),
                       string_agg(case when scope is null then '' when scopes = '{all}' then 'yes' else scope::text end,
                                  ' | ' order by r.position)
                from permissions p cross join built_in_roles r
                left join built_in_grants g on (g.permission, g.role) = (p.key, r.key) group by p.key order by p.position";
    let mut grid = format!(
        "| Permission | Allows | Needs | {roles} |\n|{}\n",
        "---|".repeat(roles.split('|').count() + 3)
    );
    for row in app.sql(rows).await.lines() {
        let [key, needs, held] = row.splitn(3, '|').collect::<Vec<_>>()[..] else { panic!("{row}") };
        grid += &format!("| `{key}` | {} | {needs} | {held} |\n", Permission::from_key(key).unwrap().title());
    }

    let manual = source::read("docs/access.md");
    let (before, rest) = manual.split_once("<!-- grid -->").unwrap();
    let (_, after) = rest.split_once("<!-- /grid -->").unwrap();
    is_current("docs/access.md", &format!("{before}<!-- grid -->\n\n{grid}\n<!-- /grid -->{after}"));
}

#[tokio::test]
async fn the_openapi_file_is_what_the_server_gives() {
    let app = TestApp::start().await;
    let description = app.sign_in("viewer").await.get("/api/v1/openapi.json").await.ok().json();
    is_current("docs/openapi.json", &format!("{description:#}\n"));
}

#[tokio::test]
async fn the_schema_file_has_todays_tables() {
    let app = TestApp::start().await;
    let schema = app.sql(include_str!("generated.sql")).await;
    let head = "-- Today's tables, to read. `scripts/generate` writes this file from the migrations, so don't edit it.\n\
                -- Their functions, views, policies, triggers and grants are in the `.sql` files under `src`.";
    is_current("docs/schema.sql", &format!("{head}\n\n{}", with_comments(&tidy(&schema))));
}

/// In the migrations' own style: lower case, and no cast where a literal says enough.
fn tidy(sql: &str) -> String {
    let noise = Regex::new(r"(?<literal>'[^']*')(::[\w\[\]]+)?|\b[A-Z][A-Z_]+\b").unwrap();
    let tidied = noise.replace_all(sql, |found: &Captures| {
        found.name("literal").map_or_else(|| found[0].to_lowercase(), |literal| literal.as_str().to_owned())
    });
    [
        (" public.", " "),
        (" using btree", ""),
        ("timestamp with time zone", "timestamptz"),
        (" without time zone", ""),
    ]
    .iter()
    .fold(tidied.into_owned(), |sql, (long, short)| sql.replace(long, short))
}

/// Copies in the comments that the migrations have above a table or one of its columns.
fn with_comments(schema: &str) -> String {
    let table = Regex::new(r"^(?:create|alter) table (\w+)").unwrap();
    let column = Regex::new(r"^(?:    |alter table \w+ )(?:add )?(?:column )?(\w+)").unwrap();
    let name_in = |pattern: &Regex, line: &str| pattern.captures(line).map(|found| found[1].to_owned());
    // For each line: the table or column that it defines, if any.
    let subjects = |sql: &str| -> Vec<Option<String>> {
        let mut current = None;
        let subject = |line: &str| {
            current = name_in(&table, line).or(current.take());
            let column = name_in(&column, line).filter(|name| !NOT_COLUMNS.contains(&name.as_str()));
            let subject = match column {
                Some(column) => current.as_ref().map(|table| format!("{table}.{column}")),
                None => current.clone().filter(|_| line.starts_with("create table")),
            };
            current.take_if(|_| line.ends_with(';'));
            subject
        };
        sql.lines().map(subject).collect()
    };

    let mut comments = std::collections::HashMap::new();
    for (_, migration) in source::files("migrations", ".sql") {
        let mut comment = Vec::new();
        for (line, subject) in migration.lines().zip(subjects(&migration)) {
            if line.trim_start().starts_with("--") {
                comment.push(line.trim_start().to_owned());
                continue;
            }
            let comment = std::mem::take(&mut comment);
            comments.extend(subject.filter(|_| !comment.is_empty()).map(|subject| (subject, comment)));
        }
    }
    let mut commented = String::new();
    for (line, subject) in schema.lines().zip(subjects(schema)) {
        let indent = &line[..line.len() - line.trim_start().len()];
        for comment in subject.and_then(|subject| comments.get(&subject)).into_iter().flatten() {
            commented += &format!("{indent}{comment}\n");
        }
        commented += &format!("{line}\n");
    }
    commented
}

const NOT_COLUMNS: &[&str] = &["alter", "check", "constraint", "drop", "foreign", "primary", "unique"];
