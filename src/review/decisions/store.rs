use super::model::{Decision, Verdict};
use crate::{
    access::{Acting, Allowed, See},
    error::Result,
    review::scripts::model::Script,
};

/// Newest first.
pub async fn history(tx: &mut Acting, script: &Allowed<See<Script>>) -> Result<Vec<Decision>> {
    let query = "select number as version, status, reason, coalesce(display_name(decided_by), '') as decider, decided_at
                 from script_decisions where (org_id, script_id) = (current_org_id(), $1) order by id desc";
    Ok(sqlx::query_as(query).bind(script.id).fetch_all(tx.conn()).await?)
}

/// Proof that the effective user may make this decision on the script's latest version.
pub struct Decidable(Script, Verdict);

impl Decidable {
    pub fn script(&self) -> &Script {
        &self.0
    }
}

pub fn guard_decision(tx: &Acting, script: Allowed<See<Script>>, verdict: Verdict) -> Result<Decidable> {
    verdict.check(&tx.user, &script).map(|()| Decidable(script.into_row(), verdict))
}

pub async fn decide(
    tx: &mut Acting,
    Decidable(script, verdict): Decidable,
    read: Option<i32>,
    reason: Option<String>,
) -> Result<()> {
    let decide = sqlx::query("select decide_script($1, $2, $3, $4)")
        .bind(script.id)
        .bind(read.unwrap_or(script.latest));
    decide.bind(verdict.status()).bind(reason).execute(tx.conn()).await?;
    Ok(())
}
