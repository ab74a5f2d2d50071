mod detail;
mod forms;
mod list;

pub use detail::detail;
pub use forms::new;
pub use list::list;
