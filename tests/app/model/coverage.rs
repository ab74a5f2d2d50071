//! A new permission or table fails here until the model knows it.

use super::{
    actions,
    choose::{Chooser, deciding},
    generate::generate,
    product::Product,
    rules::{
        catalogue::{PERMISSIONS, built_in_roles},
        person::Me,
        visibility::TABLES,
    },
    sweeps::swept_writes,
};
use crate::support::TestApp;

/// Readable, and not compared row by row.
const NOT_BY_ROW: [(&str, &str); 4] = [
    ("permissions", "the same for everyone; compared with roles.tsv, and as seen or not"),
    ("built_in_roles", "the same for everyone; compared as seen or not"),
    ("built_in_grants", "the same for everyone; compared with roles.tsv, and as seen or not"),
    ("audit_log", "grows with every step; compared by the organizations whose records are seen"),
];

fn sorted(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<_> = lines.collect();
    lines.sort();
    lines
}

#[tokio::test]
async fn the_model_knows_every_permission_and_every_readable_table() {
    let app = TestApp::start().await;
    let stored = async |query| sorted(app.sql(query).await.lines().map(str::to_owned));
    let permissions = PERMISSIONS.iter().map(|(key, permission)| {
        let scopes: Vec<_> = permission.scopes.iter().map(|scope| scope.word()).collect();
        format!("{key}|{{{}}}|{}", scopes.join(","), permission.needs.unwrap_or_default())
    });
    assert_eq!(stored("select key, scopes, needs from permissions").await, sorted(permissions));
    let grants = built_in_roles().into_iter().flat_map(|(role, grants)| {
        grants.into_iter().map(move |(key, scope)| format!("{role}|{key}|{}", scope.word()))
    });
    assert_eq!(stored("select role, permission, scope from built_in_grants").await, sorted(grants));

    // A view that runs with its reader's rights shows no more than its tables do.
    let readable = "select relname from pg_class
                    where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'v', 'm', 'f')
                      and has_any_column_privilege('vantage_app', oid, 'select')
                      and not coalesce(reloptions && '{security_invoker=true,security_invoker=on}', false)";
    let known = TABLES.iter().map(|table| table.0).chain(NOT_BY_ROW.map(|table| table.0));
    assert_eq!(stored(readable).await, sorted(known.map(str::to_owned)), "add it to rules/visibility.rs");

    let writable = "select verb || ' ' || relname from pg_class, unnest('{update,delete}'::text[]) verb
                    where relnamespace = 'public'::regnamespace and relkind = 'r' and case verb
                      when 'update' then has_any_column_privilege('vantage_app', oid, verb)
                      else has_table_privilege('vantage_app', oid, verb) end";
    // Its one column empties the upload, and the policy is the one for deleting.
    let swept = swept_writes().chain(["update uploads".to_owned()]);
    assert_eq!(stored(writable).await, sorted(swept), "add it to sweeps.rs");

    let mut chooser = Chooser::new(0);
    let world = generate(&mut chooser.dice, 0);
    let rows = Product::holding(&app, &world).await.facts().await;
    for (table, _) in TABLES {
        assert!(rows.of(table).len() > 1, "generate rows of {table}");
    }
    let people: Vec<Me> = world.org.users.keys().map(|id| Me::new(id, &world.org, &rows, false)).collect();
    let mut unused: Vec<_> = PERMISSIONS.keys().collect();
    for action in actions::all().iter().enumerate() {
        let asked = chooser.choose(action, &people, true).map(|step| deciding(&step).1).unwrap_or_default();
        unused.retain(|key| !asked.contains(*key));
    }
    for row in rows.of("users") {
        people[0].sees(row);
    }
    unused.retain(|key| !people[0].asked.borrow().contains(*key));
    assert!(unused.is_empty(), "no rule asks for {unused:?}");
}
