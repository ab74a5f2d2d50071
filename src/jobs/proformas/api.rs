use super::{
    model::{Proforma, STATUS},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource},
    customers::guard::CUSTOMER,
    jobs::summary,
};

pub const PROFORMAS: Resource = Resource {
    filters: &[STATUS, CUSTOMER],
    ..Resource::of::<Proforma>("proformas", "proforma", "/proforma-jo", |tx, fields| {
        Box::pin(async move {
            let (query, _, error) = summary::list(tx, fields, store::list).await?;
            error.map_or(Ok(query), Err)
        })
    })
};

impl JsonRow for Proforma {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("number", |row| row.brief.number)
            .add("customer_id", |row| row.brief.customer_id)
            .add("customer", |row| &row.brief.customer)
            .add("project_id", |row| row.brief.project_id)
            .add("project", |row| &row.brief.project)
            .add("description", |row| &row.brief.description)
            .add("start_date", |row| row.brief.start_date)
            .add("end_date", |row| row.brief.end_date)
            .add("currency", |row| row.brief.currency.code())
            .choice("status", |row| row.status)
            .optional_decimal("revenue", |row, user| {
                row.brief
                    .revenue
                    .filter(|_| user.has_permission(Permission::RevenueView))
                    .map(|revenue| row.brief.currency.round(revenue))
            })
            .amount("cost", |row| (row.brief.currency, row.cost))
            .add("changed_job_id", |row| row.changed_job_id)
            .add("version", |row| row.version)
    }
}
