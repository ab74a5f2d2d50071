use sqlx::types::Json;
use uuid::Uuid;

use super::model::{Candidate, Change, Consent, OpenedPage, PastView, Terms};
use crate::{
    access::{Acting, EffectiveUser, areas, sections},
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
    let rows = sqlx::query_as!(
        Candidate,
        r#"select id as "id!", name as "name!", email as "email!", roles as "roles!"
           from find_people($1, null, true, null, $2)
           where id <> current_user_id()"#,
        (!search.is_empty()).then(|| db::containing(search)),
        // One to show that more follow, and one for the super admin, who is left out.
        CANDIDATES + 2,
    )
    .fetch_all(tx.conn())
    .await?;
    Ok(Paged::new(rows, CANDIDATES, |person: &Candidate| person.id.to_string()))
}

/// For the search box. It finds nobody unless a super admin asks, and skips "view as" before a name.
pub async fn find(tx: &mut Acting, text: &str, most: i32) -> Result<Vec<Candidate>> {
    if guard_view_as(&tx.user).is_err() {
        return Ok(Vec::new());
    }
    let lowered = text.to_lowercase();
    let name = lowered.strip_prefix("view as").map_or(text, str::trim);
    Ok(candidates(tx, name).await?.items.into_iter().take(most.unsigned_abs() as usize).collect())
}

/// Returns the page that the person has asked for help on, if they have.
pub async fn enter(tx: &mut Acting, target: Uuid, terms: &Terms) -> Result<Option<String>> {
    let enter = sqlx::query_scalar!(
        "select enter_view($1, $2, $3, $4, $5, $6)",
        tx.user.session_id,
        target,
        terms.reason,
        terms.look_only,
        terms.minutes,
        terms.page,
    );
    Ok(enter.fetch_one(tx.conn()).await?)
}

/// Not as the effective user, whose transaction may be read-only. Returns the page to go back to.
pub async fn exit(db: &Db, user: &EffectiveUser) -> Result<Option<String>> {
    db.call("exit_view").bind(user.session_id).fetch().await
}

pub async fn consents(tx: &mut Acting) -> Result<Vec<Consent>> {
    Ok(sqlx::query_as("select * from open_consents()").fetch_all(tx.conn()).await?)
}

pub async fn ask_for_consent(tx: &mut Acting, person: Uuid, terms: &Terms) -> Result<()> {
    sqlx::query!("select ask_for_consent($1, $2, $3, $4)", person, terms.reason, terms.look_only, terms.page)
        .execute(tx.conn())
        .await?;
    Ok(())
}

pub async fn views_of_me(tx: &mut Acting, after: Option<Uuid>) -> Result<Paged<PastView>> {
    let mut rows = sqlx::query_as!(
        PastView,
        r#"select id as "id!", viewer as "viewer!", reason, look_only as "look_only!",
                  started_at as "started_at!", ended_at, changes as "changes!: Json<Vec<Change>>", allowed_at,
                  pages as "pages!: Json<Vec<OpenedPage>>", page_count as "page_count!"
           from views_of_me($1, $2)"#,
        after,
        PAST_VIEWS + 1,
    )
    .fetch_all(tx.conn())
    .await?;
    link_changes(tx, rows.iter_mut().flat_map(|view| &mut view.changes.0).collect()).await?;
    Ok(Paged::new(rows, PAST_VIEWS, |view: &PastView| view.id.to_string()))
}

async fn link_changes(tx: &mut Acting, changes: Vec<&mut Change>) -> Result<()> {
    let ids: Vec<Uuid> = changes.iter().flat_map(|change| change.ids.iter().flatten()).copied().collect();
    let mut rows = areas::find_rows(tx, &ids).await?;
    let can_open =
        |path: &str| sections::guard_route(&tx.user, path.split('?').next().unwrap_or(path)).is_ok();
    rows.retain(|row| can_open(&row.url()));
    for change in changes {
        let changed = rows.iter().filter(|row| change.ids.iter().flatten().any(|id| *id == row.id));
        change.links = changed.map(|row| (row.url(), row.title.clone())).collect();
    }
    Ok(())
}
