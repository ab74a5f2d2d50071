//! Calls to make, how they went, and what follows from them.

pub mod actions;
pub mod area;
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
    feature::{CardPlace, DashboardCard, Feature, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Work, "/calls", "Calls", Permission::CallsView)],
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
    shortcuts: &[Shortcut {
        path: "/calls/new",
        label: "New call",
        permission: Some(Permission::CallsCreate),
    }],
    dashboard: &[DashboardCard {
        place: CardPlace::Daily,
        order: 220,
        load: |tx| Box::pin(cards::today(tx)),
    }],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    ..Feature::EMPTY
};

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::input::phone;
