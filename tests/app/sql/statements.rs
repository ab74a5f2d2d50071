//! Prepares, against the real schema, each statement that sqlx's macros don't check.

use std::path::Path;

use sqlx::{AssertSqlSafe, Executor, PgConnection, SqlSafeStr};
use syn::Expr;
use vantage::{
    access::{Acting, Opened, areas},
    list::{ListQuery, Listing, Sort},
};

use super::strings::{Call, Item, Source, Strings};
use crate::support::{Database, TestApp};

/// Their statements are made from values that only the running program has.
const CHECKED_OTHERWISE: &[&str] = &[
    // From each list's and each picker's own pieces, which are prepared where they are written.
    "src/list/",
    // From each resource's list, which `api::openapi` asks for, whole and by id.
    "src/api/",
    // From each kind of row: see `what_each_area_registers_fits_the_schema`.
    "src/access/areas.rs",
    "src/admin/explain/",
    "src/admin/review/",
    // Run as the tables' owner, by every test's set-up and by the tests of the commands.
    "src/db/",
    "src/cli/",
    "src/demo/",
];

const LIST_CLAUSES: &[(&str, usize, &str)] = &[
    (".and", 0, "where {}"),
    (".and_some", 0, "where {}"),
    (".searching", 0, "order by concat_ws(' ', {})"),
    (".searching_by", 0, "where id = any ({}('', null, 1))"),
    (".named_by", 0, "order by lower({})"),
    ("Sort::by", 2, "order by ({}, id)"),
];

/// What `call` sends to the database. Each inner list has alternatives, of which one must be right.
fn statements(source: &Source, item: &Item, call: &Call) -> Option<Vec<Vec<String>>> {
    let argument = |index: usize| source.strings(item, &call.arguments[index]);
    let each =
        |texts: Strings, frame: &str| texts.iter().map(|text| vec![frame.replace("{}", text)]).collect();
    let statements = match (call.name.as_str(), call.arguments.as_slice()) {
        ("sql" | "db::sql", [Expr::Array(pieces)]) => each(source.joined(item, &pieces.elems)?, "{}"),
        // Any other argument comes from `sql`, and is found there.
        ("sqlx::query" | "sqlx::query_as" | "sqlx::query_scalar", [_]) => {
            each(argument(0).unwrap_or_default(), "{}")
        }
        ("Picker::new" | "Picker::within", [_, pieces @ ..]) => {
            each(source.joined(item, pieces)?, "select id, name from ({}) source, (select $1::uuid) context")
        }
        ("ListQuery::new", _) => {
            let mut found = Vec::new();
            for from in argument(1)? {
                found.extend::<Vec<_>>(each(argument(0)?, &format!("select {{}}, id from {from}")));
                found.extend::<Vec<_>>(each(argument(2)?, &format!("select from {from} where {{}}")));
            }
            found
        }
        (".and_joined", [Expr::Array(pieces)]) => {
            let tables = listed_tables(source, item);
            let on_each_table = |text: &String| {
                tables.iter().map(|table| format!("select from {table} where {text}")).collect()
            };
            source.joined(item, &pieces.elems)?.iter().map(on_each_table).collect()
        }
        (".and", [other]) if is_another_types_and(source, item, other) => Vec::new(),
        (name, _) => match LIST_CLAUSES.iter().find(|(clause, ..)| *clause == name) {
            Some((_, index, frame)) => {
                let tables = listed_tables(source, item);
                let texts = argument(*index)?;
                let on_each_table = |text: &String| {
                    let clause = frame.replace("{}", &text.replace('?', typed_parameter(text)));
                    tables.iter().map(|table| format!("select from {table} {clause}")).collect()
                };
                texts.iter().map(on_each_table).collect()
            }
            None => Vec::new(),
        },
    };
    Some(statements)
}

/// `Option` has an `and` too. Its argument is no string, and most folders that use it have no list.
fn is_another_types_and(source: &Source, item: &Item, argument: &Expr) -> bool {
    let is_an_option = match argument {
        Expr::Field(_) => true,
        Expr::Call(call) => matches!(&*call.func, Expr::Path(name) if name.path.is_ident("Some")),
        _ => false,
    };
    is_an_option || source.strings(item, argument).is_none() && listed_tables(source, item).is_empty()
}

/// PostgreSQL works out a parameter's type from its use, except in arithmetic, which lists do only on dates.
fn typed_parameter(condition: &str) -> &'static str {
    if condition.contains("? +") || condition.contains("? -") { "$1::date" } else { "$1" }
}

