//! Time entries: the rosters they belong to, the imports that bring them, and the transfers to billing.

pub mod area;
pub mod comments;
pub mod dashboard;
pub mod entries;
pub mod imports;
mod reach;
pub mod teams;
pub mod transfers;
