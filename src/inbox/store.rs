use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{Acting, EffectiveUser, sections},
    error::Result,
    input::Options,
    list::{ListQuery, Listing, Sort},
};

pub const PATH: &str = "/inbox";
pub const SORTS: &[Sort] = &[Sort::by("newest", "Newest", "at", "timestamptz").descending()];

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Unread,
    All,
}

impl Options for View {
    const ALL: &[(Self, &str, &str)] = &[(Self::Unread, "unread", "Unread"), (Self::All, "all", "All")];
}

/// The keys of `notice_kind` in SQL, and their labels.
pub const KINDS: &[(&str, &str)] = &[
    ("work", "Work given to me"),
    ("changes", "Changes to my work"),
    ("comments", "Comments"),
    ("requests", "Requests for me"),
    ("decisions", "Decisions on my requests"),
    ("reminders", "Overdue invoices"),
];

pub struct MailChoice {
    pub is_on: bool,
    pub unmailed_kinds: Vec<String>,
}

#[derive(sqlx::FromRow)]
pub struct Notice {
    pub id: Uuid,
    pub at: DateTime<Utc>,
    pub is_waiting: bool,
    /// What it asked for has been done, or is someone else's to do now.
    pub is_settled: bool,
    pub actor: String,
    /// What they did, to follow their name.
    pub deed: String,
    pub title: String,
    pub path: String,
}

pub fn guard_inbox(user: &EffectiveUser) -> Result<()> {
    sections::guard_route(user, PATH)
}

pub fn guard_mail(user: &EffectiveUser) -> Result<()> {
    guard_inbox(user)?;
    user.require_no_cut_token()
}

/// It needs no condition for the scope: `my_notices` has only the person's own, about rows that they may see.
pub fn list(listing: &Listing, view: View) -> ListQuery {
    ListQuery::new("*", "my_notices", if view == View::Unread { "is_waiting" } else { "true" }, listing)
}

pub async fn guard_notice(tx: &mut Acting, id: Uuid) -> Result<Notice> {
    let query = sqlx::query_as!(
        Notice,
        r#"select id as "id!", at as "at!", is_waiting as "is_waiting!", is_settled as "is_settled!",
                  actor as "actor!", deed as "deed!", title as "title!", path as "path!"
           from my_notices
           where id = $1"#,
        id,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

/// The count in the nav can't answer this, because it looks only at the newest fifty notices.
pub async fn has_unread(tx: &mut Acting) -> Result<bool> {
    let query =
        sqlx::query_scalar!(r#"select exists (select from my_notices where is_waiting) as "exists!""#);
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn mark_read(tx: &mut Acting, notice: &Notice) -> Result<()> {
    sqlx::query!("select mark_notices_read($1, null)", notice.id).execute(tx.conn()).await?;
    Ok(())
}

pub async fn mark_all_read(tx: &mut Acting, up_to: DateTime<Utc>) -> Result<()> {
    sqlx::query!("select mark_notices_read(null, $1)", up_to).execute(tx.conn()).await?;
    Ok(())
}

/// `None` for a super admin who is no member here, and so gets no notices.
pub async fn mail_choice(tx: &mut Acting) -> Result<Option<MailChoice>> {
    let query = sqlx::query_as!(
        MailChoice,
        "select wants_mail as is_on, unmailed_kinds from memberships
         where (org_id, user_id) = (current_org_id(), current_user_id()) and is_active"
    );
    Ok(query.fetch_optional(tx.conn()).await?)
}

pub async fn set_wants_mail(tx: &mut Acting, is_wanted: bool) -> Result<()> {
    sqlx::query!("select set_wants_mail($1)", is_wanted).execute(tx.conn()).await?;
    Ok(())
}

pub async fn set_unmailed_kinds(tx: &mut Acting, kinds: &[String]) -> Result<()> {
    sqlx::query!("select set_unmailed_kinds($1)", kinds).execute(tx.conn()).await?;
    Ok(())
}
