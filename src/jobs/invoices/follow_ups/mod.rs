//! Getting an invoice paid: mailing it, reminding of it, and notes of chasing.

pub mod actions;
mod card;
mod letter;
pub(super) mod model;
mod store;

pub use card::parts;
pub use letter::WRITER;
