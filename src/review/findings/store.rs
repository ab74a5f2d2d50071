use chrono::{DateTime, Utc};
use sqlx::{FromRow, Row};
use uuid::Uuid;

use super::model::{Analyze, Change, Finding, Override, Overrule, Read, Spot};
use crate::{
    access::{Acting, Action, Allowed},
    db::column,
    error::{AppError, Result},
    review::{
        glossary::model::{Severity, Term},
        scripts::{guard::guard_script, model::Script},
    },
};

/// A finding is out of sight unless its script's findings may be read.
pub async fn guard_finding<A: Action<Row = Script>>(
    tx: &mut Acting,
    id: Uuid,
) -> Result<(Allowed<A>, Finding)> {
    let finding: Finding =
        sqlx::query_as("select * from findings_here where id = $1").bind(id).fetch_one(tx.conn()).await?;
    let script = guard_script::<crate::access::See<Script>>(tx, finding.script_id).await?.into_row();
    if !Read::allows(&tx.user, &script) {
        return Err(AppError::NotFound);
    }
    Ok((Allowed::check(&tx.user, script)?, finding))
}

/// Those that touch these characters, in order.
pub async fn between(
    tx: &mut Acting,
    script: &Allowed<Read>,
    number: i32,
    start: i32,
    stop: i32,
) -> Result<Vec<Finding>> {
    let query = sqlx::query_as(
        "select * from findings_here where (script_id, number) = ($1, $2) and stop > $3 and start < $4 order by start, id",
    );
    Ok(query.bind(script.id).bind(number).bind(start).bind(stop).fetch_all(tx.conn()).await?)
}

/// How many count in each section and of each severity. `starts` are where the sections start.
pub async fn counts(
    tx: &mut Acting,
    script: &Allowed<Read>,
    number: i32,
    starts: &[i32],
) -> Result<Vec<(i32, Severity, i64)>> {
    let query = sqlx::query_as(
        "select width_bucket(start, $3), effective_severity, count(*) from findings_here
         where (script_id, number) = ($1, $2) and is_current and not is_dismissed group by 1, 2",
    );
    Ok(query.bind(script.id).bind(number).bind(starts).fetch_all(tx.conn()).await?)
}

#[derive(sqlx::FromRow)]
pub struct Analysis {
    pub terms: i32,
    pub analyzed_at: DateTime<Utc>,
}

pub async fn latest_analysis(
    tx: &mut Acting,
    script: &Allowed<Read>,
    number: i32,
) -> Result<Option<Analysis>> {
    let query = "select * from analyses where (org_id, script_id, number) = (current_org_id(), $1, $2) order by id desc limit 1";
    Ok(sqlx::query_as(query).bind(script.id).bind(number).fetch_optional(tx.conn()).await?)
}

/// Oldest first.
pub async fn overrides(tx: &mut Acting, _: &Allowed<Read>, finding: &Finding) -> Result<Vec<Override>> {
    let query = "select *, display_name(created_by) as author from finding_overrides
                 where (org_id, finding_id) = (current_org_id(), $1) order by id";
    Ok(sqlx::query_as(query).bind(finding.id).fetch_all(tx.conn()).await?)
}

/// The terms that are switched on, and their ids in the same order.
pub struct Glossary {
    pub terms: Vec<Term>,
    ids: Vec<Uuid>,
}

pub async fn glossary(tx: &mut Acting, script: &Allowed<Analyze>) -> Result<Glossary> {
    let query = sqlx::query(
        "select id, kind, text, category, severity, note, exceptions from glossary_for_analysis($1)",
    );
    let rows = query.bind(script.id).fetch_all(tx.conn()).await?;
    let terms = rows.iter().map(Term::from_row).collect::<sqlx::Result<_>>()?;
    Ok(Glossary { terms, ids: rows.iter().map(|row| row.try_get("id")).collect::<sqlx::Result<_>>()? })
}

pub async fn has_terms(tx: &mut Acting, script: &Script) -> Result<bool> {
    let query = sqlx::query_scalar("select exists (select from glossary_for_analysis($1))");
    Ok(query.bind(script.id).fetch_one(tx.conn()).await?)
}

/// Each of `found` has the index of its term.
pub async fn save_analysis(
    tx: &mut Acting,
    script: &Allowed<Analyze>,
    number: i32,
    Glossary { terms, ids }: &Glossary,
    found: &[(Spot, usize)],
) -> Result<()> {
    let term_ids: Vec<&Uuid> = found.iter().filter_map(|(_, term)| ids.get(*term)).collect();
    let found: Vec<(&Spot, &Term)> =
        found.iter().filter_map(|(spot, term)| Some((spot, terms.get(*term)?))).collect();
    sqlx::query("select store_analysis($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)")
        .bind(script.id)
        .bind(number)
        .bind(terms.len() as i32)
        .bind(column(&found, |(spot, _)| spot.place.start))
        .bind(column(&found, |(spot, _)| spot.stop))
        .bind(column(&found, |(spot, _)| spot.place.line))
        .bind(column(&found, |(spot, _)| &spot.excerpt))
        .bind(column(&found, |(_, term)| &term.text))
        .bind(column(&found, |(_, term)| &term.category))
        .bind(column(&found, |(_, term)| term.severity))
        .bind(column(&found, |(_, term)| &term.note))
        .bind(term_ids)
        .execute(tx.conn())
        .await?;
    Ok(())
}

pub async fn overrule(
    tx: &mut Acting,
    _: &Allowed<Overrule>,
    finding: &Finding,
    (change, severity): (Change, Option<Severity>),
    reason: &str,
) -> Result<()> {
    let call =
        sqlx::query("select override_finding($1, $2, $3, $4, $5)").bind(finding.id).bind(finding.version);
    call.bind(change).bind(severity).bind(reason).execute(tx.conn()).await?;
    Ok(())
}

pub struct ByHand {
    pub category: String,
    pub severity: Severity,
    pub reason: String,
}

pub async fn add(
    tx: &mut Acting,
    script: &Allowed<Overrule>,
    number: i32,
    spot: Spot,
    said: ByHand,
) -> Result<Uuid> {
    let call =
        sqlx::query_scalar("select add_finding($1, $2, $3, $4, $5, $6, $7)").bind(script.id).bind(number);
    let call = call.bind([spot.place.start, spot.stop, spot.place.line]).bind(spot.excerpt);
    Ok(call.bind(said.category).bind(said.severity).bind(said.reason).fetch_one(tx.conn()).await?)
}
