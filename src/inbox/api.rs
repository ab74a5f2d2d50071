use super::store::{self, Notice, SORTS, View};
use crate::{
    api::{JsonRow, Members, Resource, from_fields},
    input::Options,
    list::{Listing, VIEW},
};

pub const NOTICES: Resource = Resource {
    filters: &[VIEW],
    ..Resource::of::<Notice>("notices", "notice", "/inbox", |tx, fields| {
        from_fields(tx, fields, |_, f| {
            store::list(&Listing::read(f, SORTS), f.optional(VIEW, View::parse).unwrap_or(View::All))
        })
    })
};

impl JsonRow for Notice {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("at", |row| row.at)
            .add("is_waiting", |row| row.is_waiting)
            .add("actor", |row| &row.actor)
            .add("deed", |row| &row.deed)
            .add("title", |row| &row.title)
            .add("path", |row| &row.path)
    }
}
