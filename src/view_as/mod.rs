//! A super admin using the app as someone else.

pub mod actions;
pub mod model;
pub mod pages;
mod routes;
mod store;

pub use store::{find, views_of_me};

use crate::{feature::Feature, rule_file};

pub const FEATURE: Feature =
    Feature { routes: Some(routes::ROUTES), rules: &[rule_file!("rules.sql")], ..Feature::EMPTY };
