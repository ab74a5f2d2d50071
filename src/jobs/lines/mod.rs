//! Priced lines, as proformas, job orders and invoices have them.

mod model;
mod view;

pub use model::{Line, LineFields, MAX_LINES, Totals, total};
pub use view::{LineEditor, LineTable};
