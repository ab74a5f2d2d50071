use uuid::Uuid;

use super::model::{Candidate, PastView};
use crate::{
    access::{Acting, EffectiveUser},
    db::{self, Db, Paged},
    error::{AppError, Result},
};

const CANDIDATES: i32 = 30;
const PAST_VIEWS: i32 = 20;

pub fn guard_view_as(user: &EffectiveUser) -> Result<()> {
    if user.can_enter_view_as() {
        return Ok(());
    }
    Err(AppError::forbidden("Only a super admin can view as someone, and not from within a view."))
}

pub async fn candidates(tx: &mut Acting, search: &str) -> Result<Paged<Candidate>> {
    let rows =
        sqlx::query_as("select * from find_people($1, null, true, null, $2) where id <> current_user_id()")
            .bind((!search.is_empty()).then(|| db::containing(search)))
            // One to show that more follow, and one for the super admin, who is left out.
            .bind(CANDIDATES + 2)
            .fetch_all(tx.conn())
            .await?;
    Ok(Paged::new(rows, CANDIDATES, |person: &Candidate| person.id.to_string()))
}

/// For the search box, where it is nothing to anyone but a super admin. "view as" before a name is skipped.
pub async fn find(tx: &mut Acting, text: &str, most: i32) -> Result<Vec<Candidate>> {
    if guard_view_as(&tx.user).is_err() {
        return Ok(Vec::new());
    }
    let lowered = text.to_lowercase();
    let name = lowered.strip_prefix("view as").map_or(text, str::trim);
    Ok(candidates(tx, name).await?.items.into_iter().take(most.unsigned_abs() as usize).collect())
}

pub async fn enter(tx: &mut Acting, target: Uuid, reason: Option<String>, look_only: bool) -> Result<()> {
    sqlx::query("select enter_view($1, $2, $3, $4)")
        .bind(tx.user.session_id)
        .bind(target)
        .bind(reason)
        .bind(look_only)
        .execute(tx.conn())
        .await?;
    Ok(())
}

/// Not as the effective user, whose transaction may be read-only.
pub async fn exit(db: &Db, user: &EffectiveUser) -> Result<()> {
    db.call("exit_view").bind(user.session_id).run().await
}

pub async fn views_of_me(tx: &mut Acting, after: Option<Uuid>) -> Result<Paged<PastView>> {
    let rows = sqlx::query_as("select * from views_of_me($1, $2)")
        .bind(after)
        .bind(PAST_VIEWS + 1)
        .fetch_all(tx.conn())
        .await?;
    Ok(Paged::new(rows, PAST_VIEWS, |view: &PastView| view.id.to_string()))
}
