use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{INVOICES, Kind, MAX_INVOICES, NewPayment, ONE_CUSTOMER_AND_CURRENCY, Refund, WriteOff},
    store::{self, guard_invoices_to_pay, guard_payment},
};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::{Options, parse},
    jobs::invoices::{
        books::statement_url,
        model::{Pay, REASON, invoice_url},
    },
};

#[server(endpoint = "invoices/pay", protocol = FormPost, input_derive = ())]
pub async fn record_payment(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Pay>(Permission::InvoicesManage).await?;
    let payment = form.read(|f| NewPayment::read(f, invoice.currency, invoice.balance, tx.user.today()))?;
    let warnings = form.ask_about(store::doubts(&mut tx, &payment, std::slice::from_ref(&invoice)).await?)?;
    let id = store::record(
        &mut tx,
        &invoice,
        form.get("version").map(|_| invoice.version),
        Kind::Payment,
        payment,
    )
    .await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).naming(id).saying("Payment recorded.").warnings(warnings))
}

/// One payment for several invoices.
#[server(endpoint = "payments/create", protocol = FormPost, input_derive = ())]
pub async fn record_receipt(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let ids: Vec<Uuid> =
        form.all(INVOICES.name).map(str::parse).collect::<Result<_, _>>().map_err(|_| AppError::NotFound)?;
    if ids.len() > MAX_INVOICES {
        return Err(AppError::invalid(
            INVOICES.name,
            format!("A payment can settle up to {MAX_INVOICES} invoices."),
        ));
    }
    let invoices = guard_invoices_to_pay(&mut tx, &ids).await?;
    let first =
        invoices.first().ok_or_else(|| AppError::invalid(INVOICES.name, "Tick at least one invoice."))?;
    if invoices.iter().any(|other| (other.customer_id, other.currency) != (first.customer_id, first.currency))
    {
        return Err(AppError::invalid(INVOICES.name, ONE_CUSTOMER_AND_CURRENCY));
    }
    form.check_version(super::pages::version_of(&store::unpaid_invoices(&mut tx, first.customer_id).await?))?;
    let owed = invoices.iter().map(|invoice| invoice.balance).sum();
    let payment = form.read(|f| NewPayment::read(f, first.currency, owed, tx.user.today()))?;
    let reached = invoices.get(..payment.shares(&invoices).len()).unwrap_or_default();
    let warnings = form.ask_about(store::doubts(&mut tx, &payment, reached).await?)?;
    let count = store::record_receipt(&mut tx, &invoices, payment).await?;
    tx.commit().await?;
    let message = format!("Payment recorded on {}.", format::count(count, "invoice", "invoices"));
    Ok(Done::at(statement_url(first.customer_id)).saying(message).warnings(warnings))
}

#[server(endpoint = "invoices/refund", protocol = FormPost, input_derive = ())]
pub async fn record_refund(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Refund>(Permission::InvoicesManage).await?;
    let refund = form.read(|f| NewPayment::read(f, invoice.currency, -invoice.balance, tx.user.today()))?;
    store::record(&mut tx, &invoice, Some(invoice.version), Kind::Refund, refund).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying("Refund recorded."))
}

#[server(endpoint = "invoices/write_off", protocol = FormPost, input_derive = ())]
pub async fn record_write_off(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<WriteOff>(Permission::InvoicesManage).await?;
    let lost = form.read(|f| NewPayment::read_write_off(f, &invoice, tx.user.today()))?;
    store::record(&mut tx, &invoice, Some(invoice.version), Kind::WriteOff, lost).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(invoice.id)).saying("Written off."))
}

#[server(endpoint = "payments/reverse", protocol = FormPost, input_derive = ())]
pub async fn reverse_payment(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let payment = guard_payment(&mut tx, form.id("id")?).await?;
    store::reverse(&mut tx, &payment, form.read(|f| f.required(REASON, parse::text))?).await?;
    tx.commit().await?;
    Ok(Done::at(invoice_url(payment.invoice_id)).saying(format!("{} reversed.", payment.kind.label())))
}
