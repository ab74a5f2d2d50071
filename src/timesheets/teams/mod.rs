//! Teams, and the rosters that entries are written for.

pub mod actions;
pub mod model;
pub mod pages;
mod store;

pub use store::{ACCOUNTS, FINDER, Managed, OWNERS, add_members, guard_open_team, open_teams, roster};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "teams",
    "Change it and its roster" => store::guard_team,
);
