//! Applying the rules: when it happens, that it is one step, and what it leaves alone.

use regex::Regex;
use sqlx::{Connection, PgConnection};
use vantage::{
    db::{RuleScript, RuleSource, Rules},
    installed::Installed,
};

use crate::support::{
    Database, TestApp,
    node::{fails_with, printed, vantage_on},
    schema, source,
};

fn todays_rules_and(sql: &str) -> Rules {
    let mut rules = Installed::rules();
    rules.scripts.push(RuleScript { path: "later.sql".to_owned(), sql: sql.to_owned() });
    rules
}

/// So that a wait which never ends fails the test.
async fn within_a_minute(work: impl Future<Output = ()>) {
    tokio::time::timeout(std::time::Duration::from_secs(60), work).await.unwrap();
}

const EXTRAS: &str = "
    create function extra() returns trigger language plpgsql as 'begin return new; end';
    create view extra_calls with (security_invoker) as select * from live_calls;
    create trigger extra before update on calls for each row execute function extra();
    create policy extra on calls for select using (true);
    grant select on extra_calls to vantage_app;
    grant delete, update (created_by) on calls to vantage_app;";

#[tokio::test]
async fn unchanged_rules_are_left_in_place() {
    let app = TestApp::start().await;
    let policies = "select string_agg(oid::text, ',' order by oid) from pg_policy";
    let before = app.sql(policies).await;
    app.owner().await.migrate().await.unwrap();
    assert_eq!(app.sql(policies).await, before);
}

#[tokio::test]
async fn what_leaves_the_files_leaves_the_database_and_no_row_changes() {
    let (app, other) = (TestApp::start().await, TestApp::start().await);
    let rows = super::contents(&app.database_url).await;
    app.owner().await.migrate_with(&todays_rules_and(EXTRAS)).await.unwrap();
    assert_ne!(app.sql_as("member", "select count(*) from extra_calls").await.unwrap(), "0");

    for app in [&app, &other] {
        app.owner().await.migrate_with(&todays_rules_and("-- No extras.")).await.unwrap();
    }
    schema::assert_same(&app.database_url, &other.database_url).await;
    assert_eq!(app.sql_as("member", "select count(*) from calls").await.unwrap(), "0");
    assert_eq!(super::contents(&app.database_url).await, rows);
}

#[tokio::test]
async fn a_mistake_in_a_rule_names_its_line_and_changes_nothing() {
    let app = TestApp::start().await;
    let before = schema::describe(&app.database_url).await;
    for (sql, words) in [
        ("select 1;\ncreate view wrong as select nonsense from calls", "later.sql:2: column \"nonsense\""),
        (
            "select 1;\n\nselect refuse(403, '${NOT_NAMED}')",
            "later.sql:3: its `rule_file!` names no constant",
        ),
    ] {
        let error = app.owner().await.migrate_with(&todays_rules_and(sql)).await.unwrap_err();
        assert!(format!("{error:#}").contains(words), "{error:#}");
    }
    assert_eq!(schema::describe(&app.database_url).await, before);
}

#[tokio::test]
async fn a_failed_first_upgrade_leaves_no_table() {
    let database = Database::empty().await;
    database.owner().await.migrate_with(&todays_rules_and("select 1 / 0")).await.unwrap_err();
    assert_eq!(database.sql("select count(*) from pg_tables where schemaname = 'public'").await, "0");
}

#[tokio::test]
async fn an_older_binary_refuses_newer_rules_and_their_backup() {
    let app = TestApp::start().await;
    app.owner().await.migrate_with(&todays_rules_and(EXTRAS)).await.unwrap();
    fails_with(&mut vantage_on(&app.database_url, &["migrate"]), "made by a newer Vantage");
    assert_eq!(app.sql("select count(*) from pg_policy where polname = 'extra'").await, "1");

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("backup").display().to_string();
    printed(&mut vantage_on(&app.database_url, &["backup", &file]));
    fails_with(&mut vantage_on(&Database::empty().await.url, &["restore", &file]), "made by a newer Vantage");
}

#[tokio::test]
async fn a_request_during_an_upgrade_waits_and_then_meets_the_new_policies() {
    let app = TestApp::start().await;
    let mut holder = PgConnection::connect(&app.database_url).await.unwrap();
    sqlx::raw_sql("select pg_advisory_lock(1)").execute(&mut holder).await.unwrap();
    let mut rules = todays_rules_and("");
    // It stops with every policy dropped and none created.
    rules
        .scripts
        .insert(0, RuleScript { path: String::new(), sql: "select pg_advisory_xact_lock(1)".into() });
    let mut owner = app.owner().await;
    let mut request = app.begin_as("executive").await;
    let count = "select count(*)::text from calls";
    let mine = app.sql_as("executive", count).await.unwrap();

    let waiting = "select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    let read = async {
        app.until_blocked().await;
        sqlx::query_scalar::<_, String>(count).fetch_one(&mut *request).await.unwrap()
    };
    let release = async {
        while app.sql(waiting).await != "2" {
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
        holder.close().await.unwrap();
    };
    let (upgraded, seen, ()) = tokio::join!(owner.migrate_with(&rules), read, within_a_minute(release));
    upgraded.unwrap();
    assert_eq!(seen, mine);
    assert_ne!(seen, app.sql(count).await);
}

