use std::collections::BTreeMap;

use axum::Json;
use leptos::prelude::*;
use uuid::Uuid;

// Paths that an earlier release offered.
#[doc(hidden)]
pub use super::payments::actions::{RecordPayment, ReversePayment, record_payment, reverse_payment};
use super::{
    line::{LINES, LineReader, Tax, figures},
    model::{Bill, CURRENCY, DEPOSIT, Draft, Edit, Invoice, REASON, TAX_RATE, Void, invoice_url},
    paper::Paper,
    settings,
    store::{self, guard_billable_job, guard_invoice},
};
use crate::{
    access::{Acting, Allowed, Permission, See, Versioned},
    customers::guard::{CUSTOMER, customer_currency, open_customers},
    error::AppError,
    format,
    http::{Done, FormPost, Post, Submitted},
    input::parse,
    jobs::lines::Totals,
    money::{self, Currency},
};

/// Sent by the button that drafts an invoice and then opens its form.
pub(super) const THEN_EDIT: &str = "_edit";

#[server(endpoint = "invoices/create", protocol = FormPost, input_derive = ())]
pub async fn create_invoice(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let has_job = form.get("job_id").is_some_and(|id| !id.is_empty()) || form.get(CUSTOMER.name).is_none();
    let id =
        if has_job { draft_for_job(&mut tx, &form).await? } else { draft_one_off(&mut tx, &form).await? };
    let then_edit = form.flag(THEN_EDIT);
    if has_job || !then_edit {
        let invoice = guard_invoice(&mut tx, id).await?;
        save(&mut tx, &form, &invoice).await?;
    }
    tx.commit().await?;
    let page = if then_edit { format!("{}/edit", invoice_url(id)) } else { invoice_url(id) };
    Ok(Done::at(page).saying("Draft created."))
}

async fn draft_for_job(tx: &mut Acting, form: &Submitted) -> Result<Uuid, AppError> {
    let job = guard_billable_job::<Bill>(tx, form.id("job_id")?).await?;
    let share = |typed: &str| match money::parse_percent(typed)? {
        percent if percent.is_zero() => Err("A deposit must be above 0.".to_owned()),
        percent => Ok(percent),
    };
    let deposit = form.read(|f| f.or_saved(DEPOSIT, None, |f, field| Some(f.required(field, share))))?;
    // A script that names no tax has always got none, so the default rate is for pages only.
    store::create(tx, &job, deposit, form.flag(THEN_EDIT)).await
}

async fn draft_one_off(tx: &mut Acting, form: &Submitted) -> Result<Uuid, AppError> {
    let customer = open_customers(&tx.user).resolve(tx, form, None).await?;
    let (customer, code) = form.read(|f| (customer.required(f), f.optional(CURRENCY, money::parse_code)))?;
    let usual = customer_currency(tx, Some(customer)).await?;
    store::create_one_off(tx, customer, code.map_or(usual, |code| Currency::of(&code))).await
}

#[server(endpoint = "invoices/update", protocol = FormPost, input_derive = ())]
pub async fn update_invoice(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Edit>(Permission::InvoicesManage).await?;
    save(&mut tx, &form, &invoice).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying("Draft saved."))
}

async fn save(tx: &mut Acting, form: &Submitted, invoice: &Allowed<Edit>) -> Result<(), AppError> {
    let lines = store::lines(tx.conn(), invoice).await?;
    let rates = settings::named_taxes(tx).await?;
    let draft = form.read(|f| Draft::read(f, invoice, lines, &rates, tx.user.today()))?;
    store::save(tx, invoice, draft).await
}

#[server(endpoint = "invoices/issue", protocol = FormPost, input_derive = ())]
pub async fn issue_invoice(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Edit>(Permission::InvoicesManage).await?;
    store::issue(&mut tx, &invoice).await?;
    let issued = guard_invoice::<See<Invoice>>(&mut tx, invoice.id).await?;
    let missing = Paper::load(&mut tx, &issued).await?.missing_details();
    tx.commit().await?;
    // A page has said so in its dialog.
    let warning = (!missing.is_empty() && !form.visit.is_browser)
        .then(|| format!("It was issued without {}.", format::listed(&missing)));
    Ok(Done::at(invoice_url(invoice.id))
        .saying("Invoice issued. It has not been sent yet.")
        .warnings(warning))
}

#[server(endpoint = "invoices/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_invoice(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, invoice) = post.open::<Edit>(Permission::InvoicesManage).await?;
    store::delete(&mut tx, &invoice).await?;
    tx.commit().await?;
    Ok(Done::at("/invoices").saying("Draft deleted."))
}

#[server(endpoint = "invoices/void", protocol = FormPost, input_derive = ())]
pub async fn void_invoice(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Void>(Permission::InvoicesManage).await?;
    store::void(&mut tx, &invoice, form.read(|f| f.required(REASON, parse::text))?).await?;
    tx.commit().await?;
    let message = match invoice.credited_id {
        Some(_) => "Credit note voided. Its amount is owed again.",
        None => "Invoice voided. Its amount can be invoiced again.",
    };
    Ok(Done::at(invoice_url(invoice.id)).saying(message))
}

impl Versioned for Invoice {
    async fn see(tx: &mut Acting, id: Uuid) -> Result<Allowed<See<Self>>, AppError> {
        guard_invoice(tx, id).await
    }

    fn version(&self) -> i32 {
        self.version
    }
}

/// Adds up what is typed in the form of a draft or a credit note. Of what is saved, it reads only the taxes.
pub async fn totals(post: Post) -> Result<Json<BTreeMap<String, String>>, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let currency = form.get("_currency").map_or(tx.user.currency(), Currency::of);
    let mut rates = settings::named_taxes(&mut tx).await?;
    let mut flat = money::Decimal::ZERO;
    if let Ok(id) = form.id("id") {
        let invoice = guard_invoice::<See<Invoice>>(&mut tx, id).await?;
        let own: Vec<Tax> =
            store::lines(tx.conn(), &invoice).await?.into_iter().map(|line| line.tax).collect();
        // A credit note takes the invoice's rates, even if they have been changed since.
        rates = if invoice.is_in_force() { own } else { [rates, own].concat() };
        flat = invoice.tax_rate;
    }
    let mut totals = Totals::default();
    tx.user.formats.apply(|| {
        let ((rows, flat), _) = form.read_partly(|f| {
            let flat = f.or_saved(TAX_RATE, Some(flat), |f, field| f.optional(field, money::parse_percent));
            (LineReader { currency, saved: &[], rates: &rates }.read(f).unwrap_or_default(), flat)
        });
        for (row, line) in &rows {
            totals.add(&LINES.amount_key(*row), currency.amount(line.item.amount));
        }
        let lines: Vec<_> = rows.into_iter().map(|(_, line)| line).collect();
        for (key, _, text) in figures(&lines, flat.unwrap_or_default(), currency) {
            totals.add(key, text);
        }
    });
    Ok(totals.json())
}
