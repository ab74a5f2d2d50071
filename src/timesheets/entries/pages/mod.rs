mod bulk;
mod detail;
mod filters;
mod form;
mod list;
mod rows;

pub use bulk::bulk;
pub use detail::detail;
pub use form::new;
pub use list::list;
