use super::{
    filter::{Criteria, FROM, TO},
    model::{ASSIGNEE, Call, OUTCOME, STATUS},
    store::{self, FOR_VIEWING},
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource},
    list::VIEW,
};

pub const CALLS: Resource = Resource {
    filters: &[VIEW, ASSIGNEE, STATUS, OUTCOME, FROM, TO],
    views: &["all"],
    tracked: Some(("calls", Some(Permission::CallsView))),
    ..Resource::of::<Call>("calls", "call", "/calls", |tx, fields| {
        Box::pin(async move {
            let assignee = FOR_VIEWING.resolve(tx, fields, None).await?;
            store::list(&tx.user, &fields.read(|f| Criteria::read(f, assignee))?)
        })
    })
};

impl JsonRow for Call {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("contact", |row| &row.details.contact)
            .add("phone", |row| &row.details.phone)
            .add("scheduled_at", |row| row.details.scheduled_at)
            .add("purpose", |row| &row.details.purpose)
            .choice("status", |row| row.details.status)
            .optional_choice("outcome", |row| row.details.outcome)
            .add("notes", |row| &row.details.notes)
            .add("assignee_id", |row| row.assignee_id)
            .add("assignee", |row| &row.assignee)
            .add("follows_id", |row| row.follows_id)
            .add("version", |row| row.version)
    }
}
