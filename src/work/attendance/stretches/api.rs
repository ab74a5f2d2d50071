use super::{
    model::Stretch,
    store::{self, SORTS},
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource},
    list::{FROM, TO},
    work::attendance::reach::{ListFilter, PERSON, STATUS},
};

pub const STRETCHES: Resource = Resource {
    filters: &[PERSON, STATUS, FROM, TO],
    tracked: Some(("attendance", Some(Permission::AttendanceView))),
    ..Resource::of::<Stretch>("attendance", "stretch", "/attendance", |tx, fields| {
        Box::pin(async move {
            let (filter, error) = ListFilter::read(tx, fields, SORTS).await?;
            error.map_or_else(|| Ok(store::query(&tx.user, &filter)), Err)
        })
    })
};

impl JsonRow for Stretch {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("user_id", |row| row.user_id)
            .add("person", |row| &row.person)
            .add("started_at", |row| row.times.started_at)
            .add("ended_at", |row| row.times.ended_at)
            .choice("status", |row| row.state)
            .add("is_corrected", |row| row.is_corrected)
            .add("version", |row| row.version)
    }
}
