//! Checking in and out, and correcting what the clock recorded.

pub mod area;
pub mod cards;
pub mod clock;
pub mod corrections;
mod header;
pub mod overview;
mod reach;
pub mod stretches;
mod times;
