//! Invoices as JSON. Every amount is a decimal string.

use axum::Json;
use serde_json::{Value, json};

use super::{
    line::InvoiceLine,
    model::Invoice,
    store::{self, guard_invoice},
};
use crate::{
    access::{Permission, See},
    db::Paged,
    error::Result,
    http::Visit,
    input::Options,
    money::Decimal,
};

pub async fn list(visit: Visit) -> Result<Json<Paged<Value>>> {
    visit.user()?.require_permission(Permission::InvoicesView)?;
    let mut tx = visit.begin().await?;
    let (query, _, error) = store::list(&mut tx, &visit.query).await?;
    error.map_or(Ok(()), Err)?;
    let Paged { items, next } = query.page::<Invoice>(&mut tx).await?;
    Ok(Json(Paged { items: items.iter().map(to_json).collect(), next }))
}

/// Unlike an item of the list, it has its lines.
pub async fn one(visit: Visit) -> Result<Json<Value>> {
    let mut tx = visit.begin().await?;
    let invoice = guard_invoice::<See<Invoice>>(&mut tx, visit.id()?).await?;
    let line = |line: &InvoiceLine| {
        json!({
            "description": line.item.description,
            "quantity": line.item.quantity.normalize().to_string(),
            "unit_price": line.item.unit_price.to_string(),
            "discount": invoice.currency.round(line.discount.unwrap_or_default()).to_string(),
            "amount": invoice.currency.round(line.item.amount).to_string(),
            "tax_rate": line.tax.rate.unwrap_or(invoice.tax_rate).normalize().to_string(),
        })
    };
    let mut answer = to_json(&invoice);
    answer["lines"] = store::lines(tx.conn(), &invoice).await?.iter().map(line).collect();
    Ok(Json(answer))
}

fn to_json(invoice: &Invoice) -> Value {
    let amount = |amount: Decimal| invoice.currency.round(amount).to_string();
    json!({
        "id": invoice.id,
        "number": invoice.number,
        "status": invoice.status.key(),
        "customer_id": invoice.customer_id,
        "customer": invoice.customer,
        "job_id": invoice.job_id,
        "credited_id": invoice.credited_id,
        "issued_on": invoice.issued_on,
        "due_on": invoice.due_on,
        "currency": invoice.currency.code(),
        "subtotal": amount(invoice.subtotal),
        "tax": amount(invoice.tax),
        "total": amount(invoice.total),
        "paid": amount(invoice.paid),
        "credited": amount(invoice.credited),
        "written_off": amount(invoice.written_off),
        "balance": amount(invoice.balance),
        "version": invoice.version,
    })
}
