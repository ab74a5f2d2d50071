//! One page that takes a month through its close, and the lock that keeps it closed.

mod lock;
mod open;
mod page;
mod people;

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use crate::{
    access::{EffectiveUser, Permission, areas::Area},
    feature::{Command, Feature, Routes},
    rule_file,
};

const PATH: &str = "/month-end";

/// Each lets someone do at least one of the steps.
const CLOSERS: [Permission; 5] = [
    Permission::TransfersView,
    Permission::TimeApprove,
    Permission::LeaveApprove,
    Permission::LeaveManage,
    Permission::InvoicesView,
];

pub const FEATURE: Feature = Feature {
    routes: Some(Routes { pages, data: Vec::new }),
    area: Some(Area {
        name: "Month's end",
        tables: &[("month_locks", "lock of a month")],
        row_kinds: &[],
        belongings: &[],
    }),
    rules: &[rule_file!("locks.sql", lock::ONLY_OWNERS_REOPEN), rule_file!("rules.sql")],
    commands: &[Command { path: PATH, label: "Close the month", permissions: &[Permission::TransfersView] }],
    demo: &[include_str!("demo.sql")],
    ..Feature::EMPTY
};

fn pages() -> AnyNestedRoute {
    view! { <Route path=path!("/month-end") view=crate::http::page(page::page) /> }
        .into_inner()
        .into_any_nested_route()
}

fn takes_part(user: &EffectiveUser) -> bool {
    CLOSERS.iter().any(|permission| user.has_permission(*permission))
}
