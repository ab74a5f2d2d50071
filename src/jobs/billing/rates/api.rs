use super::{
    model::Rate,
    store::{self, SORTS},
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, from_fields},
    list::Listing,
};

pub const BILLING_RATES: Resource = Resource {
    permission: Some(Permission::RevenueView),
    ..Resource::of::<Rate>("billing_rates", "billing rate", "/", |tx, fields| {
        from_fields(tx, fields, |_, f| store::billing_rates(&Listing::read(f, SORTS)))
    })
};

pub const COST_RATES: Resource = Resource {
    permission: Some(Permission::LabourManage),
    ..Resource::of::<Rate>("cost_rates", "cost rate", "/billing", |tx, fields| {
        from_fields(tx, fields, |_, f| store::cost_rates(&Listing::read(f, SORTS)))
    })
};

impl JsonRow for Rate {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("customer_id", |row| row.subject.customer_id)
            .add("project_id", |row| row.subject.project_id)
            .add("user_id", |row| row.subject.user_id)
            .add("name", |row| &row.name)
            .add("from", |row| row.start_date)
            .add("currency", |row| row.currency.code())
            .decimal("amount", |row| row.amount)
    }
}
