//! The two forms of the app: one that posts to a server function, and one that filters a page.

use std::sync::{Arc, Mutex, PoisonError};

use leptos::{context::Provider, prelude::*};

use super::{DRAWN_FOR, Here, ORIGIN_PAGE, Redraw, redraw::FORM_ID};
use crate::{
    error::{AppError, FieldError},
    input::Fields,
    islands::{LiveSearch, permissions::use_permissions},
};

/// What a form tells the inputs inside it.
#[derive(Clone, Default)]
pub(super) struct FormState {
    pub id: String,
    /// What was posted, if the form is being drawn again after a refusal.
    pub typed: Option<Fields>,
    pub refusal: Option<AppError>,
    unshown_errors: Arc<Mutex<Vec<FieldError>>>,
}

impl FormState {
    pub fn take_error(&self, field: &str) -> Option<String> {
        let mut errors = self.unshown_errors.lock().unwrap_or_else(PoisonError::into_inner);
        errors.iter().position(|error| error.field == field).map(|index| errors.remove(index).message)
    }
}

/// Why the form around the caller is being drawn again.
pub fn form_refusal() -> Option<AppError> {
    use_context::<FormState>()?.refusal
}

/// Draws a form's children, under whatever part of the refusal no input has shown beside itself.
fn contents(id: String, refused: Option<(Fields, AppError)>, children: Children) -> AnyView {
    let (typed, error) = refused.unzip();
    let unshown =
        Arc::new(Mutex::new(error.as_ref().map(|error| error.field_errors().to_vec()).unwrap_or_default()));
    let state = FormState { id, typed, refusal: error.clone(), unshown_errors: unshown.clone() };
    let inputs = view! { <Provider value=state>{children()}</Provider> };
    let question = match &error {
        Some(AppError::Unconfirmed(unconfirmed)) => super::question::draw(unconfirmed),
        _ => None,
    };
    let summary = match error {
        Some(AppError::Invalid(_)) => {
            let unshown = unshown.lock().unwrap_or_else(PoisonError::into_inner).clone();
            (!unshown.is_empty()).then(|| AppError::Invalid(unshown).to_string())
        }
        Some(AppError::Unconfirmed(_)) => None,
        other => other.map(|error| error.to_string()),
    };
    // An alert that is there when the page loads is not always spoken. One that has the focus is.
    let summary =
        summary.map(|summary| view! { <p class="alert" role="alert" tabindex="-1" autofocus>{summary}</p> });
    view! { {summary} {question} {inputs} }.into_any()
}

/// Posts to a server function. A refusal draws the same page again, with the reason and the typed values,
/// with or without scripts.
#[component]
pub fn Form(
    /// Unique in the page. It holds the id of the form's row, unless the address does: typed text must never
    /// come back in a form for another row.
    #[prop(into)]
    id: String,
    /// A server function's `PATH`.
    action: &'static str,
    #[prop(optional)] class: Option<&'static str>,
    #[prop(optional)] has_file: bool,
    children: Children,
) -> impl IntoView {
    let me = use_permissions();
    let refused = Redraw::claim(&id).map(|redraw| (redraw.typed().clone(), redraw.error().clone()));
    view! {
        // The server's messages say more than the browser's, and look the same everywhere.
        <form
            method="post"
            action=action
            class=class
            enctype=has_file.then_some("multipart/form-data")
            novalidate
        >
            <Hidden name=DRAWN_FOR value=me.with(|me| me.form_token()) />
            <Hidden name=ORIGIN_PAGE value=Here::get().url() />
            <Hidden name=FORM_ID value=id.clone() />
            <fieldset disabled=me.is_look_only()>{contents(id, refused, children)}</fieldset>
        </form>
    }
    .into_any()
}

/// Puts its fields in the page's address.
#[component]
pub fn FilterForm(
    #[prop(into)] id: String,
    #[prop(into)] action: String,
    /// What is wrong with the filter in the address.
    #[prop(optional_no_strip)]
    error: Option<AppError>,
    /// Searches while typing: the id of the element to fill here, and of its source on the page at `action`.
    #[prop(optional)]
    live: Option<(String, &'static str)>,
    children: Children,
) -> impl IntoView {
    let refused = error.map(|error| (Here::get().query, error));
    let form = move || {
        view! {
            <form action=action class="filters" role="search" aria-label=id.replace('-', " ")>
                {contents(id.clone(), refused, children)}
            </form>
        }
    };
    match live {
        Some((target, source)) => {
            view! { <LiveSearch target source=source.to_owned()>{form()}</LiveSearch> }.into_any()
        }
        None => form().into_any(),
    }
}

#[component]
pub fn Hidden(name: &'static str, value: impl ToString) -> impl IntoView {
    view! { <input type="hidden" name=name value=value.to_string() /> }.into_any()
}

/// Which row a form is about, and the version of it that was read.
#[component]
pub fn Version(id: uuid::Uuid, version: i32) -> impl IntoView {
    view! { <Hidden name="id" value=id /> <Hidden name="version" value=version /> }.into_any()
}

/// A form that is one button, for a change of status of the version that was read.
#[component]
pub fn StepButton(
    action: &'static str,
    id: uuid::Uuid,
    version: i32,
    label: &'static str,
    #[prop(optional)] primary: bool,
) -> impl IntoView {
    view! {
        <Form id=format!("{action}/{id}") action class="inline">
            <Version id version />
            <button class:primary=primary>{label}</button>
        </Form>
    }
}

/// A form that is one button, for a step on one row that is easily reversed.
#[component]
pub fn ActionButton(action: &'static str, row: uuid::Uuid, label: &'static str) -> impl IntoView {
    view! {
        <Form id=format!("{action}/{row}") action class="inline">
            <Hidden name="id" value=row />
            <button>{label}</button>
        </Form>
    }
}
