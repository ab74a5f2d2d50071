//! What a feature offers to the search box.

use uuid::Uuid;

use super::{ListQuery, Listing};
use crate::access::EffectiveUser;

pub struct Finder {
    /// The section that must be open to the person. Its rows' pages are below it, and its list takes `q`.
    pub path: &'static str,
    /// The filter with which that list also has the finished or archived rows that `query` finds.
    pub widened: Option<(&'static str, &'static str)>,
    /// Selects [`Hit`]s, within the scope of that list.
    pub query: fn(&EffectiveUser, &Listing) -> ListQuery,
}

#[derive(sqlx::FromRow)]
pub struct Hit {
    pub id: Uuid,
    pub title: String,
    /// What tells it from a namesake.
    pub note: Option<String>,
}
