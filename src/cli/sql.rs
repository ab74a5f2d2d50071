//! Shows what the second wall allows on its own.

use std::io::Write;

use anyhow::Context;
use futures_util::TryStreamExt;
use sqlx::{AssertSqlSafe, Executor, Row, SqlSafeStr};

use super::database::DatabaseArgs;
use crate::db::{Identity, Mode};

#[derive(clap::Args)]
pub struct Sql {
    /// Whom to run it as
    #[arg(long = "as", env = "VANTAGE_AS", value_name = "EMAIL")]
    email: String,
    query: String,
    #[command(flatten)]
    database: DatabaseArgs,
}

impl Sql {
    pub async fn run(self) -> anyhow::Result<()> {
        let database = self.database.share_existing().await?;
        let email = self.email.trim().to_lowercase();
        let person = sqlx::query!(
            "select id, organization_for(u, null) as org_id from users u where email = $1",
            email
        )
        .fetch_optional(database.location.owner().await?.connection())
        .await?
        .with_context(|| format!("there is no user with the address {email}"))?;

        let identity =
            Identity { user_id: person.id, real_user_id: person.id, org_id: person.org_id, view_id: None };
        let db = database.location.pool().await?;
        let mut tx = db.begin(identity, Mode::ReadWrite).await?;
        // Preparing refuses a second statement, which could commit. Running it unprepared gives text for
        // any type.
        let query = AssertSqlSafe(self.query).into_sql_str();
        tx.prepare(query.clone()).await?;
        let mut rows = sqlx::raw_sql(query).fetch(&mut *tx);
        while let Some(row) = rows.try_next().await? {
            let cells =
                (0..row.len()).map(|index| row.try_get_unchecked::<Option<&str>, _>(index).map(escape));
            if writeln!(std::io::stdout(), "{}", cells.collect::<Result<Vec<_>, _>>()?.join("\t")).is_err() {
                break; // Whoever was reading has seen enough.
            }
        }
        drop(rows);
        Ok(tx.rollback().await?)
    }
}

/// Keeps a row on one line. Null is empty.
fn escape(cell: Option<&str>) -> String {
    cell.unwrap_or_default()
        .replace('\\', "\\\\")
        .replace('\t', "\\t")
        .replace('\n', "\\n")
        .replace('\r', "\\r")
}
