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
