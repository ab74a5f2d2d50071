use chrono::{DateTime, Utc};
use leptos::prelude::*;

use super::store::{self, KINDS, PATH};
use crate::{
    error::AppError,
    http::{Done, FormPost, Post},
    input::{
        Field,
        parse::{self, Parsed},
    },
};

/// The time of the newest notice on the page, so that one which came later stays unread.
pub const UP_TO: Field = Field::new("up_to", "Up to");
pub const MAIL: Field = Field::new("mail", "E-mail");
pub const KIND: Field = Field::new("kind", "What comes by mail");

fn moment(typed: &str) -> Parsed<DateTime<Utc>> {
    let read = DateTime::parse_from_rfc3339(typed).map(|moment| moment.to_utc());
    read.map_err(|_| "This is not a time. Write it like 2026-03-31T09:00:00Z.".to_owned())
}

/// Opening a notice marks it as read. That takes a post, because looking at a page never writes anything.
#[server(endpoint = "inbox/open", protocol = FormPost, input_derive = ())]
pub async fn open_notice(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_inbox)?;
    let mut tx = form.begin().await?;
    let notice = store::guard_notice(&mut tx, form.id("id")?).await?;
    store::mark_read(&mut tx, &notice).await?;
    tx.commit().await?;
    Ok(Done::at(notice.path))
}

#[server(endpoint = "inbox/read_all", protocol = FormPost, input_derive = ())]
pub async fn read_all(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_inbox)?;
    let up_to = form.read(|f| f.optional(UP_TO, moment))?;
    let mut tx = form.begin().await?;
    if !store::has_unread(&mut tx).await? {
        return Err(AppError::conflict("Nothing is unread."));
    } else if tx.user.is_viewing_as() {
        return Ok(Done::at(PATH).saying("A view marks nothing as read."));
    }
    store::mark_all_read(&mut tx, up_to.unwrap_or_else(Utc::now)).await?;
    tx.commit().await?;
    Ok(Done::at(PATH).saying("Marked as read."))
}

#[server(endpoint = "inbox/mail", protocol = FormPost, input_derive = ())]
pub async fn choose_mail(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_mail)?;
    let is_wanted = form.read(|f| f.required(MAIL, parse::one_of(&[("on", true), ("off", false)])))?;
    let mut tx = form.begin().await?;
    store::set_wants_mail(&mut tx, is_wanted).await?;
    tx.commit().await?;
    Ok(Done::at(PATH).saying(if is_wanted { "E-mail is on." } else { "E-mail is off." }))
}

#[server(endpoint = "inbox/mail_kinds", protocol = FormPost, input_derive = ())]
pub async fn choose_mail_kinds(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_mail)?;
    let all = KINDS.iter().map(|(key, _)| *key);
    let wanted: Vec<&str> = form.all(KIND.name).collect();
    if wanted.iter().any(|kind| all.clone().all(|key| key != *kind)) {
        return Err(AppError::invalid(KIND.name, "Choose from the list."));
    }
    let others: Vec<String> = all.filter(|key| !wanted.contains(key)).map(str::to_owned).collect();
    let mut tx = form.begin().await?;
    store::set_unmailed_kinds(&mut tx, &others).await?;
    tx.commit().await?;
    Ok(Done::at(PATH).saying("Your choice of e-mail is saved."))
}
