//! The week's grid. A cell is the sum of one line's logs on one day, and typing in it changes those logs.

pub mod actions;
mod cells;
pub mod model;
pub mod page;
