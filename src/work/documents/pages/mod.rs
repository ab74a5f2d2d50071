mod detail;
mod list;
mod upload;

pub use detail::detail;
pub use list::{card, list};
