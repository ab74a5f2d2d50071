//! A super admin using the app as someone else, which is called a *view*.
//!
//! A cookie names that person, and `resolve_session` makes them the effective user of each request, so no
//! feature needs to know. Every view leaves a record that the person can read on their profile.

pub mod actions;
pub mod model;
pub mod pages;
mod routes;
mod store;

pub use store::{find, views_of_me};

use crate::{feature::Feature, rule_file};

pub const FEATURE: Feature =
    Feature { routes: Some(routes::ROUTES), rules: &[rule_file!("rules.sql")], ..Feature::EMPTY };
