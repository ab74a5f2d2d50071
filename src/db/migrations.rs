//! Brings a database up to date. The migrator holds an advisory lock, so nodes that start at once take turns.

use anyhow::{anyhow, ensure};
use sqlx::{
    AssertSqlSafe, PgConnection, SqlSafeStr,
    migrate::{MigrateError, Migration, Migrator},
};

use super::plain_message;

pub(super) static MIGRATOR: Migrator = sqlx::migrate!();

/// What the migrations call the role that requests run as.
pub(super) const ROLE_AS_WRITTEN: &str = "vantage_app";

/// `up_to` stops after that migration.
pub(super) async fn run(
    connection: &mut PgConnection,
    app_login: Option<&str>,
    up_to: Option<i64>,
) -> anyhow::Result<()> {
    let version = connection.server_version_num().unwrap_or_default() / 10_000;
    ensure!(version >= 15, "Vantage needs PostgreSQL 15 or later, and this server is version {version}");
    let encoding: String = sqlx::query_scalar("show server_encoding").fetch_one(&mut *connection).await?;
    ensure!(
        encoding == "UTF8",
        "Vantage needs a database in UTF8, and this one is in {encoding}; make one with: \
         create database … encoding 'UTF8' template template0"
    );
    let role = app_role(connection, app_login).await?;
    let with_role = |migration: &Migration| Migration {
        sql: AssertSqlSafe(migration.sql.as_str().replace(ROLE_AS_WRITTEN, &role)).into_sql_str(),
        ..migration.clone()
    };
    let migrator = Migrator::with_migrations(MIGRATOR.iter().map(with_role).collect());
    migrator.run_direct(up_to, connection, false).await.map_err(|error| match error {
        MigrateError::VersionMissing(_) => anyhow!("this database was made by a newer Vantage; upgrade this one"),
        MigrateError::VersionMismatch(number) => {
            anyhow!("this database was made by a build of Vantage whose migration {number} differs from this one's")
        }
        MigrateError::ExecuteMigration(cause, _) | MigrateError::Execute(cause) => {
            anyhow!("can't migrate the database: {}", plain_message(&cause))
        }
        other => anyhow!("can't migrate the database: {other}"),
    })
}

/// The role that this database has, or else the one that it is to get.
async fn app_role(connection: &mut PgConnection, app_login: Option<&str>) -> sqlx::Result<String> {
    let query = sqlx::query_as("select to_regproc('app_role') is not null, current_database()::text");
    let (has_one, database): (bool, String) = query.fetch_one(&mut *connection).await?;
    if has_one {
        return sqlx::query_scalar("select app_role()").fetch_one(connection).await;
    }
    Ok(app_login
        .filter(|login| plain_name(login) == *login)
        .map_or_else(|| plain_name(&database) + "_app", str::to_owned))
}

/// A name that needs no quoting, with room for a suffix.
fn plain_name(name: &str) -> String {
    let start = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let letters = name.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' });
    start.chars().chain(letters).take(59).collect()
}
