//! From a request to a response: who is asking, what they posted, and how an answer or a refusal is drawn.

mod answer;
mod bearer;
mod body;
mod connections;
pub mod cookies;
mod demands;
mod early_answer;
mod idempotency;
mod identity;
pub mod metrics;
mod observe;
mod post;
mod protocol;
mod render;
mod router;
mod security;
mod upload;
mod view_trail;
mod visit;

pub use answer::{Done, Shown, local_path};
pub use bearer::TOKEN_PREFIX;
pub(crate) use body::whole as whole_body;
pub use connections::serve;
pub use demands::SECURITY_PATH;
pub use identity::session_hash;
pub use post::{Guard, Post, Submitted};
pub use protocol::FormPost;
pub use render::{not_found, page, public_page};
pub use router::{Samples, Site, router};
pub use upload::Upload;
pub use visit::Visit;

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::{assets, settings::Settings};
