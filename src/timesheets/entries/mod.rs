//! Time entries: one person's work on one day, typed in or imported from a file.

pub mod actions;
pub(super) mod api;
mod doubts;
pub mod downloads;
pub mod filter;
pub mod model;
pub mod pages;
mod store;
pub(super) mod suggestions;

pub use doubts::about_date as doubt_about_date;
pub use store::{
    Comment, Edit, See, Totals, export, export_transferred, guard_entry, guard_entry_ids, latest_date,
    lock_entries, pickers, select_from, totals, weeks,
};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "entries",
    "Edit or delete it" => store::guard_entry::<store::Edit>,
    "Comment on it" => store::guard_entry::<store::Comment>,
);
