use super::{
    model::{Job, STATUS},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource},
    customers::guard::CUSTOMER,
    jobs::summary,
    list::VIEW,
};

pub const JOB_ORDERS: Resource = Resource {
    filters: &[VIEW, STATUS, CUSTOMER],
    ..Resource::of::<Job>("job_orders", "job order", "/job-orders", |tx, fields| {
        Box::pin(async move {
            let (query, _, error) = summary::list(tx, fields, store::list).await?;
            error.map_or(Ok(query), Err)
        })
    })
};

impl JsonRow for Job {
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
            .add("completed_on", |row| row.completed_on)
            .amount("estimated_cost", |row| (row.brief.currency, row.estimate))
            .amount("actual_cost", |row| (row.brief.currency, row.actual))
            .add("version", |row| row.version)
    }
}
