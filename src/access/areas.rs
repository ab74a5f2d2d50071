//! What an area tells the pages that manage, explain and audit access. They know no area by name, and
//! each feature registers its own.

use super::Permission;
use crate::installed::Installed;

pub trait AreaSource {
    fn areas() -> &'static [Area];
}

pub fn all() -> &'static [Area] {
    Installed::areas()
}

#[derive(Clone, Copy)]
pub struct Area {
    /// Features that follow each other may share one.
    pub name: &'static str,
    /// Its audited tables, each with what one row is called.
    pub tables: &'static [(&'static str, &'static str)],
    pub row_kinds: &'static [RowKind],
    pub belongings: &'static [Belonging],
}

/// Rows whose visibility can be counted and explained. The answers come from the table's own policies.
pub struct RowKind {
    /// Has `org_id` and `id`.
    pub table: &'static str,
    /// In the plural.
    pub label: &'static str,
    /// What it takes to see one.
    pub permission: Permission,
    /// An SQL expression that names a row.
    pub title: &'static str,
    /// A function from a row's id to its distance, also for a row out of reach.
    pub distance: &'static str,
    /// What makes a row `own`, and what makes it `team`. Each completes "It is within that scope because …".
    pub reasons: [&'static str; 2],
    /// An SQL expression on `id`: a sentence if something besides the permission shows me the row, or
    /// else null.
    pub also: Option<&'static str>,
}

/// What a person owns, to be shown and handed over before they are deactivated. Both statements run as
/// whoever does that, so they hand over nothing that this person could not hand over directly.
pub struct Belonging {
    pub one: &'static str,
    pub many: &'static str,
    /// What it takes, at `all`, to hand these over.
    pub permission: Permission,
    /// What a successor needs to open them.
    pub opens_with: Option<Permission>,
    /// Counts those of the person `$1`.
    pub count: &'static str,
    /// Gives those of `$1` to `$2`.
    pub hand_over: &'static str,
}

impl RowKind {
    /// For rows that have no owner: whoever holds the permission sees them all.
    pub const fn unowned(
        table: &'static str,
        label: &'static str,
        permission: Permission,
        title: &'static str,
    ) -> Self {
        Self {
            table,
            label,
            permission,
            title,
            distance: "distance_of_unowned",
            reasons: ["", ""],
            also: None,
        }
    }
}
