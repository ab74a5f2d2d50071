//! The restricted terms that scripts are checked against.

pub mod actions;
pub(super) mod api;
mod changes;
mod existing;
pub mod model;
pub mod pages;
mod store;
pub mod table;
mod trial;
pub(super) mod twins;

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "glossary_terms",
    "Edit or delete it" => store::guard_term,
);
