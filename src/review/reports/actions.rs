use leptos::prelude::*;

use super::{
    model::{Generate, report_url},
    store,
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
    review::scripts::guard::{guard_script, version},
};

#[server(endpoint = "reports/generate", protocol = FormPost, input_derive = ())]
pub async fn generate_report(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::ReportsGenerate)?;
    let mut tx = form.begin().await?;
    let script = guard_script::<Generate>(&mut tx, form.id("id")?).await?;
    let number = version(&mut tx, &script, &form).await?.number;
    let id = store::generate(&mut tx, &script, number).await?;
    tx.commit().await?;
    Ok(Done::at(report_url(id)).saying("Report generated."))
}
