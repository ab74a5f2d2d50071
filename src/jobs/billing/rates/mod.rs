//! Billing rates, cost rates, and how each project is billed.

mod actions;
pub(super) mod api;
pub mod model;
pub mod pages;
mod store;
pub mod terms;

pub use store::{BILLED_PEOPLE, CUSTOMERS, PAID_PEOPLE, PROJECTS, terms as terms_of_project};
