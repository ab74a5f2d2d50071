//! Running an organization: its people, their access, and the record of both.

pub mod area;
pub mod audit;
pub mod directory;
pub mod explain;
mod header;
pub mod organization;
pub mod pickers;
mod review;
pub mod roles;
pub mod users;

pub use header::AccessHeader;
