use super::{
    model::Correction,
    store::{self, SORTS},
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource},
    list::{FROM, TO},
    work::attendance::reach::{ListFilter, PERSON, STATUS},
};

pub const CORRECTIONS: Resource = Resource {
    filters: &[PERSON, STATUS, FROM, TO],
    tracked: Some(("attendance_corrections", Some(Permission::AttendanceView))),
    ..Resource::of::<Correction>("attendance_corrections", "correction", "/attendance", |tx, fields| {
        Box::pin(async move {
            let (filter, error) = ListFilter::read(tx, fields, SORTS).await?;
            error.map_or_else(|| Ok(store::query(&tx.user, &filter)), Err)
        })
    })
};

impl JsonRow for Correction {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("user_id", |row| row.user_id)
            .add("person", |row| &row.person)
            .add("stretch_id", |row| row.stretch_id)
            .add("started_at", |row| row.times.started_at)
            .add("ended_at", |row| row.times.ended_at)
            .add("reason", |row| &row.reason)
            .choice("status", |row| row.status)
            .add("decided_by", |row| &row.decider)
            .add("decision_note", |row| &row.decision_note)
    }
}
