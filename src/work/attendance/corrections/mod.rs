//! Requests to correct one's own attendance, which someone else decides.

pub mod actions;
pub(super) mod api;
pub mod list;
pub(super) mod model;
pub(super) mod parts;
mod store;

pub use store::{of_stretch, waiting_for_me};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "attendance_corrections",
    "Decide it" => store::guard_correction::<model::Decide>,
    "Withdraw it" => store::guard_correction::<model::Withdraw>,
);
