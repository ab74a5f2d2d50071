//! Parsers for single cells. They know nothing of rows, columns or formats.

pub mod date;
pub mod duration;
pub mod notation;
pub mod text;
pub mod time;
