//! Job orders: what an approved proforma really cost, and how far it has come.

pub mod actions;
pub(super) mod api;
pub mod cards;
mod costs;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use store::FINDER;
pub(super) use store::guard_job;

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "job_orders",
    "Fill in its costs" => store::guard_job::<model::FillCosts>,
    "Draft a change order" => store::guard_job::<model::Change>,
    "Complete it" => store::guard_job::<model::Take<model::Complete>>,
    "Correct the day of its completion" => store::guard_job::<model::Redate>,
    "Reopen it" => store::guard_job::<model::Take<model::Reopen>>,
    "Close it" => store::guard_job::<model::Take<model::Close>>,
    "Take back its closing" => store::guard_job::<model::Take<model::Resume>>,
    "Cancel it" => store::guard_job::<model::Take<model::Cancel>>,
    "Invoice it" => super::invoices::guard_billable_job::<super::invoices::model::Bill>,
);
