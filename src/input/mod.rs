//! What people type, from a form or an address, and how it becomes typed values.

mod digits;
mod drawn;
pub mod duration;
mod field;
mod fields;
pub mod parse;
pub mod phone;
mod reader;

pub use digits::ascii_digits;
pub use drawn::{DrawnValues, fingerprint};
pub use field::Field;
pub use fields::Fields;
pub use reader::Reader;

pub use crate::options::Options;
