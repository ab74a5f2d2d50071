use super::{
    model::{Proforma, STATUS},
    store,
};
use crate::{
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
        summary::members(members.add("id", |row| row.id), |row| &row.brief)
            .choice("status", |row| row.status)
            .amount("cost", |row| (row.brief.currency, row.cost))
            .add("changed_job_id", |row| row.changed_job_id)
            .add("version", |row| row.version)
    }
}
