//! Customers, and the people to talk to there.

pub mod actions;
mod api;
pub mod area;
pub mod contacts;
pub mod downloads;
pub mod guard;
mod import;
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
    feature::{Command, Feature, Shortcut},
    rule_file,
};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "customers",
    "Edit or archive it" => store::guard_customer::<model::Manage>,
);

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Jobs, "/customers", "Customers", Permission::CustomersView)
        .with_icon(icondata_lu::LuBuilding2)],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[rule_file!("rules.sql")],
    finders: &[FINDER],
    pickers: &[guard::open_customers, guard::all_customers],
    shortcuts: &[Shortcut {
        path: "/customers/import",
        label: "Import customers",
        permission: Some(Permission::CustomersManage),
    }],
    commands: &[Command {
        path: "/customers/new",
        label: "New customer",
        permissions: &[Permission::CustomersManage],
    }],
    demo: &[include_str!("demo.sql")],
    resources: &[api::CUSTOMERS],
    row_actions: &[ACTIONS],
    ..Feature::EMPTY
};
