//! What every invoice of an organization shares: the seller's details, the numbering, the tax rates and the
//! reminders.

pub mod actions;
pub mod model;
pub mod pages;
mod store;
mod tax_card;

pub use model::{Document, NO_MAIL_SERVER, SETTINGS_PATH};
pub use store::{named_taxes, numbering, tax_rates};
