//! Mail. SQL functions put it in the outbox, in the transaction of its cause, and the [`Mailer`] sends it.

mod document;
mod letter;
mod link;
mod mailer;
mod replies;
mod server;

pub use document::{DocumentMail, MailWriter, MailWriters};
pub use link::{IssuedLink, Purpose, ShownLinks};
pub use mailer::Mailer;

use crate::{db::RuleFile, rule_file};

pub(crate) const RULES: &[RuleFile] = &[rule_file!("rules.sql")];

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::settings::mail::Settings;
