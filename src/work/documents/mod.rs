//! A project's documents, each with every version that was uploaded.

pub mod actions;
mod api;
pub mod area;
pub mod downloads;
pub mod model;
pub mod pages;
mod routes;
mod store;

pub use store::count;

use crate::{feature::Feature, rule_file};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "documents",
    "Rename, replace or delete it" => store::guard_document::<model::Manage>,
);

const PROJECT_ACTIONS: crate::access::RowActions = crate::row_actions!(
    "projects",
    "Open its documents" => super::projects::guard::guard_project::<model::Browse>,
    "Add a document" => super::projects::guard::guard_project::<model::Add>,
);

pub const FEATURE: Feature = Feature {
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[rule_file!("rules.sql")],
    inner_finders: &[store::FINDER],
    demo: &[include_str!("demo.sql")],
    resources: &[api::DOCUMENTS],
    row_actions: &[ACTIONS, PROJECT_ACTIONS],
    ..Feature::EMPTY
};
