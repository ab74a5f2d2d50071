use leptos::prelude::*;

use super::{
    model::{Repeat, Schedule},
    store,
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
    jobs::invoices::model::invoice_url,
};

#[server(endpoint = "invoices/repeat", protocol = FormPost, input_derive = ())]
pub async fn repeat_invoice(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Repeat>(Permission::InvoicesManage).await?;
    let schedule = form.read(|f| Schedule::read(f, tx.user.today()))?;
    store::repeat(&mut tx, &invoice, &schedule).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying("Schedule saved. You will get a notice of each draft."))
}

#[server(endpoint = "invoices/stop_repeating", protocol = FormPost, input_derive = ())]
pub async fn stop_repeating(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, invoice) = post.open::<Repeat>(Permission::InvoicesManage).await?;
    store::stop(&mut tx, &invoice).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying("It no longer repeats. Its drafts so far are kept."))
}
