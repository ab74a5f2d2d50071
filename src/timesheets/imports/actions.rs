use leptos::prelude::*;

use super::{
    model::SHOWN_LOSS,
    store::{self, guard_import},
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
};

#[server(endpoint = "imports/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_import(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::ImportsManage)?;
    let mut tx = form.begin().await?;
    // An import under way may be about to count on this batch's entries.
    store::lock_imports(&mut tx).await?;
    let id = form.id("id")?;
    let batch = guard_import(&mut tx, id).await?;
    form.check_version(batch.version())?;
    let loss = store::losses(&mut tx, &[id]).await?.remove(&id).ok_or(AppError::NotFound)?;
    if form.get(SHOWN_LOSS).is_some_and(|shown| shown != loss.as_shown()) {
        return Err(AppError::changed_meanwhile());
    }
    store::delete(&mut tx, batch).await?;
    tx.commit().await?;
    Ok(Done::at("/import").saying(match (loss.entries, loss.staying) {
        (_, 0) => "Batch deleted, with its entries.".to_owned(),
        (0, _) => "Batch deleted. Its entries stay.".to_owned(),
        _ => format!("Batch deleted, with {}. The others stay.", loss.in_words()),
    }))
}
