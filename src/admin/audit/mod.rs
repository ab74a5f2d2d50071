//! Reading the audit log. Triggers and `access::audit` write it.

pub mod cards;
pub mod downloads;
mod filter;
mod model;
pub mod pages;
mod store;
mod values;
mod wording;
