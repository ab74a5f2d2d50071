use axum::response::Response;

use super::{
    model::{Proforma, proforma_name},
    store::{self, guard_proforma},
};
use crate::{
    access::{EffectiveUser, Permission, See},
    error::Result,
    export::{Cell, Exportable},
    format,
    http::Visit,
    input::Options,
    jobs::{
        invoices::{parties::Party, printed::Printed},
        lines::total,
        orders::model::job_name,
        summary,
    },
};

const HEADINGS: &[&str] = &[
    "Number",
    "Status",
    "Customer",
    "Project",
    "Description",
    "Starts",
    "Ends",
    "Currency",
    "Estimated cost",
];

impl Exportable for Proforma {
    const SUBJECT: &'static str = "proformas";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let mut cells = vec![proforma_name(self.brief.number).into(), self.status.label().to_owned().into()];
        cells.extend(self.brief.cells());
        cells.push(self.brief.currency.round(self.cost).into());
        cells.extend(self.brief.earnings_cells(user, self.cost));
        cells
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    summary::export::<Proforma>(&visit, store::list, HEADINGS).await
}

/// The quote, as it goes to the customer. It is made from the revenue lines alone.
pub async fn pdf(visit: Visit) -> Result<Response> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::RevenueView)?;
    let proforma = guard_proforma::<See<Proforma>>(&mut tx, visit.id()?).await?;
    let lines = store::lines(&mut tx, &proforma).await?.0.unwrap_or_default();
    let changed_job =
        store::history(&mut tx, &proforma).await?.job_number.filter(|_| proforma.changed_job_id.is_some());
    let (today, sees_customers) = (tx.user.today(), tx.user.has_permission(Permission::CustomersView));
    let seller = Party::seller(tx.conn()).await?;
    let buyer = Party::customer(tx.conn(), proforma.brief.customer_id, sees_customers).await?;
    let logo = seller.logo(tx.conn()).await?;
    drop(tx);
    let brief = &proforma.brief;
    let kind = if proforma.changed_job_id.is_some() { "Change order" } else { "Proforma" };
    let facts = [
        ("Date", Some(format::date(today))),
        ("Adds to", changed_job.map(job_name)),
        ("Work", Some(brief.description.clone())),
        ("Dates of work", format::period(brief.start_date, brief.end_date)),
    ];
    let printed = Printed {
        title: format!("{kind} {}", proforma_name(brief.number)),
        facts: facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect(),
        sums: vec![("Total before tax".to_owned(), brief.currency.money(total(&lines)))],
        lines,
        note: Some("This is a quote, not an invoice. Please do not pay it.".to_owned()),
        logo,
        ..Printed::between(&seller, &buyer, brief.currency, today)
    };
    printed.download(&visit, Proforma::SUBJECT, &format!("proforma-{}", proforma_name(brief.number))).await
}
