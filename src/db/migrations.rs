//! The numbered files in `migrations/`, which hold what can't be made again: tables, indexes and data.

use anyhow::{anyhow, bail, ensure};
use sqlx::{
    AssertSqlSafe, PgConnection, SqlSafeStr,
    migrate::{MigrateError, Migration, Migrator},
};

use super::{plain_message, rules::names_created_by};

pub(super) static MIGRATOR: Migrator = sqlx::migrate!();

/// What migrations and rules call the role that requests run as.
pub(super) const ROLE_AS_WRITTEN: &str = "vantage_app";

/// Format 1's migrations also made the rules of their day. Those are dropped once this one has run.
pub(super) const LAST_WITH_RULES: i64 = 35;

pub(super) const NEWER_DATABASE: &str = "this database was made by a newer Vantage; upgrade this one";

/// Runs those that are due, up to and including that number. The caller holds the upgrade's lock.
pub(super) async fn run(connection: &mut PgConnection, role: &str, up_to: i64) -> anyhow::Result<()> {
    let for_role = |migration: &Migration| Migration {
        sql: AssertSqlSafe(with_role(migration.sql.as_str(), role)).into_sql_str(),
        ..migration.clone()
    };
    let mut migrator = Migrator::with_migrations(MIGRATOR.iter().map(for_role).collect());
    migrator.set_locking(false);
    migrator.run_direct(Some(up_to), connection, false).await.map_err(|error| match error {
        MigrateError::ExecuteMigration(cause, number) => {
            anyhow!("migration {number}: {}", plain_message(&cause))
        }
        MigrateError::Execute(cause) => cause.into(),
        other => other.into(),
    })
}

/// Roles belong to a whole server, so each installation has one of its own.
pub(super) fn with_role(sql: &str, role: &str) -> String {
    sql.replace(ROLE_AS_WRITTEN, role)
}

/// Of all that the migrations up to that number create.
pub(super) fn names_up_to(last: i64) -> Vec<String> {
    let migrations = MIGRATOR.iter().filter(|migration| migration.version <= last);
    let names = migrations.flat_map(|migration| names_created_by(migration.sql.as_str()));
    names.chain(["_sqlx_migrations".to_owned()]).collect()
}

pub(super) async fn check_server(connection: &mut PgConnection) -> anyhow::Result<()> {
    let version = connection.server_version_num().unwrap_or_default() / 10_000;
    ensure!(version >= 15, "Vantage needs PostgreSQL 15 or later, and this server is version {version}");
    let encoding: String = sqlx::query_scalar("show server_encoding").fetch_one(&mut *connection).await?;
    ensure!(
        encoding == "UTF8",
        "Vantage needs a database in UTF8, and this one is in {encoding}; make one with: \
         create database … encoding 'UTF8' template template0"
    );
    Ok(())
}

/// Refuses a database that has had a migration which this binary lacks.
pub(super) async fn check_applied(connection: &mut PgConnection) -> anyhow::Result<()> {
    for (number, checksum) in applied(connection).await? {
        let Some(known) = MIGRATOR.iter().find(|migration| migration.version == number) else {
            bail!(NEWER_DATABASE);
        };
        ensure!(
            known.checksum == checksum,
            "this database was made by a build of Vantage whose migration {number} differs from this one's"
        );
    }
    Ok(())
}

pub(super) async fn are_pending(connection: &mut PgConnection) -> sqlx::Result<bool> {
    Ok(applied(connection).await?.len() < MIGRATOR.iter().count())
}

/// Zero for an empty database.
pub(super) async fn latest_applied(connection: &mut PgConnection) -> sqlx::Result<i64> {
    Ok(applied(connection).await?.last().map_or(0, |(number, _)| *number))
}

/// Each one's number and checksum.
pub(super) async fn applied(connection: &mut PgConnection) -> sqlx::Result<Vec<(i64, Vec<u8>)>> {
    let has_any = sqlx::query_scalar!(
        r#"select exists (select from pg_tables
                          where schemaname = 'public' and tablename = '_sqlx_migrations') as "exists!""#
    );
    if !has_any.fetch_one(&mut *connection).await? {
        return Ok(Vec::new());
    }
    sqlx::query!("select version, checksum from _sqlx_migrations order by version")
        .map(|migration| (migration.version, migration.checksum))
        .fetch_all(connection)
        .await
}

/// The role that this database has, or else the one that it is to get.
pub(super) async fn app_role(connection: &mut PgConnection, app_login: Option<&str>) -> sqlx::Result<String> {
    let database = sqlx::query!(
        r#"select current_database()::text as "name!", to_regproc('app_role') is not null as "has_role!""#
    )
    .fetch_one(&mut *connection)
    .await?;
    if database.has_role {
        return sqlx::query_scalar!(r#"select app_role() as "role!""#).fetch_one(connection).await;
    }
    Ok(app_login
        .filter(|login| plain_name(login) == *login)
        .map_or_else(|| plain_name(&database.name) + "_app", str::to_owned))
}

/// A name that needs no quoting, with room for a suffix.
fn plain_name(name: &str) -> String {
    let start = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let letters = name.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' });
    start.chars().chain(letters).take(59).collect()
}
