//! Locking a month, and reopening it.

use leptos::{prelude::*, server_fn::ServerFn};

use super::PATH;
use crate::{
    access::{Acting, EffectiveUser, Permission, Scope},
    error::{AppError, Result},
    format,
    http::{Done, FormPost, Post, Submitted},
    input::{Field, parse},
    list::{MONTH, Month},
    ui::{Confirm, Dialog, DialogButtons, Form, Hidden, TextArea},
};

pub(super) const ONLY_OWNERS_REOPEN: &str = "Only an owner can reopen a month.";
const REASON: Field = Field::new("reason", "Reason").up_to(500);

/// A lock holds for everyone, so it takes being able to transfer everyone's hours.
fn can_lock(user: &EffectiveUser) -> bool {
    user.has_permission(Permission::TransfersMark) && user.reaches(Permission::EntriesView, Scope::All)
}

async fn can_reopen(tx: &mut Acting) -> Result<bool> {
    Ok(sqlx::query_scalar!(r#"select can_reopen_months() as "can!""#).fetch_one(tx.conn()).await?)
}

async fn begin(post: Post) -> Result<(Submitted, Acting, Month)> {
    let form = post.require(Permission::TransfersMark)?;
    let tx = form.begin().await?;
    if !can_lock(&tx.user) {
        return Err(AppError::forbidden("This takes the permission to transfer everyone's hours."));
    }
    let month = form.read(|f| Month::of(f.required(MONTH, Month::parse)))?;
    Ok((form, tx, month))
}

fn url(month: Month) -> String {
    format!("{PATH}?month={}", month.key())
}

#[server(endpoint = "months/lock", protocol = FormPost, input_derive = ())]
pub async fn lock_month(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, month) = begin(post).await?;
    sqlx::query!("select lock_month($1)", month.first).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(url(month)).saying(format!("{} is locked.", month.name())))
}

#[server(endpoint = "months/reopen", protocol = FormPost, input_derive = ())]
pub async fn reopen_month(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, month) = begin(post).await?;
    if !can_reopen(&mut tx).await? {
        return Err(AppError::forbidden(ONLY_OWNERS_REOPEN));
    }
    let reason = form.read(|f| f.required(REASON, parse::text))?;
    sqlx::query!("select reopen_month($1, $2)", month.first, reason).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(url(month)).saying(format!("{} is open again.", month.name())))
}

pub async fn step(tx: &mut Acting, month: Month, is_unfinished: bool) -> Result<Children> {
    let (user, name) = (tx.user.clone(), month.name());
    let query = sqlx::query_scalar!(r#"select locked_days() @> $1::date as "is_locked!""#, month.first);
    let is_locked = query.fetch_one(tx.conn()).await?;
    let history = history(tx, month).await?;
    let can_reopen = is_locked && can_reopen(tx).await?;
    let can_lock = !is_locked && can_lock(&user) && month.first <= user.today();
    let doubts = [
        (month.last() >= user.today())
            .then_some("This month is not over. Nobody can log time or check in for the rest of it."),
        is_unfinished
            .then_some("Some things are still open. They can't be approved or corrected while it is locked."),
    ];
    Ok(Box::new(move || {
        let text = if is_locked {
            format!(
                "{name} is locked. No entry, time log, attendance or leave in it can be added or changed."
            )
        } else {
            format!("{name} is open. Once it is locked, nothing in it changes until an owner reopens it.")
        };
        let hidden = move || view! { <Hidden name=MONTH.name value=month.key() /> };
        let question = format!("Lock {name}?");
        let lock = can_lock.then(|| {
            view! {
                <Confirm id=format!("lock-{}", month.key()) action=LockMonth::PATH button="Lock month" question answer="Yes, lock it" primary=true>
                    {hidden()}
                    {doubts.into_iter().flatten().map(|doubt| view! { <p class="callout">{doubt}</p> }).collect_view()}
                    <p>"Its hours can still be transferred and billed."</p>
                </Confirm>
            }
        });
        let reopen = can_reopen.then(|| {
            view! {
                <Dialog id=format!("reopen-{}", month.key()) button="Reopen month" title=format!("Reopen {name}")>
                    <Form id=format!("reopen-{}", month.key()) action=ReopenMonth::PATH>
                        {hidden()}
                        <TextArea field=REASON />
                        <DialogButtons submit="Reopen" />
                    </Form>
                </Dialog>
            }
        });
        view! {
            <p>{text}</p>
            <div class="actions">{lock} {reopen}</div>
            {history.into_iter().map(|line| view! { <p class="muted footnote"><bdi>{line}</bdi></p> }).collect_view()}
        }
        .into_any()
    }))
}

/// The newest first.
async fn history(tx: &mut Acting, month: Month) -> Result<Vec<String>> {
    let zone = tx.user.time_zone();
    let query = sqlx::query!(
        r#"select locked_by, locked_at as "locked_at!", reopened_by, reopened_at, reason from month_lock_history($1)"#,
        month.first
    );
    let lines = query.fetch_all(tx.conn()).await?.into_iter().map(|row| {
        let locked = format!(
            "Locked by {} on {}.",
            row.locked_by.unwrap_or_default(),
            format::moment(row.locked_at, zone)
        );
        match row.reopened_at.zip(row.reason) {
            Some((at, reason)) => {
                format!(
                    "{locked} Reopened by {} on {}: {reason}",
                    row.reopened_by.unwrap_or_default(),
                    format::moment(at, zone)
                )
            }
            None => locked,
        }
    });
    Ok(lines.collect())
}
