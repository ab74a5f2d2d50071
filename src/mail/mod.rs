//! Mail. SQL functions put it in the outbox, in the transaction of its cause, and the [`Mailer`] sends it.

mod letter;
mod link;
mod mailer;
mod settings;

pub use link::{IssuedLink, Purpose, ShownLinks};
pub use mailer::Mailer;
pub use settings::Settings;
