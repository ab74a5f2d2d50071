//! Taking rules out of a database and putting them in. The caller holds the transaction that makes it
//! one step.

use anyhow::{anyhow, bail};
use sqlx::{
    AssertSqlSafe, PgConnection,
    postgres::{PgDatabaseError, PgErrorPosition},
};

use super::{AppliedRules, RuleScript, Rules};
use crate::db::{migrations, plain_message};

/// Leaves the tables, with row security on and no policy or grant.
pub async fn take_down(connection: &mut PgConnection, role: &str, names: &[String]) -> sqlx::Result<()> {
    run_on_ours(connection, role, names, include_str!("take_down.sql")).await
}

pub async fn apply(connection: &mut PgConnection, role: &str, rules: &Rules) -> anyhow::Result<()> {
    // A new table starts with the database's default privileges, which may name the application role.
    run_on_ours(connection, role, &[], include_str!("revoke.sql")).await?;
    for script in &rules.scripts {
        run_script(connection, role, script).await?;
    }
    let applied = AppliedRules::of(rules);
    sqlx::raw_sql(AssertSqlSafe(applied.as_statement()?)).execute(&mut *connection).await?;
    run_on_ours(connection, role, &applied.names, include_str!("grant.sql")).await?;
    Ok(close_to_other_roles(connection, role, &applied.names).await?)
}

/// Default privileges, such as Supabase's for `anon`, hand out whatever is created or restored from a dump.
pub async fn close_to_other_roles(
    connection: &mut PgConnection,
    role: &str,
    names: &[String],
) -> sqlx::Result<()> {
    run_on_ours(connection, role, names, include_str!("close.sql")).await
}

/// `sql` reads which objects are ours from two settings: what the migrations made, and the rules of
/// these names.
async fn run_on_ours(
    connection: &mut PgConnection,
    role: &str,
    names: &[String],
    sql: &str,
) -> sqlx::Result<()> {
    sqlx::query!(
        "select set_config('vantage.migration_names', $1::text[]::text, true) as migration_names,
                set_config('vantage.rule_names', $2::text[]::text, true) as rule_names",
        &migrations::names_up_to(i64::MAX),
        names
    )
    .fetch_one(&mut *connection)
    .await?;
    sqlx::raw_sql(AssertSqlSafe(migrations::with_role(sql, role))).execute(connection).await.map(drop)
}

async fn run_script(connection: &mut PgConnection, role: &str, script: &RuleScript) -> anyhow::Result<()> {
    if let Some((line, _)) = (1..).zip(script.sql.lines()).find(|(_, text)| text.contains("${")) {
        bail!("{}:{line}: its `rule_file!` names no constant for this placeholder", script.path);
    }
    let sql = migrations::with_role(&script.sql, role);
    let outcome = sqlx::raw_sql(AssertSqlSafe(sql.clone())).execute(connection).await;
    outcome.map(drop).map_err(|error| {
        let line = line_of(&error, &sql).map(|line| format!(":{line}")).unwrap_or_default();
        anyhow!("{}{line}: {}", script.path, plain_message(&error))
    })
}

fn line_of(error: &sqlx::Error, sql: &str) -> Option<usize> {
    let error: &PgDatabaseError = error.as_database_error()?.try_downcast_ref()?;
    let PgErrorPosition::Original(characters) = error.position()? else { return None };
    Some(1 + sql.chars().take(characters).filter(|character| *character == '\n').count())
}
