//! Which rules a database has, and whether they are newer than this binary's.

use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, types::Json};

use super::{Rules, quote_literal};

/// A number, and the hash of the rules that it was given to. `scripts/generate` raises it when they change.
const REVISION: &str = include_str!("revision.txt");
const RECORD: &str = "applied_rules";

/// A hash says only that two sets of rules differ. This says which is the newer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Revision {
    number: u32,
    /// Changed since they got that number, as they are while someone works on them.
    is_edited: bool,
}

impl Revision {
    pub fn of(rules: &Rules) -> Self {
        let (number, hash) = REVISION.trim().split_once(' ').unwrap_or_default();
        Self { number: number.parse().unwrap_or_default(), is_edited: hash != rules.hash() }
    }
}

/// It is kept as a function, so that it comes and goes with the rules, and is in no backup of the rows.
#[derive(Serialize, Deserialize)]
pub struct AppliedRules {
    pub revision: Revision,
    pub hash: String,
    /// What the next upgrade drops, whether or not its own files still have it.
    pub names: Vec<String>,
}

impl AppliedRules {
    pub(super) fn of(rules: &Rules) -> Self {
        let mut names = rules.names();
        names.push(RECORD.to_owned());
        Self { revision: Revision::of(rules), hash: rules.hash(), names }
    }

    /// `None` for a database that is empty, or that has only the code which format 1's migrations made.
    pub async fn read(connection: &mut PgConnection) -> sqlx::Result<Option<Self>> {
        let exists = sqlx::query_scalar!(
            r#"select exists (select from pg_proc
                              where pronamespace = 'public'::regnamespace and proname = $1) as "exists!""#,
            RECORD
        );
        if !exists.fetch_one(&mut *connection).await? {
            return Ok(None);
        }
        let Json(applied) = sqlx::query_scalar("select applied_rules()").fetch_one(connection).await?;
        Ok(Some(applied))
    }

    pub(super) fn as_statement(&self) -> serde_json::Result<String> {
        let record = quote_literal(&serde_json::to_string(self)?);
        Ok(format!("create function {RECORD}() returns jsonb language sql stable return {record}::jsonb"))
    }
}
