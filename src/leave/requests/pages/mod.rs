mod detail;
mod list;
mod mine;

pub use detail::detail;
pub use list::{export, list};
pub use mine::mine;
