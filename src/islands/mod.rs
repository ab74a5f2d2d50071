//! The only code that also runs in the browser. Every page works without it.
//!
//! An island's props are visible in the page, so they hold nothing that the person may not see.

mod behaviour;
mod board;
mod browser;
mod copy;
mod growing_table;
mod identity;
mod list;
mod live_search;
mod live_totals;
pub mod permissions;
mod search_keys;
mod suggestions;
mod timesheet;
mod unsent;
mod upload;

pub use behaviour::{FOLDED_NAV, PageBehaviour};
pub use board::Board;
pub use copy::CopyButton;
pub use identity::{RoleLabel, ViewAsBanner, ViewAsSwitcher};
pub use list::{BulkSelection, ListBehaviour};
pub use live_search::LiveSearch;
pub use live_totals::LiveTotals;
pub use search_keys::SearchKeys;
pub use unsent::UnsentText;
pub use upload::{FROM_A_PAGE, UploadProgress};

#[cfg(all(feature = "hydrate", target_arch = "wasm32"))]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
