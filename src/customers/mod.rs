//! Customers, and the people to talk to there.

pub mod actions;
pub mod area;
pub mod contacts;
pub mod downloads;
pub mod guard;
mod model;
pub mod pages;
mod permissions;
mod routes;
mod store;

pub use permissions::AREA_NAME;
pub use store::FINDER;

use crate::{
    access::{
        Permission,
        sections::{NavGroup, Section},
    },
    feature::{Feature, Shortcut},
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Jobs, "/customers", "Customers", Permission::CustomersView)],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[rule_file!("rules.sql")],
    finders: &[FINDER],
    shortcuts: &[Shortcut {
        path: "/customers/new",
        label: "New customer",
        permission: Some(Permission::CustomersManage),
    }],
    demo: &[include_str!("demo.sql")],
    ..Feature::EMPTY
};
