use axum::Json;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use super::{
    line::InvoiceLine,
    model::Invoice,
    store::{self, guard_invoice},
};
use crate::{
    access::{Permission, See},
    api::{JsonRow, Members, Operation, Resource},
    customers::guard::CUSTOMER,
    error::Result,
    http::Visit,
    list::{FROM, TO, VIEW},
};

pub const INVOICES: Resource = Resource {
    filters: &[VIEW, CUSTOMER, FROM, TO],
    tracked: Some(("invoices", Some(Permission::InvoicesView))),
    has_row_route: false,
    ..Resource::of::<Invoice>("invoices", "invoice", "/invoices", |tx, fields| {
        Box::pin(async move {
            let (query, _, error) = store::list(tx, fields).await?;
            error.map_or(Ok(query), Err)
        })
    })
};

impl JsonRow for Invoice {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("number", |row| &row.number)
            .choice("status", |row| row.status)
            .add("customer_id", |row| row.customer_id)
            .add("customer", |row| &row.customer)
            .add("job_id", |row| row.job_id)
            .add("credited_id", |row| row.credited_id)
            .add("issued_on", |row| row.issued_on)
            .add("due_on", |row| row.due_on)
            .add("currency", |row| row.currency.code())
            .amount("subtotal", |row| (row.currency, row.subtotal))
            .amount("tax", |row| (row.currency, row.tax))
            .amount("total", |row| (row.currency, row.total))
            .amount("paid", |row| (row.currency, row.paid))
            .amount("credited", |row| (row.currency, row.credited))
            .amount("written_off", |row| (row.currency, row.written_off))
            .amount("balance", |row| (row.currency, row.balance))
            .add("version", |row| row.version)
    }
}

/// Every number is a decimal string.
#[derive(Serialize, JsonSchema)]
struct Line {
    description: String,
    quantity: String,
    unit_price: String,
    discount: String,
    amount: String,
    tax_rate: String,
}

pub fn describe_one() -> Operation {
    INVOICES.describe_row().also_answering::<Vec<Line>>("lines")
}

/// Unlike an item of the list, it has its lines.
pub async fn one(visit: Visit) -> Result<Json<Value>> {
    let mut tx = visit.begin().await?;
    let invoice = guard_invoice::<See<Invoice>>(&mut tx, visit.id()?).await?;
    let line = |line: &InvoiceLine| Line {
        description: line.item.description.clone(),
        quantity: line.item.quantity.normalize().to_string(),
        unit_price: line.item.unit_price.to_string(),
        discount: invoice.currency.round(line.discount.unwrap_or_default()).to_string(),
        amount: invoice.currency.round(line.item.amount).to_string(),
        tax_rate: line.tax.rate.unwrap_or(invoice.tax_rate).normalize().to_string(),
    };
    let mut answer = Members::<Invoice>::json(&invoice, &tx.user);
    answer["lines"] =
        serde_json::json!(Vec::from_iter(store::lines(tx.conn(), &invoice).await?.iter().map(line)));
    Ok(Json(answer))
}
