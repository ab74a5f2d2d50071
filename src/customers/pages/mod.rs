mod detail;
mod form;
mod list;

pub use detail::detail;
pub use form::{edit, new};
pub use list::list;
