//! What can be done to a kind of row, for the page "Why?". It asks each action's own guard.

use futures_util::future::BoxFuture;
use uuid::Uuid;

use super::Acting;
use crate::error::{AppError, Result};

/// An action, and why it is refused if it is.
pub type ActionVerdict = (&'static str, Option<String>);

pub struct RowActions {
    /// As its [`RowKind`](super::areas::RowKind) names it.
    pub table: &'static str,
    pub ask: fn(&mut Acting, Uuid) -> BoxFuture<'_, Result<Vec<ActionVerdict>>>,
}

/// `row_actions!("live_tasks", "Edit it" => guard_task::<Edit>, …)`
#[macro_export]
macro_rules! row_actions {
    ($table:literal, $($label:literal => $guard:expr),+ $(,)?) => {
        $crate::access::RowActions {
            table: $table,
            ask: |tx, id| Box::pin(async move {
                Ok(vec![$(($label, $crate::access::refusal_in($guard(tx, id).await.map(drop))?)),+])
            }),
        }
    };
}

/// The words of a guard's refusal. A fault is still an error.
pub fn refusal_in(answer: Result<()>) -> Result<Option<String>> {
    match answer {
        Err(AppError::NotFound) => Ok(Some("It is out of their reach.".to_owned())),
        Err(refusal) if refusal.status().is_client_error() => Ok(Some(refusal.to_string())),
        other => other.map(|()| None),
    }
}
