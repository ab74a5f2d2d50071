use super::{
    model::{Criteria, Document},
    store,
};
use crate::{
    api::{JsonRow, Members, Resource, from_fields},
    input::{Field, parse},
};

const PROJECT: Field = Field::new("project_id", "Project");

pub const DOCUMENTS: Resource = Resource {
    filters: &[PROJECT],
    ..Resource::of::<Document>("documents", "document", "/projects", |tx, fields| {
        from_fields(tx, fields, |_, f| {
            store::everywhere(&Criteria::read(f)).and_some("project_id = ?", f.optional(PROJECT, parse::id))
        })
    })
};

impl JsonRow for Document {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("project_id", |row| row.project_id)
            .add("name", |row| &row.name)
            .add("latest_version", |row| row.number)
            .add("bytes", |row| row.size)
            .add("uploaded_by", |row| row.uploaded_by)
            .add("uploader", |row| &row.uploader)
            .add("uploaded_at", |row| row.uploaded_at)
    }
}
