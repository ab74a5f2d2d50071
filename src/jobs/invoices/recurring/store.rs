use super::model::{Frequency, Repeat, Schedule};
use crate::{
    access::{Acting, Allowed, See},
    db::expect_rows,
    error::Result,
    input::Options,
    jobs::invoices::model::Invoice,
};

pub async fn of_invoice(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Option<Schedule>> {
    let query = sqlx::query!(
        "select period, next_on, ends_on from recurring_invoices where (org_id, invoice_id) = (current_org_id(), $1)",
        invoice.id
    );
    let query = query.map(|row| Schedule {
        frequency: Frequency::parse(&row.period).unwrap_or_default(),
        next_on: row.next_on,
        ends_on: row.ends_on,
    });
    Ok(query.fetch_optional(tx.conn()).await?)
}

pub async fn repeat(tx: &mut Acting, invoice: &Allowed<Repeat>, schedule: &Schedule) -> Result<()> {
    let repeat = sqlx::query!(
        "select repeat_invoice($1, $2, $3, $4)",
        invoice.id,
        schedule.frequency.key(),
        schedule.next_on,
        schedule.ends_on
    );
    expect_rows(repeat.execute(tx.conn()).await?, 1)
}

pub async fn stop(tx: &mut Acting, invoice: &Allowed<Repeat>) -> Result<()> {
    expect_rows(sqlx::query!("select stop_repeating_invoice($1)", invoice.id).execute(tx.conn()).await?, 1)
}
