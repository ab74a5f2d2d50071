use super::{
    model::{CATEGORY, KIND, SEVERITY, SavedTerm},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, from_fields},
    list::VIEW,
};

pub const GLOSSARY: Resource = Resource {
    filters: &[VIEW, KIND, SEVERITY, CATEGORY],
    tracked: Some(("glossary_terms", Some(Permission::GlossaryManage))),
    ..Resource::of::<SavedTerm>("glossary_terms", "glossary term", "/glossary", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for SavedTerm {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .choice("kind", |row| row.term.kind)
            .add("text", |row| &row.term.text)
            .add("category", |row| &row.term.category)
            .choice("severity", |row| row.term.severity)
            .add("note", |row| &row.term.note)
            .add("exceptions", |row| &row.term.exceptions)
            .add("is_active", |row| row.is_active)
            .add("version", |row| row.version)
    }
}
