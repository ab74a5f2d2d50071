//! Priced lines, as proformas, job orders and invoices have them.

mod merge;
mod model;
mod view;

pub use model::{LineFields, LineItem, MAX_LINES, Totals, total};
pub use view::{ExtraColumn, LineEditor, LineTable, last_typed_row};

// Paths that an earlier release offered.
#[doc(hidden)]
pub use LineItem as Line;
