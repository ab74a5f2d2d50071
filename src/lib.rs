//! Vantage: a staff web app where each person sees and does exactly what their role allows.
//!
//! Only `islands` reaches the browser. `docs/architecture.md` explains the rest.

#![recursion_limit = "256"]

pub mod islands;

#[cfg(feature = "ssr")]
pub mod admin;
#[cfg(feature = "ssr")]
pub mod api;
#[cfg(feature = "ssr")]
pub mod app;
#[cfg(feature = "ssr")]
pub mod approval;
#[cfg(feature = "ssr")]
pub mod assets;
#[cfg(feature = "ssr")]
pub mod auth;
#[cfg(feature = "ssr")]
pub mod cli;
#[cfg(feature = "ssr")]
pub mod country;
#[cfg(feature = "ssr")]
pub mod customers;
#[cfg(feature = "ssr")]
pub mod db;
#[cfg(feature = "ssr")]
pub mod demo;
#[cfg(feature = "ssr")]
pub mod error;
#[cfg(feature = "ssr")]
pub mod export;
#[cfg(feature = "ssr")]
pub mod faults;
#[cfg(feature = "ssr")]
pub mod feature;
#[cfg(feature = "ssr")]
pub mod files;
#[cfg(feature = "ssr")]
pub mod folding;
#[cfg(feature = "ssr")]
pub mod format;
#[cfg(feature = "ssr")]
pub mod http;
#[cfg(feature = "ssr")]
pub mod inbox;
#[cfg(feature = "ssr")]
pub mod input;
#[cfg(feature = "ssr")]
pub mod installed;
#[cfg(feature = "ssr")]
pub mod jobs;
#[cfg(feature = "ssr")]
pub mod leave;
#[cfg(feature = "ssr")]
pub mod limits;
#[cfg(feature = "ssr")]
pub mod list;
#[cfg(feature = "ssr")]
pub mod mail;
#[cfg(feature = "ssr")]
pub mod money;
#[cfg(feature = "ssr")]
pub mod month_end;
#[cfg(feature = "ssr")]
pub mod notices;
#[cfg(feature = "ssr")]
mod options;
#[cfg(feature = "ssr")]
pub mod pdf;
#[cfg(feature = "ssr")]
pub mod review;
#[cfg(feature = "ssr")]
pub mod saved_views;
#[cfg(feature = "ssr")]
pub mod settings;
#[cfg(feature = "ssr")]
pub mod sheet_import;
#[cfg(feature = "ssr")]
pub mod time_logs;
#[cfg(feature = "ssr")]
pub mod timesheets;
#[cfg(feature = "ssr")]
pub mod ui;
#[cfg(feature = "ssr")]
pub mod view_as;
#[cfg(feature = "ssr")]
pub mod work;
#[cfg(feature = "ssr")]
pub mod zone;

// An earlier release offered `access::view_as`. View-as is built on `access`, so the old path is kept here,
// where it makes no cycle.
#[cfg(feature = "ssr")]
#[path = "access/mod.rs"]
mod access_folder;

/// Who is asking, and what they may do.
#[cfg(feature = "ssr")]
pub mod access {
    pub use crate::access_folder::*;
    #[doc(hidden)]
    pub use crate::view_as;
}

/// The names that an earlier release gave to [`limits`].
#[cfg(feature = "ssr")]
#[doc(hidden)]
pub mod turns {
    pub use crate::limits::{ConcurrencyLimit as Turns, Permit as Turn, WaitQueue as Line};
}
