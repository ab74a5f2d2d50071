//! The daily work of a firm.

pub mod attendance;
pub mod calls;
pub mod documents;
pub mod projects;
pub mod tasks;
