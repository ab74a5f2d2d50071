//! Stretches of attendance: their list, their page, and direct edits.

pub mod actions;
pub(super) mod api;
pub mod detail;
pub mod list;
pub(super) mod model;
mod store;

pub use store::{EDITABLE_PEOPLE, guard_stretch, within};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "attendance",
    "Edit it" => store::guard_stretch::<model::Edit>,
    "Ask for a correction" => store::guard_stretch::<model::Correct>,
);
