use leptos::prelude::*;

use super::store::{self, guard_import};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
};

#[server(endpoint = "imports/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_import(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::ImportsManage)?;
    let mut tx = form.begin().await?;
    let batch = guard_import(&mut tx, form.id("id")?).await?;
    form.check_version(batch.version())?;
    store::delete(&mut tx, batch).await?;
    tx.commit().await?;
    Ok(Done::at("/import").saying("Batch deleted, with its entries."))
}