#[tokio::test]
async fn two_nodes_upgrade_at_once_and_give_way_to_a_request_that_is_under_way() {
    let app = TestApp::start().await;
    let mut request = app.begin_as("adi").await;
    // A query would also lock the tables that its policies read, and the upgrade would wait for those first.
    sqlx::raw_sql("lock table calls in access share mode").execute(&mut *request).await.unwrap();
    let rules = todays_rules_and(EXTRAS);
    let (mut one, mut other) = (app.owner().await, app.owner().await);
    let finish_request = async {
        let is_waiting = "select count(*) from pg_locks where relation = 'calls'::regclass and not granted
                          and database = (select oid from pg_database where datname = current_database())";
        while app.sql(is_waiting).await == "0" {
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
        // The upgrade has this table by now, so each waits for the other.
        sqlx::raw_sql("select count(*) from entries").execute(&mut *request).await.unwrap();
        request.commit().await.unwrap();
    };
    let (one, other, ()) =
        tokio::join!(one.migrate_with(&rules), other.migrate_with(&rules), within_a_minute(finish_request));
    one.and(other).unwrap();
    app.sign_in("adi").await.get("/calls").await.ok();
}

#[tokio::test]
async fn what_an_operator_added_is_kept_or_named() {
    let app = TestApp::start().await;
    app.sql(
        "create view their_view as select count(*) from calls;
         create function their_hook() returns trigger language plpgsql as 'begin return new; end';
         create trigger theirs before update on calls for each row execute function their_hook();
         create view on_ours as select count(*) from live_calls",
    )
    .await;
    let rules = todays_rules_and("-- Changed.");
    let error = app.owner().await.migrate_with(&rules).await.unwrap_err();
    assert!(format!("{error:#}").contains("view on_ours"), "{error:#}");

    app.sql("drop view on_ours").await;
    app.owner().await.migrate_with(&rules).await.unwrap();
    assert_eq!(app.sql("select count(*) from their_view, pg_trigger where tgname = 'theirs'").await, "1");
}

#[tokio::test]
async fn default_privileges_give_nothing_of_ours_away_and_pg_trgm_may_be_elsewhere() {
    let (hosted, plain) = (Database::empty().await, Database::empty().await);
    let anon = format!("anon_{}", uuid::Uuid::new_v4().simple());
    let defaults = ["tables", "functions", "sequences", "types"]
        .map(|kind| format!("alter default privileges in schema public grant all on {kind} to {anon};"));
    hosted
        .sql(&format!(
            "create schema extensions; create extension pg_trgm schema extensions;
             create role {anon}; grant usage on schema public to {anon}; {}",
            defaults.concat()
        ))
        .await;
    hosted.owner().await.migrate().await.unwrap();
    plain.owner().await.migrate().await.unwrap();
    let grants = async |database: &Database| -> Vec<String> {
        schema::describe(&database.url).await.into_iter().filter(|line| line.starts_with("grant ")).collect()
    };
    assert_eq!(grants(&hosted).await, grants(&plain).await);
    assert_eq!(grants(&plain).await.iter().find(|grant| !grant.ends_with(" to vantage_app")), None);

    // Loading a dump there hands everything out again, with no change of the rules.
    hosted
        .sql(&format!(
            "grant all on function start_session to {anon}; grant select (email) on users to public"
        ))
        .await;
    hosted.owner().await.migrate().await.unwrap();
    assert_eq!(grants(&hosted).await, grants(&plain).await);
}

/// They run with the rules dropped, so calling one fails by itself. This keeps them from defining any.
#[test]
fn new_migrations_hold_no_rules() {
    let rule =
        r"\b(create|alter|drop)\s+(or\s+replace\s+)?(view|policy|trigger|procedure)\b|^\s*(grant|revoke)\b";
    let rule = Regex::new(&format!("(?im){rule}")).unwrap();
    let new_value = Regex::new(r"(?i)\badd\s+value\b").unwrap();
    let comment = Regex::new("--.*").unwrap();
    for (name, sql) in source::files("migrations", ".sql").into_iter().skip(34) {
        let sql = comment.replace_all(&sql, "");
        assert!(!rule.is_match(&sql), "{name} has what belongs in a rules.sql");
        assert!(
            !new_value.is_match(&sql),
            "{name} adds a value to an enum, which the upgrade's one transaction could not use; replace the type"
        );
    }
}

#[tokio::test]
async fn only_the_functions_that_tables_need_are_left_in_the_migrations() {
    let app = TestApp::start().await;
    let rules = Installed::rules().names().join(",");
    let others = app
        .sql(&format!(
            "select proname from pg_proc
             where pronamespace = 'public'::regnamespace and probin is null and proname <> all ('{{{rules}}}')
               and not exists (select from pg_depend where refobjid = pg_proc.oid
                               and classid in ('pg_attrdef'::regclass, 'pg_class'::regclass, 'pg_constraint'::regclass))
             order by 1"
        ))
        .await;
    assert_eq!(others, "app_role\napplied_rules");
}
