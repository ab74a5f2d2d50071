use leptos::prelude::*;

use super::{
    model::SHOWN,
    store::{self, guard_undo},
};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::parse,
    timesheets::entries::filter::Dates,
};

#[server(endpoint = "transfers/mark", protocol = FormPost, input_derive = ())]
pub async fn mark_transferred(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TransfersMark)?;
    let (dates, shown) = form.read(|f| (Dates::read(f), f.required(SHOWN, parse::text)))?;
    let mut tx = form.begin().await?;
    let (entries, seconds) = store::mark(&mut tx, dates, &shown).await?;
    tx.commit().await?;
    Ok(Done::at("/transfer").saying(format!(
        "{} ({} hours) marked as transferred.",
        format::entries(entries),
        format::hours(seconds)
    )))
}

#[server(endpoint = "transfers/undo", protocol = FormPost, input_derive = ())]
pub async fn undo_transfer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TransfersUndo)?;
    let mut tx = form.begin().await?;
    let transfer = guard_undo(&mut tx, form.id("id")?).await?;
    let entries = store::undo(&mut tx, transfer).await?;
    tx.commit().await?;
    Ok(Done::at("/transfer").saying(format!("Transfer undone: {} waiting again.", format::entries(entries))))
}
