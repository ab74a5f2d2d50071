//! A backup is a zip archive: `manifest.json`, and each table as PostgreSQL's `COPY` text.
//!
//! It holds no schema. A restore runs the migrations that the backup was made under, loads the rows, and
//! upgrades from there. So it needs no superuser and no `pg_dump`, and suits any role name and any later
//! PostgreSQL.

mod restore;
mod write;

pub use restore::{Backup, restore};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
pub use write::write;

use super::rules::Revision;

const MANIFEST: &str = "manifest.json";
/// Rises only if an older Vantage would misread the archive itself.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    vantage_backup: u32,
    pub made_at: chrono::DateTime<chrono::Utc>,
    /// Each one's number and checksum.
    migrations: Vec<(i64, String)>,
    /// Newer rules may have permissions that this binary does not know. Format 1 did not record it.
    #[serde(default)]
    rules: Revision,
    pub tables: Vec<Table>,
    /// The last value of each that has been used.
    sequences: Vec<(String, i64)>,
    pub rows: u64,
}

impl Manifest {
    fn last_migration(&self) -> i64 {
        self.migrations.last().map_or(0, |(number, _)| *number)
    }
}

/// The names are quoted for SQL.
#[derive(PartialEq, Serialize, Deserialize, sqlx::FromRow)]
pub struct Table {
    pub name: String,
    pub columns: String,
}

impl Table {
    pub fn entry(&self) -> String {
        format!("tables/{}.copy", self.name)
    }

    async fn all(connection: &mut PgConnection) -> sqlx::Result<Vec<Self>> {
        sqlx::query_as!(
            Self,
            r#"select quote_ident(relname) as "name!",
                      coalesce(string_agg(quote_ident(attname), ', ' order by attnum), '') as "columns!"
               from pg_class c
               left join pg_attribute
                      on attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
               where relnamespace = 'public'::regnamespace and relkind = 'r'
               group by relname
               order by relname"#
        )
        .fetch_all(connection)
        .await
    }
}

/// Values are spelled the same whatever the server's defaults, and neither command is cut short by them.
const SETTINGS: &str = "
    set local datestyle = 'ISO, YMD';
    set local intervalstyle = postgres;
    set local timezone = 'UTC';
    set local extra_float_digits = 3;
    set local bytea_output = hex;
    set local row_security = off;
    set local statement_timeout = 0;
    set local idle_in_transaction_session_timeout = 0";
