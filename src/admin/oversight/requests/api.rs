use super::{
    model::{Request, STATUS},
    store,
};
use crate::api::{JsonRow, Members, Resource, from_fields};

pub const ACCESS_REQUESTS: Resource = Resource {
    filters: &[STATUS],
    ..Resource::of::<Request>("access_requests", "access request", "/", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for Request {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("user_id", |row| row.user_id)
            .add("person", |row| &row.person)
            .add("permission", |row| &row.permission)
            .add("scope", |row| row.scope.key())
            .add("hours", |row| row.hours)
            .add("reason", |row| &row.reason)
            .choice("status", |row| row.decision.status)
            .add("decided_by", |row| &row.decision.decider)
            .add("ends_at", |row| row.ends_at)
    }
}
