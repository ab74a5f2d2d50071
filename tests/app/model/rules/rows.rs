//! The facts that rules ask about: whose a row is, what it belongs to, and its state.

use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub table: String,
    /// The primary key.
    pub key: String,
    /// Those that are not null.
    pub fields: BTreeMap<String, String>,
}

impl Row {
    /// Empty for null.
    pub fn get(&self, field: &str) -> &str {
        self.fields.get(field).map_or("", String::as_str)
    }

    pub fn has(&self, field: &str) -> bool {
        self.fields.contains_key(field)
    }

    pub fn id(&self) -> &str {
        self.get("id")
    }

    pub fn is_archived(&self) -> bool {
        self.get("is_archived") == "true"
    }

    pub fn is_in(&self, statuses: &[&str]) -> bool {
        statuses.contains(&self.get("status"))
    }
}

#[derive(Default)]
pub struct Rows(pub BTreeMap<String, Vec<Row>>);

impl Rows {
    pub fn of(&self, table: &str) -> &[Row] {
        self.0.get(table).map_or(&[], Vec::as_slice)
    }

    pub fn find(&self, table: &str, id: &str) -> Option<&Row> {
        self.of(table).iter().find(|row| row.id() == id)
    }

    pub fn naming(&self, table: &str, field: &str, id: &str) -> Vec<&Row> {
        self.of(table).iter().filter(|row| row.get(field) == id).collect()
    }
}
