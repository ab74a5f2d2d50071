//! The JSON API.
//!
//! A feature declares each of its lists once, as a [`Resource`]: the query that its page uses, the members of a row,
//! and the actions that write one. The routes and their OpenAPI description both follow from that, so they can't
//! differ from the page, or from each other.

mod changes;
mod description;
pub(crate) mod handlers;
mod members;
mod operation;
mod resource;

pub use changes::refuse_updated_since;
pub(crate) use description::description;
pub use members::{JsonRow, Members};
pub use operation::Operation;
pub use resource::{Action, Resource, Writes, from_fields};

use crate::{db::RuleFile, rule_file};

pub const REFERENCE_PATH: &str = "/api-reference";

pub(crate) const RULES: &[RuleFile] = &[rule_file!("rules.sql")];
