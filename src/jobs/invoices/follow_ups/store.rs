use super::model::FollowUp;
use crate::{
    access::{Acting, Action, Allowed, Permission, See},
    db::expect_rows,
    error::Result,
    jobs::invoices::model::Invoice,
};

/// The latest first.
pub async fn of_invoice(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Vec<FollowUp>> {
    let query = sqlx::query_as!(
        FollowUp,
        r#"select kind, message, recipient, state, failure, coalesce(sent_at, created_at) as "at!",
                  display_name(created_by) as author
           from invoice_follow_ups
           where (org_id, invoice_id) = (current_org_id(), $1)
           order by id desc"#,
        invoice.id
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// The customer's address for invoices, or else where it went last. It is for someone who may see customers.
pub async fn usual_recipient(tx: &mut Acting, invoice: &Invoice) -> Result<Option<String>> {
    if !tx.user.has_permission(Permission::CustomersView) {
        return Ok(None);
    }
    Ok(sqlx::query_scalar!("select invoice_recipient($1)", invoice.id).fetch_one(tx.conn()).await?)
}

pub async fn add<A: Action<Row = Invoice>>(
    tx: &mut Acting,
    invoice: &Allowed<A>,
    kind: &str,
    recipient: Option<&str>,
    message: Option<&str>,
) -> Result<()> {
    let add = sqlx::query!("select follow_up_invoice($1, $2, $3, $4)", invoice.id, kind, recipient, message);
    expect_rows(add.execute(tx.conn()).await?, 1)
}
