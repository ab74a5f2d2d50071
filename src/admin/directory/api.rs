use schemars::JsonSchema;
use serde::Serialize;
use uuid::Uuid;

use super::store;
use crate::{
    api::{JsonRow, Members, Resource, from_fields},
    list::{Listing, Sort},
};

pub const PEOPLE: Resource = Resource::of::<Person>("people", "person", "/people", |tx, fields| {
    from_fields(tx, fields, |_, f| {
        store::list("*", &Listing::read(f, &[Sort::by("name", "Name", "name", "text")]))
    })
});

#[derive(Serialize, JsonSchema, sqlx::FromRow)]
struct Person {
    id: Uuid,
    name: String,
    email: String,
    reports_to: Option<Uuid>,
}

impl JsonRow for Person {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}
