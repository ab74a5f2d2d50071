use super::{model::Timesheet, store};
use crate::{
    api::{JsonRow, Members, Resource, from_fields},
    list::{FROM, TO},
};

pub const TIMESHEETS: Resource = Resource {
    filters: &[store::STATUS, FROM, TO],
    ..Resource::of::<Timesheet>("timesheets", "timesheet", "/timesheet", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for Timesheet {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("user_id", |row| row.user_id)
            .add("person", |row| &row.person)
            .add("first_day", |row| row.first_day)
            .add("last_day", |row| row.last_day)
            .add("seconds", |row| row.seconds)
            .add("seconds_due", |row| row.seconds_due)
            .choice("status", |row| row.decision.status)
            .add("decided_by", |row| &row.decision.decider)
            .add("decision_note", |row| &row.decision.decision_note)
            .add("is_unreviewed", |row| row.decision.is_unreviewed)
            .add("is_transferred", |row| row.is_transferred)
    }
}
