use super::{
    model::{Hour, INVOICE},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource},
    customers::guard::CUSTOMER,
    input::Field,
    list::{FROM, TO, VIEW},
};

/// A row's id is that of its entry.
pub const BILLING_HOURS: Resource = Resource {
    permission: Some(Permission::InvoicesView),
    filters: &[VIEW, FROM, TO, CUSTOMER, Field::new("project_id", "Project"), INVOICE],
    views: &["unbilled", "not_hourly", "billed", "written_off", "elsewhere"],
    ..Resource::of::<Hour>("billing_hours", "billing hour", "/billing", |_, fields| {
        Box::pin(async move {
            let (filter, listing) = fields.read(store::read)?;
            store::list(filter, &listing)
        })
    })
};

impl JsonRow for Hour {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("date", |row| row.date)
            .add("seconds", |row| row.seconds)
            .add("person", |row| &row.person)
            .add("customer", |row| &row.customer)
            .add("project", |row| &row.project)
            .add("task", |row| &row.task)
            .add("description", |row| &row.description)
            .add("standing", |row| &row.standing)
            .add("invoice_id", |row| row.invoice_id)
            .add("currency", |row| row.currency.code())
            .optional_decimal("rate", |row, _| row.rate)
            .add("rate_source", |row| &row.rate_source)
            .optional_decimal("value", |row, _| row.value.map(|value| row.currency.round(value)))
            .add("note", |row| &row.note)
    }
}
