//! The audit log's hash chain. `rules.sql` makes it, and `check.sql` checks it.

use std::{fmt, str::FromStr, time::Duration};

use sqlx::Connection;

use crate::{
    access::Acting,
    db::{Db, Owner},
    error::Result,
};

pub const CHECK_OF_THE_CHAIN: &str = include_str!("check.sql");
const PAUSE: Duration = Duration::from_secs(10);

/// A link's position and hash. It vouches for every record up to that link.
pub struct Seal {
    position: i64,
    hash: Vec<u8>,
}

impl FromStr for Seal {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let read = |(position, hash): (&str, &str)| {
            Some(Self {
                position: position.parse().ok()?,
                hash: hex::decode(hash).ok().filter(|hash| hash.len() == 32)?,
            })
        };
        let seal = typed.trim().split_once('-').and_then(read);
        seal.ok_or_else(|| "A seal is a number, a hyphen, and 64 letters and digits.".to_owned())
    }
}

#[derive(sqlx::FromRow)]
pub struct Verdict {
    problem: Option<String>,
    record_id: Option<i64>,
    /// True if no seal was given.
    leads_to_kept: bool,
}

impl Verdict {
    pub fn is_whole(&self) -> bool {
        self.problem.is_none() && self.leads_to_kept
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let id = self.record_id.unwrap_or_default();
        match self.problem.as_deref() {
            Some("changed") => write!(out, "Record {id} has been changed since it was sealed."),
            Some("removed") => write!(out, "Record {id} has been removed."),
            Some("slipped_in") => write!(out, "Record {id} has been slipped in among earlier ones."),
            Some(_) => write!(
                out,
                "What was sealed just before record {id} has been removed, together with its seal."
            ),
            None if self.leads_to_kept => {
                write!(out, "No sealed record has been changed, removed or slipped in.")
            }
            None => write!(
                out,
                "The log does not lead to that seal. It has been cut short or rewritten since, or the seal is from \
                 another installation."
            ),
        }
    }
}

/// For as long as the server runs.
pub async fn keep_sealing(db: &Db) {
    loop {
        match db.call("seal_audit_log").fetch::<bool>().await {
            Ok(true) => continue,
            Ok(false) => {}
            Err(error) => tracing::warn!(%error, "the audit log was not sealed"),
        }
        tokio::time::sleep(PAUSE).await;
    }
}

/// For the command line. It seals what waits, checks the chain, and returns the latest seal too.
pub async fn verify(owner: &mut Owner, kept: Option<&Seal>) -> sqlx::Result<(Verdict, Option<String>)> {
    while sqlx::query_scalar!(r#"select seal_audit_log() as "more!""#).fetch_one(owner.connection()).await? {}
    let mut tx = owner.connection().begin_with("begin isolation level repeatable read, read only").await?;
    // So that nothing in the database's own schema can stand in for a built-in function.
    let settings = "set local search_path = pg_catalog, public; set local statement_timeout = 0";
    sqlx::raw_sql(settings).execute(&mut *tx).await?;
    let found: Option<(String, i64)> = sqlx::query_as(CHECK_OF_THE_CHAIN).fetch_optional(&mut *tx).await?;
    let chain = sqlx::query!(
        r#"select $1::bigint is null or exists (select from audit_seals where (position, hash) = ($1, $2)) as "leads_to_kept!",
                  (select position || '-' || encode(hash, 'hex') from audit_seals order by position desc limit 1) as latest"#,
        kept.map(|seal| seal.position),
        kept.map(|seal| seal.hash.as_slice()),
    );
    let chain = chain.fetch_one(&mut *tx).await?;
    let (problem, record_id) = found.unzip();
    Ok((Verdict { problem, record_id, leads_to_kept: chain.leads_to_kept }, chain.latest))
}

pub(super) async fn check(tx: &mut Acting, kept: Option<&Seal>) -> Result<Verdict> {
    let query = sqlx::query_as("select * from check_audit_log($1, $2)").bind(kept.map(|seal| seal.position));
    Ok(query.bind(kept.map(|seal| seal.hash.as_slice())).fetch_one(tx.conn()).await?)
}

pub(super) async fn latest(tx: &mut Acting) -> Result<Option<String>> {
    Ok(sqlx::query_scalar!("select latest_seal()").fetch_one(tx.conn()).await?)
}
