mod detail;
mod leaving;
mod list;
mod overrides;

pub use detail::detail;
pub use list::list;