/// What the lists of this function select from, or if it starts none, those of its feature's folder.
fn listed_tables(source: &Source, item: &Item) -> Strings {
    let started_by = |item: &Item| -> Strings {
        let lists = item.calls.iter().filter(|call| call.name == "ListQuery::new");
        lists.filter_map(|call| source.strings(item, &call.arguments[1])).flatten().collect()
    };
    let own = started_by(item);
    if !own.is_empty() {
        return own;
    }
    let folder = Path::new(&item.file).ancestors().skip(1).find(|path| !path.ends_with("pages")).unwrap();
    source
        .items
        .iter()
        .filter(|other| Path::new(&other.file).starts_with(folder))
        .flat_map(started_by)
        .collect()
}

async fn prepare(connection: &mut PgConnection, statement: &str) -> Result<(), String> {
    match connection.prepare(AssertSqlSafe(statement.to_owned()).into_sql_str()).await {
        // The program tells the database each parameter's type. Here nothing does.
        Err(error)
            if error.as_database_error().and_then(|error| error.code()).as_deref() != Some("42P18") =>
        {
            Err(format!("{error}, in: {statement}"))
        }
        _ => Ok(()),
    }
}

#[tokio::test]
async fn every_statement_that_is_put_together_fits_the_schema() {
    let database = Database::demo().await;
    let mut owner = database.owner().await;
    let source = Source::read();
    let mut mistakes = Vec::new();
    let mut prepared = 0;
    for item in &source.items {
        let is_exempt = CHECKED_OTHERWISE.iter().any(|folder| item.file.starts_with(folder));
        for call in item.calls.iter().filter(|_| !is_exempt) {
            let place = format!("{}:{}", item.file, call.line);
            let Some(statements) = statements(&source, item, call) else {
                mistakes.push(format!("{place}: can't tell which SQL `{}` is given", call.name));
                continue;
            };
            for alternatives in statements {
                let mut outcome = Err("no list in this folder says which table it is for".to_owned());
                for statement in &alternatives {
                    outcome = outcome.or(prepare(owner.connection(), statement).await);
                }
                mistakes.extend(outcome.err().map(|error| format!("{place}: {error}")));
                prepared += 1;
            }
        }
    }
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n\n"));
    assert!(prepared > 200, "only {prepared} statements were found");
}

#[tokio::test]
async fn what_each_area_registers_fits_the_schema() {
    let database = Database::demo().await;
    let mut owner = database.owner().await;
    let kinds: Vec<_> = areas::all().iter().flat_map(|area| area.row_kinds).collect();
    assert!(kinds.len() > 3);
    for kind in kinds {
        let also = kind.also.unwrap_or("null");
        let statement = format!("select {}, {}(id), ({also}) from {}", kind.title, kind.distance, kind.table);
        prepare(owner.connection(), &statement).await.unwrap();
    }
    for belonging in areas::all().iter().flat_map(|area| area.belongings) {
        prepare(owner.connection(), belonging.count).await.unwrap();
        prepare(owner.connection(), belonging.hand_over).await.unwrap();
    }
}

/// The entries' statements are built piece by piece, so they are run instead, with every filter in force.
#[tokio::test]
async fn every_filter_of_entries_runs_in_every_scope() {
    let app = TestApp::start().await;
    let filters = "from=2020-01-01&to=2040-01-01&person={nothing}&team={nothing}&batch={nothing}\
                   &transfer={nothing}&client=a&project=b&q=c+d";
    for account in ["owner", "manager", "member"] {
        let client = app.sign_in(account).await;
        for status in ["waiting", "transferred", "commented"] {
            client.get(&format!("/entries?{filters}&status={status}")).await.ok();
        }
    }
}

#[tokio::test]
async fn a_condition_with_no_place_for_its_value_is_an_error() {
    let app = TestApp::start().await;
    let mut tx = acting_as_the_owner(&app).await;
    let list = |condition, value: Option<&str>| {
        ListQuery::new("name", "customers", "true", &Listing::sorted(Sort::NEWEST)).and_some(condition, value)
    };
    assert!(list("name = ?", Some("a")).page::<(String,)>(&mut tx).await.is_ok());
    assert!(list("name = $1", Some("a")).page::<(String,)>(&mut tx).await.is_err());
    assert!(list("name in (?, ?)", None).page::<(String,)>(&mut tx).await.is_err());
}

async fn acting_as_the_owner(app: &TestApp) -> Acting {
    app.sign_in("owner").await;
    let hash = app.sql("select encode(token_hash, 'hex') from sessions").await;
    match Acting::of_session(&app.db, &hex::decode(hash).unwrap(), None).await.unwrap() {
        Opened::As(tx) => tx,
        _ => panic!("the owner is not signed in"),
    }
}
