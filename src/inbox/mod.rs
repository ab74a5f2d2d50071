//! The inbox shows a person the notices that wait for them.
//!
//! Database triggers write the notices, so no feature has to remember to. This module only lists them, marks
//! them as read, and lets a person choose whether the unread ones are also sent by e-mail.

pub mod actions;
mod api;
pub mod pages;
mod routes;
mod store;

use crate::{
    access::sections::{NavGroup, Section},
    feature::Feature,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    sections: &[Section::for_members(NavGroup::Home, "/inbox", "Inbox").with_icon(icondata_lu::LuInbox)],
    routes: Some(routes::ROUTES),
    rules: &[rule_file!("rules.sql")],
    sweeps: &["sweep_notices"],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    resources: &[api::NOTICES],
    ..Feature::EMPTY
};
