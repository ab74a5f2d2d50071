//! Calls to make, how they went, and what follows from them.

pub mod actions;
mod api;
pub mod area;
mod bulk;
pub mod cards;
pub mod downloads;
pub mod filter;
pub mod model;
pub mod pages;
mod permissions;
mod routes;
mod store;

use crate::{
    access::{
        OUT_OF_REACH, Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature},
    notices::NoticeSubject,
    rule_file,
};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "live_calls",
    "Edit it" => store::guard_call::<model::Edit>,
    "Delete it" => store::guard_call::<model::Delete>,
);

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Work, "/calls", "Calls", Permission::CallsView)
        .with_icon(icondata_lu::LuPhone)
        .counting("count_my_calls_to_make", "to make")],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[rule_file!("rules.sql", model::MAY_NOT_EDIT, model::MAY_NOT_DELETE, OUT_OF_REACH)],
    notices: &[NoticeSubject {
        table: "calls",
        noun: "a call",
        path: "/calls/*",
        title: "call_notice_title",
        deeds: &[],
    }],
    finders: &[store::FINDER],
    pickers: &[|_| store::FOR_VIEWING, |_| store::FOR_CREATING, |_| store::FOR_EDITING],
    commands: &[Command { path: "/calls/new", label: "New call", permissions: &[Permission::CallsCreate] }],
    figures: &[DashboardCard { place: CardPlace::Daily, order: 40, load: |tx| Box::pin(cards::made(tx)) }],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 220, load: |tx| Box::pin(cards::today(tx)) }],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    resources: &[api::CALLS],
    row_actions: &[ACTIONS],
    ..Feature::EMPTY
};

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::input::phone;
