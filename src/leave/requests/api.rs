use super::{
    model::{KIND, Request, STATUS},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, from_fields},
    list::{FROM, TO},
};

pub const LEAVE_REQUESTS: Resource = Resource {
    filters: &[STATUS, KIND, FROM, TO],
    tracked: Some(("leave_requests", Some(Permission::LeaveApprove))),
    ..Resource::of::<Request>("leave_requests", "leave request", "/leave", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for Request {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("user_id", |row| row.user_id)
            .add("person", |row| &row.person)
            .add("kind_id", |row| row.kind_id)
            .add("kind", |row| &row.kind)
            .add("first_day", |row| row.span.first_day)
            .add("last_day", |row| row.span.last_day)
            .add("starts_at_noon", |row| row.span.starts_at_noon)
            .add("ends_at_noon", |row| row.span.ends_at_noon)
            .decimal("days", |row| row.days.normalize())
            .add("note", |row| &row.note)
            .choice("status", |row| row.decision.status)
            .add("decided_by", |row| &row.decision.decider)
            .add("decision_note", |row| &row.decision.decision_note)
            .add("is_unreviewed", |row| row.decision.is_unreviewed)
    }
}
