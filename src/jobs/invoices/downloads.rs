use axum::{
    http::header,
    response::{IntoResponse, Response},
};

use super::{
    model::Invoice,
    paper::Paper,
    parties::Party,
    store::{self, guard_invoice},
};
use crate::{
    access::EffectiveUser,
    error::{AppError, Result},
    export::{Cell, Download, Exportable},
    http::Visit,
    input::Options,
    jobs::orders::model::job_name,
};

const HEADINGS: &[&str] = &[
    "Number",
    "Status",
    "Customer",
    "Job order",
    "Issued",
    "Due",
    "Days overdue",
    "Currency",
    "Tax rate %",
    "Subtotal",
    "Tax",
    "Total",
    "Paid",
    "Balance",
    "Credited",
    "Written off",
    "State",
];

impl Exportable for Invoice {
    const SUBJECT: &'static str = "invoices";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let state = self.state();
        let status = if self.is_credit_note() && self.is_in_force() { "Issued" } else { self.status.label() };
        let mut cells = vec![
            self.number.into(),
            status.to_owned().into(),
            self.customer.into(),
            self.job_number.map(job_name).into(),
            self.issued_on.into(),
            self.due_on.into(),
            Cell::Count(self.days_overdue.into()),
            self.currency.code().to_owned().into(),
            self.only_tax_rate.map(|rate| rate.normalize()).into(),
        ];
        let amounts =
            [self.subtotal, self.tax, self.total, self.paid, self.balance, self.credited, self.written_off];
        cells.extend(amounts.map(|amount| Cell::from(self.currency.round(amount))));
        cells.push(state.to_owned().into());
        cells
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let (query, _, error) = store::list(&mut tx, &visit.query).await?;
    error.map_or(Ok(()), Err)?;
    query.export::<Invoice>(download.named("invoices"), tx, HEADINGS).await?.respond().await
}

pub async fn pdf(visit: Visit) -> Result<Response> {
    let mut tx = visit.begin().await?;
    let invoice = guard_invoice(&mut tx, visit.id()?).await?;
    let paper = Paper::load(&mut tx, &invoice).await?;
    let printed = paper.for_pdf(tx.conn()).await?;
    drop(tx);
    printed.download(&visit, Invoice::SUBJECT, &paper.file_name()).await
}

pub async fn logo(visit: Visit) -> Result<Response> {
    let owner = Party { logo_id: Some(visit.id()?), ..Party::default() };
    let jpeg = owner.logo(visit.begin().await?.conn()).await?.ok_or(AppError::NotFound)?;
    Ok(([(header::CONTENT_TYPE, "image/jpeg")], jpeg).into_response())
}
