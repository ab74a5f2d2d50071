//! Scripts and their versions.

pub mod actions;
pub mod api;
pub mod cards;
pub mod downloads;
pub mod guard;
pub mod model;
pub mod pages;
mod store;
pub mod text;

pub use store::{ASSIGNEES, FINDER};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "scripts",
    "Edit it, or upload a version" => guard::guard_script::<model::Edit>,
    "Assign it" => guard::guard_script::<model::Assign>,
    "See its findings" => guard::guard_script::<super::findings::model::Read>,
    "Analyze it" => guard::guard_script::<super::findings::model::Analyze>,
    "Override its findings" => guard::guard_script::<super::findings::model::Overrule>,
    "Make a report of it" => guard::guard_script::<super::reports::model::Generate>,
);
