use leptos::prelude::*;

use super::{
    model::{Credit, read_lines},
    store,
};
use crate::{
    access::{Permission, See},
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
    jobs::invoices::{
        self,
        model::{Invoice, REASON, invoice_url},
        store::guard_invoice,
    },
    money::Decimal,
};

#[server(endpoint = "invoices/credit", protocol = FormPost, input_derive = ())]
pub async fn credit_invoice(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, invoice) = post.open::<Credit>(Permission::InvoicesManage).await?;
    let invoiced = invoices::store::lines(tx.conn(), &invoice).await?;
    let (reason, lines) =
        form.read(|f| (f.required(REASON, parse::text), read_lines(f, &invoice, invoiced)))?;
    let id = store::credit(&mut tx, &invoice, reason, lines).await?;
    let balance = guard_invoice::<See<Invoice>>(&mut tx, invoice.id).await?.balance;
    tx.commit().await?;
    let refund = (balance < Decimal::ZERO).then(|| {
        format!(
            "{} is now owed to the customer. Record the refund on the invoice.",
            invoice.currency.money(-balance)
        )
    });
    Ok(Done::at(invoice_url(id)).saying("Credit note issued.").warnings(refund))
}
