//! A doubt about a post, which its form shows before anything is saved.

use leptos::prelude::*;
use serde_json::{Value, json};

use crate::{error::AppError, input::Field};

/// Ticked by someone who has read the question.
pub const ANYWAY: Field = Field::new("_anyway", "Go ahead anyway");

/// Has the form drawn again, with these doubts above it.
pub fn question(doubts: &[String]) -> AppError {
    AppError::Unconfirmed(json!({ "question": doubts.join(" ") }))
}

/// Nothing, if the form is unconfirmed for another reason.
pub(super) fn draw(unconfirmed: &Value) -> Option<AnyView> {
    let doubts = unconfirmed.get("question")?.as_str()?.to_owned();
    let question = view! {
        <div class="callout" role="alert" tabindex="-1" autofocus>
            <p>{doubts} " Nothing is saved yet."</p>
            <label class="check"><input type="checkbox" name=ANYWAY.name value="true" /> {ANYWAY.label}</label>
        </div>
    };
    Some(question.into_any())
}
