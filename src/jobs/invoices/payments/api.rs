use super::{
    actions::record_payment,
    model::{AMOUNT, PAID_ON, Payment, REFERENCE},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, Writes, from_fields},
    input::{Field, Fields},
    list::{FROM, TO, VIEW},
};

const INVOICE: Field = Field::new("invoice_id", "Invoice");

/// A payment is never changed or deleted. `POST /api/payments/reverse` takes one back.
pub const PAYMENTS: Resource = Resource {
    filters: &[VIEW, FROM, TO],
    views: &["payment", "refund", "write_off"],
    tracked: Some(("payments", Some(Permission::InvoicesView))),
    writes: Some(Writes {
        translate,
        ..Writes::new(
            &[INVOICE, AMOUNT, PAID_ON, REFERENCE],
            r#"{"invoice_id": "00000000-0000-7000-8000-000000000000", "amount": "250.00", "reference": "Transfer 4417"}"#,
            |post| Box::pin(record_payment(post)),
        )
    }),
    ..Resource::of::<Payment>("payments", "payment", "/invoices", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

fn translate(fields: Fields) -> Fields {
    let invoice = fields.get(INVOICE.name).unwrap_or_default().to_owned();
    fields.with("id", invoice)
}

impl JsonRow for Payment {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .choice("kind", |row| row.kind)
            .add("invoice_id", |row| row.invoice_id)
            .add("invoice", |row| &row.number)
            .add("customer", |row| &row.customer)
            .add("currency", |row| row.currency.code())
            .amount("amount", |row| (row.currency, row.amount))
            .add("paid_on", |row| row.paid_on)
            .add("reference", |row| &row.reference)
            .add("receipt_id", |row| row.receipt_id)
            .add("is_reversed", |row| row.reversal_reason.is_some())
            .add("reversal_reason", |row| &row.reversal_reason)
    }
}
