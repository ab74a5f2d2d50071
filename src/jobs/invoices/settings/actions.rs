use image::imageops::FilterType;
use leptos::prelude::*;

use super::{
    model::{
        BANK_ACCOUNT, DOCUMENT, Document, FIRST_NUMBER, IS_DEFAULT, LOGO, PATTERN, REMINDER_DAYS,
        SETTINGS_PATH, read_seller, read_tax, reminder_days,
    },
    store::{self, Saved, guard_tax_rate},
};
use crate::{
    access::{Acting, Permission},
    error::AppError,
    files::picture,
    format,
    http::{Done, FormPost, Post, Submitted},
    input::{Options, parse},
    jobs::invoices::{iban, model::invoice_url, parties::Party},
};

/// The draft that sent someone here to fill in their details.
pub(super) const FOR_INVOICE: &str = "_invoice";

async fn open(post: Post) -> Result<(Submitted, Acting, Saved), AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let saved = store::current(&mut tx).await?;
    form.check_version(saved.version)?;
    Ok((form, tx, saved))
}

#[server(endpoint = "invoice_settings/seller", protocol = FormPost, input_derive = ())]
pub async fn save_seller_details(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, saved) = open(post).await?;
    let seller = form.read(read_seller)?;
    let is_mistyped = form.get(BANK_ACCOUNT.name).is_some_and(iban::is_mistyped);
    let doubt = is_mistyped.then(|| "The check digits of this IBAN don't add up. Is it mistyped?".to_owned());
    let warnings = form.ask_about(doubt)?;
    store::save_seller(&mut tx, saved.version, seller).await?;
    tx.commit().await?;
    let page = form.id(FOR_INVOICE).map_or(SETTINGS_PATH.to_owned(), invoice_url);
    Ok(Done::at(page)
        .saying("Details saved. Invoices that have been issued keep what they say.")
        .warnings(warnings))
}

#[server(endpoint = "invoice_settings/logo", protocol = FormPost, input_derive = ())]
pub async fn change_logo(post: Post) -> Result<Done, AppError> {
    let mut form = post.require(Permission::InvoicesManage)?;
    let upload = form.receive_file(LOGO, picture::MAX_BYTES).await?;
    let jpeg =
        picture::to_jpeg(LOGO, upload.file, |whole| whole.resize(750, 280, FilterType::Triangle)).await?;
    let mut tx = form.begin().await?;
    store::set_logo(&mut tx, Some(&jpeg)).await?;
    tx.commit().await?;
    Ok(Done::at(SETTINGS_PATH).saying("Logo saved."))
}

#[server(endpoint = "invoice_settings/remove_logo", protocol = FormPost, input_derive = ())]
pub async fn remove_logo(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, _) = open(post).await?;
    if Party::seller(tx.conn()).await?.logo_id.is_none() {
        return Err(AppError::conflict("There is no logo to remove."));
    }
    store::set_logo(&mut tx, None).await?;
    tx.commit().await?;
    Ok(Done::at(SETTINGS_PATH).saying("Logo removed."))
}

#[server(endpoint = "invoice_settings/numbering", protocol = FormPost, input_derive = ())]
pub async fn save_numbering(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, saved) = open(post).await?;
    let from_one = |typed: &str| {
        parse::number(typed).ok().filter(|number| *number > 0).ok_or("Type a whole number from 1.".into())
    };
    let (document, pattern, first) = form.read(|f| {
        let document = f.optional(DOCUMENT, Document::parse).unwrap_or_default();
        (document, f.required(PATTERN, parse::line), f.optional(FIRST_NUMBER, from_one))
    })?;
    store::save_numbering(&mut tx, saved.version, document, &pattern, first).await?;
    let next = store::numbering(&mut tx, document).await?.next_number;
    tx.commit().await?;
    Ok(Done::at(SETTINGS_PATH).saying(format!("Numbering saved. The next is {next}.")))
}

#[server(endpoint = "invoice_settings/reminders", protocol = FormPost, input_derive = ())]
pub async fn save_reminders(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, saved) = open(post).await?;
    let days = form.read(|f| f.optional(REMINDER_DAYS, reminder_days).unwrap_or_default())?;
    let mut doubts: Vec<String> = Vec::new();
    if let Some(first) = days.first().filter(|_| saved.reminder_days.is_empty()) {
        let count = store::count_overdue(&mut tx, *first).await?;
        let late = format::count(count, "invoice is", "invoices are");
        doubts.extend(
            (count > 0)
                .then(|| format!("{late} already that late, and would get a reminder within minutes.")),
        );
    }
    let mut warnings = form.ask_about(doubts)?;
    store::save_reminder_days(&mut tx, saved.version, &days).await?;
    tx.commit().await?;
    if !days.is_empty() && !form.visit.site.settings.mail.is_on() {
        warnings.push("No mail server is set, so none can be sent yet.".to_owned());
    }
    let message = if days.is_empty() { "Reminders are off." } else { "Reminders are on." };
    Ok(Done::at(SETTINGS_PATH).saying(message).warnings(warnings))
}

#[server(endpoint = "tax_rates/create", protocol = FormPost, input_derive = ())]
pub async fn create_tax_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    store::save_tax_rate(&mut tx, None, form.read(read_tax)?, form.flag(IS_DEFAULT.name)).await?;
    tx.commit().await?;
    Ok(Done::at(SETTINGS_PATH).saying("Tax rate added."))
}

#[server(endpoint = "tax_rates/update", protocol = FormPost, input_derive = ())]
pub async fn update_tax_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let saved = guard_tax_rate(&mut tx, form.id("id")?).await?;
    form.check_version(saved.version)?;
    store::save_tax_rate(&mut tx, Some(&saved), form.read(read_tax)?, form.flag(IS_DEFAULT.name)).await?;
    tx.commit().await?;
    Ok(Done::at(SETTINGS_PATH).saying("Tax rate saved. A draft takes it when it is next saved."))
}

#[server(endpoint = "tax_rates/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_tax_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let saved = guard_tax_rate(&mut tx, form.id("id")?).await?;
    store::delete_tax_rate(&mut tx, &saved).await?;
    tx.commit().await?;
    Ok(Done::at(SETTINGS_PATH).saying("Tax rate deleted."))
}
