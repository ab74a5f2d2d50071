//! Who is asking, and what they may do.

mod acting;
mod allowed;
pub mod areas;
pub mod audit;
mod dashboard;
mod permission;
pub mod sections;
mod user;
pub mod view_as;

pub use acting::{Acting, Opened};
pub use allowed::{Action, Allowed, See, Versioned};
pub use dashboard::Dashboard;
pub use permission::{Permission, Scope};
pub use user::{EffectiveUser, effective_user};
