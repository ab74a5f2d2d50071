//! From the client and project that a file or a person wrote, to a real project.

pub mod actions;
mod choices;
mod page;
mod store;

pub use choices::{Links, Name};
pub use page::page;
pub use store::{PROJECT, link_entry, link_of_entry, names_in_upload, repeats_logged_time};
