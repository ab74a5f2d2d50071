//! Proforma job orders: a quote with its estimated costs, from draft to approval.

pub mod actions;
pub(super) mod api;
pub mod cards;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use store::FINDER;

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "proformas",
    "Edit, submit or delete it" => store::guard_proforma::<model::Edit>,
    "Withdraw it" => store::guard_proforma::<model::Withdraw>,
    "Reject it" => store::guard_proforma::<model::Decide>,
    "Approve it" => store::guard_approval,
);
