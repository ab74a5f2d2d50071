use super::{model::Report, store};
use crate::{
    api::{JsonRow, Members, Resource, from_fields},
    review::decisions::model::DECISION,
};

pub const REPORTS: Resource = Resource {
    filters: &[DECISION],
    ..Resource::of::<Report>("review_reports", "review report", "/reports", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for Report {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("script_id", |row| row.script_id)
            .add("script_version", |row| row.number)
            .add("title", |row| &row.title)
            .add("customer", |row| &row.customer)
            .optional_choice("decision", |row| row.decision)
            .add("is_outdated", |row| row.is_outdated)
            .add("generated_by", |row| row.generated_by)
            .add("generated_at", |row| row.generated_at)
    }
}
