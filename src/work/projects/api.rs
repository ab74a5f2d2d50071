use super::{
    actions::{create_project, delete_project, update_project},
    model::{BUDGET, DESCRIPTION, END, NAME, OWNER, Project, START, STATUS},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, Writes, from_fields},
    customers::guard::CUSTOMER,
    list::VIEW,
};

pub const PROJECTS: Resource = Resource {
    filters: &[VIEW, STATUS, CUSTOMER],
    views: &["all"],
    tracked: Some(("projects", Some(Permission::ProjectsView))),
    writes: Some(Writes {
        update: Some(|post| Box::pin(update_project(post))),
        delete: Some(|post| Box::pin(delete_project(post))),
        resent: &[NAME, DESCRIPTION, STATUS, START, END],
        ..Writes::new(
            &[NAME, DESCRIPTION, STATUS, START, END, OWNER, CUSTOMER, BUDGET],
            r#"{"name": "Harbour wall", "start_date": "2026-03-02", "budget_hours": 120}"#,
            |post| Box::pin(create_project(post)),
        )
    }),
    ..Resource::of::<Project>("projects", "project", "/projects", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for Project {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("name", |row| &row.details.name)
            .add("description", |row| &row.details.description)
            .choice("status", |row| row.details.status)
            .add("start_date", |row| row.details.start_date)
            .add("end_date", |row| row.details.end_date)
            .add("owner_id", |row| row.owner_id)
            .add("owner", |row| &row.owner)
            .add("customer_id", |row| row.customer_id)
            .add("customer", |row| &row.customer)
            .add("is_archived", |row| row.is_archived)
            .add("version", |row| row.version)
    }
}
