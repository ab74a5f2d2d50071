mod detail;
mod form;
mod list;
mod parts;

pub use detail::detail;
pub use form::new;
pub use list::list;
