use leptos::prelude::*;

use super::{choices::Links, page::SKIPPED, store};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::parse,
};

#[server(endpoint = "entries/link", protocol = FormPost, input_derive = ())]
pub async fn link_entries(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::EntriesEdit)?;
    let mut tx = form.begin().await?;
    let skipped = form.read(|f| f.optional(SKIPPED, parse::number))?.unwrap_or(0);
    let names = store::unlinked_names(&mut tx, skipped).await?;
    let links = Links::propose(&mut tx, names).await?.decide(&mut tx, &form, false).await?;
    let linked = store::link_names(&mut tx, &links).await?;
    tx.commit().await?;
    Ok(Done::back_or("/entries/links").saying(format!("{} linked.", format::entries(linked))))
}
