use super::{
    actions::{delete_time, log_time, update_time},
    model::{BILLABLE, DATE, DESCRIPTION, DURATION, Log, PROJECT},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, Writes, from_fields},
    input::duration::{SECONDS, seconds_as_duration},
    list::{FROM, TO},
};

pub const TIME_LOGS: Resource = Resource {
    permission: Some(Permission::TimeRecord),
    filters: &[FROM, TO],
    tracked: Some(("time_logs", None)),
    writes: Some(Writes {
        update: Some(|post| Box::pin(update_time(post))),
        delete: Some(|post| Box::pin(delete_time(post))),
        translate: seconds_as_duration,
        ..Writes::new(
            &[DATE, DURATION, SECONDS, PROJECT, DESCRIPTION, BILLABLE],
            r#"{"date": "2026-03-02", "duration": "1:30", "description": "Site visit"}"#,
            |post| Box::pin(log_time(post)),
        )
    }),
    ..Resource::of::<Log>("time_logs", "time log", "/timesheet", |tx, fields| {
        from_fields(tx, fields, |_, f| store::list(f))
    })
};

impl JsonRow for Log {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("date", |row| row.date)
            .add("start", |row| row.start_time)
            .add("seconds", |row| row.seconds)
            .add("project_id", |row| row.line.project_id)
            .add("project", |row| &row.project)
            .add("task_id", |row| row.line.task_id)
            .add("task", |row| &row.task_title)
            .add("description", |row| &row.description)
            .add("billable", |row| row.billable)
            .add("version", |row| row.version)
    }
}
