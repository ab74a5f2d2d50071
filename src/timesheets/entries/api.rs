use uuid::Uuid;

use super::{
    actions::{create_entry, delete_entries, update_entry},
    filter::{self, Filter},
    model::{BILLABLE, CLIENT, DATE, DESCRIPTION, DURATION, END, PERSON, PROJECT, START, TAGS, TASK, Work},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, Writes},
    format,
    input::{
        Fields,
        duration::{SECONDS, seconds_as_duration},
    },
    list::{FROM, Listing, Sort, TO},
    timesheets::project_hours::links,
};

const SORTS: &[Sort] = &[
    Sort::by("newest", "Newest", "date", "date").descending(),
    Sort::by("oldest", "Oldest", "date", "date"),
];

pub const ENTRIES: Resource = Resource {
    filters: &[
        FROM,
        TO,
        filter::PERSON,
        filter::TEAM,
        links::PROJECT,
        filter::CLIENT,
        filter::PROJECT,
        filter::BATCH,
        filter::TRANSFER,
        filter::STATUS,
    ],
    tracked: Some(("entries", Some(Permission::EntriesView))),
    writes: Some(Writes {
        update: Some(|post| Box::pin(update_entry(post))),
        delete: Some(|post| Box::pin(delete_entries(post))),
        resent: &[DATE, START, END, DURATION, CLIENT, PROJECT, TASK, DESCRIPTION, TAGS, BILLABLE],
        translate,
        ..Writes::new(
            &[
                PERSON,
                DATE,
                START,
                END,
                DURATION,
                SECONDS,
                links::PROJECT,
                CLIENT,
                PROJECT,
                TASK,
                DESCRIPTION,
                TAGS,
                BILLABLE,
            ],
            r#"{"member_id": "Mei Tanaka · Studio", "date": "2026-03-02", "duration": "1:30", "description": "Site visit"}"#,
            |post| Box::pin(create_entry(post)),
        )
    }),
    ..Resource::of::<ListedEntry>("entries", "entry", "/entries", |tx, fields| {
        Box::pin(async move {
            let fields = store::pickers::with_ids(tx, fields.clone()).await?;
            fields.read(|f| store::list_query(&tx.user, &Filter::read(f), &Listing::read(f, SORTS)))
        })
    })
};

/// A new start and end with no duration mean the time between them, not the duration that was saved.
fn translate(fields: Fields) -> Fields {
    let fields = seconds_as_duration(fields);
    let has = |name: &str| fields.get(name).is_some_and(|sent| !sent.is_empty());
    if has(START.name) && has(END.name) && !has(DURATION.name) {
        fields.with(DURATION.name, "")
    } else {
        fields
    }
}

#[derive(sqlx::FromRow)]
struct ListedEntry {
    id: Uuid,
    member_id: Uuid,
    person: String,
    team_id: Uuid,
    team: String,
    project_id: Option<Uuid>,
    #[sqlx(flatten)]
    work: Work,
    is_transferred: bool,
    version: i32,
}

impl JsonRow for ListedEntry {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("member_id", |row| row.member_id)
            .add("person", |row| &row.person)
            .add("team_id", |row| row.team_id)
            .add("team", |row| &row.team)
            .add("project_id", |row| row.project_id)
            .add("date", |row| row.work.date)
            .add("start", |row| row.work.start_time)
            .add("end", |row| row.work.end_time)
            .add("seconds", |row| row.work.seconds)
            .add("duration", |row| format::exact_duration(row.work.seconds))
            .add("client", |row| &row.work.client)
            .add("project", |row| &row.work.project)
            .add("task", |row| &row.work.task)
            .add("description", |row| &row.work.description)
            .add("tags", |row| &row.work.tags)
            .add("billable", |row| row.work.billable)
            .add("is_transferred", |row| row.is_transferred)
            .add("version", |row| row.version)
    }
}
