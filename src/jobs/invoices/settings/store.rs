use serde_json::Value;
use uuid::Uuid;

use super::model::{Document, Numbering, RATE_NAME, TaxRate};
use crate::{
    access::{Acting, Permission},
    db::expect_rows,
    error::{AppError, OnConstraint, Result},
    input::Options,
    jobs::invoices::line::Tax,
};

#[derive(Default)]
pub struct Saved {
    pub version: i32,
    pub reminder_days: Vec<i32>,
}

pub async fn current(tx: &mut Acting) -> Result<Saved> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query_as!(
        Saved,
        r#"select version, coalesce(reminder_days, '{}') as "reminder_days!"
           from invoice_settings where org_id = current_org_id()"#
    );
    Ok(query.fetch_optional(tx.conn()).await?.unwrap_or_default())
}

pub async fn numbering(tx: &mut Acting, document: Document) -> Result<Numbering> {
    tx.user.require_permission(Permission::InvoicesManage)?;
    let query = sqlx::query_as!(
        Numbering,
        r#"select pattern as "pattern!", next_number as "next_number!" from numbering($1)"#,
        document.key()
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

/// The default comes first.
pub async fn tax_rates(tx: &mut Acting) -> Result<Vec<TaxRate>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = "select id, is_default, version,
                        rate as tax_rate, kind as tax_kind, name as tax_name, wording as tax_wording
                 from tax_rates where org_id = current_org_id()
                 order by not is_default, kind, rate desc, name";
    Ok(sqlx::query_as(query).fetch_all(tx.conn()).await?)
}

pub async fn named_taxes(tx: &mut Acting) -> Result<Vec<Tax>> {
    Ok(tax_rates(tx).await?.into_iter().map(|rate| rate.tax).collect())
}

pub async fn guard_tax_rate(tx: &mut Acting, id: Uuid) -> Result<TaxRate> {
    tx.user.require_permission(Permission::InvoicesManage)?;
    tax_rates(tx).await?.into_iter().find(|rate| rate.id == id).ok_or(AppError::NotFound)
}

/// How many unpaid invoices are at least this many days overdue.
pub async fn count_overdue(tx: &mut Acting, days: i32) -> Result<i64> {
    let query = sqlx::query_scalar!(
        r#"select count(*) as "count!" from invoices
           where (org_id, status) = (current_org_id(), 'sent') and due_on + $1::integer <= today_here()"#,
        days
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn save_seller(tx: &mut Acting, version: i32, details: Value) -> Result<()> {
    expect_rows(
        sqlx::query!("select save_seller_details($1, $2)", version, details).execute(tx.conn()).await?,
        1,
    )
}

pub async fn set_logo(tx: &mut Acting, jpeg: Option<&[u8]>) -> Result<()> {
    expect_rows(sqlx::query!("select set_invoice_logo($1)", jpeg).execute(tx.conn()).await?, 1)
}

pub async fn save_numbering(
    tx: &mut Acting,
    version: i32,
    document: Document,
    pattern: &str,
    first: Option<i32>,
) -> Result<()> {
    let save = sqlx::query!("select save_numbering($1, $2, $3, $4)", version, document.key(), pattern, first);
    expect_rows(save.execute(tx.conn()).await?, 1)
}

pub async fn save_reminder_days(tx: &mut Acting, version: i32, days: &[i32]) -> Result<()> {
    expect_rows(sqlx::query!("select save_reminder_days($1, $2)", version, days).execute(tx.conn()).await?, 1)
}

pub async fn save_tax_rate(
    tx: &mut Acting,
    saved: Option<&TaxRate>,
    tax: Tax,
    is_default: bool,
) -> Result<()> {
    let save = sqlx::query!(
        "select save_tax_rate($1, $2, $3, $4, $5, $6, $7)",
        saved.map(|saved| saved.id),
        saved.map(|saved| saved.version),
        tax.name,
        tax.kind as _,
        tax.rate,
        tax.wording,
        is_default
    );
    let saved = save.execute(tx.conn()).await;
    expect_rows(saved.on_constraint("tax_rates_name", RATE_NAME.name, "Another rate has this name.")?, 1)
}

pub async fn delete_tax_rate(tx: &mut Acting, rate: &TaxRate) -> Result<()> {
    expect_rows(sqlx::query!("select delete_tax_rate($1)", rate.id).execute(tx.conn()).await?, 1)
}
