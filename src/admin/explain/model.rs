use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{Permission, Scope, areas::RowKind},
    input::{Field, parse::Parsed},
};

pub const PERSON: Field = Field::new("person", "Person").up_to(254);
pub const PERMISSION: Field = Field::new("permission", "Permission");
pub const ROW: Field = Field::new("row", "Or one row").up_to(2000);

/// What is asked about.
pub enum Question {
    Holds(Permission),
    Sees { kind: &'static RowKind, id: Uuid, title: String },
}

/// What gives one permission to one person, or takes it away: their roles and their override.
pub struct GrantSources {
    pub permission: String,
    /// Such as "manager (team)".
    pub by_roles: Vec<String>,
    pub has_override: bool,
    pub override_scope: Option<Scope>,
    pub override_ends_at: Option<DateTime<Utc>>,
    pub override_reason: Option<String>,
}

/// The person who is asked about.
pub struct Subject {
    pub name: String,
    pub email: String,
    pub is_active: bool,
    pub is_super_admin: bool,
}

pub struct Holder {
    pub id: Uuid,
    pub name: String,
    pub email: String,
    pub roles: String,
    /// Their scope, or "yes" for a row.
    pub answer: String,
}

/// The first id in an address, or an id by itself.
pub fn row_id(typed: &str) -> Parsed<Uuid> {
    let mut words = typed.split(|c: char| !c.is_ascii_hexdigit() && c != '-');
    words
        .find_map(|word| word.parse().ok())
        .ok_or_else(|| "Paste the address of the row's page, or its id.".to_owned())
}
