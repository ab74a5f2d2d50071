use super::{
    model::{Job, STATUS},
    store,
};
use crate::{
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
        summary::members(members.add("id", |row| row.id), |row| &row.brief)
            .choice("status", |row| row.status)
            .add("completed_on", |row| row.completed_on)
            .amount("estimated_cost", |row| (row.brief.currency, row.estimate))
            .amount("actual_cost", |row| (row.brief.currency, row.actual))
            .add("version", |row| row.version)
    }
}
