use leptos::prelude::*;

use super::{
    model::{CHASING_NOTE, Chase, MAIL, MESSAGE, NOTE, REMINDER, Remind, TO, recipients},
    store,
};
use crate::{
    access::{Action, Permission},
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::parse,
    jobs::invoices::{
        model::{Invoice, invoice_url},
        settings::NO_MAIL_SERVER,
    },
};

#[server(endpoint = "invoices/send", protocol = FormPost, input_derive = ())]
pub async fn send_invoice(post: Post) -> Result<Done, AppError> {
    mail::<Chase>(post, MAIL).await
}

#[server(endpoint = "invoices/remind", protocol = FormPost, input_derive = ())]
pub async fn remind_of_invoice(post: Post) -> Result<Done, AppError> {
    mail::<Remind>(post, REMINDER).await
}

async fn mail<A: Action<Row = Invoice>>(post: Post, kind: &str) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<A>(Permission::InvoicesManage).await?;
    let usual = store::usual_recipient(&mut tx, &invoice).await?;
    let (to, message) = form.read(|f| {
        let to = f.optional(TO, recipients).or(usual.map(|address| vec![address]));
        if to.is_none() {
            f.reject(TO, "Type an address. This customer has none for invoices.");
        }
        (to.unwrap_or_default(), f.optional(MESSAGE, parse::text))
    })?;
    if !form.visit.site.settings.mail.is_on() {
        return Err(AppError::invalid("", NO_MAIL_SERVER));
    }
    for address in &to {
        store::add(&mut tx, &invoice, kind, Some(address), message.as_deref()).await?;
    }
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying(format!("On its way to {}.", format::listed(&to))))
}

#[server(endpoint = "invoices/note", protocol = FormPost, input_derive = ())]
pub async fn add_chasing_note(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Chase>(Permission::InvoicesManage).await?;
    let note = form.read(|f| f.required(NOTE, parse::text))?;
    store::add(&mut tx, &invoice, CHASING_NOTE, None, Some(&note)).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying("Note added."))
}
