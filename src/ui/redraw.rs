//! A refused post, on its way back to the page that it came from.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use leptos::prelude::*;
use uuid::Uuid;

use crate::{error::AppError, input::Fields};

/// The hidden fields of every form: whom it was drawn for, on which page, and which form it is there.
pub const DRAWN_FOR: &str = "_as";
pub const ORIGIN_PAGE: &str = "_page";
pub(super) const FORM_ID: &str = "_form";
/// Which of its fields take text, and what the page calls them.
pub(super) const TEXT_LABELS: &str = "_labels";

#[derive(Clone)]
pub struct Redraw {
    typed: Fields,
    error: AppError,
    is_claimed: Arc<AtomicBool>,
}

impl Redraw {
    pub fn new(typed: Fields, error: AppError) -> Self {
        Self { typed, error, is_claimed: Arc::default() }
    }

    pub fn typed(&self) -> &Fields {
        &self.typed
    }

    pub fn error(&self) -> &AppError {
        &self.error
    }

    /// The refused post, if it came from this form. The form then shows it, so the shell need not.
    pub(super) fn claim(form_id: &str) -> Option<Self> {
        let redraw = use_context::<Self>().filter(|redraw| redraw.typed.get(FORM_ID) == Some(form_id))?;
        redraw.is_claimed.store(true, Ordering::Relaxed);
        Some(redraw)
    }

    pub(super) fn is_claimed() -> bool {
        use_context::<Self>().is_some_and(|redraw| redraw.is_claimed.load(Ordering::Relaxed))
    }

    /// Draws `children`, and says whether the refused form is among them.
    pub(super) fn find_in(children: Children) -> (AnyView, bool) {
        let claimed_before = Self::is_claimed();
        (children(), !claimed_before && Self::is_claimed())
    }
}

/// For a refused post whose form is no longer on the page: the reason, and the typed text to copy.
#[component]
pub(super) fn UnclaimedRefusal(already_shown: Option<AppError>) -> impl IntoView {
    let redraw = use_context::<Redraw>().filter(|_| !Redraw::is_claimed())?;
    let labels = Fields::decode(redraw.typed.get(TEXT_LABELS).unwrap_or_default().as_bytes());
    let is_from_a_form = redraw.typed.get(FORM_ID).is_some();
    let label_of = |name: &str| {
        let in_a_table = name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
        let label = labels.get(name).or(labels.get(in_a_table)).map(str::to_owned);
        let is_machinery =
            name.starts_with('_') || ["version", "token", "next", "code", "passkey"].contains(&name);
        label.or((!is_from_a_form && !is_machinery).then(|| name.replace('_', " ")))
    };
    let is_text = |(name, value): &(&str, &str)| {
        !name.contains("password") && !value.trim().is_empty() && value.parse::<Uuid>().is_err()
    };
    let typed: Vec<AnyView> = (redraw.typed.iter().filter(is_text))
        .filter_map(|(name, value)| {
            let label = label_of(name)?;
            Some(view! { <dt>{label}</dt> <dd dir="auto">{value.to_owned()}</dd> }.into_any())
        })
        .collect();
    let reason = (already_shown.as_ref() != Some(&redraw.error)).then(|| redraw.error.to_string());
    // A fault may have come after the commit.
    let verdict = (!redraw.error.status().is_server_error()).then_some("This was not saved. ");
    (reason.is_some() || !typed.is_empty()).then(|| {
        view! {
            <div class="alert" role="alert" tabindex="-1" autofocus>
                {reason.map(|reason| view! { <p>{reason}</p> })}
                {(!typed.is_empty()).then(|| view! {
                    <p>{verdict} "Here is what you typed:"</p>
                    <dl class="typed">{typed}</dl>
                })}
            </div>
        }
    })
}
