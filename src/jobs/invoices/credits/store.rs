use uuid::Uuid;

use super::model::Credit;
use crate::{
    access::{Acting, Allowed},
    error::Result,
    jobs::invoices::line::{self, InvoiceLine},
};

pub async fn uncredited_lines(tx: &mut Acting, invoice: &Allowed<Credit>) -> Result<Vec<InvoiceLine>> {
    Ok(sqlx::query_as("select * from uncredited_lines($1)").bind(invoice.id).fetch_all(tx.conn()).await?)
}

/// With no `lines`, it credits all that is left. Returns the credit note.
pub async fn credit(
    tx: &mut Acting,
    invoice: &Allowed<Credit>,
    reason: String,
    lines: Option<Vec<InvoiceLine>>,
) -> Result<Uuid> {
    let credit = sqlx::query_scalar!(
        r#"select credit_invoice($1, $2, $3, $4) as "id!""#,
        invoice.id,
        invoice.version,
        reason,
        lines.as_deref().map(line::to_json)
    );
    Ok(credit.fetch_one(tx.conn()).await?)
}
