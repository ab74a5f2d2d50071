//! Running an organization: its people, their access, and the record of both.

pub mod area;
pub mod audit;
pub mod directory;
pub mod organization;
pub mod pickers;
