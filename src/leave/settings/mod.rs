//! What leave and the hours due are worked out from: kinds, allowances, public holidays and working hours.

pub mod actions;
mod ics;
pub mod model;
pub mod pages;
mod store;

pub use store::{PEOPLE, kinds, open_kinds};
